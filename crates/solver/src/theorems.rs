//! Assertions that are theorems of arithmetic, such as the monotony of products. Verifiers add them as
//! hints, and no finite set of instances shows that a model satisfies them.

use quilt_elimination::admit;
use quilt_term::{Model, Op, Term, TermStore};
use quilt_theory::{Context, Outcome, Subsolver};

use crate::formulas::Formulas;
use crate::nested::Nested;
use crate::{Core, Solver};

const STEPS_PER_THEOREM: u64 = 20_000;
/// A refutation may need the hints, so the rest is not tried for long without them.
const STEPS_WITHOUT_THEOREMS: u64 = 50_000;

/// The body of a nonlinear `forall` that has no symbol but its variables.
fn closed_body(terms: &TermStore, formula: Term) -> Option<Term> {
    let parts = terms.quantifier(formula).filter(|parts| parts.is_universal)?;
    let is_numeric = parts.variables.iter().all(|&each| terms.sort(each).is_numeric());
    let is_free =
        |&part: &Term| matches!(terms.op(part), Op::Apply(_)) && !parts.variables.contains(&part);
    let is_closed = is_numeric && !terms.subterms(&[parts.body]).iter().any(is_free);
    (is_closed && admit(terms, &[formula]).is_err()).then_some(parts.body)
}

impl Solver {
    /// Decides `formulas`, if that is quick once the theorems among them are proved and left out.
    pub(crate) fn decide_without_theorems(
        &mut self,
        formulas: &Formulas,
    ) -> Option<Outcome<Model, Core>> {
        if !self.plugins.is_empty() {
            return None;
        }
        let options = self.options().clone();
        let Context { terms, monitor, .. } = &mut self.cx;
        let is_theorem = |&formula: &Term| {
            closed_body(terms, formula).is_some_and(|body| {
                let (mut solver, denial) = (Nested::new(options.clone()), terms.negate(body));
                solver.assert(denial);
                monitor
                    .within_steps(STEPS_PER_THEOREM, |it| solver.check(terms, it, &[]))
                    .is_unsat()
            })
        };
        let (theorems, rest): (Vec<Term>, Vec<Term>) =
            formulas.asserted.iter().copied().partition(is_theorem);
        if theorems.is_empty() {
            return None;
        }
        let mut solver = Nested::with_irrationals(options);
        rest.into_iter().for_each(|formula| solver.assert(formula));
        let check = |monitor: &mut _| solver.check(terms, monitor, &formulas.conditions);
        let outcome = monitor.within_steps(STEPS_WITHOUT_THEOREMS, check);
        solver.statistics(&mut self.statistics);
        let complete = |mut model: Model| {
            theorems.iter().for_each(|&theorem| model.record_verdict(theorem, true));
            model
        };
        let outcome = outcome.map(complete, |failed| formulas.core(failed));
        (outcome.is_sat() || outcome.is_unsat()).then_some(outcome)
    }
}
