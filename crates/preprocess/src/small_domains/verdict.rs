//! Whether a group suits the search or the simplex, by its structure alone.
//!
//! Clause learning wins on what is mostly logic. The linear relaxation wins on dense rows, and where
//! the argument adds many rows up, which resolution can only do at great length.

use quilt_term::{LinearSum, Op, Term, TermStore};
use quilt_theory::{Budget, Reason};
use rustc_hash::FxHashSet;

use super::bounds::Domains;
use super::groups::{Asserted, Group};
use crate::counting::{Digits, Encoding, Kind};

/// The most gates that the formulas of a group may have.
const MOST_GATES: usize = 800_000;
/// The most sums of a group that may stay behind, being too large to encode.
const MOST_OVERSIZED: usize = 64;
/// With so few Booleans, the search is quick whatever the structure.
const FEW_STEPS: usize = 16;
/// A constant with more values than this must be only a name for one of them, as a colour is.
const FEW_VALUES: usize = 16;

impl Group {
    /// Whether its atoms are equations between two leaves, which take a clause for each value.
    fn only_equates(&self, terms: &TermStore) -> bool {
        let equates = |(atom, sum): &(Term, LinearSum)| {
            terms.op(*atom) == Op::Eq && sum.monomials().len() == 2
        };
        !self.atoms.is_empty() && self.atoms.iter().all(equates)
    }

    /// Whether the leaves are in two asserted sums each, more or less, and in little else. Such is a
    /// matching or a flow, like pigeons into holes, which the relaxation decides at once.
    pub(super) fn is_flow(&self, terms: &TermStore, asserted: &Asserted) -> bool {
        let mut sums = FxHashSet::default();
        let rows = self.atoms.iter().filter(|(atom, sum)| {
            sum.monomials().len() > 2
                && asserted.contains_key(atom)
                && sums.insert(terms.args(*atom)[0])
        });
        let (in_rows, leaves) = (entries(rows), self.leaves.len());
        (3 * leaves..=5 * leaves).contains(&(2 * in_rows))
            && entries(self.atoms.iter()) <= 5 * leaves
    }

    /// Whether `sum` has most of the leaves, and other sums have them too, as a bound on the cost of
    /// an integer program does.
    fn is_objective(&self, sum: &LinearSum) -> bool {
        let length = sum.monomials().len();
        2 * length > self.leaves.len() && entries(self.atoms.iter()) >= 3 * length
    }

    /// If the leaves should become Booleans, the sums that must stay with the simplex all the same.
    pub(super) fn suits_search(
        &self,
        terms: &TermStore,
        budget: &mut Budget,
        asserted: &Asserted,
        domains: &Domains,
    ) -> Result<Option<Vec<Term>>, Reason> {
        let most = if self.only_equates(terms) { usize::MAX } else { FEW_VALUES };
        let steps = self.leaves.iter().map(|leaf| {
            domains.get(leaf).filter(|values| values.len() <= most).map(|values| values.len() - 1)
        });
        let Some(steps) = steps.sum::<Option<usize>>().filter(|_| !self.is_exposed) else {
            return Ok(None);
        };
        let (is_small, is_flow) = (steps <= FEW_STEPS, self.is_flow(terms, asserted));
        let (mut gates, mut general, mut oversized) = (0, 0, Vec::new());
        for (atom, sum) in &self.atoms {
            let sign = asserted.get(atom).copied();
            let cost = cost((terms.op(*atom), sign != Some(false)), sum, domains);
            let (size, kind) = cost.unwrap_or((0, Kind::General));
            budget.spend((sum.monomials().len() + size) as u64)?;
            oversized.extend(cost.is_none().then(|| terms.args(*atom)[0]));
            gates += size;
            general += usize::from(kind == Kind::General);
            let favours_simplex = (is_flow && kind != Kind::Clause)
                || 2 * general > self.atoms.len() + self.tests
                || (kind == Kind::General && sign.is_some() && self.is_objective(sum));
            if gates > MOST_GATES
                || oversized.len() > MOST_OVERSIZED
                || (favours_simplex && !is_small)
            {
                return Ok(None);
            }
        }
        Ok(Some(oversized))
    }
}

fn entries<'a>(atoms: impl Iterator<Item = &'a (Term, LinearSum)>) -> usize {
    atoms.map(|atom| atom.1.monomials().len()).sum()
}

/// About how many gates the formula of the literal `sum op 0` has, and of what kind it is.
fn cost((op, sign): (Op, bool), sum: &LinearSum, domains: &Domains) -> Option<(usize, Kind)> {
    let values = |leaf| domains.get(&leaf).map(Vec::as_slice);
    let of_bound = |bound| Encoding::plan(bound, sum, values).map(|plan| (plan.size(), plan.kind));
    match (op, sum.monomials()) {
        (Op::Eq, [(leaf, _), _]) => Some((values(*leaf)?.len(), Kind::Clause)),
        (Op::Eq, _) => {
            Digits::plan(sum, values).map(|digits| (digits.size(), Kind::General)).or_else(|| {
                let (upper, lower) = (of_bound((Op::Le, true))?, of_bound((Op::Ge, true))?);
                Some((upper.0 + lower.0, upper.1.max(lower.1)))
            })
        }
        _ => of_bound((op, sign)),
    }
}
