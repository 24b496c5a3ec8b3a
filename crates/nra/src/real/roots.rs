//! The real roots of a polynomial over a point.

use quilt_num::Integer;
use quilt_num::internals::{Isolation, Meter, Univariate, isolate};

use super::sign::{common_factor, reduced, sign, sign_at, trimmed, with_positive_leading};
use super::{Real, Root, ball};
use crate::poly::Poly;
use crate::work::Metered;

/// Lazard's evaluation: the first partial derivative of `poly`, in the lexicographic order of the
/// variables of `base`, that does not vanish over `base`. `poly` is not zero.
pub(crate) fn residue(poly: &Poly, base: &mut [Real], meter: &mut dyn Meter) -> Metered<Poly> {
    let (mut residue, height) = (poly.clone(), base.len());
    for (level, _) in poly.degrees().into_iter().filter(|entry| entry.0 < height) {
        while vanishes_over(&residue, &mut base[..=level], meter)? {
            residue = residue.derivative(level, meter)?;
        }
    }
    Ok(residue)
}

fn vanishes_over(poly: &Poly, base: &mut [Real], meter: &mut dyn Meter) -> Metered<bool> {
    if poly.level() < Some(base.len()) {
        return Ok(sign(poly, base, meter)?.is_eq());
    }
    for coefficient in poly.coefficients() {
        if !vanishes_over(coefficient, base, meter)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// `poly` over `base`, reduced and trimmed, and whether it vanishes there and gave way to its residue.
pub(super) fn specialized(
    poly: &Poly,
    base: &mut [Real],
    meter: &mut dyn Meter,
) -> Metered<(Poly, bool)> {
    let plain = trimmed(&reduced(poly, base, meter)?, base, meter)?;
    if !plain.is_zero() {
        return Ok((plain, false));
    }
    let residue = residue(poly, base, meter)?;
    Ok((trimmed(&reduced(&residue, base, meter)?, base, meter)?, true))
}

/// The roots of an irreducible polynomial in the variable above `base`, in no order and perhaps
/// repeated, and whether it vanishes over `base`. Then they are the roots of its [`residue`].
pub(crate) fn roots(
    poly: &Poly,
    base: &mut [Real],
    meter: &mut dyn Meter,
) -> Metered<(Vec<Real>, bool)> {
    let (level, mut found) = (base.len(), Vec::new());
    if let Some(irreducible) = poly.univariate() {
        conjugates(irreducible, level, &mut found, meter)?;
        return Ok((found, false));
    }
    let (mut rest, is_nullified) = specialized(poly, base, meter)?;
    let (mut bits, mut is_square_free) = (40, false);
    while rest.level() == Some(level) {
        if let Some(exact) = rest.univariate() {
            for (factor, _) in exact.factors(meter)? {
                conjugates(factor, level, &mut found, meter)?;
            }
            break;
        }
        rest = with_positive_leading(&rest, base, meter)?;
        let (centres, errors) = ball::coefficients(&rest, bits, base, meter)?;
        if errors.last().is_some_and(|error| centres[rest.degree()] <= error * Integer::from(4)) {
            bits *= 2;
            continue;
        }
        let divisor = match isolate(&centres, &errors, meter)? {
            Isolation::Roots(brackets) => {
                let root = |bracket| Root {
                    polynomial: rest.clone(),
                    bracket,
                    is_minimal: false,
                    original: None,
                };
                found.extend(brackets.into_iter().map(|bracket| Real::Root(root(bracket).into())));
                break;
            }
            Isolation::Unsure(point) if sign_at(&rest, &point, base, meter)?.is_eq() => {
                let linear = Poly::from_univariate(level, &Univariate::vanishing_at(&point));
                found.push(Real::Rational(point));
                Some(linear)
            }
            Isolation::Unsure(_) if !is_square_free && bits > 40 => {
                is_square_free = true;
                common_factor(&rest, &rest.derivative(level, meter)?, base, meter)?
            }
            Isolation::Unsure(_) => None,
        };
        match divisor {
            Some(divisor) => {
                rest = reduced(&rest.pseudo_quotient(&divisor, meter)?.0, base, meter)?;
            }
            None => bits *= 2,
        }
    }
    Ok((found, is_nullified))
}

fn conjugates(
    mut irreducible: Univariate,
    level: usize,
    found: &mut Vec<Real>,
    meter: &mut dyn Meter,
) -> Metered<()> {
    meter.spend(40)?;
    let (rationals, brackets) = irreducible.isolate(meter)?;
    found.extend(rationals.into_iter().map(Real::Rational));
    for bracket in brackets {
        let polynomial = Poly::from_univariate(level, &irreducible);
        found.push(Real::Root(Box::new(Root {
            polynomial,
            bracket,
            is_minimal: true,
            original: None,
        })));
    }
    Ok(())
}
