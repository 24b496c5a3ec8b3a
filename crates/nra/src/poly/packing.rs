//! Kronecker's substitution: a variable becomes a power of two that is so large that the digits of
//! a result are its coefficients. Then one product of integers does the work of many.

use quilt_num::internals::{Meter, Univariate};

use super::Poly::{self, Constant};
use crate::work::Metered;

/// One operation on integers of this size cannot be interrupted, and takes some milliseconds.
const MOST_BITS: usize = 1 << 20;

/// The lowest variables in ascending order, each with the exponent of its power of two.
#[derive(Default)]
pub(super) struct Packing(Vec<(usize, usize)>);

impl Packing {
    /// Packs as many of the variables as fit, for results that are within these `degrees` and whose
    /// coefficients have at most `bits` bits.
    pub(super) fn new(degrees: impl IntoIterator<Item = (usize, usize)>, bits: usize) -> Packing {
        let (mut steps, mut places) = (Vec::new(), bits + 2);
        for (level, degree) in degrees {
            let packed = places.saturating_mul(degree + 1);
            if packed > MOST_BITS {
                break;
            }
            steps.push((level, places));
            places = packed;
        }
        Packing(steps)
    }

    pub(super) fn pack(&self, poly: &Poly, meter: &mut dyn Meter) -> Metered<Poly> {
        self.0.iter().try_fold(poly.clone(), |poly, &step| pack(&poly, step, meter))
    }

    pub(super) fn unpack(&self, poly: Poly, meter: &mut dyn Meter) -> Metered<Poly> {
        self.0.iter().rev().try_fold(poly, |poly, &step| unpack(&poly, step, meter))
    }
}

fn pack(poly: &Poly, (level, places): (usize, usize), meter: &mut dyn Meter) -> Metered<Poly> {
    if poly.level() > Some(level) {
        return poly.map(|coefficient| pack(coefficient, (level, places), meter));
    }
    let digits = poly.univariate().expect("the variable is the lowest");
    meter.spend(digits.len() as u64 * (20 + places as u64 / 64))?;
    Ok(Constant(Univariate::at_power_of_two(&digits, places)))
}

fn unpack(poly: &Poly, (level, places): (usize, usize), meter: &mut dyn Meter) -> Metered<Poly> {
    let Constant(value) = poly else {
        return poly.map(|coefficient| unpack(coefficient, (level, places), meter));
    };
    meter.spend((value.bits() / places + 1) as u64 * (40 + places as u64 / 32))?;
    Ok(Poly::from_univariate(level, &Univariate::from_digits(value, places)))
}
