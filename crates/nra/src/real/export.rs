//! From a tower to numbers that stand alone: resultants remove the base from a root's polynomial.

use quilt_num::internals::{Meter, Univariate, select_root};
use quilt_num::{Algebraic, Integer, Rational};

use super::Real;
use super::roots::specialized;
use crate::poly::Poly;
use crate::work::Metered;

/// The coordinates of `point`.
pub(crate) fn export(point: &mut [Real], meter: &mut dyn Meter) -> Metered<Vec<Algebraic>> {
    let mut numbers = Vec::new();
    for level in 0..point.len() {
        let (base, rest) = point.split_at_mut(level);
        let real = &mut rest[0];
        numbers.push(match real {
            Real::Rational(value) => value.clone().into(),
            Real::Root(root) => {
                // A factor over the base has a lower degree, but may have far longer coefficients.
                let candidates = root.original.iter().chain([&root.polynomial]);
                let defining =
                    candidates.min_by_key(|it| it.degree() * it.norm_bits()).expect("it has one");
                select_root(&norm(defining, base, meter)?, meter, |bits, meter| {
                    let floor = real.floor(bits as usize, base, meter)?.0;
                    let unit = &Integer::ONE << bits as usize;
                    let upper = Rational::new(&floor + Integer::ONE, unit.clone());
                    Ok((Rational::new(floor, unit), upper))
                })?
            }
        });
    }
    Ok(numbers)
}

/// A polynomial over the integers, not zero, that has the roots that `poly` has over `base`.
///
/// A conjugate of a coordinate may make a resultant vanish over `base`. Lazard's evaluation is
/// multiplicative, so the residue still has the factor that belongs to the coordinate itself.
fn norm(poly: &Poly, base: &mut [Real], meter: &mut dyn Meter) -> Metered<Univariate> {
    let (mut poly, top) = (poly.clone(), base.len() + 1);
    loop {
        poly = specialized(&poly, base, meter)?.0.normalized(meter)?;
        if let Some(norm) = poly.univariate() {
            return Ok(norm);
        }
        let degrees = poly.degrees();
        let level = degrees[degrees.len() - 2].0;
        let Real::Root(root) = &base[level] else { continue };
        // A common factor lacks the highest variable, so it does not vanish at the base.
        let common = poly.gcd(&root.polynomial, meter)?;
        poly = match common.level() {
            Some(_) => poly.over(&common, meter)?,
            None => {
                let defining = root.polynomial.moved(level, top, meter)?;
                poly.moved(level, top, meter)?.resultant(&defining, meter)?
            }
        };
    }
}
