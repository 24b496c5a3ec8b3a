//! The steps of abstract congruence closure.

use std::fmt;

use serde::Serialize;

#[derive(Debug, Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub(super) enum Event {
    DEquation { equation: String },
    CEquation { equation: String },
    Simplify { from: String, to: String },
    Delete { equation: String },
    Orient { rule: String },
    Collapse { from: String, to: String },
    Deduce { rules: [String; 2], equation: String },
    Compose { from: String, to: String },
    Convergent { rules: Vec<String> },
    Conflict { literals: Vec<String> },
    Split { atom: String },
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Event::DEquation { equation } => write!(f, "flatten to the D-equation {equation}"),
            Event::CEquation { equation } => write!(f, "flatten to the C-equation {equation}"),
            Event::Simplify { from, to } => write!(f, "simplify {from} to {to}"),
            Event::Delete { equation } => write!(f, "delete {equation}"),
            Event::Orient { rule } => write!(f, "orient {rule}"),
            Event::Collapse { from, to } => write!(f, "collapse {from} to {to}"),
            Event::Deduce { rules: [kept, dropped], equation } => {
                write!(f, "deduce {equation} from {kept} and {dropped}")
            }
            Event::Compose { from, to } => write!(f, "compose {from} to {to}"),
            Event::Convergent { rules } => write!(f, "convergent system {{{}}}", rules.join(", ")),
            Event::Conflict { literals } => write!(f, "conflict: {}", literals.join(", ")),
            Event::Split { atom } => write!(f, "{atom} is false, so some pair is equal"),
        }
    }
}
