//! Decides conjunctions in one theory, without a SAT solver.

mod clauses;
mod search;
mod trail;

use quilt_term::{Model, Term, TermMap, TermStore, Value};

use crate::{Context, ContextMark, Lit, Outcome, Theory, Unsupported};
use search::Search;

/// A small caller that decides conjunctions of formulas in one [`Theory`].
///
/// It follows the theory's lemmas and splits with a plain clause-learning search, and what it learns
/// from one conjunction serves the next. For formulas with much Boolean structure, use `quilt-sat`.
#[derive(Debug)]
pub struct Conjunction<T> {
    theory: T,
    cx: Context,
    search: Search,
    /// The context when it was empty. All else is within one scope of the theory.
    start: ContextMark,
}

impl<T: Theory> Conjunction<T> {
    /// A caller of `theory`, which must be fresh, over `terms`.
    pub fn new(mut theory: T, terms: TermStore) -> Conjunction<T> {
        let cx = Context::new(terms);
        theory.open_scope();
        Conjunction { theory, start: cx.mark(), cx, search: Search::default() }
    }

    /// The theory.
    pub fn theory(&self) -> &T {
        &self.theory
    }

    /// The terms, the budget and the tracer.
    pub fn context(&self) -> &Context {
        &self.cx
    }

    /// The terms, the budget and the tracer, to change. No check restarts the budget.
    pub fn context_mut(&mut self) -> &mut Context {
        &mut self.cx
    }

    /// [Shares](Theory::share) `term` with the theory.
    pub fn share(&mut self, term: Term) -> Result<(), Unsupported> {
        self.search.backjump(&mut self.theory, &mut self.cx, 0);
        self.theory.share(&mut self.cx, term)
    }

    /// A model of `formulas`, or the positions of some that conflict, in increasing order.
    pub fn decide(&mut self, formulas: &[Term]) -> Outcome<Model, Vec<usize>> {
        let outcome = self.check(formulas);
        let model = |()| {
            let mut values = TermMap::default();
            self.add_values(&mut values);
            Model::from_values(&self.cx.terms, &values)
        };
        outcome.map(model, |conflict| conflict)
    }

    /// Like [`decide`](Self::decide), but leaves the model for [`add_values`](Self::add_values).
    pub fn check(&mut self, formulas: &[Term]) -> Outcome<(), Vec<usize>> {
        self.search.backjump(&mut self.theory, &mut self.cx, 0);
        let assumed: Vec<Lit> = formulas.iter().map(|&formula| self.cx.literal(formula)).collect();
        self.search.run(&mut self.theory, &mut self.cx, &assumed).unwrap_or_else(Outcome::Unknown)
    }

    /// Adds the values of the Boolean constants and the theory's [model](Theory::model). It may be
    /// asked right after a check that found one.
    pub fn add_values(&mut self, values: &mut TermMap<Value>) {
        for &lit in self.search.assigned() {
            let formula = self.cx.formula(lit.var());
            if let Some(constant) = formula.filter(|&term| self.cx.terms.is_constant(term)) {
                values.insert(constant, Value::Bool(lit.is_positive()));
            }
        }
        self.theory.model(&mut self.cx, values);
    }

    /// Makes the theory and the search forget every formula and shared term. The terms stay.
    pub fn clear(&mut self) {
        self.search.backjump(&mut self.theory, &mut self.cx, 0);
        self.theory.close_scope();
        self.cx.truncate(self.start);
        self.search = Search::default();
        self.theory.open_scope();
    }
}
