//! Functions of two arguments.

use quilt_num::Rational;

use super::{Completion, exact_power, exact_root, is_small};
use crate::interval::{Interval, union};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Multiply,
    Divide,
    Arctan2,
    /// With any exponent.
    Power,
}

impl Binary {
    #[inline]
    pub(crate) fn range(self, [a, b]: [Interval; 2], completion: Completion) -> Interval {
        match self {
            Binary::Multiply => a * b,
            Binary::Divide if b.contains(0.0) => {
                completion.extend(|| (!a.is_zero() && !b.is_zero()).then_some(Interval::ALL))
            }
            Binary::Divide => a / b,
            Binary::Arctan2 if a.contains(0.0) && b.contains(0.0) => completion.extend(|| {
                (!a.is_zero() || b.lo < 0.0).then_some(Interval::PI.hull(-Interval::PI))
            }),
            Binary::Arctan2 => a.arctan2(b),
            Binary::Power => power(a, b, completion),
        }
    }

    /// Contains the partial derivatives over the arguments, over which the range is `value`. They are
    /// unbounded if the function may jump.
    #[inline]
    pub(crate) fn slopes(self, [a, b]: [Interval; 2], value: Interval) -> [Interval; 2] {
        match self {
            Binary::Multiply => [b, a],
            Binary::Divide => [Interval::ONE / b, -value / b],
            Binary::Arctan2 if b.lo > 0.0 || !a.contains(0.0) => {
                let square = a.powi(2) + b.powi(2);
                [b / square, -a / square]
            }
            Binary::Power if a.lo > 0.0 => [b * value / a, value * a.log()],
            Binary::Arctan2 | Binary::Power => [Interval::ALL; 2],
        }
    }

    /// The parts of the arguments where the value may lie in `value`.
    pub(crate) fn preimage(self, [a, b]: [Interval; 2], value: Interval) -> Option<[Interval; 2]> {
        match self {
            Binary::Multiply => {
                let a = a.factor_of(value, b)?;
                Some([a, b.factor_of(value, a)?])
            }
            Binary::Divide if !b.contains(0.0) => {
                let a = a.meet(value * b)?;
                Some([a, b.factor_of(a, value)?])
            }
            // At the edge of a domain the value is anything, so the edge is left for a strict bound to refute.
            Binary::Divide => Some([a, union(b.factor_of(a, value), Some(Interval::ZERO))?]),
            Binary::Power if a.lo == 0.0 && a.power(b).and_then(|it| it.meet(value)).is_none() => {
                Some([Interval::ZERO, b])
            }
            Binary::Arctan2 if a.lo >= 0.0 && value.hi < 0.0 => {
                Some([a.meet(Interval::ZERO)?, b.meet(Interval::ZERO)?])
            }
            Binary::Arctan2 if !a.contains(0.0) || !b.contains(0.0) => {
                let angle = value.meet(Interval::PI.hull(-Interval::PI))?;
                let radius = (a.powi(2) + b.powi(2)).sqrt();
                Some([a.meet(radius * angle.sin())?, b.meet(radius * angle.cos())?])
            }
            Binary::Power if a.lo > 0.0 && value.hi <= 0.0 => None,
            Binary::Power if a.lo > 0.0 => {
                let logarithms = [a.log(), b];
                let [log, b] = Binary::Multiply.preimage(logarithms, value.log_of_positives())?;
                Some([a.meet(log.exp())?, b])
            }
            _ => Some([a, b]),
        }
    }

    /// The value, if the arguments are in the domain and it is seen to be rational.
    pub(crate) fn exact(self, [a, b]: [&Rational; 2]) -> Option<Rational> {
        let value = match self {
            Binary::Multiply => a * b,
            Binary::Divide if !b.is_zero() => a / b,
            Binary::Arctan2 if a.is_zero() && b.is_positive() => Rational::ZERO,
            Binary::Power if !(a.is_zero() && b.is_negative()) => {
                let small = |part: quilt_num::Integer| u32::try_from(part.to_i64()?).ok();
                let root = match small(b.denominator())? {
                    1 => a.clone(),
                    degree => exact_root(a, degree)?,
                };
                let power = exact_power(&root, small(b.numerator().abs())?)?;
                if b.is_negative() { power.recip() } else { power }
            }
            _ => return None,
        };
        is_small(&value).then_some(value)
    }
}

fn power(base: Interval, exponent: Interval, completion: Completion) -> Interval {
    let of_negatives = || {
        let wholes = exponent.integers().filter(|_| base.lo < 0.0)?;
        let size = (-base).meet(Interval::NONNEGATIVE)?.power(wholes)?;
        let is_even = (wholes.lo / 2.0).floor() * 2.0 == wholes.lo;
        Some(match (wholes.is_point(), is_even) {
            (true, true) => size,
            (true, false) => -size,
            (false, _) => size.hull(-size),
        })
    };
    let of_others = base.meet(Interval::NONNEGATIVE).and_then(|base| base.power(exponent));
    let within = union(of_others, of_negatives());
    let is_whole = exponent.is_point() && exponent.integers().is_some();
    let is_defined = (base.lo >= 0.0 || is_whole) && (!base.contains(0.0) || exponent.lo >= 0.0);
    within.filter(|_| is_defined).unwrap_or_else(|| completion.extend(|| within))
}
