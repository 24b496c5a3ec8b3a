//! The model that guides a projection.

use quilt_term::{Evaluator, Model, Rational, Term, TermStore, Value};

/// A model, with the values that were asked of it.
#[derive(Default)]
pub(crate) struct Point {
    model: Model,
    evaluator: Evaluator,
}

impl Point {
    pub(crate) fn move_to(&mut self, model: Model) {
        self.model = model;
        self.evaluator.clear();
    }

    pub(crate) fn take_model(&mut self) -> Model {
        self.evaluator.record_lisp_cells(&mut self.model);
        std::mem::take(&mut self.model)
    }

    pub(crate) fn value(&mut self, terms: &TermStore, term: Term) -> &Value {
        self.evaluator.evaluate(terms, &self.model, term)
    }

    pub(crate) fn number(&mut self, terms: &TermStore, term: Term) -> &Rational {
        self.value(terms, term).as_number().expect("a numeric term has a number as its value")
    }

    pub(crate) fn holds(&mut self, terms: &TermStore, formula: Term) -> bool {
        self.evaluator.holds(terms, &self.model, formula)
    }

    /// `formula` or its negation, whichever holds.
    pub(crate) fn literal(&mut self, terms: &mut TermStore, formula: Term) -> Term {
        if self.holds(terms, formula) { formula } else { terms.negate(formula) }
    }

    /// The value of a formula, a number or a bit-vector, as a term.
    pub(crate) fn value_term(&mut self, terms: &mut TermStore, term: Term) -> Term {
        let value = self.value(terms, term).clone();
        terms.value_term(&value, terms.sort(term)).expect("such a value has a literal")
    }
}
