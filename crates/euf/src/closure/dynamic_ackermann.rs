//! Dynamic Ackermannisation (de Moura and Bjørner).
//!
//! A learned clause can only speak of atoms. Without one for `f(a) = f(b)`, every way of making `a`
//! equal to `b` is refuted on its own. So a congruence that keeps coming up in explanations gets its
//! atoms, and its instance of the congruence axiom as a clause.

use quilt_term::Term;
use quilt_theory::{Context, Retention};
use rustc_hash::FxHashMap;

use super::Node;
use crate::fragment::equal;

const USES_BEFORE_LEMMA: u32 = 10;
/// Each lemma may add atoms, which slow down every merge of their classes.
const MOST_LEMMAS: u64 = 1000;

#[derive(Debug, Default)]
pub(super) struct RecurringCongruences {
    uses: FxHashMap<(Node, Node), u32>,
    due: Vec<(Node, Node)>,
    pub lemmas: u64,
}

impl RecurringCongruences {
    #[inline]
    pub(super) fn note(&mut self, a: Node, b: Node) {
        if self.lemmas < MOST_LEMMAS {
            let uses = self.uses.entry((a.min(b), a.max(b))).or_default();
            *uses = uses.saturating_add(1);
            if *uses == USES_BEFORE_LEMMA {
                self.due.push((a, b));
                self.lemmas += 1;
            }
        }
    }

    /// Starts afresh, as it must when nodes are dropped.
    pub(super) fn forget(&mut self) {
        (self.uses, self.due, self.lemmas) = Default::default();
    }

    #[inline]
    pub(super) fn add_lemmas(&mut self, cx: &mut Context, terms: &[Option<Term>]) {
        while let Some((a, b)) = self.due.pop() {
            if let (Some(a), Some(b)) = (terms[a.index()], terms[b.index()]) {
                add_lemma(cx, a, b);
            }
        }
    }
}

fn add_lemma(cx: &mut Context, a: Term, b: Term) {
    let arguments = cx.terms.args(a).iter().zip(cx.terms.args(b));
    let pairs: Vec<_> = arguments.map(|(&a, &b)| (a, b)).filter(|(a, b)| a != b).collect();
    let mut clause: Vec<_> = pairs.into_iter().map(|(a, b)| !equal(cx, a, b)).collect();
    clause.push(equal(cx, a, b));
    cx.add_clause(&clause, Retention::Permanent);
}
