//! A dense map from terms.

use std::ops::Index;

use crate::Term;

/// A map from terms that can forget its latest keys, as a scope that closes must.
///
/// It is an array by term id, so it suits data about a large share of a store's terms.
#[derive(Clone, Debug)]
pub struct TermMap<T> {
    values: Vec<Option<T>>,
    keys: Vec<Term>,
}

impl<T> Default for TermMap<T> {
    fn default() -> Self {
        TermMap { values: Vec::new(), keys: Vec::new() }
    }
}

impl<T> TermMap<T> {
    /// The value of `term`.
    #[inline]
    pub fn get(&self, term: Term) -> Option<&T> {
        self.values.get(term.index())?.as_ref()
    }

    /// The value of `term`, to change.
    #[inline]
    pub fn get_mut(&mut self, term: Term) -> Option<&mut T> {
        self.values.get_mut(term.index())?.as_mut()
    }

    /// Whether `term` has a value.
    #[inline]
    pub fn contains(&self, term: Term) -> bool {
        self.get(term).is_some()
    }

    /// Sets the value of `term`. A key that is already there keeps its place in the order.
    #[inline]
    pub fn insert(&mut self, term: Term, value: T) {
        if term.index() >= self.values.len() {
            self.values.resize_with((term.index() + 1).next_multiple_of(64), || None);
        }
        if self.values[term.index()].replace(value).is_none() {
            self.keys.push(term);
        }
    }

    /// The keys, in order of insertion.
    #[inline]
    pub fn keys(&self) -> &[Term] {
        &self.keys
    }

    /// Keeps only the first `count` keys, in time proportional to those dropped.
    pub fn truncate(&mut self, count: usize) {
        for term in self.keys.drain(count..) {
            self.values[term.index()] = None;
        }
    }
}

impl<T> Index<Term> for TermMap<T> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, term: Term) -> &T {
        self.get(term).expect("the term has a value")
    }
}
