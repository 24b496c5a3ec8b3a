//! A round refutes one branch of the input at best. Where there are many, a few rounds match the terms
//! of them all, so that the ground solver can refute most without asking again.

use quilt_term::{Op, Term, TermStore};
use rustc_hash::FxHashSet;

use crate::relevance::Relevance;

const FIRST_AFTER: u32 = 8;
const ROUNDS: u32 = 3;

#[derive(Default)]
pub(super) struct Lookahead {
    seen: FxHashSet<Term>,
    /// How many models have taken a new branch. Each time that this doubles, it looks ahead.
    branches: u32,
    rounds_left: u32,
}

impl Lookahead {
    /// The terms to treat as relevant in this round, given those that `roots` alone make so.
    pub(super) fn terms(
        &mut self,
        terms: &TermStore,
        roots: &[Term],
        relevance: &Relevance,
    ) -> Vec<Term> {
        let is_matched = |&term: &Term| {
            matches!(terms.op(term), Op::Apply(_) | Op::Select) && !terms.args(term).is_empty()
        };
        let known = self.seen.len();
        self.seen.extend(relevance.places.keys().iter().copied().filter(is_matched));
        if self.seen.len() > known {
            self.branches += 1;
            if self.branches >= FIRST_AFTER && self.branches.is_power_of_two() {
                self.rounds_left = ROUNDS;
            }
        }
        let Some(left) = self.rounds_left.checked_sub(1) else { return Vec::new() };
        self.rounds_left = left;
        terms.subterms(roots).into_iter().filter(is_matched).collect()
    }
}
