//! The steps that a trace shows.

use std::fmt;

use serde::Serialize;

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub(crate) enum Event {
    Blast { term: String, gates: usize },
    Reuse { term: String, equal: String },
    Abstract { term: String },
    Spurious { term: String, operands: [String; 2], value: String },
    Refine { term: String, lemma: String },
    Restrict { variable: String, bits: usize },
    Widen { core: Vec<String> },
    Sweep { inputs: usize, is_satisfied: bool },
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Event::Blast { term, gates } => write!(f, "blast {term}: {gates} new gates"),
            Event::Reuse { term, equal } => write!(f, "{term} is the same polynomial as {equal}"),
            Event::Abstract { term } => write!(f, "leave {term} abstract"),
            Event::Spurious { term, operands: [a, b], value } => {
                write!(f, "{term} is not {value} at a = {a}, b = {b}")
            }
            Event::Refine { term, lemma } => write!(f, "refine {term}: {lemma}"),
            Event::Restrict { variable, bits } => {
                write!(f, "restrict {variable} to {bits} effective bits")
            }
            Event::Widen { core } => write!(f, "the core restricts {}: widen", core.join(", ")),
            Event::Sweep { inputs, is_satisfied } => {
                let rows = if *is_satisfied { "a row" } else { "no row" };
                write!(f, "{rows} of the truth table over {inputs} inputs satisfies the formulas")
            }
        }
    }
}
