//! Equalities that hold in every branch of a disjunction.
//!
//! A chain of `n` diamonds has `2^n` paths, and the search can only refute them one by one, since no
//! atom of the input says what they have in common. This supplies those atoms.

use quilt_term::{Op, Term, TermStore};
use rustc_hash::FxHashMap;

use crate::boolean;

/// Junctions deeper than this are taken to imply nothing, which also bounds the recursion.
const DEEPEST: u32 = 6;
/// The most subformulas looked at for one disjunction.
const FUEL: u32 = 2000;

/// Pairs of terms that are equal.
type Equalities = Vec<(Term, Term)>;

/// The equalities that `formula`, if it is a disjunction, implies in each branch.
pub(crate) fn learn(terms: &TermStore, formula: Term) -> Equalities {
    let (formula, positive) = terms.strip_negations(formula);
    if boolean::junction_kind(terms, formula, positive) != Some(Op::Or) {
        return Vec::new();
    }
    implied(terms, (formula, positive), DEEPEST, &mut { FUEL })
}

fn implied(
    terms: &TermStore,
    (formula, positive): (Term, bool),
    depth: u32,
    fuel: &mut u32,
) -> Equalities {
    if depth == 0 || *fuel == 0 {
        return Vec::new();
    }
    *fuel -= 1;
    let mut parts = boolean::junction_parts(terms, formula, positive)
        .map(|part| implied(terms, part, depth - 1, fuel));
    match (boolean::junction_kind(terms, formula, positive), terms.args(formula)) {
        (Some(Op::And), _) => parts.flatten().collect(),
        (Some(_), _) => {
            let mut common = parts.next().unwrap_or_default();
            while let Some(next) = (!common.is_empty()).then(|| parts.next()).flatten() {
                common = meet(&common, &next);
            }
            common
        }
        (None, &[left, right])
            if positive && terms.op(formula) == Op::Eq && !terms.is_connective(formula) =>
        {
            vec![(left, right)]
        }
        _ => Vec::new(),
    }
}

/// The equalities that follow from both lists by transitivity.
fn meet(first: &Equalities, second: &Equalities) -> Equalities {
    if second.is_empty() {
        return Vec::new();
    }
    let (first, second) = (classes(first), classes(second));
    let mut shared: Vec<_> = first
        .iter()
        .filter_map(|(&term, &class)| Some(((class, *second.get(&term)?), term)))
        .collect();
    shared.sort_unstable();
    shared
        .windows(2)
        .filter(|pair| pair[0].0 == pair[1].0)
        .map(|pair| (pair[0].1, pair[1].1))
        .collect()
}

/// Each term of `equalities`, with a term that names its class.
fn classes(equalities: &Equalities) -> FxHashMap<Term, Term> {
    let mut parents = FxHashMap::default();
    let root = |parents: &mut FxHashMap<Term, Term>, mut term: Term| loop {
        let parent = *parents.entry(term).or_insert(term);
        if parent == term {
            return term;
        }
        let grandparent = parents[&parent];
        parents.insert(term, grandparent);
        term = grandparent;
    };
    for &(left, right) in equalities {
        let (left, right) = (root(&mut parents, left), root(&mut parents, right));
        parents.insert(left.max(right), left.min(right));
    }
    let sides = equalities.iter().flat_map(|&(left, right)| [left, right]);
    sides.map(|term| (term, root(&mut parents, term))).collect()
}
