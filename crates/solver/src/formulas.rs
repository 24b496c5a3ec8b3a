//! A check as the engines that start afresh take it.

use std::collections::BTreeSet;

use quilt_term::Term;

use crate::{Core, Solver};

/// The formulas of a check, by whether a core may name them.
pub(crate) struct Formulas {
    pub asserted: Vec<Term>,
    /// The tracked assertions, and then the assumptions.
    pub conditions: Vec<Term>,
    tracked: usize,
}

impl Formulas {
    pub(crate) fn new(solver: &Solver, assumptions: &[Term]) -> Formulas {
        let [asserted, tracked]: [Vec<Term>; 2] = [false, true].map(|is_tracked| {
            let those = solver.assertions.iter().filter(|each| each.is_tracked == is_tracked);
            those.map(|each| each.formula).collect()
        });
        Formulas { asserted, conditions: [&tracked, assumptions].concat(), tracked: tracked.len() }
    }

    pub(crate) fn all(&self) -> Vec<Term> {
        [&self.asserted[..], &self.conditions].concat()
    }

    /// The core of the conditions that `failed`.
    pub(crate) fn core(&self, failed: Vec<Term>) -> Core {
        let failed = BTreeSet::from_iter(failed);
        let among = |list: &[Term]| list.iter().copied().filter(|it| failed.contains(it)).collect();
        let (tracked, assumptions) = self.conditions.split_at(self.tracked);
        Core { assertions: among(tracked), assumptions: among(assumptions) }
    }
}
