//! The signs that a node can have anywhere. Closed intervals cannot tell that `exp x` is never zero.

use super::{Kind, Node, Relation};
use crate::function::{Binary, Unary};
use crate::interval::Interval;

/// Whether it can be negative, zero and positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Signs(bool, bool, bool);

const ANY: Signs = Signs(true, true, true);
const POSITIVE: Signs = Signs(false, false, true);

impl Signs {
    /// `before` has the signs of the arguments.
    pub(super) fn of(node: &Node, before: &[Signs]) -> Signs {
        let arg = |at: usize| before[node.args[at]];
        match &node.kind {
            Kind::Constant(number) => Signs::of_number(number.range),
            Kind::Pi | Kind::Unary(Unary::Exp) => POSITIVE,
            Kind::Sum(weights, offset) => {
                let term = |at: usize| Signs::of_number(weights[at].range).times(arg(at));
                (0..weights.len()).map(term).fold(Signs::of_number(offset.range), Signs::plus)
            }
            Kind::Unary(Unary::Power(n)) if n % 2 == 1 => arg(0),
            Kind::Unary(Unary::Power(_) | Unary::Abs) => Signs(false, arg(0).1, true),
            Kind::Unary(Unary::Arctan) => arg(0),
            Kind::Unary(Unary::Sqrt | Unary::HalfPower) if !arg(0).0 => arg(0),
            Kind::Binary(Binary::Multiply) => arg(0).times(arg(1)),
            Kind::Binary(Binary::Divide) if !arg(1).1 => arg(0).times(arg(1)),
            Kind::Binary(Binary::Power) if arg(0) == POSITIVE => POSITIVE,
            _ => ANY,
        }
    }

    fn of_number(range: Interval) -> Signs {
        Signs(range.lo < 0.0, range.is_zero(), range.hi > 0.0)
    }

    fn plus(self, other: Signs) -> Signs {
        let cancels = self.0 && other.2 || self.2 && other.0;
        Signs(self.0 || other.0, cancels || self.1 && other.1, self.2 || other.2)
    }

    fn times(self, other: Signs) -> Signs {
        let (differ, agree) =
            (self.0 && other.2 || self.2 && other.0, self.0 && other.0 || self.2 && other.2);
        Signs(differ, self.1 || other.1, agree)
    }

    pub(super) fn is_nonnegative(self) -> bool {
        !self.0
    }

    /// The truth of the comparison with zero, if the signs settle it.
    pub(super) fn settle(self, relation: Relation) -> Option<bool> {
        let (can_hold, can_fail) = match relation {
            Relation::AtMost => (self.0 || self.1, self.2),
            Relation::AtLeast => (self.2 || self.1, self.0),
            Relation::Equal => (self.1, self.0 || self.2),
        };
        (can_hold != can_fail).then_some(can_hold)
    }
}
