//! From a model in equality logic back to function tables.

use quilt_term::{Evaluator, Model, Term, TermStore, Value};
use rustc_hash::FxHashMap;

use crate::fragment::Elements;

/// The constants and applications of the inputs, arguments first, each with the variable that
/// stands for it. Those of p-symbols have none.
#[derive(Clone, Debug)]
pub(crate) struct Tables(pub(super) Vec<(Term, Option<Term>)>);

impl Tables {
    /// Makes `model` the maximally diverse model in which each application equals its variable.
    pub(crate) fn extend_model(&self, terms: &TermStore, model: &mut Model) {
        // The model changes under the evaluator, but never at a term that was already evaluated.
        let mut evaluator = Evaluator::default();
        let mut elements = Elements::default();
        for variable in self.0.iter().filter_map(|row| row.1) {
            elements.reserve(terms.sort(variable), evaluator.evaluate(terms, model, variable));
        }
        let mut diverse = FxHashMap::default();
        for &(term, variable) in &self.0 {
            let mut value_of = |&term: &Term| evaluator.evaluate(terms, model, term).clone();
            let args: Vec<Value> = terms.args(term).iter().map(&mut value_of).collect();
            let value = variable.as_ref().map(value_of).unwrap_or_else(|| {
                let row = diverse.entry((terms.op(term), args.clone()));
                row.or_insert_with(|| elements.fresh(terms.sort(term))).clone()
            });
            model.define(terms.op(term), args, value);
        }
    }
}
