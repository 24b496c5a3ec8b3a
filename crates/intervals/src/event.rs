//! The steps that a trace shows. Those of the searches for quantifiers are left out.

use std::fmt;

use quilt_term::TermStore;
use serde::Serialize;

use crate::interval::Interval;
use crate::problem::{Problem, Variable};
use crate::tape::Id;
use crate::witness::Witness;

/// What refuted a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Method {
    Evaluation,
    Propagation,
    Relaxation,
}

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub(crate) enum Event {
    Visit { sides: Vec<String> },
    Prune { sides: Vec<String> },
    Refute { by: Method },
    Split { variable: String, first: String, second: String },
    Case { formula: String, truth: bool },
    Leave,
    Verify { values: Vec<String> },
}

/// `x in [0.0, 1.0]` for each variable.
pub(crate) fn describe(terms: &TermStore, problem: &Problem, sides: &[Interval]) -> Vec<String> {
    let sides = problem.variables.iter().zip(sides);
    sides.map(|(variable, side)| format!("{} in {side}", terms.display(variable.term))).collect()
}

impl Event {
    pub(crate) fn split(terms: &TermStore, variable: &Variable, parts: [Interval; 2]) -> Event {
        let [first, second] = parts.map(|part| part.to_string());
        Event::Split { variable: terms.display(variable.term).to_string(), first, second }
    }

    /// The node is first taken to be false.
    pub(crate) fn case(terms: &TermStore, problem: &Problem, id: Id) -> Event {
        match problem.origins.get(&id) {
            Some(&(term, is_same)) => {
                Event::Case { formula: terms.display(term).to_string(), truth: !is_same }
            }
            None => Event::Case { formula: "a part of a formula".into(), truth: false },
        }
    }

    pub(crate) fn verify(terms: &TermStore, problem: &Problem, witness: &Witness) -> Event {
        let value = |&(term, id): &(_, Id)| {
            let verb = if witness[id].exact().is_some() { "=" } else { "in" };
            format!("{} {verb} {}", terms.display(term), witness[id])
        };
        Event::Verify { values: problem.outputs.iter().map(value).collect() }
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Event::Visit { sides } => write!(f, "box {}", sides.join(", ")),
            Event::Prune { sides } => write!(f, "pruned to {}", sides.join(", ")),
            Event::Refute { by: Method::Evaluation } => f.write_str("refuted by evaluation"),
            Event::Refute { by: Method::Propagation } => f.write_str("refuted by propagation"),
            Event::Refute { by: Method::Relaxation } => {
                f.write_str("refuted by a linear relaxation")
            }
            Event::Split { variable, first, second } => {
                write!(f, "split {variable} into {first} and {second}")
            }
            Event::Case { formula, truth } => write!(f, "split on {formula}, first as {truth}"),
            Event::Leave => f.write_str("too small to split"),
            Event::Verify { values } => write!(f, "verified {}", values.join(", ")),
        }
    }
}
