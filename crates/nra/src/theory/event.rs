//! The steps before and around the coverings, as a trace shows them.

use std::fmt::{self, Display};

use serde::Serialize;

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub(super) enum Event {
    Spurious { literal: String },
    Lemma { kind: &'static str, left: String, right: String },
    EmptyInterval { literal: String },
    Repair { fixed: Vec<String> },
    Branch { variable: String, below: String },
    Narrow { variable: String, values: String },
}

impl Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Event::Spurious { literal } => write!(f, "multiplied out, the model breaks {literal}"),
            Event::Lemma { kind, left, right } => {
                write!(f, "{kind} lemma for {left} times {right}")
            }
            Event::EmptyInterval { literal } => {
                write!(f, "the intervals leave no room for {literal}")
            }
            Event::Repair { fixed } => {
                write!(f, "with {} the rest is linear, and has a model", fixed.join(", "))
            }
            Event::Branch { variable, below } => {
                write!(f, "branch on whether {variable} is at most {below}")
            }
            Event::Narrow { variable, values } => write!(f, "keep {variable} within {values}"),
        }
    }
}
