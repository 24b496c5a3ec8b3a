//! A solver within the check of another.

use std::mem::swap;

use quilt_term::{Model, Term, TermStore};
use quilt_theory::{Monitor, Outcome, Reason, Statistics, Subsolver};

use crate::solver::Assertion;
use crate::{Options, Solver};

#[derive(Debug)]
pub(crate) struct Nested {
    solver: Solver,
    takes_irrationals: bool,
}

/// `outcome`, for an engine that computes with the numbers of a model as fractions.
pub(crate) fn only_rational<C>(outcome: Outcome<Model, C>) -> Outcome<Model, C> {
    match outcome {
        Outcome::Sat(model) if model.has_irrationals() => {
            Outcome::Unknown(Reason::Incomplete("a model on the way is irrational".into()))
        }
        other => other,
    }
}

impl Nested {
    pub(crate) fn new(options: Options) -> Nested {
        Nested {
            solver: Solver::with_options(Options { threads: 1, ..options }),
            takes_irrationals: false,
        }
    }

    #[cfg(all(feature = "nra", feature = "quantifiers"))]
    pub(crate) fn with_irrationals(options: Options) -> Nested {
        Nested { takes_irrationals: true, ..Nested::new(options) }
    }

    fn lend<T>(
        &mut self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        work: impl FnOnce(&mut Solver) -> T,
    ) -> T {
        let mut exchange = |solver: &mut Solver| {
            swap(&mut solver.cx.terms, terms);
            swap(&mut solver.cx.monitor, monitor);
        };
        exchange(&mut self.solver);
        let result = work(&mut self.solver);
        exchange(&mut self.solver);
        result
    }
}

impl Subsolver for Nested {
    fn assert(&mut self, formula: Term) {
        self.solver.assertions.push(Assertion { formula, is_tracked: false });
    }

    fn push(&mut self, terms: &mut TermStore, monitor: &mut Monitor) {
        self.lend(terms, monitor, Solver::push);
    }

    fn pop(&mut self, terms: &mut TermStore, monitor: &mut Monitor) {
        self.lend(terms, monitor, Solver::pop);
    }

    fn check(
        &mut self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        assumptions: &[Term],
    ) -> Outcome<Model, Vec<Term>> {
        let outcome = self.lend(terms, monitor, |solver| solver.decide(assumptions));
        let outcome = outcome.unwrap_or_else(Outcome::Unknown).map(|it| it, |it| it.assumptions);
        if self.takes_irrationals { outcome } else { only_rational(outcome) }
    }

    fn sibling(&self) -> Box<dyn Subsolver> {
        Box::new(Nested::new(self.solver.options().clone()))
    }

    fn statistics(&self, statistics: &mut Statistics) {
        statistics.merge(&self.solver.statistics());
    }
}
