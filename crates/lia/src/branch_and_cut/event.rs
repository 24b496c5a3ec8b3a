//! The steps of branch-and-cut, as a trace shows them.

use std::fmt::{self, Display};

use quilt_lra::internals::Tableau;
use quilt_lra::{Constraint, Linear, System};
use serde::Serialize;

use super::NAME;
use super::node::Node;

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub(super) enum Event {
    GcdTest { variable: String, gcd: String, low: String, high: String },
    Patch { moved: String, step: String, variable: String, value: String },
    Diophantine { sum: String, value: String },
    Tighten { bound: String },
    Cube { fits: bool },
    Gomory { variable: String, value: String, cut: String },
    Proof { sum: String },
    Reduce { directions: Vec<String> },
    Round { point: Vec<String> },
    Branch { value: String, first: String, second: String },
    Disequality { first: String, second: String },
    Backtrack { case: String },
    Omega { verdict: &'static str },
}

impl Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Event::*;
        match self {
            GcdTest { variable, gcd, low, high } => write!(
                f,
                "gcd test: the row of {variable} needs a multiple of {gcd} in [{low}, {high}]"
            ),
            Patch { moved, step, variable, value } => {
                write!(f, "patch: moving {moved} by {step} makes {variable} = {value}")
            }
            Diophantine { sum, value } => write!(f, "conflict: the equations say {sum} = {value}"),
            Tighten { bound } => write!(f, "the equations tighten a bound to {bound}"),
            Cube { fits: true } => f.write_str("a unit cube fits: round its centre"),
            Cube { fits: false } => f.write_str("no unit cube fits"),
            Gomory { variable, value, cut } => {
                write!(f, "Gomory cut from {variable} = {value}: {cut}")
            }
            Proof { sum } => write!(f, "the bounds that are touched make {sum} a fraction"),
            Reduce { directions } => {
                write!(f, "reduced basis, thinnest first: {}", directions.join(", "))
            }
            Round { point } => write!(f, "the centre rounds to {}", point.join(", ")),
            Branch { value, first, second } => write!(f, "branch at {value}: {first} or {second}"),
            Disequality { first, second } => write!(f, "split a disequality: {first} or {second}"),
            Backtrack { case } => write!(f, "backtrack to {case}"),
            Omega { verdict } => write!(f, "the Omega test says {verdict}"),
        }
    }
}

impl Node<'_> {
    pub(super) fn emit(&mut self, event: impl FnOnce(&mut Tableau) -> Event) {
        self.monitor.tracer.emit(NAME, || event(self.tableau));
    }
}

/// `linear` over a system that has the names of the tableau.
fn named(tableau: &Tableau, linear: &Linear) -> (System, Linear) {
    let mut names = System::new();
    let monomials = linear.monomials().iter();
    let renamed = monomials.map(|(x, factor)| (names.real(tableau.name(*x)), factor.clone()));
    let renamed = Linear::new(renamed, linear.constant().clone());
    (names, renamed)
}

pub(super) fn show_sum(tableau: &Tableau, sum: &Linear) -> String {
    let (names, sum) = named(tableau, sum);
    names.display_linear(&sum).to_string()
}

pub(super) fn show_constraint(tableau: &Tableau, constraint: &Constraint) -> String {
    let (names, expression) = named(tableau, constraint.expression());
    names.display_constraint(&Constraint::new(expression, constraint.relation())).to_string()
}

/// Shows `linear <= 0`.
pub(super) fn show_inequality(tableau: &Tableau, linear: &Linear) -> String {
    show_constraint(tableau, &linear.le(0))
}
