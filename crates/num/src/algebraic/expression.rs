//! Polynomials in roots, with rational coefficients. To check a model is to compare such numbers, which
//! takes no minimal polynomial of theirs.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::liouville::{self, Nature};
use super::{Algebraic, Repr, Root, minimal};
use crate::Rational;

/// Exponents, by leaf, with their coefficients.
type Terms = Vec<(Vec<u32>, Rational)>;

pub(super) struct Expression {
    /// Distinct, and each in some term.
    pub leaves: Vec<Arc<Root>>,
    /// Each exponent is below the degree of its leaf, and no coefficient is zero.
    pub terms: Terms,
}

impl Expression {
    pub(super) fn sum(a: &Algebraic, b: &Algebraic) -> Algebraic {
        let (leaves, [first, second]) = align([a, b]);
        let is_shift = a.as_rational().or(b.as_rational()).is_some();
        Expression::new(leaves, first.into_iter().chain(second)).into_number(is_shift)
    }

    pub(super) fn product(a: &Algebraic, b: &Algebraic) -> Algebraic {
        let (leaves, [first, second]) = align([a, b]);
        let pairs = first.iter().flat_map(|a| second.iter().map(move |b| (a, b)));
        let terms =
            pairs.map(|(a, b)| (a.0.iter().zip(&b.0).map(|(i, j)| i + j).collect(), &a.1 * &b.1));
        let is_scaling = a.as_rational().or(b.as_rational()).is_some();
        Expression::new(leaves, terms).into_number(is_scaling)
    }

    fn new(
        mut leaves: Vec<Arc<Root>>,
        raw: impl Iterator<Item = (Vec<u32>, Rational)>,
    ) -> Expression {
        let (mut pending, mut terms) = (BTreeMap::<_, Rational>::new(), Terms::new());
        raw.for_each(|(exponents, coefficient)| {
            *pending.entry(exponents).or_default() += coefficient;
        });
        // A minimal polynomial replaces a term by lower ones.
        while let Some((exponents, coefficient)) = pending.pop_last() {
            match (0..leaves.len())
                .find(|&at| exponents[at] as usize >= leaves[at].polynomial.degree())
            {
                _ if coefficient.is_zero() => {}
                None => terms.push((exponents, coefficient)),
                Some(at) => {
                    let polynomial = &leaves[at].polynomial;
                    let factor = coefficient / Rational::from(polynomial.leading());
                    for (c, drop) in polynomial.iter().rev().zip(0..).skip(1) {
                        let mut lower = exponents.clone();
                        lower[at] -= drop;
                        *pending.entry(lower).or_default() -= &factor * Rational::from(c);
                    }
                }
            }
        }
        for at in (0..leaves.len()).rev() {
            if terms.iter().all(|term| term.0[at] == 0) {
                leaves.remove(at);
                terms.iter_mut().for_each(|term| _ = term.0.remove(at));
            }
        }
        Expression { leaves, terms }
    }

    /// With `is_irrational`, it is known to be so unless it is constant.
    fn into_number(mut self, is_irrational: bool) -> Algebraic {
        if self.leaves.is_empty() {
            return self.terms.pop().map_or(Rational::ZERO, |term| term.1).into();
        }
        let is_evident = is_irrational || self.leaves.len() == 1;
        match if is_evident { Nature::Irrational } else { liouville::nature(&self) } {
            Nature::Irrational => Algebraic(Repr::Deferred(Arc::new(self))),
            Nature::Rational(value) => value.into(),
            Nature::TooClose => self.settle(),
        }
    }

    /// The value, by its minimal polynomial.
    pub(super) fn settle(&self) -> Algebraic {
        self.terms.iter().fold(Rational::ZERO.into(), |sum, (exponents, coefficient)| {
            let powers =
                self.leaves.iter().zip(exponents).filter_map(|(leaf, &exponent)| match exponent {
                    0 => None,
                    1 => Some(Algebraic(Repr::Irrational(leaf.clone()))),
                    _ => Some(leaf.pow(exponent)),
                });
            let term = powers.fold(coefficient.clone().into(), |a, b| minimal::product(&a, &b));
            minimal::sum(&sum, &term)
        })
    }
}

/// The terms of two numbers over one list of leaves.
fn align(numbers: [&Algebraic; 2]) -> (Vec<Arc<Root>>, [Terms; 2]) {
    let mut leaves: Vec<Arc<Root>> = Vec::new();
    let mut place = |leaf: &Arc<Root>| {
        leaves.iter().position(|known| known == leaf).unwrap_or_else(|| {
            leaves.push(leaf.clone());
            leaves.len() - 1
        })
    };
    let parts = numbers.map(|number| match &number.0 {
        Repr::Rational(value) => (Vec::new(), vec![(Vec::new(), value.clone())]),
        Repr::Irrational(root) => (vec![place(root)], vec![(vec![1], Rational::ONE)]),
        Repr::Deferred(it) => (it.leaves.iter().map(&mut place).collect(), it.terms.clone()),
    });
    let aligned = parts.map(|(places, mut terms): (Vec<usize>, Terms)| {
        for (exponents, _) in &mut terms {
            let own = std::mem::replace(exponents, vec![0; leaves.len()]);
            places.iter().zip(own).for_each(|(&at, exponent)| exponents[at] = exponent);
        }
        terms
    });
    (leaves, aligned)
}
