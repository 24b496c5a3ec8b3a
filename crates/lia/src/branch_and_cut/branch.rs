//! Branching: an integer sum is at most the floor of its value, or above that.

use quilt_lra::Linear;
use quilt_lra::internals::DeltaRational;
use quilt_num::Rational;

use super::event::{Event, show_inequality};
use super::node::{Node, Step, floor, round};

impl Node<'_> {
    /// Splits the range of `sum`, whose value is fractional. The nearer side comes first.
    pub(super) fn branch_on(&mut self, sum: Linear) -> Step {
        let mut value = DeltaRational::default();
        for (unknown, coefficient) in sum.monomials() {
            value.add_product(coefficient, self.tableau.value(*unknown));
        }
        let below = floor(&value);
        let mut cases = [sum.clone() - below.clone(), Linear::from(Rational::from(&below)) + 1 - sum];
        if round(&value.real) != below {
            cases.reverse();
        }
        let [first, second] = cases;
        self.emit(|tableau| Event::Branch {
            value: value.to_string(),
            first: show_inequality(tableau, &first),
            second: show_inequality(tableau, &second),
        });
        Step::Branch(first)
    }
}
