//! The exact sign of a polynomial at a point.
//!
//! A polynomial vanishes at a root if it has a factor in common with the root's own polynomial that
//! changes sign in the bracket. That factor then defines the root (Duval's dynamic evaluation).

use std::cmp::Ordering;

use quilt_num::Rational;
use quilt_num::internals::Meter;

use super::{Real, Root, ball};
use crate::poly::Poly;
use crate::work::Metered;

/// The sign at `point`, which has a coordinate for each variable.
pub(crate) fn sign(poly: &Poly, point: &mut [Real], meter: &mut dyn Meter) -> Metered<Ordering> {
    let mut poly = poly.substituted(|level| point[level].as_rational(), meter)?;
    let mut bits = 20;
    for round in 0.. {
        let level = match &poly {
            Poly::Constant(value) => return Ok(value.signum()),
            Poly::Over(level, _) => *level,
        };
        if let Some(sign) = ball::sign(&poly, bits, point, meter)? {
            return Ok(sign);
        }
        if round == 0 {
            poly = reduced(&poly, point, meter)?;
        } else if round == 2 {
            let (base, rest) = point.split_at_mut(level);
            if is_root(&mut rest[0], &poly, base, meter)? {
                break;
            }
        }
        bits *= 2;
    }
    Ok(Ordering::Equal)
}

/// The sign at the point that has `value` on top of `base`.
pub(super) fn sign_at(
    poly: &Poly,
    value: &Rational,
    base: &mut [Real],
    meter: &mut dyn Meter,
) -> Metered<Ordering> {
    let value_of = |level: usize| base.get(level).map_or(Some(value), Real::as_rational);
    sign(&poly.substituted(value_of, meter)?, base, meter)
}

/// A polynomial that is a positive multiple of `poly` over `point`, and whose degree in each
/// coordinate is below that of the coordinate.
pub(super) fn reduced(poly: &Poly, point: &[Real], meter: &mut dyn Meter) -> Metered<Poly> {
    let mut poly = poly.substituted(|level| point.get(level)?.as_rational(), meter)?;
    let excess = |(level, degree): (usize, usize)| match point.get(level)? {
        Real::Root(root) if degree >= root.polynomial.degree() => Some((&root.polynomial, degree)),
        _ => None,
    };
    while let Some((divisor, degree)) = poly.degrees().into_iter().rev().find_map(excess) {
        poly = poly.modulo(divisor, degree + 1 - divisor.degree(), meter)?;
    }
    Ok(poly)
}

/// Without the leading coefficients, in the variable above `base`, that vanish there.
pub(super) fn trimmed(poly: &Poly, base: &mut [Real], meter: &mut dyn Meter) -> Metered<Poly> {
    let mut coefficients = poly.coefficients_in(base.len());
    while let Some((last, lower)) = coefficients.split_last()
        && sign(last, base, meter)?.is_eq()
    {
        coefficients = lower;
    }
    Ok(Poly::new(base.len(), coefficients.to_vec()))
}

/// The greatest common divisor over `base` of two trimmed polynomials, unless it is constant.
pub(super) fn common_factor(
    a: &Poly,
    b: &Poly,
    base: &mut [Real],
    meter: &mut dyn Meter,
) -> Metered<Option<Poly>> {
    let level = base.len();
    if a.level().min(b.level()) < Some(level) {
        return Ok(None);
    }
    for member in a.subresultants(b, meter)?.iter().rev() {
        let coefficients = member.coefficients_in(level);
        if sign(&coefficients[coefficients.len() - 1], base, meter)?.is_ne() {
            let is_constant = coefficients.len() == 1;
            return if is_constant { Ok(None) } else { reduced(member, base, meter).map(Some) };
        }
    }
    Ok(Some(if a.degree() <= b.degree() { a } else { b }.clone()))
}

/// Whether `poly` vanishes at the point that has `real` on top of `base`.
pub(super) fn is_root(
    real: &mut Real,
    poly: &Poly,
    base: &mut [Real],
    meter: &mut dyn Meter,
) -> Metered<bool> {
    let root = match real {
        Real::Rational(value) => return Ok(sign_at(poly, value, base, meter)?.is_eq()),
        Real::Root(root) => root,
    };
    let poly = trimmed(poly, base, meter)?;
    if poly.is_zero() {
        return Ok(true);
    }
    if root.is_minimal && poly.degree() < root.polynomial.degree() && poly.univariate().is_some() {
        return Ok(false);
    }
    let Some(factor) = common_factor(&root.polynomial, &poly, base, meter)? else {
        return Ok(false);
    };
    if factor.degree() == root.polynomial.degree() {
        return Ok(true);
    }
    let factor = with_positive_leading(&factor, base, meter)?;
    let mut bracket = root.bracket.clone();
    bracket.is_rising = sign_at(&factor, &bracket.lower(), base, meter)?.is_lt();
    let changes_sign =
        bracket.is_rising != sign_at(&factor, &bracket.upper(), base, meter)?.is_lt();
    if changes_sign {
        let original = root.original.take().or_else(|| Some(root.polynomial.clone()));
        **root = Root { polynomial: factor, bracket, is_minimal: false, original };
    }
    Ok(changes_sign)
}

/// A small multiple of a trimmed polynomial that can define a root.
pub(super) fn with_positive_leading(
    poly: &Poly,
    base: &mut [Real],
    meter: &mut dyn Meter,
) -> Metered<Poly> {
    let poly = poly.normalized(meter)?;
    Ok(if sign(poly.leading(), base, meter)?.is_lt() { poly.negated() } else { poly })
}
