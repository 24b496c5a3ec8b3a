//! Branching: an integer sum is at most the floor of its value, or above that.

use quilt_lra::internals::Row;
use quilt_lra::{Linear, Variable};
use quilt_num::Rational;

use super::event::{Event, show_inequality};
use super::node::{Node, Step, floor, is_integral, round};

/// A branch on a longer sum fills the tableau in.
const MOST_MONOMIALS: usize = 8;

impl Node<'_> {
    /// A fractional unknown with the fewest values. Among equals, `round` picks as if at random.
    pub(super) fn choose_unknown(&mut self, round: u64) -> Option<Variable> {
        self.fractional_unknowns().into_iter().min_by_key(|&unknown| {
            let width = self.range(unknown).map(|[low, high]| (high - low).bits());
            let lot = (unknown.index() as u64 + 1)
                .wrapping_mul(round.wrapping_mul(0x9e37_79b9_7f4a_7c15));
            (width.unwrap_or(usize::MAX), lot)
        })
    }

    /// The whole part of the row of the fractional `unknown`, if it is short. Unknowns that are tied
    /// to each other would else slide on together, one branch at a time (Karamanov and Cornuéjols).
    pub(super) fn whole_part_of_row(&mut self, unknown: Variable) -> Option<Linear> {
        // A failed cube test may have left it nonbasic.
        if !self.tableau.is_basic(unknown) {
            return None;
        }
        let mut row = Row::default();
        self.tableau.load_row(unknown, &mut row);
        let mut sum = Linear::from(unknown);
        for (variable, coefficient) in row.entries {
            if self.tableau.is_integer(variable) && !self.tableau.is_fixed(variable) {
                let rate = round(&Rational::new(coefficient, row.denominator.clone()));
                sum = sum - self.expand(variable) * Rational::from(rate);
            }
        }
        let is_short = (2..=MOST_MONOMIALS).contains(&sum.monomials().len());
        (is_short && !is_integral(&self.evaluate(&sum))).then_some(sum)
    }

    /// Splits the range of `sum`, whose value is fractional. The nearer side comes first.
    pub(super) fn branch_on(&mut self, sum: Linear) -> Step {
        let value = self.evaluate(&sum);
        let below = floor(&value);
        let mut cases =
            [sum.clone() - below.clone(), Linear::from(Rational::from(&below)) + 1 - sum];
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
