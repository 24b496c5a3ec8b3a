//! The steps of branch-and-cut, as a trace shows them.

use std::fmt::{self, Display};

use quilt_lra::internals::Tableau;
use quilt_lra::{Linear, System};
use serde::Serialize;

use super::NAME;
use super::node::Node;

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub(super) enum Event {
    Branch { value: String, first: String, second: String },
    Omega { verdict: &'static str },
}

impl Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Event::*;
        match self {
            Branch { value, first, second } => write!(f, "branch at {value}: {first} or {second}"),
            Omega { verdict } => write!(f, "the Omega test says {verdict}"),
        }
    }
}

impl Node<'_> {
    pub(super) fn emit(&mut self, event: impl FnOnce(&mut Tableau) -> Event) {
        self.monitor.tracer.emit(NAME, || event(self.tableau));
    }
}

/// `linear <= 0` with the names of the tableau.
pub(super) fn show_inequality(tableau: &Tableau, linear: &Linear) -> String {
    let mut names = System::new();
    let monomials = linear.monomials().iter();
    let renamed = monomials.map(|(x, factor)| (names.real(tableau.name(*x)), factor.clone()));
    let inequality = Linear::new(renamed, linear.constant().clone()).le(0);
    names.display_constraint(&inequality).to_string()
}
