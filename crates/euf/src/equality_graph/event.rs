//! The steps of the reduction by equality graphs.

use std::fmt;

use quilt_term::{Term, TermStore};
use serde::Serialize;

use super::graph::Graph;

#[derive(Debug, Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub(super) enum Event {
    Graph {
        equalities: Vec<String>,
        disequalities: Vec<String>,
    },
    Simplify {
        literal: String,
    },
    /// The path of equality edges; a disequality edge joins its ends.
    ContradictoryCycle {
        path: Vec<String>,
    },
    Encode {
        ends: [String; 2],
        encoder: String,
    },
    Chord {
        ends: [String; 2],
        encoder: String,
    },
    Transitivity {
        corners: [String; 3],
        constraints: [String; 3],
    },
}

pub(super) fn literal(terms: &TermStore, equation: Term, holds: bool) -> String {
    let [left, right] = [0, 1].map(|side| terms.display(terms.args(equation)[side]));
    format!("{left} {} {right}", if holds { '=' } else { '≠' })
}

impl Event {
    pub(super) fn graph(terms: &TermStore, graph: &Graph) -> Event {
        let (mut equalities, mut disequalities) = (Vec::new(), Vec::new());
        for edge in &graph.edges {
            equalities.extend(edge.polarity.positive.then(|| literal(terms, edge.atom, true)));
            disequalities.extend(edge.polarity.negative.then(|| literal(terms, edge.atom, false)));
        }
        Event::Graph { equalities, disequalities }
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Event::Graph { equalities, disequalities } => write!(
                f,
                "equality edges {{{}}}, disequality edges {{{}}}",
                equalities.join(", "),
                disequalities.join(", ")
            ),
            Event::Simplify { literal } => {
                write!(f, "simplify {literal} to true: it is on no simple contradictory cycle")
            }
            Event::ContradictoryCycle { path } => {
                write!(f, "contradictory cycle {} ≠ {}", path.join(" = "), path[0])
            }
            Event::Encode { ends: [a, b], encoder } => write!(f, "encode {a} = {b} as {encoder}"),
            Event::Chord { ends: [a, b], encoder } => {
                write!(f, "add the chord {a} = {b} as {encoder}")
            }
            Event::Transitivity { corners, constraints } => {
                write!(f, "transitivity on {}: {}", corners.join(", "), constraints.join(", "))
            }
        }
    }
}
