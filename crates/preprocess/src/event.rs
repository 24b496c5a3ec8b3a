//! The steps of preprocessing, as a trace shows them.

use std::fmt;

use quilt_theory::Monitor;
use serde::Serialize;

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub(crate) enum Event {
    Substitute { constant: String, meaning: String },
    CommonEquality { equality: String },
    Join { equation: String },
    Unconstrained { term: String, replacement: String },
    BreakSymmetry { constants: Vec<String>, clauses: Vec<String> },
    SplitCases { atom: String, formula: String },
    Count { atom: String, formula: String },
    Define { formula: String },
    Refute,
}

pub(crate) fn emit(monitor: &mut Monitor, event: impl FnOnce() -> Event) {
    monitor.tracer.emit("preprocess", event);
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Event::Substitute { constant, meaning } => {
                write!(f, "substitute {constant} := {meaning}")
            }
            Event::CommonEquality { equality } => write!(f, "every branch implies {equality}"),
            Event::Join { equation } => write!(f, "two clauses amount to {equation}"),
            Event::Unconstrained { term, replacement } => {
                write!(f, "{term} is unconstrained: replace it by {replacement}")
            }
            Event::BreakSymmetry { constants, clauses } => {
                write!(
                    f,
                    "{} are interchangeable, so assert {}",
                    constants.join(", "),
                    clauses.join(", ")
                )
            }
            Event::SplitCases { atom, formula } => write!(f, "by cases, {atom} is {formula}"),
            Event::Count { atom, formula } => write!(f, "by counting, {atom} is {formula}"),
            Event::Define { formula } => write!(f, "define {formula}"),
            Event::Refute => f.write_str("an assertion simplifies to false"),
        }
    }
}
