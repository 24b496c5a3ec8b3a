//! The steps that a trace shows.

use std::fmt;

use serde::Serialize;

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub(crate) enum Event {
    Pass { number: usize },
    Relax { variable: String, distance: String, constraint: String },
    NegativeCycle { constraints: Vec<String> },
    Split { constraint: String, case: String },
    AddEdge { literal: String },
    Propagate { literal: String },
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Event::Pass { number } => write!(f, "pass {number}"),
            Event::Relax { variable, distance, constraint } => {
                write!(f, "relax {constraint}: the distance of {variable} is {distance}")
            }
            Event::NegativeCycle { constraints } => {
                write!(f, "negative cycle: {}", constraints.join(", "))
            }
            Event::Split { constraint, case } => write!(f, "split {constraint}: try {case}"),
            Event::AddEdge { literal } => write!(f, "add the edge of {literal}"),
            Event::Propagate { literal } => write!(f, "a path implies {literal}"),
        }
    }
}
