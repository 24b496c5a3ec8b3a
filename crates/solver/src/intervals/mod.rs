//! Checks with transcendental functions.
//!
//! Branch-and-prune first has the whole problem for a while. It learns nothing from a failure and knows no
//! other theory, so what it leaves open goes to a [lazy loop](lazy).

mod abstraction;
mod lazy;
mod model;
mod values;

use quilt_intervals::{BranchAndPrune, Interval};
use quilt_term::{Model, Term};
use quilt_theory::{Context, Outcome, Reason};

use crate::formulas::Formulas;
use crate::nested::Nested;
use crate::{Core, Options, Procedure, Solver};

/// How long branch-and-prune has the whole problem.
const FIRST_STEPS: u64 = 300_000;

type Literal = (Term, bool);

/// One check.
struct Check<'a> {
    cx: &'a mut Context,
    engine: BranchAndPrune,
    /// For solvers of the parts that have no transcendental function.
    options: Options,
}

impl Check<'_> {
    /// A conflict has positions in `tracked`. `guide` has values to try for the terms of other theories.
    fn search(
        &mut self,
        [asserted, tracked]: [&[Literal]; 2],
        steps: u64,
        guide: Option<&Model>,
    ) -> Outcome<Model, Vec<usize>> {
        let Check { cx: Context { terms, monitor, .. }, engine, .. } = self;
        match monitor.within_steps(steps, |it| engine.decide(terms, it, asserted, tracked)) {
            Outcome::Sat(readings) => {
                let model = self.model(&[asserted, tracked].concat(), &readings, guide);
                model.map_or_else(Outcome::Unknown, Outcome::Sat)
            }
            Outcome::Unsat(conflict) => Outcome::Unsat(conflict),
            Outcome::Unknown(reason) => Outcome::Unknown(reason),
        }
    }

    fn helper(&self) -> Nested {
        Nested::new(self.options.clone())
    }
}

impl Solver {
    pub(crate) fn branch_and_prune(&self) -> BranchAndPrune {
        let mut engine = BranchAndPrune::default();
        engine.set_seed(self.options().seed.wrapping_add(self.options().style as u64));
        if let Some(precision) = &self.options().precision {
            engine.set_precision(Interval::from(precision).lower().max(0.0));
        }
        engine
    }

    /// Decides the assertions and `assumptions` afresh.
    pub(crate) fn decide_by_intervals(&mut self, assumptions: &[Term]) -> Outcome<Model, Core> {
        let given = Formulas::new(self, assumptions);
        let [asserted, tracked]: [Vec<Literal>; 2] = [&given.asserted, &given.conditions]
            .map(|all| all.iter().map(|&it| (it, true)).collect());
        let (formulas, mark) = ([&asserted[..], &tracked], self.cx.terms.mark());

        let mut options = self.options().clone();
        let is_forced = options.procedures.contains(&Procedure::Intervals);
        options.procedures.retain(|&procedure| procedure != Procedure::Intervals);
        let mut check = Check { engine: self.branch_and_prune(), cx: &mut self.cx, options };
        let steps = if is_forced { u64::MAX } else { FIRST_STEPS };
        let outcome = match check.search(formulas, steps, None) {
            Outcome::Unknown(reason @ (Reason::Steps | Reason::Incomplete(_))) if !is_forced => {
                check.search_lazily(formulas, reason)
            }
            outcome => outcome,
        };
        self.statistics.merge(check.engine.statistics());
        // A model has values for the constants of the helpers, so their ids must not be used again.
        if !outcome.is_sat() {
            self.cx.terms.truncate(mark);
        } else if !self.plugins.is_empty() {
            let why = "intervals are searched without the added theories";
            return Outcome::Unknown(Reason::Incomplete(why.into()));
        }
        let core =
            |conflict: Vec<usize>| given.core(conflict.iter().map(|&at| tracked[at].0).collect());
        outcome.map(|model| model, core)
    }
}
