//! The intervals that bisection makes.

use std::cmp::Ordering;

use crate::meter::{Meter, Stopped, product_cost};
use crate::{Integer, Rational};

/// The open interval from `low / 2^precision` to `(low + 1) / 2^precision`, around a simple root of
/// some polynomial. That has no other root within it or at its ends.
///
/// Two brackets are disjoint or nested, and none holds 0.
#[derive(Clone, Debug)]
pub struct Bracket {
    /// The lower end, in units of the width.
    pub low: Integer,
    /// The width is `2^-precision`.
    pub precision: i64,
    /// Whether the polynomial is negative at the lower end.
    pub is_rising: bool,
}

/// `mantissa / 2^precision`.
pub(super) fn dyadic(mantissa: &Integer, precision: i64) -> Rational {
    match usize::try_from(precision) {
        Ok(places) => Rational::new(mantissa.clone(), &Integer::ONE << places),
        Err(_) => (mantissa << precision.unsigned_abs() as usize).into(),
    }
}

/// The value at `mantissa / 2^precision`, times a power of two that only degree and precision decide.
fn scaled_value(
    coefficients: &[Integer],
    mantissa: &Integer,
    precision: i64,
    meter: &mut dyn Meter,
) -> Result<Integer, Stopped> {
    let (point, places) = (mantissa << (-precision).max(0) as usize, precision.max(0) as usize);
    let mut value = Integer::ZERO;
    for (done, coefficient) in coefficients.iter().rev().enumerate() {
        meter.spend(2 * product_cost(value.bits(), point.bits()))?;
        let mut next = coefficient << (done * places);
        next.add_product(&value, &point);
        value = next;
    }
    Ok(value)
}

impl Bracket {
    /// The lower end.
    pub fn lower(&self) -> Rational {
        dyadic(&self.low, self.precision)
    }

    /// The upper end.
    pub fn upper(&self) -> Rational {
        dyadic(&(&self.low + Integer::ONE), self.precision)
    }

    /// How the root compares with a point within, at which the polynomial has the sign `sign`.
    pub fn side(&self, sign: Ordering) -> Ordering {
        if self.is_rising { sign.reverse() } else { sign }
    }

    /// Narrows this to `precision`, by Abbott's quadratic refinement: the secant guesses ever more
    /// bits at once. The polynomial's coefficients are within `errors` of `centres`. It stops early
    /// at a point, which it returns, where the polynomial is within its error of zero.
    pub fn narrow(
        &mut self,
        centres: &[Integer],
        errors: &[Integer],
        precision: i64,
        meter: &mut dyn Meter,
    ) -> Result<Option<Rational>, Stopped> {
        let mut stride = 2;
        while self.precision < precision {
            let places = stride.min(precision - self.precision);
            let finer = self.precision + places;
            let (start, count) = (&self.low << places as usize, &Integer::ONE << places as usize);
            let mut value_at = |point: &Integer| scaled_value(centres, point, finer, meter);
            // The guess is the part that begins or ends at `cut`.
            let cut = &start
                + if places == 1 {
                    Integer::ONE
                } else {
                    let (left, right) =
                        (value_at(&start)?.abs(), value_at(&(&start + &count))?.abs());
                    let share = (&left * &count).div_trunc(&(left + right).max(Integer::ONE));
                    share.clamp(Integer::ONE, count - Integer::ONE)
                };
            let mut side_of = |point: &Integer| {
                let value = scaled_value(centres, point, finer, meter)?;
                let is_sure = value.abs() > scaled_value(errors, &point.abs(), finer, meter)?;
                Ok(is_sure.then(|| self.side(value.signum())))
            };
            let Some(side) = side_of(&cut)? else { return Ok(Some(dyadic(&cut, finer))) };
            let other = &cut + Integer::from(side as i32);
            if places > 1 {
                match side_of(&other)? {
                    None => return Ok(Some(dyadic(&other, finer))),
                    Some(other_side) if other_side == side => {
                        stride = places / 2;
                        continue;
                    }
                    Some(_) => {}
                }
            }
            (self.low, self.precision, stride) = (cut.min(other), finer, 2 * places);
        }
        Ok(None)
    }

    /// How the two compare, unless one is within the other.
    pub fn compare(&self, other: &Bracket) -> Option<Ordering> {
        let coarser = self.precision.min(other.precision);
        let [a, b] = [self, other].map(|each| &each.low >> (each.precision - coarser) as usize);
        Some(a.cmp(&b)).filter(|order| order.is_ne())
    }

    /// How this compares with `point`, unless that is within.
    pub fn compare_with(&self, point: &Rational) -> Option<Ordering> {
        let places = self.precision.unsigned_abs() as usize;
        let (scaled, unit) = match self.precision >= 0 {
            true => (&point.numerator() << places, point.denominator()),
            false => (point.numerator(), &point.denominator() << places),
        };
        let above_lower = scaled - &self.low * &unit;
        if !above_lower.is_positive() {
            Some(Ordering::Greater)
        } else {
            (above_lower >= unit).then_some(Ordering::Less)
        }
    }
}
