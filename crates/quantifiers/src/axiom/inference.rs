//! Choosing triggers (after Detlefs, Nelson and Saxe): the smallest terms that hold all the variables
//! and do not match a larger term of the body, or else small sets of terms.

use quilt_term::{Op, Term, TermStore};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{MOST_TOLD_APART, Mask, NESTED, Occurrences, bit};

const MOST_SINGLE: usize = 12;
/// So many sets of terms are used at once, and as many more in reserve.
const MOST_MULTIPLE: usize = 2;
const MOST_COMPARED: usize = 200;

/// Each trigger, with whether it is held in reserve until the others have nothing to give.
pub(super) fn triggers(
    terms: &TermStore,
    variables: &[Term],
    found: &Occurrences,
    patterns: &[Term],
) -> Vec<(Vec<Term>, bool)> {
    if variables.len() > MOST_TOLD_APART {
        return Vec::new();
    }
    let inference = Inference { terms, variables, found, all: bit(variables.len()) - 1 };
    let given = patterns.iter().map(|&pattern| terms.args(pattern).to_vec());
    let mut chosen: Vec<_> =
        given.filter(|it| inference.can_match(it)).map(|it| (it, false)).collect();
    let has_given = !chosen.is_empty();
    let mut inferred = inference.infer(false);
    if inferred.is_empty() {
        inferred = inference.infer(true);
    }
    for (parts, is_reserve) in inferred {
        if chosen.iter().all(|other| other.0 != parts) {
            chosen.push((parts, is_reserve || has_given));
        }
    }
    chosen
}

struct Inference<'a> {
    terms: &'a TermStore,
    variables: &'a [Term],
    found: &'a Occurrences,
    all: Mask,
}

fn is_free(op: Op) -> bool {
    use Op::*;
    matches!(op, Apply(_) | Select | Store | Construct(_) | Field(_) | Lisp(..))
}

impl Inference<'_> {
    fn mask_of(&self, parts: &[Term]) -> Mask {
        parts.iter().fold(0, |mask, &part| mask | self.found.mask(part))
    }

    fn can_match(&self, parts: &[Term]) -> bool {
        let is_opaque = |&term: &Term| {
            let is_lazy = self.terms.is_connective(term) || self.terms.op(term) == Op::Ite;
            is_lazy && self.found.mask(term) != 0
        };
        self.mask_of(parts) == self.all
            && parts.iter().all(|&part| !self.terms.args(part).is_empty())
            && !self.terms.subterms(parts).iter().any(is_opaque)
    }

    /// The applications that a match can find, smallest first.
    fn candidates(&self, allows_operations: bool) -> Vec<Term> {
        let (terms, mut usable) =
            (self.terms, FxHashSet::from_iter(self.variables.iter().copied()));
        let mut candidates = Vec::new();
        for &term in &self.found.terms {
            let (op, mask, args) = (terms.op(term), self.found.mask(term), terms.args(term));
            let is_operation = !terms.is_connective(term) && !matches!(op, Op::Ite | Op::Pattern);
            if mask != 0
                && mask & NESTED == 0
                && !args.is_empty()
                && (is_free(op) || allows_operations && is_operation)
                && args.iter().all(|arg| self.found.mask(*arg) == 0 || usable.contains(arg))
            {
                usable.insert(term);
                candidates.extend(is_free(op).then_some(term));
            }
        }
        candidates
    }

    fn infer(&self, allows_operations: bool) -> Vec<(Vec<Term>, bool)> {
        let candidates = self.candidates(allows_operations);
        let loops = |&term: &Term| {
            candidates.len() <= MOST_COMPARED && candidates.iter().any(|&it| self.feeds(term, it))
        };
        let (looping, calm): (Vec<Term>, Vec<Term>) = candidates.iter().partition(|it| loops(it));
        let [calm, looping] = [calm, looping].map(|group| self.smallest(&group));
        let singles = |group: &[Term], is_reserve: bool| -> Vec<(Vec<Term>, bool)> {
            let whole = group.iter().filter(|&&term| self.found.mask(term) == self.all);
            whole.take(MOST_SINGLE).map(|&term| (vec![term], is_reserve)).collect()
        };
        let mut chosen = singles(&calm, false);
        chosen.extend(singles(&looping, !chosen.is_empty()));
        if chosen.is_empty() {
            let sets = self.covers(&[calm, looping].concat()).into_iter().enumerate();
            chosen.extend(sets.map(|(at, parts)| (parts, at >= MOST_MULTIPLE)));
        }
        chosen
    }

    /// Those of `group` that hold no other with the same variables.
    fn smallest(&self, group: &[Term]) -> Vec<Term> {
        let members: FxHashSet<Term> = group.iter().copied().collect();
        let mut covered = FxHashSet::default();
        for &term in &self.found.terms {
            let is_witness = |arg: &Term| {
                self.found.mask(*arg) == self.found.mask(term)
                    && (members.contains(arg) || covered.contains(arg))
            };
            if self.terms.args(term).iter().any(is_witness) {
                covered.insert(term);
            }
        }
        group.iter().copied().filter(|term| !covered.contains(term)).collect()
    }

    /// Whether `pattern` matches `term` with a variable bound to a compound, so that each instance
    /// would call for a larger one.
    fn feeds(&self, pattern: Term, term: Term) -> bool {
        if pattern == term || self.terms.op(pattern) != self.terms.op(term) {
            return false;
        }
        let (mut images, mut pending) = (FxHashMap::default(), vec![(pattern, term)]);
        let mut grows = false;
        while let Some((pattern, term)) = pending.pop() {
            let [left, right] = [pattern, term].map(|each| self.terms.args(each));
            if let Some(earlier) = images.insert(pattern, term) {
                if earlier != term {
                    return false;
                }
            } else if self.variables.contains(&pattern) {
                grows |= !right.is_empty() && self.found.mask(term) != 0;
            } else if self.terms.op(pattern) == self.terms.op(term) && left.len() == right.len() {
                pending.extend(left.iter().copied().zip(right.iter().copied()));
            } else {
                return false;
            }
        }
        grows
    }

    /// Sets that hold all the variables. Each grows by the term that adds most and is best joined.
    fn covers(&self, candidates: &[Term]) -> Vec<Vec<Term>> {
        let mut starts = candidates.to_vec();
        starts.sort_by_key(|&term| std::cmp::Reverse(self.found.mask(term).count_ones()));
        let mut sets: Vec<Vec<Term>> = Vec::new();
        for &start in starts.iter().take(2 * MOST_MULTIPLE) {
            let mut parts = vec![start];
            while self.mask_of(&parts) != self.all {
                let bound = self.mask_of(&parts);
                let merit = |&term: &Term| {
                    let mask = self.found.mask(term);
                    ((mask & !bound).count_ones(), (mask & bound).count_ones())
                };
                match candidates.iter().copied().rev().max_by_key(merit) {
                    Some(best) if merit(&best).0 > 0 => parts.push(best),
                    _ => return Vec::new(),
                }
            }
            if !sets.iter().any(|other| other.iter().all(|part| parts.contains(part))) {
                sets.push(parts);
            }
        }
        sets
    }
}
