//! Values that may only be known within bounds.

use quilt_term::{Enclosure, Model, Op, Otherwise, Sort, Term};
use quilt_theory::Reason;

use crate::estimate::Estimate;
use crate::{Expr, Real, Solver};

impl Solver {
    /// Bounds on the value of `expr` in the [model](Self::model), if there is one. They serve where
    /// [`value`](Self::value) has none, as for `(sin 1)`.
    ///
    /// # Panics
    /// As [`define`](Self::define).
    #[track_caller]
    pub fn enclosure(&mut self, expr: impl Into<Expr<Real>>) -> Option<Enclosure> {
        let (term, engine) = (self.define::<Real>(expr).into(), self.branch_and_prune());
        let model = self.model()?.clone();
        self.cx.monitor.budget.restart();
        let reading = engine.evaluate(&self.cx.terms, &mut self.cx.monitor, &model, term).ok()?;
        Some(match reading.exact() {
            Some(value) => Enclosure { lower: Some(value.clone()), upper: Some(value.clone()) },
            None => reading.range().into(),
        })
    }

    /// What is known of `term`, if it is transcendental or has a constant that is not known exactly.
    pub(crate) fn estimate_by_intervals(
        &mut self,
        model: &Model,
        term: Term,
    ) -> Option<Result<Estimate, Reason>> {
        let (terms, sort) = (&self.cx.terms, self.cx.terms.sort(term));
        let is_enclosed = |part: Term| match terms.op(part) {
            Op::Apply(function) => matches!(model.otherwise(function), Some(Otherwise::Within(_))),
            _ => false,
        };
        if !terms.is_transcendental(term) && !terms.subterms(&[term]).into_iter().any(is_enclosed) {
            return None;
        } else if self.assertions().any(|formula| formula == term) {
            // Bounds alone would not show that an equation holds.
            return Some(Ok(Estimate::Exact(quilt_term::Value::Bool(true))));
        }
        let inexact =
            || Reason::Incomplete("it depends on a number that is not known exactly".into());
        if ![Sort::BOOL, Sort::INT, Sort::REAL].contains(&sort) {
            return Some(Err(inexact()));
        }
        let engine = self.branch_and_prune();
        self.cx.monitor.budget.restart();
        let reading = engine.evaluate(&self.cx.terms, &mut self.cx.monitor, model, term);
        Some(reading.and_then(|reading| match reading.value(sort) {
            Some(value) => Ok(Estimate::Exact(value)),
            None if sort == Sort::BOOL => Err(inexact()),
            None => Ok(Estimate::Within(reading.range().into())),
        }))
    }
}
