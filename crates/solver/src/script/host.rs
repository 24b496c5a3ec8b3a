//! What the program around an interpreter sets, and what it is told.

use std::fmt;

use quilt_smtlib::{Attribute, Command, Parser};
use quilt_term::TermStore;

use super::{Interpreter, Reply};

/// What an [observer](Interpreter::observe) is told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice<'a> {
    /// Work under the budget begins: a check, an elimination or a simplification.
    Started,
    /// That work is over, and its reply comes next.
    Finished,
    /// An error reply has been sent.
    #[non_exhaustive]
    Refused {
        /// The line of the fault, from 1 in each run.
        line: u32,
        /// Its column, in characters from 1.
        column: u32,
        /// For an unknown name, a known one that is spelt much like it.
        near_name: Option<&'a str>,
    },
}

/// Why an option cannot be [a default](Interpreter::set_default).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RefusedOption(String);

impl fmt::Display for RefusedOption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for RefusedOption {}

type Observer = Box<dyn FnMut(Notice<'_>) + Send>;

/// It outlasts `reset`.
#[derive(Default)]
pub(super) struct Host {
    pub defaults: Vec<Attribute>,
    observer: Option<Observer>,
}

impl fmt::Debug for Host {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Host").field("defaults", &self.defaults).finish_non_exhaustive()
    }
}

impl Host {
    pub(super) fn tell(&mut self, notice: Notice<'_>) {
        self.observer.iter_mut().for_each(|observer| observer(notice));
    }
}

impl Interpreter {
    /// Does what `(set-option :name value)` would, without a reply, now and after each `reset`.
    ///
    /// ```
    /// let mut interpreter = quilt_smt::Interpreter::new();
    /// interpreter.set_default("print-success", "true")?;
    /// interpreter.set_default("smt.relevancy", "0")?;
    /// assert!(interpreter.set_default("rewriter.hi_div0", "false").is_err());
    /// # Ok::<(), quilt_smt::RefusedOption>(())
    /// ```
    ///
    /// # Errors
    /// If that command would not get `success`.
    pub fn set_default(&mut self, name: &str, value: &str) -> Result<(), RefusedOption> {
        let text = format!("(set-option :{name} {value})");
        let (mut parser, mut terms) = (Parser::new(text.as_bytes()), TermStore::new());
        let option = match [(); 2].map(|()| parser.next_command(&mut terms)) {
            [Some(Ok(Command::SetOption(option))), None] => option,
            [Some(Err(error)), _] => return Err(RefusedOption(error.message().into())),
            _ => return Err(RefusedOption("it is not one name and one value".into())),
        };
        match self.state.set_option(&mut self.parser, &option).map_err(RefusedOption)? {
            Reply::Success => self.state.host.defaults.push(option),
            _ => return Err(RefusedOption("it is not supported".into())),
        }
        Ok(())
    }

    /// From now on `observer` hears of each check and each error, as a front end may want to.
    pub fn observe(&mut self, observer: impl FnMut(Notice<'_>) + Send + 'static) {
        self.state.host.observer = Some(Box::new(observer));
    }

    /// From now on the [notice](Notice::Refused) of an unknown name suggests a known one. That costs
    /// a pass over all names for each error.
    pub fn suggest_names(&mut self) {
        self.parser.suggest_names();
    }
}
