//! Bit-vectors, alone or as a member of a combination.

use quilt_bitvec::{BitVecSearch, Strategy};
use quilt_term::{Term, TermMap, Value};
use quilt_theory::{Context, Lit, Outcome, Reason, Statistics, Unsupported};

use super::Engine;
use crate::Procedure;

/// The strategy that `procedure` names, or else the default.
pub(super) fn strategy(procedure: Option<Procedure>) -> Strategy {
    match procedure {
        Some(Procedure::EagerBlast) => Strategy::Eager,
        Some(Procedure::LazyBlast) => Strategy::Lazy,
        Some(Procedure::NarrowBlast) => Strategy::Narrow,
        _ => Strategy::default(),
    }
}

impl Engine for BitVecSearch {
    fn add_formula(&mut self, _: &mut Context, formula: Term) -> Result<(), Reason> {
        self.add_formula(formula);
        Ok(())
    }

    /// The encoding is more compact if it waits for all formulas.
    fn absorb(&mut self, _: &mut Context) -> Result<(), Reason> {
        Ok(())
    }

    fn settle(&mut self, cx: &mut Context) -> Result<(), Reason> {
        self.encode(cx)
    }

    fn open_scope(&mut self, cx: &mut Context) {
        self.open_scope(cx);
    }

    fn close_scope(&mut self, cx: &mut Context) {
        self.close_scope(cx);
    }

    fn solve(
        &mut self,
        cx: &mut Context,
        assumptions: &[Lit],
    ) -> Outcome<TermMap<Value>, Vec<Lit>> {
        self.solve(cx, assumptions)
    }

    fn unsupported(&self) -> Option<&Unsupported> {
        self.unsupported()
    }

    fn statistics(&self, statistics: &mut Statistics) {
        self.statistics(statistics);
    }
}
