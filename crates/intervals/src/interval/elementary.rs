//! The elementary functions on intervals. None of them calls the platform's maths library.

use super::rounding::{power_of_two, square_root};
use super::{Interval, series, union};

const HALF: Interval = Interval::at(0.5);

impl Interval {
    /// The range of an increasing function, given by its enclosures at points.
    #[inline]
    fn increasing(self, at: impl Fn(f64) -> Interval) -> Interval {
        let lowest = at(self.lo);
        if self.is_point() { lowest } else { Interval::of(lowest.lo, at(self.hi).hi) }
    }

    pub(crate) fn times_power_of_two(self, exponent: i64) -> Interval {
        let (mut result, mut rest) = (self, exponent);
        while rest != 0 {
            let step = rest.clamp(-1000, 1000);
            let factor = power_of_two(step);
            let (lo, hi) = (result.lo * factor, result.hi * factor);
            let is_exact = lo.abs().min(hi.abs()) > f64::MIN_POSITIVE && (hi - lo).is_finite();
            result = if is_exact { Interval::of(lo, hi) } else { result * Interval::at(factor) };
            rest -= step;
        }
        result
    }

    /// The square roots.
    pub fn sqrt(self) -> Interval {
        if self.lo < 0.0 {
            return Interval::ALL;
        }
        Interval::of(square_root(self.lo)[0], square_root(self.hi)[1])
    }

    /// The exponentials.
    pub fn exp(self) -> Interval {
        self.increasing(series::exp)
    }

    /// The natural logarithms.
    pub fn log(self) -> Interval {
        if self.lo > 0.0 { self.log_of_positives() } else { Interval::ALL }
    }

    /// The logarithms of the positive points. The upper end is one of them.
    pub(crate) fn log_of_positives(self) -> Interval {
        self.increasing(|x| if x > 0.0 && x.is_finite() { series::log(x) } else { Interval::ALL })
    }

    /// The sines.
    pub fn sin(self) -> Interval {
        self.wave(0)
    }

    /// The cosines.
    pub fn cos(self) -> Interval {
        self.wave(1)
    }

    /// The sines after `quarters` more quarter turns: those at the ends, and the extremes between.
    fn wave(self, quarters: i64) -> Interval {
        if self.width() > 6.3 || self.magnitude() > 1e15 {
            return Interval::UNIT;
        }
        let mut range = series::sine(self.lo, quarters);
        if !self.is_point() {
            range = range.hull(series::sine(self.hi, quarters));
            let turned = self / Interval::HALF_PI;
            for count in turned.lo.ceil() as i64..=turned.hi.floor() as i64 {
                match (count + quarters).rem_euclid(4) {
                    1 => range.hi = 1.0,
                    3 => range.lo = -1.0,
                    _ => {}
                }
            }
        }
        range
    }

    /// The tangents.
    pub fn tan(self) -> Interval {
        if self.cos().contains(0.0) {
            return Interval::ALL;
        }
        self.increasing(|x| series::sine(x, 0) / series::sine(x, 1))
    }

    /// The inverse tangents.
    pub fn arctan(self) -> Interval {
        self.increasing(series::arctan)
    }

    /// The inverse sines.
    pub fn arcsin(self) -> Interval {
        if !self.is_within(Interval::UNIT) {
            return Interval::ALL;
        }
        let half = self.increasing(|x| {
            let (x, one) = (Interval::at(x), Interval::ONE);
            (x / (one + ((one - x) * (one + x)).sqrt())).arctan()
        });
        (half + half).tightened(Interval::HALF_PI.hull(-Interval::HALF_PI))
    }

    /// The inverse cosines.
    pub fn arccos(self) -> Interval {
        if !self.is_within(Interval::UNIT) {
            return Interval::ALL;
        }
        let half = (-self).increasing(|x| match (Interval::at(x), Interval::ONE) {
            (x, one) if x == one => Interval::HALF_PI,
            (x, one) => ((one + x) / (one - x)).sqrt().arctan(),
        });
        half + half
    }

    /// The angles, within (-pi, pi], of the points with these as `y`. The origin has none.
    pub fn arctan2(self, x: Interval) -> Interval {
        let y = self;
        if x.lo > 0.0 {
            (y / x).arctan()
        } else if !y.contains(0.0) {
            (if y.lo > 0.0 { Interval::HALF_PI } else { -Interval::HALF_PI }) - (x / y).arctan()
        } else if x.hi >= 0.0 {
            Interval::ALL
        } else if y.lo == 0.0 {
            Interval::PI + (y / x).arctan()
        } else {
            Interval::PI.hull(-Interval::PI)
        }
    }

    /// The powers of these, which are not negative. Zero to a negative power is left out.
    pub(crate) fn power(self, exponent: Interval) -> Option<Interval> {
        let of_zero = match self.lo == 0.0 {
            true => union(
                (exponent.hi > 0.0).then_some(Interval::ZERO),
                exponent.contains(0.0).then_some(Interval::ONE),
            ),
            false => None,
        };
        let of_others = (self.hi > 0.0).then(|| match exponent {
            HALF => self.sqrt(),
            Interval::ONE => self,
            _ => (exponent * self.log_of_positives()).exp(),
        });
        union(of_zero, of_others)
    }

    /// The `degree`th roots of these, which are not negative.
    pub(crate) fn root(self, degree: u32) -> Interval {
        let exponent = Interval::ONE / Interval::at(degree.into());
        self.power(exponent).unwrap_or(Interval::NONNEGATIVE)
    }
}
