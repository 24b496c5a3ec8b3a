//! The leaves of sums, grouped by the atoms that join them.

use quilt_term::{LinearSum, PostOrder, Term, TermMap, TermStore};
use quilt_theory::{Budget, Reason};
use rustc_hash::FxHashMap;

use crate::{arithmetic, census};

/// The top-level formulas without their negations, each with its sign.
pub(super) type Asserted = FxHashMap<Term, bool>;

/// Leaves that occur together in sums, directly or through others.
#[derive(Debug, Default)]
pub(super) struct Group {
    pub leaves: Vec<Term>,
    /// The atoms with two leaves or more.
    pub atoms: Vec<(Term, LinearSum)>,
    /// How many atoms within formulas have just one of the leaves.
    pub tests: usize,
    /// Whether a leaf also occurs outside of comparisons, where it has to be a number.
    pub is_exposed: bool,
}

/// The groups of `formulas`, in order of appearance.
pub(super) fn find(
    terms: &TermStore,
    budget: &mut Budget,
    formulas: &[Term],
    asserted: &Asserted,
) -> Result<Vec<Group>, Reason> {
    let (mut seen, mut walk) = (TermMap::<()>::default(), PostOrder::default());
    let (mut parents, mut atoms, mut exposed) = (TermMap::default(), Vec::new(), Vec::new());
    for &formula in formulas {
        walk.restart(formula);
        while let Some(term) = walk.next(terms, |term| seen.contains(term)) {
            budget.poll()?;
            seen.insert(term, ());
            if arithmetic::is_comparison(terms, term) {
                let sum = arithmetic::sides(terms, term);
                let first = root(&mut parents, sum.monomials()[0].0);
                for &(leaf, _) in &sum.monomials()[1..] {
                    let other = root(&mut parents, leaf);
                    parents.insert(other, first);
                }
                atoms.push((term, sum));
            } else if !census::is_sum(terms.op(term)) {
                for &arg in terms.args(term).iter().filter(|&&arg| terms.sort(arg).is_numeric()) {
                    exposed.extend(
                        LinearSum::of(terms, arg).monomials().iter().map(|monomial| monomial.0),
                    );
                }
            }
        }
    }
    let (mut groups, mut positions) = (Vec::<Group>::new(), TermMap::<usize>::default());
    for leaf in parents.keys().to_vec() {
        let root = root(&mut parents, leaf);
        let position = positions.get(root).copied().unwrap_or(groups.len());
        groups.resize_with(groups.len().max(position + 1), Group::default);
        groups[position].leaves.push(leaf);
        positions.insert(root, position);
        positions.insert(leaf, position);
    }
    for (atom, sum) in atoms {
        let group = &mut groups[positions[sum.monomials()[0].0]];
        match sum.monomials() {
            [_] => group.tests += usize::from(!asserted.contains_key(&atom)),
            _ => group.atoms.push((atom, sum)),
        }
    }
    exposed
        .iter()
        .filter_map(|&leaf| positions.get(leaf))
        .for_each(|&at| groups[at].is_exposed = true);
    Ok(groups)
}

fn root(parents: &mut TermMap<Term>, mut leaf: Term) -> Term {
    loop {
        let parent = parents.get(leaf).copied().unwrap_or(leaf);
        let grandparent = parents.get(parent).copied().unwrap_or(parent);
        parents.insert(leaf, grandparent);
        if parent == leaf {
            return leaf;
        }
        leaf = grandparent;
    }
}
