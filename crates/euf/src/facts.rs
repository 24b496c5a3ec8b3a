//! What the native interfaces of the extensions have in common: a stack of facts, and a theory to
//! decide them.

use std::fmt::Display;

use quilt_term::{Model, Term, TermMap, TermStore, Value};
use quilt_theory::{Conjunction, Monitor, Outcome, Theory};

/// An assertion in the solver that took it. It is valid until it is popped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Fact(pub(crate) usize);

/// Formulas in scopes. Closing a scope frees no term, so a caller's handles stay valid.
#[doc(hidden)]
#[derive(Debug)]
pub struct Facts<T> {
    conjunction: Conjunction<T>,
    formulas: Vec<Term>,
    scopes: Vec<usize>,
}

impl<T: Theory> Facts<T> {
    pub fn new(theory: T, terms: TermStore) -> Facts<T> {
        let conjunction = Conjunction::new(theory, terms);
        Facts { conjunction, formulas: Vec::new(), scopes: Vec::new() }
    }

    pub fn terms(&self) -> &TermStore {
        &self.conjunction.context().terms
    }

    pub fn terms_mut(&mut self) -> &mut TermStore {
        &mut self.conjunction.context_mut().terms
    }

    pub fn monitor(&mut self) -> &mut Monitor {
        &mut self.conjunction.context_mut().monitor
    }

    /// Asserts that `formula` has the truth value `holds`.
    pub fn assert(&mut self, formula: Term, holds: bool) -> Fact {
        let formula = if holds { formula } else { self.terms_mut().negate(formula) };
        self.formulas.push(formula);
        Fact(self.formulas.len() - 1)
    }

    pub fn display(&self, fact: Fact) -> impl Display + '_ {
        self.terms().display(self.formulas[fact.0])
    }

    /// What `read` makes of the theory's values, or some facts that contradict each other.
    pub fn check_with<M>(
        &mut self,
        read: impl FnOnce(&TermStore, &TermMap<Value>) -> M,
    ) -> Outcome<M, Vec<Fact>> {
        self.monitor().budget.restart();
        let outcome = self.conjunction.check(&self.formulas);
        let model = |()| {
            let mut values = TermMap::default();
            self.conjunction.add_values(&mut values);
            read(self.terms(), &values)
        };
        outcome.map(model, |positions| positions.into_iter().map(Fact).collect())
    }

    /// A model within `wrap`, or some facts that contradict each other.
    pub fn check<M>(&mut self, wrap: impl FnOnce(Model) -> M) -> Outcome<M, Vec<Fact>> {
        self.check_with(|terms, values| wrap(Model::from_values(terms, values)))
    }

    pub fn push(&mut self) {
        self.scopes.push(self.formulas.len());
    }

    pub fn pop(&mut self) {
        self.formulas.truncate(self.scopes.pop().expect("pop without push"));
        self.conjunction.clear();
    }
}
