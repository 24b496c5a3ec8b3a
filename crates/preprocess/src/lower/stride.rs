//! Choices whose leaves differ by multiples of one number, as in arithmetic that wraps around.
//!
//! `(ite c x (- x 16))` is `x - 16·k` for an integer `k`. Written so, it shows its remainder to the
//! divisibility tests whichever way `c` goes.

use quilt_term::{Integer, LinearSum, Rational, Sort, Term};

use super::Lowering;

impl Lowering<'_> {
    /// A sum that can take the value of each of `leaves`, by a fresh integer times their stride.
    pub(super) fn strided_name(&mut self, leaves: &[LinearSum]) -> Option<Term> {
        let (first, mut stride) = (&leaves[0], Integer::ZERO);
        for leaf in leaves {
            let gap = leaf.constant() - first.constant();
            if leaf.monomials() != first.monomials() || !gap.is_integer() {
                return None;
            }
            stride = stride.gcd(&gap.numerator());
        }
        if stride.is_zero() || (stride.is_one() && crate::tune("STRIDE", 1.0) < 2.0) {
            return None;
        }
        let count = self.terms.fresh_constant("ite", Sort::INT);
        let least = leaves.iter().map(LinearSum::constant).min()?;
        let most = leaves.iter().map(LinearSum::constant).max()?;
        let stride = Rational::from(stride);
        self.bound(count, [Rational::ZERO, (most - least) / &stride]);
        let monomials = [first.monomials(), &[(count, stride)]].concat();
        Some(LinearSum::new(monomials, least.clone()).to_term(self.terms))
    }
}
