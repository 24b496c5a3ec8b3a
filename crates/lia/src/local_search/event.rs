//! The steps of local search, as a trace shows them.

use std::fmt::{self, Display};

use serde::Serialize;

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub(super) enum Event {
    Move { variable: String, value: i64, false_clauses: usize },
}

impl Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Event::Move { variable, value, false_clauses } = self;
        write!(f, "move {variable} to {value}; false clauses: {false_clauses}")
    }
}
