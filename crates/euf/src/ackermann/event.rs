//! The steps of Ackermann's reduction.

use std::fmt;

use quilt_term::{Function, TermStore, quote_symbol};
use serde::Serialize;

#[derive(Debug, Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub(super) enum Event {
    Positive { symbol: String },
    Replace { term: String, variable: String },
    Consistency { constraint: String },
    Cases { constraint: String },
    Diverse { left: String, right: String, image: String },
    Flatten { formula: String, image: String },
}

impl Event {
    pub(super) fn positive(terms: &TermStore, function: Function) -> Event {
        Event::Positive { symbol: quote_symbol(terms.name(function)).into_owned() }
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Event::Positive { symbol } => {
                write!(f, "{symbol} is a p-symbol: no equation on it occurs unnegated")
            }
            Event::Replace { term, variable } => write!(f, "replace {term} by {variable}"),
            Event::Consistency { constraint } => write!(f, "functional consistency: {constraint}"),
            Event::Cases { constraint } => write!(f, "cases: {constraint}"),
            Event::Diverse { left, right, image } => {
                write!(f, "positive equality: {left} = {right} becomes {image}")
            }
            Event::Flatten { formula, image } => write!(f, "flatten {formula} to {image}"),
        }
    }
}
