//! Traversal without recursion.

use rustc_hash::FxHashSet;

use crate::{Term, TermStore};

impl TermStore {
    /// The terms within `roots`, each once and after its arguments.
    pub fn subterms(&self, roots: &[Term]) -> Vec<Term> {
        let (mut seen, mut found, mut walk) = (FxHashSet::default(), vec![], PostOrder::default());
        for &root in roots {
            walk.restart(root);
            while let Some(term) = walk.next(self, |term| seen.contains(&term)) {
                seen.insert(term);
                found.push(term);
            }
        }
        found
    }
}

/// Visits the subterms of a term, arguments first, on an explicit stack.
///
/// It borrows nothing between steps, so the caller may build terms as it goes. The caller records
/// each visit and reports it through `is_done`, which is how shared subterms are visited once.
#[derive(Clone, Debug, Default)]
pub struct PostOrder {
    root: Option<Term>,
    /// Unfinished terms, each with the number of arguments already looked at.
    stack: Vec<(Term, u32)>,
}

impl PostOrder {
    /// A walk over `root`.
    pub fn new(root: Term) -> PostOrder {
        PostOrder { root: Some(root), stack: Vec::new() }
    }

    /// Starts again at `root`, keeping the allocation.
    pub fn restart(&mut self, root: Term) {
        self.root = Some(root);
        self.stack.clear();
    }

    /// The next term whose arguments are all done. Terms that are done are not entered.
    #[inline]
    pub fn next(&mut self, terms: &TermStore, is_done: impl Fn(Term) -> bool) -> Option<Term> {
        if let Some(root) = self.root.take().filter(|&root| !is_done(root)) {
            self.stack.push((root, 0));
        }
        loop {
            let (term, seen) = self.stack.last_mut()?;
            let rest = &terms.args(*term)[*seen as usize..];
            let Some(offset) = rest.iter().position(|&arg| !is_done(arg)) else {
                return self.stack.pop().map(|(term, _)| term);
            };
            *seen += offset as u32 + 1;
            self.stack.push((rest[offset], 0));
        }
    }
}
