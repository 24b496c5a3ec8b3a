//! The coordinates of sample points.
//!
//! A coordinate is rational, or a root of a polynomial over the coordinates below it, its *base*. So
//! a point is a tower of extensions, and no minimal polynomial over the rationals is needed until a
//! model is given out. Signs come from intervals; algebra is used only to prove a zero.

mod ball;
mod export;
mod roots;
mod sign;

use std::cmp::Ordering;

use quilt_num::internals::{Bracket, Meter};
use quilt_num::{Integer, Rational};

use crate::poly::{Order, Poly};
use crate::work::Metered;
pub(crate) use export::export;
pub(crate) use roots::{residue, roots};
pub(crate) use sign::sign;

/// Two roots that agree to this many bits are tested for equality.
const SUSPICIOUS_PRECISION: i64 = 24;

#[derive(Clone, Debug)]
pub(crate) enum Real {
    Rational(Rational),
    Root(Box<Root>),
}

/// A simple root. It may be rational without that being known.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    /// Over the base, its leading coefficient is positive.
    polynomial: Poly,
    bracket: Bracket,
    /// Whether the polynomial has one variable, and is normalized and irreducible.
    is_minimal: bool,
    /// The polynomial that it was first a root of, if a factor has taken the place of that.
    original: Option<Poly>,
}

impl Real {
    pub(crate) fn as_rational(&self) -> Option<&Rational> {
        if let Real::Rational(value) = self { Some(value) } else { None }
    }

    /// The degree over the base, or 0 if this is rational.
    pub(crate) fn degree(&self) -> usize {
        if let Real::Root(root) = self { root.polynomial.degree() } else { 0 }
    }

    /// Narrows the bracket to `2^-precision`, unless the number turns out to be rational.
    fn refine(&mut self, precision: i64, base: &mut [Real], meter: &mut dyn Meter) -> Metered<()> {
        let mut bits = precision.max(0) as usize + 16;
        while let Real::Root(root) = self
            && root.bracket.precision < precision
        {
            let (centres, errors) = ball::coefficients(&root.polynomial, bits, base, meter)?;
            if let Some(point) = root.bracket.narrow(&centres, &errors, precision, meter)?
                && sign::sign_at(&root.polynomial, &point, base, meter)?.is_eq()
            {
                *self = Real::Rational(point);
            }
            bits *= 2;
        }
        Ok(())
    }

    /// The greatest integer that is not above `2^places` times this number, and whether it is equal.
    fn floor(
        &mut self,
        places: usize,
        base: &mut [Real],
        meter: &mut dyn Meter,
    ) -> Metered<(Integer, bool)> {
        self.refine(places.next_multiple_of(4) as i64, base, meter)?;
        meter.spend(10 + places as u64 / 32)?;
        Ok(match self {
            Real::Rational(value) => {
                let (scaled, unit) = (&value.numerator() << places, value.denominator());
                (scaled.div_floor(&unit), scaled.is_multiple_of(&unit))
            }
            Real::Root(root) => {
                (&root.bracket.low >> (root.bracket.precision as usize - places), false)
            }
        })
    }

    /// A number that is close, for heuristics.
    pub(crate) fn approximation(
        &mut self,
        base: &mut [Real],
        meter: &mut dyn Meter,
    ) -> Metered<Rational> {
        Ok(Rational::new(self.floor(12, base, meter)?.0, 1 << 12))
    }

    pub(crate) fn compare_with(
        &self,
        point: &Rational,
        base: &mut [Real],
        meter: &mut dyn Meter,
    ) -> Metered<Ordering> {
        meter.spend(8)?;
        match self {
            Real::Rational(value) => Ok(value.cmp(point)),
            Real::Root(root) => match root.bracket.compare_with(point) {
                Some(order) => Ok(order),
                None => Ok(root.bracket.side(sign::sign_at(&root.polynomial, point, base, meter)?)),
            },
        }
    }

    /// Compares two numbers over the same base.
    pub(crate) fn compare(
        &mut self,
        other: &mut Real,
        base: &mut [Real],
        meter: &mut dyn Meter,
    ) -> Metered<Ordering> {
        let mut may_be_equal = true;
        loop {
            let (a, b) = match (&*self, &*other) {
                (_, Real::Rational(point)) => return self.compare_with(point, base, meter),
                (Real::Rational(point), _) => {
                    return Ok(other.compare_with(point, base, meter)?.reverse());
                }
                (Real::Root(a), Real::Root(b)) => (a, b),
            };
            meter.spend(8)?;
            if let Some(order) = a.bracket.compare(&b.bracket) {
                return Ok(order);
            }
            // One bracket lies within the other, which has no second root of its polynomial.
            let is_coarser = a.bracket.precision < b.bracket.precision;
            let (outer, inner) = if is_coarser { (a, b) } else { (b, a) };
            let precision = outer.bracket.precision;
            if a.polynomial == b.polynomial {
                return Ok(Ordering::Equal);
            }
            if may_be_equal && precision >= SUSPICIOUS_PRECISION && !(a.is_minimal && b.is_minimal)
            {
                let mut copy = Real::Root(inner.clone());
                if sign::is_root(&mut copy, &outer.polynomial, base, meter)? {
                    return Ok(Ordering::Equal);
                }
                may_be_equal = false;
            }
            let coarser = if is_coarser { &mut *self } else { &mut *other };
            coarser.refine(precision + precision.abs() / 2 + 4, base, meter)?;
        }
    }

    pub(crate) fn describe(&self, order: &Order, names: &[String]) -> String {
        match self {
            Real::Rational(value) => value.to_string(),
            Real::Root(root) => {
                let polynomial = order.polynomial(&root.polynomial);
                let (lower, upper) = (root.bracket.lower(), root.bracket.upper());
                format!("root({}, {lower}, {upper})", polynomial.display(names))
            }
        }
    }
}

/// The number strictly between the bounds with the fewest binary places, and of those the nearest to 0.
pub(crate) fn simplest_between(
    lower: Option<&mut Real>,
    upper: Option<&mut Real>,
    base: &mut [Real],
    meter: &mut dyn Meter,
) -> Metered<Rational> {
    let (near, far, outward) = match (lower, upper) {
        (Some(lower), upper) if lower.compare_with(&Rational::ZERO, base, meter)?.is_ge() => {
            (lower, upper, Ordering::Greater)
        }
        (lower, Some(upper)) if upper.compare_with(&Rational::ZERO, base, meter)?.is_le() => {
            (upper, lower, Ordering::Less)
        }
        _ => return Ok(Rational::ZERO),
    };
    for places in 0.. {
        let (floor, is_exact) = near.floor(places, base, meter)?;
        let step = if outward.is_gt() { 1 } else { -i32::from(is_exact) };
        let candidate = Rational::new(floor + Integer::from(step), &Integer::ONE << places);
        match &far {
            Some(far) if far.compare_with(&candidate, base, meter)? != outward => {}
            _ => return Ok(candidate),
        }
    }
    unreachable!("the bounds differ")
}
