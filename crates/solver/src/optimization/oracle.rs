//! The solver as the oracle of `quilt-optimize`.

use quilt_optimize::Oracle;
use quilt_term::{Model, Term, TermStore};
use quilt_theory::{Monitor, Outcome};

use crate::nested::only_rational;
use crate::{Core, Solver};

#[derive(Debug)]
pub(super) struct Lent<'a> {
    pub solver: &'a mut Solver,
    /// The user's, which hold in every check.
    assumptions: &'a [Term],
    /// That of the last check that had one.
    pub core: Option<Core>,
}

impl<'a> Lent<'a> {
    pub(super) fn new(solver: &'a mut Solver, assumptions: &'a [Term]) -> Lent<'a> {
        Lent { solver, assumptions, core: None }
    }
}

impl Oracle for Lent<'_> {
    fn workspace(&mut self) -> (&mut TermStore, &mut Monitor) {
        (&mut self.solver.cx.terms, &mut self.solver.cx.monitor)
    }

    fn formulas(&self) -> Vec<Term> {
        self.solver.assertions().chain(self.assumptions.iter().copied()).collect()
    }

    fn assert(&mut self, formula: Term) {
        self.solver.assert(formula);
    }

    fn push(&mut self) {
        self.solver.push();
    }

    fn pop(&mut self) {
        self.solver.pop();
    }

    fn pop_and_free(&mut self) {
        self.solver.pop_and_free();
    }

    fn check(&mut self, assumptions: &[Term]) -> Outcome<Model, Vec<Term>> {
        let outcome = self.solver.decide(&[self.assumptions, assumptions].concat());
        let own_part = |core: Core| {
            let mut failed = core.assumptions.clone();
            failed.retain(|formula| !self.assumptions.contains(formula));
            self.core = Some(core);
            failed
        };
        only_rational(outcome.unwrap_or_else(Outcome::Unknown)).map(|model| model, own_part)
    }

    #[cfg(feature = "lra")]
    fn linear_program(&self, variables: usize) -> Option<Box<dyn quilt_optimize::LinearProgram>> {
        Some(Box::new(super::simplex::Program::new(variables)))
    }

    #[cfg(feature = "quantifiers")]
    fn eliminate(&mut self, formula: Term) -> Option<Term> {
        use quilt_elimination::{Elimination, Method};
        const MOST_STEPS: u64 = 300_000;
        if self.interprets_functions() {
            return None;
        }
        let helper = crate::nested::Nested::new(crate::Options::default());
        let mut engine = Elimination::new(Box::new(helper), Method::default());
        let (terms, monitor) = self.workspace();
        monitor.within_steps(MOST_STEPS, |monitor| engine.eliminate(terms, monitor, formula)).ok()
    }

    fn interprets_functions(&self) -> bool {
        !self.solver.plugins.is_empty()
    }

    fn count(&mut self, name: &'static str) {
        self.solver.statistics.add(name, 1);
    }
}
