//! Bounds for the names of choices, which the simplex would otherwise learn one case at a time.

use quilt_term::{LinearSum, Op, Rational, Term};

use super::Lowering;
use crate::arithmetic;

/// The least and the greatest value of a term.
pub(crate) type Range = [Rational; 2];

impl Lowering<'_> {
    /// Asserts that the fresh constant `name` is within `range`.
    pub(super) fn bound(&mut self, name: Term, range: Range) {
        for (op, limit) in [Op::Ge, Op::Le].into_iter().zip(&range) {
            let limit = arithmetic::number(self.terms, limit.clone());
            let bound = self.relate(op, name, limit);
            self.definitions.push(bound);
        }
        self.lowered.ranges.insert(name, Box::new(range));
    }

    /// The range that holds all of `leaves`, if each has one.
    pub(super) fn hull(&self, leaves: &[LinearSum]) -> Option<Range> {
        let (first, rest) = leaves.split_first()?;
        rest.iter().try_fold(self.range_of_sum(first)?, |[least, greatest], leaf| {
            let [low, high] = self.range_of_sum(leaf)?;
            Some([least.min(low), greatest.max(high)])
        })
    }

    fn range_of_sum(&self, sum: &LinearSum) -> Option<Range> {
        let mut total = [sum.constant().clone(), sum.constant().clone()];
        for (leaf, factor) in sum.monomials() {
            let (range, flip) =
                (self.lowered.ranges.get(*leaf)?, usize::from(factor.is_negative()));
            total[0] += factor * &range[flip];
            total[1] += factor * &range[1 - flip];
        }
        Some(total)
    }
}
