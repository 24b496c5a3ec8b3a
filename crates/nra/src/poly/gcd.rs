//! Greatest common divisors, up to an integer factor. An image modulo a prime bounds the degree,
//! which mostly settles the matter. Else packed integers give a guess, or subresultants the answer.

use quilt_num::internals::{Meter, PrimeField};

use super::Poly::{self, Constant, Over};
use super::packing::Packing;
use crate::work::Metered;

const FIELD: PrimeField = PrimeField::LARGE;

/// A number that looks random, for points of evaluation.
pub(crate) fn scramble(a: usize, b: usize) -> u64 {
    let mix = |n: u64| (n ^ n >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    mix(mix(mix(a as u64 + 1) ^ b as u64)) >> 32
}

impl Poly {
    pub(crate) fn gcd(&self, other: &Poly, meter: &mut dyn Meter) -> Metered<Poly> {
        let (low, high) = if self.level() < other.level() { (self, other) } else { (other, self) };
        if low.is_zero() {
            return high.normalized(meter);
        }
        let Some(level) = low.level() else { return Ok(Poly::ONE) };
        if high.is_zero() || low == high {
            return low.normalized(meter);
        }
        if high.level() > Some(level) {
            return common_factor(high.coefficients().iter().chain([low]), meter);
        }
        if let (Some(a), Some(b)) = (low.univariate(), high.univariate()) {
            return Ok(Poly::from_univariate(level, &a.gcd(&b, meter)?));
        }
        let content = common_factor(low.coefficients().iter().chain(high.coefficients()), meter)?;
        meter
            .spend((4 * (low.size() + high.size()) + (low.degree() + 8) * high.degree()) as u64)?;
        let [a, b] =
            [low, high].map(|it| it.coefficients().iter().map(Poly::residue).collect::<Vec<_>>());
        let degree = (a[low.degree()] != 0).then(|| FIELD.gcd(&a, &b).len() - 1);
        if degree == Some(0) {
            return Ok(content);
        }
        let primitive = match guess(low, high, meter)? {
            Some(guess) if Some(guess.degree()) == degree => guess,
            _ => {
                let shorter = if low.degree() < high.degree() { low } else { high };
                match low.subresultants(high, meter)?.last().unwrap_or(shorter) {
                    last if last.level() == Some(level) => last.primitive_part(meter)?,
                    _ => Poly::ONE,
                }
            }
        };
        primitive.times(&content, meter)
    }

    /// The greatest common divisor of the coefficients in the highest variable.
    pub(super) fn content(&self, meter: &mut dyn Meter) -> Metered<Poly> {
        common_factor(self.coefficients().iter(), meter)
    }

    pub(super) fn primitive_part(&self, meter: &mut dyn Meter) -> Metered<Poly> {
        self.over(&self.content(meter)?, meter)?.normalized(meter)
    }

    /// The value at a fixed point, modulo the prime.
    fn residue(&self) -> u64 {
        match self {
            Constant(value) => FIELD.residue(value),
            Over(level, coefficients) => {
                let point = scramble(*level, 0) % FIELD.order();
                let step = |value: u64, c: &Poly| (value * point + c.residue()) % FIELD.order();
                coefficients.iter().rev().fold(0, step)
            }
        }
    }
}

fn common_factor<'a>(all: impl Iterator<Item = &'a Poly>, meter: &mut dyn Meter) -> Metered<Poly> {
    let mut all: Vec<_> = all.filter(|poly| !poly.is_zero()).collect();
    if all.iter().any(|poly| poly.level().is_none()) {
        return Ok(Poly::ONE);
    }
    meter.spend(10 * all.len() as u64)?;
    all.sort_by_cached_key(|poly| (poly.size(), poly.level()));
    all.into_iter().try_fold(Poly::ZERO, |common, next| common.gcd(next, meter))
}

/// A primitive common factor in the highest variable, which is most likely the greatest.
fn guess(a: &Poly, b: &Poly, meter: &mut dyn Meter) -> Metered<Option<Poly>> {
    let (a, b) = if a.leading().size() <= b.leading().size() { (a, b) } else { (b, a) };
    let mut degrees = [a.degrees(), b.degrees()].concat();
    degrees.sort_unstable_by_key(|&(level, degree)| (level, !degree));
    degrees.dedup_by_key(|entry| entry.0);
    let (level, _) = degrees.pop().expect("the polynomials are not constant");
    let packing = Packing::new(degrees, a.norm_bits().max(b.norm_bits()) + 12);
    let images = [packing.pack(a, meter)?.univariate(), packing.pack(b, meter)?.univariate()];
    let [Some(first), Some(second)] = images else { return Ok(None) };
    // The image has lost a factor, so it is scaled to a leading coefficient that is known.
    let common = first.gcd(&second, meter)?;
    let scale = first[first.degree()].div_trunc(&common[common.degree()]);
    let scaled = Poly::from_univariate(level, &common).times(&Constant(scale), meter)?;
    let guess = packing.unpack(scaled, meter)?;
    if guess.level() != Some(level) {
        return Ok(None);
    }
    let guess = guess.primitive_part(meter)?;
    Ok((a.divide(&guess, meter)?.is_some() && b.divide(&guess, meter)?.is_some()).then_some(guess))
}
