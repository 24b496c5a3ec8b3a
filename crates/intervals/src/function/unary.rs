//! Functions of one argument.

use quilt_num::Rational;
use quilt_term::Op;

use super::{Completion, exact_power, exact_root};
use crate::interval::{Interval, exactly, union};

const ONE: Interval = Interval::ONE;
const TWO: Interval = Interval::at(2.0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    /// The exponent is at least 2.
    Power(u32),
    Reciprocal,
    Sqrt,
    /// The power ½. It differs from the square root only outside their domain.
    HalfPower,
    Exp,
    Log,
    Sin,
    Cos,
    Tan,
    Arcsin,
    Arccos,
    Arctan,
    Abs,
    Floor,
    /// `div` or `mod` of the argument by zero, which has no domain.
    ByZero(Op),
}

impl Unary {
    /// The hull of the domain.
    pub(crate) fn domain(self) -> Interval {
        match self {
            Unary::Sqrt | Unary::HalfPower | Unary::Log => Interval::NONNEGATIVE,
            Unary::Arcsin | Unary::Arccos => Interval::UNIT,
            _ => Interval::ALL,
        }
    }

    #[inline]
    pub(crate) fn is_defined_on(self, x: Interval) -> bool {
        match self {
            Unary::Reciprocal => !x.contains(0.0),
            Unary::Sqrt | Unary::HalfPower => x.lo >= 0.0,
            Unary::Log => x.lo > 0.0,
            Unary::Tan => !x.cos().contains(0.0),
            Unary::Arcsin | Unary::Arccos => x.is_within(Interval::UNIT),
            Unary::ByZero(_) => false,
            _ => true,
        }
    }

    pub(crate) fn range(self, x: Interval, completion: Completion) -> Interval {
        if self.is_defined_on(x) {
            return self.apply(x);
        }
        completion.extend(|| match self {
            Unary::Sqrt | Unary::HalfPower => x.meet(Interval::NONNEGATIVE).map(Interval::sqrt),
            Unary::Log => (x.hi > 0.0).then(|| x.log_of_positives()),
            Unary::Arcsin | Unary::Arccos => x.meet(Interval::UNIT).map(|x| self.apply(x)),
            Unary::ByZero(_) => None,
            _ => Some(Interval::ALL),
        })
    }

    /// The range, which is everything if `x` leaves the domain.
    pub(crate) fn apply(self, x: Interval) -> Interval {
        match self {
            Unary::Power(exponent) => x.powi(exponent),
            Unary::Reciprocal => ONE / x,
            Unary::Sqrt | Unary::HalfPower => x.sqrt(),
            Unary::Exp => x.exp(),
            Unary::Log => x.log(),
            Unary::Sin => x.sin(),
            Unary::Cos => x.cos(),
            Unary::Tan => x.tan(),
            Unary::Arcsin => x.arcsin(),
            Unary::Arccos => x.arccos(),
            Unary::Arctan => x.arctan(),
            Unary::Abs => x.abs(),
            Unary::Floor => Interval::of(x.lo.floor(), x.hi.floor()),
            Unary::ByZero(_) => Interval::ALL,
        }
    }

    /// Contains the slope between any two points of `x`, over which the range is `y`.
    pub(crate) fn slope(self, x: Interval, y: Interval) -> Interval {
        if !self.is_defined_on(x) {
            return Interval::ALL;
        }
        let over_root = |root: Interval| match root.lo > 0.0 {
            true => ONE / root,
            false => Interval::NONNEGATIVE,
        };
        match self {
            Unary::Power(exponent) => Interval::at(exponent.into()) * x.powi(exponent - 1),
            Unary::Reciprocal => -y.powi(2),
            Unary::Sqrt | Unary::HalfPower => over_root(y + y),
            Unary::Exp => y,
            Unary::Log => ONE / x,
            Unary::Sin => x.cos(),
            Unary::Cos => -x.sin(),
            Unary::Tan => ONE + y.powi(2),
            Unary::Arcsin => over_root((ONE - x.powi(2)).sqrt()),
            Unary::Arccos => -over_root((ONE - x.powi(2)).sqrt()),
            Unary::Arctan => ONE / (ONE + x.powi(2)),
            Unary::Abs if x.lo >= 0.0 => ONE,
            Unary::Abs if x.hi <= 0.0 => -ONE,
            Unary::Abs => Interval::UNIT,
            Unary::Floor if x.lo.floor() == x.hi.floor() => Interval::ZERO,
            Unary::Floor | Unary::ByZero(_) => Interval::ALL,
        }
    }

    /// Contains the second derivative over `x`, which is in the domain and has the range `y`. It is
    /// unbounded if there is none.
    pub(crate) fn curvature(self, x: Interval, y: Interval) -> Interval {
        match self {
            Unary::Power(n) => {
                Interval::at(n.into()) * Interval::at((n - 1).into()) * x.powi(n - 2)
            }
            Unary::Reciprocal => TWO * y.powi(3),
            Unary::Sqrt | Unary::HalfPower => Interval::at(-0.25) / (x * y),
            Unary::Exp => y,
            Unary::Log => -ONE / x.powi(2),
            Unary::Sin | Unary::Cos => -y,
            Unary::Tan => TWO * (y + y.powi(3)),
            Unary::Arcsin | Unary::Arccos => x * self.slope(x, y).powi(3),
            Unary::Arctan => {
                let peak = Interval::of(-0.65, 0.65);
                (-TWO * x / (ONE + x.powi(2)).powi(2)).tightened(peak)
            }
            Unary::Abs | Unary::Floor if self.slope(x, y).is_point() => Interval::ZERO,
            Unary::Abs | Unary::Floor | Unary::ByZero(_) => Interval::ALL,
        }
    }

    /// The part of `x` where the value may lie in `y`. What is outside the domain always may.
    pub(crate) fn preimage(self, x: Interval, y: Interval) -> Option<Interval> {
        let part = |lo, hi| x.meet(Interval::of(lo, hi));
        let either_sign = |size: Interval| union(x.meet(size), x.meet(-size));
        let half_turn = Interval::HALF_PI.hull(-Interval::HALF_PI);
        let inside = || match self {
            Unary::Power(n) if n % 2 == 0 => either_sign(y.meet(Interval::NONNEGATIVE)?.root(n)),
            Unary::Power(n) => {
                let root = |y: Interval| y.meet(Interval::NONNEGATIVE).map(|y| y.root(n));
                x.meet(union(root(y), root(-y).map(|root| -root))?)
            }
            Unary::Sqrt | Unary::HalfPower => x.meet(y.meet(Interval::NONNEGATIVE)?.powi(2)),
            Unary::Exp if y.hi <= 0.0 => None,
            Unary::Exp => x.meet(y.log_of_positives()),
            Unary::Log => x.meet(y.exp()),
            Unary::Sin => {
                let angle = y.meet(Interval::UNIT)?.arcsin();
                periodic(x, &[angle, Interval::PI - angle], TWO * Interval::PI)
            }
            Unary::Cos => {
                let angle = y.meet(Interval::UNIT)?.arccos();
                periodic(x, &[angle, -angle], TWO * Interval::PI)
            }
            Unary::Tan if self.is_defined_on(x) => periodic(x, &[y.arctan()], Interval::PI),
            Unary::Arcsin => x.meet(y.meet(half_turn)?.sin()),
            Unary::Arccos => x.meet(y.meet(Interval::ZERO.hull(Interval::PI))?.cos()),
            Unary::Arctan => {
                let y = y.meet(half_turn)?;
                let tangent = |end: f64| match end.abs() < Interval::HALF_PI.lo {
                    true => Interval::at(end).tan(),
                    false => Interval::ALL,
                };
                x.meet(Interval::of(tangent(y.lo).lo, tangent(y.hi).hi))
            }
            Unary::Abs => either_sign(y.meet(Interval::NONNEGATIVE)?),
            Unary::Floor => x.meet(y.integers()? + Interval::of(0.0, 1.0)),
            Unary::Reciprocal | Unary::Tan | Unary::ByZero(_) => Some(x),
        };
        let below = |end: f64| part(f64::NEG_INFINITY, end).filter(|_| x.lo < end);
        let outside = match self {
            Unary::Sqrt | Unary::HalfPower => below(0.0),
            Unary::Log => part(f64::NEG_INFINITY, 0.0),
            Unary::Arcsin | Unary::Arccos => {
                union(below(-1.0), part(1.0, f64::INFINITY).filter(|_| x.hi > 1.0))
            }
            _ => None,
        };
        union(inside(), outside)
    }

    /// The value at `x`, if `x` is in the domain and the value is seen to be rational.
    pub(crate) fn exact(self, x: &Rational) -> Option<Rational> {
        match self {
            Unary::Power(exponent) => exact_power(x, exponent),
            Unary::Sqrt | Unary::HalfPower => exact_root(x, 2),
            Unary::Abs => Some(x.abs()),
            Unary::Floor => Some(x.floor().into()),
            _ => Some(self.apply(x.into())).filter(|y| y.is_point()).map(|y| exactly(y.lo)),
        }
    }
}

/// The hull of the points of `x` that are a whole number of periods from one of `pieces`.
fn periodic(x: Interval, pieces: &[Interval], period: Interval) -> Option<Interval> {
    let copies = |&piece: &Interval| {
        let counts = ((x - piece) / period).integers()?;
        x.meet(piece + counts * period)
    };
    pieces.iter().map(copies).fold(None, union)
}
