//! Choices whose leaves differ by multiples of one number, as in arithmetic that wraps around.
//!
//! `(ite c x (- x 16))` is `x - 16·k` for an integer `k`. Written so, it shows its remainder to the
//! divisibility tests whichever way `c` goes.

use quilt_term::{Integer, LinearSum, Rational, Sort, Term};

use super::Lowering;

impl Lowering<'_> {
    /// A sum that can be each of `leaves`, which are integers, by a fresh multiple of their stride.
    /// The gaps between them must be bounded.
    pub(super) fn strided_name(&mut self, leaves: &[LinearSum]) -> Option<Term> {
        let mut negated = leaves[0].clone();
        negated.scale(&-Rational::ONE);
        let (mut gaps, mut stride) = (Vec::new(), Integer::ZERO);
        for leaf in leaves {
            let gap = plus(leaf, negated.monomials(), negated.constant());
            let numbers =
                gap.monomials().iter().map(|monomial| &monomial.1).chain([gap.constant()]);
            stride = numbers.fold(stride, |stride, number| stride.gcd(&number.numerator()));
            if stride.is_one() || !gap.is_integral(self.terms) {
                return None;
            }
            gaps.push(gap);
        }
        let [least, greatest] = self.hull(&gaps).filter(|_| !stride.is_zero())?;
        let (count, stride) = (self.terms.fresh_constant("ite", Sort::INT), Rational::from(stride));
        self.bound(count, [Rational::ZERO, (greatest - &least) / &stride]);
        Some(plus(&leaves[0], &[(count, stride)], &least).to_term(self.terms))
    }
}

fn plus(sum: &LinearSum, monomials: &[(Term, Rational)], constant: &Rational) -> LinearSum {
    LinearSum::new([sum.monomials(), monomials].concat(), sum.constant() + constant)
}
