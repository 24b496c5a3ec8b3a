//! What can be wrong with a solver's replies to a script.

use super::session::{Ending, Output};
use super::transcript::Transcript;
use crate::reply::excerpt;
use crate::variant::Variant;

/// Messages are compared this far: later on they tend to quote the script.
const SIGNATURE_LETTERS: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    WrongAnswer,
    /// Two variants contradict each other where the peers have no verdict.
    Contradiction,
    WrongCore,
    Crash,
    Error,
    Unknown,
    Timeout,
}

#[derive(Clone, Debug)]
pub(super) struct Fault {
    pub(super) kind: Kind,
    pub(super) message: String,
}

impl Fault {
    pub(super) fn new(kind: Kind, message: &str) -> Self {
        Self { kind, message: excerpt(message) }
    }

    /// The fault, if any, that shows without knowing the right answers.
    pub(super) fn evident(
        output: &Output,
        transcript: &Transcript,
        checks: usize,
        variant: &Variant,
    ) -> Option<Self> {
        let answers = transcript.answers.len();
        let (kind, message) = if let Ending::Died(status) = output.ending {
            (Kind::Crash, format!("{status}: {}", transcript.last_words))
        } else if let Some(line) = output.lines.iter().find(|line| line.contains("internal error"))
        {
            (Kind::Crash, line.clone())
        } else if let Some(error) = &transcript.error {
            (Kind::Error, error.clone())
        } else if output.ending == Ending::Done && answers != checks {
            (Kind::Error, format!("{answers} answers to {checks} checks"))
        } else {
            let reason = transcript.reason.as_ref().filter(|_| !variant.may_give_up())?;
            (Kind::Unknown, format!("the answer was unknown: {reason}"))
        };
        Some(Self::new(kind, &message))
    }

    /// Whether both look like one bug. Without this, shrinking would drift from a wrong refusal
    /// to the right refusal of a script that it has broken.
    pub(super) fn resembles(&self, other: &Self) -> bool {
        let signature = |fault: &Self| -> String {
            fault.message.chars().filter(|c| c.is_alphabetic()).take(SIGNATURE_LETTERS).collect()
        };
        let by_kind_alone = matches!(self.kind, Kind::WrongAnswer | Kind::Contradiction);
        self.kind == other.kind && (by_kind_alone || signature(self) == signature(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The faults of these replies to one check, by default and when forced.
    fn kinds(printed: &str) -> [Option<Kind>; 2] {
        let lines = printed.split(',').map(String::from).collect();
        let output = Output { lines, ending: Ending::Done };
        ["default", "omega"].map(|name| {
            let variant = Variant::parse(name, &["omega".into()]).unwrap();
            Fault::evident(&output, &Transcript::read(&output.lines), 1, &variant).map(|f| f.kind)
        })
    }

    #[test]
    fn a_forced_procedure_may_give_up_but_not_break() {
        assert_eq!(kinds("sat,@reason,(error),@resume"), [None; 2]);
        assert_eq!(kinds("unknown,@reason,incomplete,@resume"), [Some(Kind::Unknown), None]);
        assert_eq!(kinds("unknown,@reason,internal error,@resume"), [Some(Kind::Crash); 2]);
        assert_eq!(kinds("(error),sat"), [Some(Kind::Error); 2]);
        assert_eq!(kinds("@reason,@resume"), [Some(Kind::Error); 2]);
    }

    #[test]
    fn errors_are_told_apart_by_their_words() {
        let error = |message| Fault::new(Kind::Error, message);
        assert!(error("line 10: no abs").resembles(&error("line 2: no abs")));
        assert!(!error("line 10: no abs").resembles(&error("line 10: undeclared x")));
    }
}
