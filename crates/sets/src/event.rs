//! The steps of the theory of sets, as a trace shows them.

use std::fmt;

use quilt_term::{Term, TermStore};
use quilt_theory::Context;
use serde::Serialize;

use crate::NAME;

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub(crate) enum Event {
    Instance { element: String, term: String },
    Witness { left: String, right: String, is_inclusion: bool, witness: String },
    Count { element: String },
    Cut { inequality: String, given: Vec<String> },
    Region { size: String, conditions: Vec<String> },
    Fill { elements: String, within: Vec<String> },
}

pub(crate) fn emit(cx: &mut Context, event: impl FnOnce(&dyn Fn(Term) -> String) -> Event) {
    let terms: &TermStore = &cx.terms;
    cx.monitor.tracer.emit(NAME, || event(&|term| terms.display(term).to_string()));
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Event::Instance { element, term } => write!(f, "definition of {term} at {element}"),
            Event::Witness { left, right, is_inclusion: true, witness } => {
                write!(f, "inclusion: {left} is within {right}, or exceeds it at {witness}")
            }
            Event::Witness { left, right, witness, .. } => {
                write!(f, "extensionality: {left} and {right} are equal, or differ at {witness}")
            }
            Event::Count { element } => write!(f, "count {element} apart, unless it is a repeat"),
            Event::Cut { inequality, given } if given.is_empty() => {
                write!(f, "cut on the other elements: {inequality}")
            }
            Event::Cut { inequality, given } => {
                write!(f, "cut on the other elements: {inequality}, given {}", given.join(", "))
            }
            Event::Region { size, conditions } => {
                write!(f, "Venn region of {size} elements: {}", conditions.join(", "))
            }
            Event::Fill { elements, within } => {
                write!(f, "fill: {elements} more in {}", within.join(", "))
            }
        }
    }
}
