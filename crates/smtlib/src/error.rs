//! Why a command was refused.

use std::fmt::{self, Display, Formatter};

use quilt_theory::Reason;

use crate::spelling::Role;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text breaks the grammar, or misuses a name or a scope.
    Malformed,
    /// A function or a sort is given the wrong number or sorts of arguments.
    IllSorted,
    /// The text uses a part of the language, or an extension, that this crate does not read.
    Unsupported,
    /// The input cannot be read or decoded. No command follows.
    Input,
    /// An assertion or a definition was cut short by [a limit](crate::Parser::set_limits).
    Limit,
}

/// A line and a column, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: u32,
    pub column: u32,
}

impl Default for Position {
    fn default() -> Position {
        Position { line: 1, column: 1 }
    }
}

/// A command was refused, and changed nothing.
///
/// It displays as one line with no parenthesis or double quote, which fits in `(error "...")`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

/// Boxed, so that a result fits in registers.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    position: Position,
    message: String,
    may_be_assertion: bool,
    limit: Option<Reason>,
    unknown_name: Option<(String, Role)>,
    near_name: Option<String>,
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, position: Position, cause: impl Display) -> Error {
        let harmless = |character: char| match character {
            '(' => '[',
            ')' => ']',
            '"' => '\'',
            _ if character.is_control() || character.is_whitespace() => ' ',
            _ => character,
        };
        let message = cause.to_string().chars().map(harmless).collect();
        let (may_be_assertion, limit, unknown_name, near_name) = Default::default();
        let details =
            Details { kind, position, message, may_be_assertion, limit, unknown_name, near_name };
        Error(Box::new(details))
    }

    #[cold]
    pub(crate) fn limit(position: Position, reason: Reason) -> Error {
        let mut error = Error::new(ErrorKind::Limit, position, format_args!("{reason} in reading"));
        (error.0.limit, error.0.may_be_assertion) = (Some(reason), true);
        error
    }

    pub(crate) fn with_unknown_name(mut self, name: &str, role: Role) -> Error {
        self.0.unknown_name = Some((name.into(), role));
        self
    }

    /// Looks for a name near the unknown one, if there is such.
    pub(crate) fn suggest(&mut self, near: impl FnOnce(&str, Role) -> Option<String>) {
        self.0.near_name = self.0.unknown_name.as_ref().and_then(|(name, role)| near(name, *role));
    }

    pub(crate) fn malformed(position: Position, cause: impl Display) -> Error {
        Error::new(ErrorKind::Malformed, position, cause)
    }

    pub(crate) fn ill_sorted(position: Position, cause: impl Display) -> Error {
        Error::new(ErrorKind::IllSorted, position, cause)
    }

    pub(crate) fn unsupported(position: Position, feature: impl Display) -> Error {
        Error::new(ErrorKind::Unsupported, position, format_args!("unsupported: {feature}"))
    }

    pub(crate) fn with_assertion(mut self, may_be_assertion: bool) -> Error {
        self.0.may_be_assertion |= may_be_assertion;
        self
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line of the fault, from 1.
    pub fn line(&self) -> u32 {
        self.0.position.line
    }

    /// The column of the fault, in characters from 1.
    pub fn column(&self) -> u32 {
        self.0.position.column
    }

    /// The cause, without the position.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The limit that was reached, for the kind [`ErrorKind::Limit`].
    pub fn limit_reached(&self) -> Option<&Reason> {
        self.0.limit.as_ref()
    }

    /// For an unknown name, a known one that is spelt much like it, if the parser
    /// [suggests names](crate::Parser::suggest_names).
    pub fn near_name(&self) -> Option<&str> {
        self.0.near_name.as_deref()
    }

    /// Whether the refused text was, or may have held, an assertion. If so, a solver must not
    /// answer `sat` while the present scope is live.
    pub fn may_be_assertion(&self) -> bool {
        self.0.may_be_assertion
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "line {} column {}: {}", self.line(), self.column(), self.message())
    }
}

impl std::error::Error for Error {}

/// Source text, cut to a length that suits a message.
pub(crate) fn excerpt(text: &[u8]) -> String {
    const LONGEST: usize = 80;
    let shown = String::from_utf8_lossy(&text[..text.len().min(LONGEST)]);
    if text.len() > LONGEST { format!("{shown}...") } else { shown.into_owned() }
}
