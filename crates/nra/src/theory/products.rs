//! The monomials that the theory has met, each as a product of two smaller ones.

use quilt_lra::Translation;
use quilt_term::{LinearSum, Op, Term, TermMap, TermStore};

/// The monomial of these variables, of which there is at least one.
pub(super) fn monomial(terms: &mut TermStore, variables: &[Term]) -> Term {
    if let [only] = variables { *only } else { terms.build(Op::Mul, variables) }
}

pub(super) fn is_monomial(terms: &TermStore, leaf: Term) -> bool {
    terms.factors(&leaf).iter().all(|&each| !Translation::is_arithmetic(terms, each))
}

#[derive(Debug, Default)]
pub(super) struct Products {
    factors: TermMap<[Term; 2]>,
}

impl Products {
    /// Adds the monomials of `sum` with their factors, and says whether it has no other leaves.
    pub(super) fn add_all(&mut self, terms: &mut TermStore, sum: &LinearSum) -> bool {
        let mut pending: Vec<Term> = sum.monomials().iter().map(|each| each.0).collect();
        if !pending.iter().all(|&leaf| is_monomial(terms, leaf)) {
            return false;
        }
        while let Some(product) = pending.pop() {
            if terms.op(product) == Op::Mul && !self.factors.contains(product) {
                let halves = split(terms.args(product)).map(|half| monomial(terms, &half));
                self.factors.insert(product, halves);
                pending.extend(halves);
            }
        }
        true
    }

    /// The two factors of a monomial that is no variable.
    pub(super) fn factors(&self, monomial: Term) -> Option<[Term; 2]> {
        self.factors.get(monomial).copied()
    }

    pub(super) fn all(&self) -> &[Term] {
        self.factors.keys()
    }

    pub(super) fn len(&self) -> usize {
        self.all().len()
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.factors.truncate(count);
    }
}

/// A square as its two roots, and anything else as a variable of odd degree and the rest. So every
/// sign that follows from even degrees follows from those of the factors.
fn split(variables: &[Term]) -> [Vec<Term>; 2] {
    let mut rest = variables.to_vec();
    rest.sort_unstable();
    let odd = rest.chunk_by(Term::eq).find(|run| run.len() % 2 == 1).map(|run| run[0]);
    match odd {
        Some(variable) => {
            rest.remove(rest.partition_point(|&each| each < variable));
            [vec![variable], rest]
        }
        None => [(); 2].map(|()| rest.iter().copied().step_by(2).collect()),
    }
}

/// Variables whose values would make all of `monomials` linear. Of two that would do, it has the one
/// of the higher rank.
pub(super) fn linearizing_set<R: Ord>(
    terms: &TermStore,
    monomials: &[Term],
    rank: impl Fn(Term) -> R,
) -> TermMap<()> {
    let mut chosen = TermMap::default();
    let repeats = monomials.iter().flat_map(|each| terms.factors(each).windows(2));
    repeats.filter(|pair| pair[0] == pair[1]).for_each(|pair| chosen.insert(pair[0], ()));
    let mut order: Vec<&[Term]> = monomials.iter().map(|each| terms.factors(each)).collect();
    order.sort_by_cached_key(|all| std::cmp::Reverse(all.iter().map(|&each| rank(each)).max()));
    for all in order {
        let mut free: Vec<Term> = all.iter().copied().filter(|&it| !chosen.contains(it)).collect();
        free.sort_by_key(|&each| rank(each));
        free.iter().skip(1).for_each(|&each| chosen.insert(each, ()));
    }
    chosen
}
