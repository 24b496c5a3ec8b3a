//! The Omega test as a procedure on terms.

use quilt_lra::{ConstraintId, Translation};
use quilt_term::{Sort, Term, TermStore, Value};
use quilt_theory::{Context, Outcome, Procedure, Properties, Unsupported};

use super::Omega;

impl Procedure for Omega {
    fn name(&self) -> &'static str {
        super::NAME
    }

    fn properties(&self) -> Properties {
        Properties::default().stably_infinite()
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        Translation::is_arithmetic(terms, term)
    }

    fn claims_sort(&self, _: &TermStore, sort: Sort) -> bool {
        sort.is_numeric()
    }

    fn admit(&mut self, cx: &mut Context, atom: Term) -> Result<(), Unsupported> {
        Translation::admit(self, &cx.terms, atom)
    }

    fn decide(
        &mut self,
        cx: &mut Context,
        literals: &[(Term, bool)],
    ) -> Outcome<Vec<(Term, Value)>, Vec<usize>> {
        let translation = Translation::new(cx, literals);
        self.solve(translation.system(), &mut cx.monitor).map(
            |model| translation.values(&model),
            |conflict| conflict.into_iter().map(ConstraintId::index).collect(),
        )
    }
}
