//! Quantifiers beside functions, arrays, datatypes or uninterpreted sorts.

use quilt_quantifiers::Instantiation;
use quilt_term::{Model, Term, Value};
use quilt_theory::{Context, Grounding, Outcome, Reason};

use crate::formulas::Formulas;
use crate::nested::Nested;
use crate::{Core, Solver};

impl Solver {
    /// Decides `formulas` afresh, within `steps`.
    pub(crate) fn decide_by_instantiation(
        &mut self,
        formulas: &Formulas,
        steps: u64,
    ) -> Outcome<Model, Core> {
        let (solver, mut engine) = (Nested::new(self.options().clone()), Instantiation::default());
        let Context { terms, monitor, .. } = &mut self.cx;
        let outcome = monitor.within_steps(steps, |monitor| {
            engine.check(terms, monitor, &solver, &formulas.asserted, &formulas.conditions)
        });
        self.statistics.merge(engine.statistics());
        if outcome.is_sat() && !self.plugins.is_empty() {
            let why = "quantifiers are instantiated without the added theories";
            return Outcome::Unknown(Reason::Incomplete(why.into()));
        }
        outcome.map(|model| model, |failed| formulas.core(failed))
    }

    /// The instances that refute `formulas`, which are known to be contradictory, or else none.
    pub(crate) fn find_groundings(&mut self, formulas: &[Term]) -> Vec<Grounding> {
        // Elimination may have found the answer, and no finite set of instances need exist.
        const LEAST_STEPS: u64 = 500_000;
        if !formulas.iter().any(|&formula| self.cx.terms.is_quantified(formula)) {
            return Vec::new();
        }
        let (solver, Context { terms, monitor, .. }) =
            (Nested::new(self.options().clone()), &mut self.cx);
        let refute =
            |monitor: &mut _| Instantiation::default().refute(terms, monitor, &solver, formulas);
        let steps = LEAST_STEPS.saturating_add(monitor.budget.steps().saturating_mul(4));
        monitor.within_steps(steps, refute).unwrap_or_default()
    }

    /// The value in `model` of a term that the evaluator alone cannot settle.
    pub(crate) fn evaluate_by_solving(
        &mut self,
        model: &Model,
        term: Term,
    ) -> Result<Value, Reason> {
        let (solver, mark) = (Nested::new(self.options().clone()), self.cx.terms.mark());
        self.cx.monitor.budget.restart();
        let cx = &mut self.cx;
        let value =
            quilt_quantifiers::evaluate(&mut cx.terms, &mut cx.monitor, &solver, model, term);
        self.cx.terms.truncate(mark);
        value
    }
}
