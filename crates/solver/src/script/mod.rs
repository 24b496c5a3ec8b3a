//! Running SMT-LIB scripts.

mod channels;
mod check;
mod dialect;
#[cfg(feature = "bitvec")]
mod dump;
mod elimination;
mod enumeration;
mod host;
mod limits;
mod model;
mod objectives;
mod proof;
mod queries;
mod recursion;
mod session;
mod settings;
mod simplify;
mod split;
mod stack;
#[cfg(test)]
mod tests;

use std::io::{self, Read, Write};
use std::time::Duration;

use quilt_smtlib::{Parser, SourceTerm};
use quilt_theory::{Monitor, Statistics};

use crate::{Answer, Options, Solver};
use channels::Streams;
pub use host::{Notice, RefusedOption};
use objectives::Agenda;
use session::Session;
use settings::Settings;
pub use split::{SplitError, split_script};
use stack::Stack;

/// Runs SMT-LIB scripts on a solver of its own.
///
/// ```
/// let script = "(declare-const p Bool) (assert (not p)) (check-sat) (get-value (p))";
/// let mut replies = Vec::new();
/// let mut interpreter = quilt_smt::Interpreter::new();
/// let summary = interpreter.run(script.as_bytes(), &mut replies, std::io::stderr())?;
/// assert_eq!(replies, b"sat\n((p false))\n");
/// assert_eq!(summary.errors, 0);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Interpreter {
    /// Between runs, it keeps the symbols.
    parser: Parser<io::Empty>,
    state: State,
}

/// How a [run](Interpreter::run) went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// How many commands got an `error` reply or met an internal error.
    pub errors: u64,
    /// Whether the run ended at `exit`, and not at the end of the input.
    pub has_exited: bool,
}

/// All that commands change, other than the symbols.
#[derive(Debug)]
struct State {
    solver: Solver,
    /// The options that hold while the script sets none.
    host_options: Options,
    #[cfg(feature = "bitvec")]
    cnf_path: Option<std::path::PathBuf>,
    host: host::Host,
    /// How long the commands since the last check took to read. A check takes it.
    reading_time: Option<Duration>,
    /// The steps of all checks.
    steps: u64,
    settings: Settings,
    stack: Stack,
    agenda: Agenda,
    evidence: proof::Evidence,
    /// The last check, unless the assertions have changed since.
    last_check: Option<Check>,
}

#[derive(Debug)]
struct Check {
    answer: Answer,
    /// Whether the solver's model may be shown: after `sat`, or as the best that was found in time.
    has_model: bool,
    assumptions: Vec<SourceTerm>,
    proof: Option<crate::Proof>,
}

/// The response to a command that was not refused.
enum Reply {
    Success,
    Unsupported,
    Text(String),
}

/// A reply, or the cause of a refusal.
type Response = Result<Reply, String>;

impl Default for Interpreter {
    fn default() -> Interpreter {
        Interpreter::new()
    }
}

impl Interpreter {
    /// An interpreter with the default options.
    pub fn new() -> Interpreter {
        Interpreter::with_options(Options::default())
    }

    /// An interpreter whose solver has `options`, also after a `reset`.
    pub fn with_options(options: Options) -> Interpreter {
        let state = State {
            host_options: options.clone(),
            solver: Solver::with_options(options),
            #[cfg(feature = "bitvec")]
            cnf_path: None,
            host: Default::default(),
            reading_time: None,
            steps: 0,
            settings: Settings::default(),
            stack: Stack::default(),
            agenda: Agenda::default(),
            evidence: Default::default(),
            last_check: None,
        };
        Interpreter { parser: Parser::new(io::empty()), state }
    }

    /// The limits on each check, and the tracer. They outlast `reset`, and a script can tighten
    /// the limits but not loosen them. Time and memory also cover the reading that leads to a check.
    pub fn monitor(&mut self) -> &mut Monitor {
        self.state.solver.monitor()
    }

    /// The counters of all checks so far.
    pub fn statistics(&self) -> Statistics {
        self.state.solver.statistics()
    }

    /// Runs the commands of `input`, up to its end or an `exit`. A further run goes on with the
    /// same declarations, assertions and options.
    ///
    /// `output` and `diagnostics` are the channels that a script calls `"stdout"` and `"stderr"`.
    /// It may also name a file as a channel, which is then appended to. Each reply is flushed
    /// before more input is read, and neither `input` nor `output` needs a buffer.
    ///
    /// # Errors
    /// If a reply cannot be written. A bad command, or input that cannot be read, gets an `error`
    /// reply instead.
    pub fn run(
        &mut self,
        mut input: impl Read,
        mut output: impl Write,
        mut diagnostics: impl Write,
    ) -> io::Result<Summary> {
        self.run_dyn(&mut input, Streams { output: &mut output, diagnostics: &mut diagnostics })
    }

    fn run_dyn<'a>(
        &'a mut self,
        input: &'a mut dyn Read,
        streams: Streams<'a>,
    ) -> io::Result<Summary> {
        let parser = std::mem::replace(&mut self.parser, Parser::new(io::empty()));
        let mut session = Session {
            parser: parser.continue_with(input),
            state: &mut self.state,
            streams,
            summary: Summary::default(),
        };
        let result = session.run();
        self.parser = session.parser.continue_with(io::empty());
        result.and(Ok(session.summary))
    }
}
