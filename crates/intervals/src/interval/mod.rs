//! Closed intervals with float ends, and arithmetic on them that rounds outward.

mod elementary;
mod rational;
pub(crate) mod rounding;
mod series;

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

pub(crate) use rational::{exactly, simplest_between};
use rounding::{add_down, add_up, divide_down, divide_up, multiply_down, multiply_up};

/// The reals from a lower to an upper end, of which there is at least one. An end may be infinite.
///
/// The result of an operation contains its value at all points of the operands. If the operation is
/// not defined at some of those, the result is [everything](Self::ALL).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub(crate) lo: f64,
    pub(crate) hi: f64,
}

impl Interval {
    /// All reals.
    pub const ALL: Interval = Interval::of(f64::NEG_INFINITY, f64::INFINITY);
    /// The two floats around pi.
    pub const PI: Interval = Interval::of(std::f64::consts::PI, std::f64::consts::PI.next_up());

    pub(crate) const HALF_PI: Interval = Interval::of(Self::PI.lo / 2.0, Self::PI.hi / 2.0);
    pub(crate) const ZERO: Interval = Interval::at(0.0);
    pub(crate) const ONE: Interval = Interval::at(1.0);
    pub(crate) const UNIT: Interval = Interval::of(-1.0, 1.0);
    pub(crate) const NONNEGATIVE: Interval = Interval::of(0.0, f64::INFINITY);

    // A formula is a number: 0 where it is false and 1 where it is true.
    pub(crate) const FALSE: Interval = Interval::ZERO;
    pub(crate) const TRUE: Interval = Interval::ONE;
    pub(crate) const UNDECIDED: Interval = Interval::of(0.0, 1.0);

    /// The interval with these ends.
    ///
    /// # Panics
    /// If there is no real number between them.
    #[track_caller]
    pub fn new(lower: f64, upper: f64) -> Interval {
        let has_point = lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY;
        assert!(has_point, "there is no number from {lower} to {upper}");
        Interval::of(lower, upper)
    }

    #[inline]
    pub(crate) const fn of(lo: f64, hi: f64) -> Interval {
        debug_assert!(lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY);
        Interval { lo, hi }
    }

    #[inline]
    pub(crate) const fn at(point: f64) -> Interval {
        Interval::of(point, point)
    }

    pub(crate) fn truth(holds: bool) -> Interval {
        if holds { Interval::TRUE } else { Interval::FALSE }
    }

    /// The lower end.
    pub fn lower(self) -> f64 {
        self.lo
    }

    /// The upper end.
    pub fn upper(self) -> f64 {
        self.hi
    }

    /// An upper bound on the distance between the ends.
    #[inline]
    pub fn width(self) -> f64 {
        add_up(self.hi, -self.lo)
    }

    /// A point halfway between the ends, or the point nearest to zero if one is infinite.
    #[inline]
    pub fn middle(self) -> f64 {
        self.clamp(if self.is_bounded() { 0.5 * self.lo + 0.5 * self.hi } else { 0.0 })
    }

    /// Whether `point` lies within.
    #[inline]
    pub fn contains(self, point: f64) -> bool {
        self.lo <= point && point <= self.hi
    }

    /// The points that lie in both, if there are any.
    #[inline]
    pub fn meet(self, other: Interval) -> Option<Interval> {
        let (lo, hi) = (self.lo.max(other.lo), self.hi.min(other.hi));
        (lo <= hi).then_some(Interval { lo, hi })
    }

    /// The least interval that contains both.
    #[inline]
    pub fn hull(self, other: Interval) -> Interval {
        Interval::of(self.lo.min(other.lo), self.hi.max(other.hi))
    }

    /// The absolute values.
    pub fn abs(self) -> Interval {
        Interval::of(self.clamp(0.0).abs(), self.magnitude())
    }

    /// The `exponent`th powers.
    pub fn powi(self, exponent: u32) -> Interval {
        let power = |mut base: f64, multiply: fn(f64, f64) -> f64| {
            let (mut result, mut rest) = (None, exponent);
            while rest > 0 {
                if rest % 2 == 1 {
                    result = Some(result.map_or(base, |result| multiply(result, base)));
                }
                (base, rest) = (multiply(base, base), rest / 2);
            }
            result.unwrap_or(1.0)
        };
        let down = |x: f64| if x < 0.0 { -power(-x, multiply_up) } else { power(x, multiply_down) };
        let base = if exponent.is_multiple_of(2) { self.abs() } else { self };
        let hi = if base.hi < 0.0 { -down(-base.hi) } else { power(base.hi, multiply_up) };
        Interval::of(down(base.lo), hi)
    }

    #[inline]
    pub(crate) fn clamp(self, point: f64) -> f64 {
        point.max(self.lo).min(self.hi)
    }

    #[inline]
    pub(crate) fn magnitude(self) -> f64 {
        self.lo.abs().max(self.hi.abs())
    }

    #[inline]
    pub(crate) fn is_point(self) -> bool {
        self.lo == self.hi
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self == Interval::ZERO
    }

    #[inline]
    pub(crate) fn is_bounded(self) -> bool {
        self.magnitude() < f64::INFINITY
    }

    pub(crate) fn is_within(self, other: Interval) -> bool {
        other.lo <= self.lo && self.hi <= other.hi
    }

    /// The tighter of two enclosures of the same values.
    #[inline]
    pub(crate) fn tightened(self, other: Interval) -> Interval {
        debug_assert!(self.meet(other).is_some(), "{self:?} and {other:?} enclose the same values");
        self.meet(other).unwrap_or(self)
    }

    /// The hull of the integers within.
    pub(crate) fn integers(self) -> Option<Interval> {
        self.meet(Interval { lo: self.lo.ceil(), hi: self.hi.floor() })
    }

    /// The points within `radius` of one of these.
    #[inline]
    pub(crate) fn widened(self, radius: f64) -> Interval {
        self + Interval::of(-radius, radius)
    }

    /// The part of this that holds every `x` with `x * factor = product` for some points of those.
    pub(crate) fn factor_of(self, product: Interval, factor: Interval) -> Option<Interval> {
        if !factor.contains(0.0) {
            return self.meet(product / factor);
        } else if product.contains(0.0) {
            return Some(self);
        }
        let (least, factor) = (product.abs().lo, if product.lo > 0.0 { factor } else { -factor });
        let ray = |size: f64| Interval::of(divide_down(least, size), f64::INFINITY);
        let above = (factor.hi > 0.0).then(|| self.meet(ray(factor.hi)));
        let below = (factor.lo < 0.0).then(|| self.meet(-ray(-factor.lo)));
        union(above.flatten(), below.flatten())
    }
}

/// The hull of those that there are.
pub(crate) fn union(a: Option<Interval>, b: Option<Interval>) -> Option<Interval> {
    a.into_iter().chain(b).reduce(Interval::hull)
}

impl Neg for Interval {
    type Output = Interval;

    #[inline]
    fn neg(self) -> Interval {
        Interval::of(-self.hi, -self.lo)
    }
}

impl Add for Interval {
    type Output = Interval;

    #[inline]
    fn add(self, other: Interval) -> Interval {
        Interval::of(add_down(self.lo, other.lo), add_up(self.hi, other.hi))
    }
}

impl Sub for Interval {
    type Output = Interval;

    #[inline]
    fn sub(self, other: Interval) -> Interval {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Interval;

    #[inline]
    fn mul(self, other: Interval) -> Interval {
        let (a, b) = if self.hi <= 0.0 { (-self, -other) } else { (self, other) };
        if a == Interval::ONE {
            b
        } else if a.lo >= 0.0 {
            let lo = multiply_down(if b.lo >= 0.0 { a.lo } else { a.hi }, b.lo);
            Interval::of(lo, multiply_up(if b.hi >= 0.0 { a.hi } else { a.lo }, b.hi))
        } else {
            let lo = multiply_down(a.lo, b.hi).min(multiply_down(a.hi, b.lo));
            Interval::of(lo, multiply_up(a.lo, b.lo).max(multiply_up(a.hi, b.hi)))
        }
    }
}

impl Div for Interval {
    type Output = Interval;

    #[inline]
    fn div(self, other: Interval) -> Interval {
        if other.contains(0.0) {
            return Interval::ALL;
        }
        let (a, b) = if other.hi < 0.0 { (-self, -other) } else { (self, other) };
        let lo = divide_down(a.lo, if a.lo >= 0.0 { b.hi } else { b.lo });
        Interval::of(lo, divide_up(a.hi, if a.hi >= 0.0 { b.lo } else { b.hi }))
    }
}

/// `[LOWER, UPPER]`, each with the fewest digits that tell it from other floats.
impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{:?}, {:?}]", self.lo + 0.0, self.hi + 0.0)
    }
}
