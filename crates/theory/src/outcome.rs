//! Answers, and the reasons for having none.

use std::fmt;

use quilt_term::{Term, TermStore};

/// The answer of a decision procedure, with its evidence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome<Model, Conflict> {
    /// Satisfiable, by this model.
    Sat(Model),
    /// Unsatisfiable, because of this part of the input.
    Unsat(Conflict),
    /// Undecided.
    Unknown(Reason),
}

impl<Model, Conflict> Outcome<Model, Conflict> {
    /// Whether there is a model.
    pub fn is_sat(&self) -> bool {
        matches!(self, Outcome::Sat(_))
    }

    /// Whether there is a conflict.
    pub fn is_unsat(&self) -> bool {
        matches!(self, Outcome::Unsat(_))
    }

    /// The model, if there is one.
    pub fn model(self) -> Option<Model> {
        if let Outcome::Sat(model) = self { Some(model) } else { None }
    }

    /// The conflict, if there is one.
    pub fn conflict(self) -> Option<Conflict> {
        if let Outcome::Unsat(conflict) = self { Some(conflict) } else { None }
    }

    /// The same answer with its evidence converted.
    pub fn map<M, C>(
        self,
        model: impl FnOnce(Model) -> M,
        conflict: impl FnOnce(Conflict) -> C,
    ) -> Outcome<M, C> {
        match self {
            Outcome::Sat(found) => Outcome::Sat(model(found)),
            Outcome::Unsat(found) => Outcome::Unsat(conflict(found)),
            Outcome::Unknown(reason) => Outcome::Unknown(reason),
        }
    }
}

/// Why a question was left undecided.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The time limit was reached.
    Timeout,
    /// The memory limit was reached.
    Memory,
    /// The step limit was reached.
    Steps,
    /// An [`Interrupt`](crate::Interrupt) was raised.
    Interrupted,
    /// The problem is outside what the procedure decides.
    Incomplete(String),
    /// A self-check failed. This is a bug.
    Internal(String),
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reason::Timeout => f.write_str("timeout"),
            Reason::Memory => f.write_str("memout"),
            Reason::Steps => f.write_str("step limit reached"),
            Reason::Interrupted => f.write_str("interrupted"),
            Reason::Incomplete(why) => write!(f, "incomplete: {why}"),
            Reason::Internal(why) => write!(f, "internal error: {why}"),
        }
    }
}

impl std::error::Error for Reason {}

/// A term is outside a procedure's fragment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unsupported(String);

impl Unsupported {
    /// `procedure` cannot take `term`, because `why`.
    pub fn new(procedure: &str, terms: &TermStore, term: Term, why: &str) -> Unsupported {
        const LONGEST_TERM: usize = 200;
        let mut text = terms.display(term).to_string();
        if text.len() > LONGEST_TERM {
            text.truncate(text.floor_char_boundary(LONGEST_TERM));
            text.push_str("...");
        }
        Unsupported(format!("{procedure} cannot decide {text}: {why}"))
    }
}

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Unsupported {}

impl From<Unsupported> for Reason {
    fn from(unsupported: Unsupported) -> Reason {
        Reason::Incomplete(unsupported.0)
    }
}
