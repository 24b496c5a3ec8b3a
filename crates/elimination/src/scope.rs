//! Which terms depend on bound variables.

use quilt_term::{PostOrder, Term, TermStore};
use rustc_hash::FxHashMap;

/// Tells the terms that mention some bound constants from the *outer* ones, which do not.
#[derive(Default)]
pub(crate) struct Scope {
    is_outer: FxHashMap<Term, bool>,
    walk: PostOrder,
}

impl Scope {
    /// No term that mentions one of `constants` may have been asked about.
    pub(crate) fn bind(&mut self, constants: &[Term]) {
        self.is_outer.extend(constants.iter().map(|&constant| (constant, false)));
    }

    pub(crate) fn is_outer(&mut self, terms: &TermStore, root: Term) -> bool {
        self.walk.restart(root);
        while let Some(term) = self.walk.next(terms, |term| self.is_outer.contains_key(&term)) {
            let is_outer = terms.args(term).iter().all(|arg| self.is_outer[arg]);
            self.is_outer.insert(term, is_outer);
        }
        self.is_outer[&root]
    }
}
