//! Interval arithmetic on fixed-point numbers of any length.

use std::cmp::Ordering;

use quilt_num::Integer;
use quilt_num::internals::{Meter, product_cost};

use super::Real;
use crate::poly::Poly;
use crate::work::Metered;

/// A number that is within `radius` of `centre`, both in units of `2^-bits`.
struct Ball {
    centre: Integer,
    radius: Integer,
}

/// The floors of the coordinates that a polynomial needs, by level.
struct Floors {
    floors: Vec<(usize, Integer)>,
    bits: usize,
}

impl Floors {
    fn new(poly: &Poly, bits: usize, point: &mut [Real], meter: &mut dyn Meter) -> Metered<Floors> {
        let mut floors = Vec::new();
        for (level, _) in poly.degrees() {
            if let Some((base, [real, ..])) = point.split_at_mut_checked(level) {
                floors.push((level, real.floor(bits, base, meter)?.0));
            }
        }
        Ok(Floors { floors, bits })
    }

    fn evaluate(&self, poly: &Poly, meter: &mut dyn Meter) -> Metered<Ball> {
        let (level, coefficients) = match poly {
            Poly::Constant(value) => {
                return Ok(Ball { centre: value << self.bits, radius: Integer::ZERO });
            }
            Poly::Over(level, coefficients) => (level, coefficients),
        };
        let floor = &self.floors[self.floors.partition_point(|entry| entry.0 < *level)].1;
        let most = floor.abs() + Integer::ONE;
        let mut value = self.evaluate(poly.leading(), meter)?;
        for coefficient in coefficients.iter().rev().skip(1) {
            meter.spend(5 * product_cost(value.centre.bits(), floor.bits()))?;
            let next = self.evaluate(coefficient, meter)?;
            let mut error = value.centre.abs();
            error.add_product(&value.radius, &most);
            // Each of the two shifts rounds by less than a unit.
            value.radius = (&error >> self.bits) + (next.radius + Integer::from(2));
            value.centre = (&(value.centre * floor) >> self.bits) + next.centre;
        }
        Ok(value)
    }
}

/// The sign of `poly` at `point`, if coordinates of `bits` binary places show it.
pub(super) fn sign(
    poly: &Poly,
    bits: usize,
    point: &mut [Real],
    meter: &mut dyn Meter,
) -> Metered<Option<Ordering>> {
    let value = Floors::new(poly, bits, point, meter)?.evaluate(poly, meter)?;
    Ok((value.centre.abs() > value.radius).then(|| value.centre.signum()))
}

/// A positive multiple of the coefficients of `poly` over `base`, and bounds on their errors.
pub(super) fn coefficients(
    poly: &Poly,
    bits: usize,
    base: &mut [Real],
    meter: &mut dyn Meter,
) -> Metered<(Vec<Integer>, Vec<Integer>)> {
    if let Some(exact) = poly.univariate() {
        return Ok((exact.to_vec(), Vec::new()));
    }
    let floors = Floors::new(poly, bits, base, meter)?;
    let balls = poly.coefficients().iter().map(|coefficient| floors.evaluate(coefficient, meter));
    balls.map(|ball| ball.map(|ball| (ball.centre, ball.radius))).collect()
}
