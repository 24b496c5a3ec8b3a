//! The leaves of sums, grouped by the atoms that join them, and which engine suits each group.

use quilt_term::{LinearSum, Op, PostOrder, Rational, Term, TermMap, TermStore};
use quilt_theory::{Budget, Reason};
use rustc_hash::{FxHashMap, FxHashSet};

use super::bounds::Domains;
use crate::counting::Encoding;
use crate::{arithmetic, census};

/// A group whose formulas would have more gates than this stays with the simplex.
const MOST_GATES: usize = 800_000;

/// Leaves that occur together in sums, directly or through others.
#[derive(Debug, Default)]
pub(super) struct Group {
    pub leaves: Vec<Term>,
    /// The atoms with two leaves or more.
    pub atoms: Vec<(Term, LinearSum)>,
    /// Whether a leaf also occurs outside of comparisons, where it has to be a number.
    is_exposed: bool,
}

/// The groups of `formulas`, in order of appearance.
pub(super) fn find(
    terms: &TermStore,
    budget: &mut Budget,
    formulas: &[Term],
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
                atoms.extend((sum.monomials().len() > 1).then_some((term, sum)));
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
    atoms.into_iter().for_each(|atom| groups[positions[atom.1.monomials()[0].0]].atoms.push(atom));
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

impl Group {
    /// Whether the atoms are asserted, and the leaves are in two sums each, more or less. Such is a
    /// matching or a flow, like pigeons into holes, which the linear relaxation decides at once
    /// and clause learning may never.
    pub(super) fn is_flow(&self, terms: &TermStore, asserted: &FxHashMap<Term, bool>) -> bool {
        let mut sums = FxHashSet::default();
        let rows = self.atoms.iter().filter(|(atom, sum)| {
            sum.monomials().len() > 2
                && asserted.contains_key(atom)
                && sums.insert(terms.args(*atom)[0])
        });
        let entries: usize = rows.map(|row| row.1.monomials().len()).sum();
        let all_entries: usize = self.atoms.iter().map(|atom| atom.1.monomials().len()).sum();
        let leaves = self.leaves.len();
        (3 * leaves..=5 * leaves).contains(&(2 * entries)) && all_entries <= 5 * leaves
    }

    /// The plans for the bounds that make up the atoms, or `None` for each that has none.
    fn encodings<'a>(
        &'a self,
        terms: &'a TermStore,
        asserted: &'a FxHashMap<Term, bool>,
        domains: &'a Domains,
    ) -> impl Iterator<Item = Option<Encoding>> {
        let values = |leaf| domains.get(&leaf).map(Vec::<Rational>::as_slice);
        self.atoms.iter().flat_map(move |(atom, sum)| {
            let bounds = match terms.op(*atom) {
                Op::Eq => [Some((Op::Le, true)), Some((Op::Ge, true))],
                op => [Some((op, asserted.get(atom) != Some(&false))), None],
            };
            bounds.into_iter().flatten().map(move |bound| Encoding::plan(bound, sum, values))
        })
    }

    /// Whether the whole group can leave arithmetic, and should.
    pub(super) fn suits_search(
        &self,
        terms: &TermStore,
        budget: &mut Budget,
        asserted: &FxHashMap<Term, bool>,
        domains: &Domains,
    ) -> Result<bool, Reason> {
        let all = crate::tune("ALL", 0.0);
        if all == 2.0 {
            return Ok(true);
        }
        if (self.is_exposed && all == 0.0)
            || !self.leaves.iter().all(|leaf| domains.contains_key(leaf))
        {
            return Ok(false);
        }
        let (mut gates, mut are_clauses) = (0, true);
        for encoding in self.encodings(terms, asserted, domains) {
            let Some(encoding) = encoding.filter(|_| gates <= MOST_GATES) else { return Ok(false) };
            budget.spend((encoding.steps.len() + encoding.size()) as u64)?;
            gates += encoding.size();
            are_clauses &= encoding.is_clause();
        }
        Ok(are_clauses || !self.is_flow(terms, asserted))
    }
}
