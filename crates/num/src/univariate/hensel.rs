//! Hensel lifting: from factors modulo a prime to factors modulo a power of it, doubling the
//! exponent at each step.

use super::modular::Residues;
use super::{PrimeField, Univariate};
use crate::Integer;
use crate::meter::{Meter, Stopped, product_cost};

/// Arithmetic on polynomials modulo a number.
pub(super) struct Ring<'a> {
    pub modulus: &'a Integer,
    pub meter: &'a mut dyn Meter,
}

impl Ring<'_> {
    fn reduce(&self, a: &[Integer]) -> Univariate {
        a.iter().map(|c| c.rem_euclid(self.modulus)).collect()
    }

    pub(super) fn times(&mut self, a: &Univariate, b: &Univariate) -> Result<Univariate, Stopped> {
        let product = a.times(b, self.meter)?;
        Ok(self.reduce(&product))
    }

    /// The quotient and the remainder by a monic divisor.
    fn divide(&mut self, a: Univariate, by: &Univariate) -> Result<[Univariate; 2], Stopped> {
        let (mut rest, bits) = (a.0, self.modulus.bits());
        let mut quotient = vec![Integer::ZERO; rest.len().saturating_sub(by.degree())];
        for shift in (0..quotient.len()).rev() {
            self.meter.spend((by.len() as u64 + 4) * product_cost(bits, bits))?;
            quotient[shift] = rest.pop().expect("it is as long").rem_euclid(self.modulus);
            let negated = -&quotient[shift];
            rest[shift..].iter_mut().zip(by.iter()).for_each(|(c, d)| c.add_product(&negated, d));
        }
        Ok([Univariate::new(quotient), self.reduce(&rest)])
    }

    /// The `u` and `v` of least degree with `u·h + v·g = error`, given `s·g + t·h = 1`.
    fn solve(
        &mut self,
        error: &Univariate,
        [g, h]: &[Univariate; 2],
        [s, t]: &[Univariate; 2],
    ) -> Result<[Univariate; 2], Stopped> {
        let error = self.reduce(error);
        let product = self.times(s, &error)?;
        let [quotient, v] = self.divide(product, h)?;
        Ok([self.times(t, &error)?.plus_multiple(1, &self.times(&quotient, g)?), v])
    }
}

/// The monic factors of `f` modulo `prime^exponent` that are `factors` modulo the prime.
pub(super) fn lift(
    f: &Univariate,
    factors: &[Residues],
    field: PrimeField,
    exponent: u32,
    meter: &mut dyn Meter,
) -> Result<Vec<Univariate>, Stopped> {
    let prime = Integer::from(field.order());
    let modulus = |halvings: u32| prime.pow(exponent.div_ceil(1 << halvings));
    let widen = |residues: &Residues| residues.iter().map(|&c| Integer::from(c)).collect();
    // Each factor is split off as a monic `h`. The leading coefficient stays with `g`.
    let (mut pending, mut lifted) = (vec![(f.clone(), factors, false)], Vec::new());
    while let Some((f, factors, is_monic)) = pending.pop() {
        if factors.len() <= usize::from(is_monic) {
            lifted.extend(is_monic.then_some(f));
            continue;
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        let product = |of: &[Residues], unit| of.iter().fold(vec![unit], |a, b| field.times(&a, b));
        let halves = [product(left, field.residue(f.leading())), product(right, 1)];
        let mut weights: [Univariate; 2] =
            field.bezout(&halves[0], &halves[1]).each_ref().map(widen);
        let mut halves: [Univariate; 2] = halves.each_ref().map(widen);
        for halvings in (0..exponent.next_power_of_two().ilog2()).rev() {
            let mut ring = Ring { modulus: &modulus(halvings), meter };
            let error = f.clone().plus_multiple(-1, &ring.times(&halves[0], &halves[1])?);
            for (half, step) in ring.solve(&error, &halves, &weights)?.iter().enumerate() {
                halves[half] = ring.reduce(&halves[half].clone().plus_multiple(1, step));
            }
            if halvings == 0 {
                break;
            }
            let mut error = Univariate(vec![Integer::ONE]);
            for (weight, half) in weights.iter().zip(&halves) {
                error = error.plus_multiple(-1, &ring.times(weight, half)?);
            }
            for (weight, step) in ring.solve(&error, &halves, &weights)?.iter().rev().enumerate() {
                weights[weight] = ring.reduce(&weights[weight].clone().plus_multiple(1, step));
            }
        }
        let [g, h] = halves;
        pending.extend([(g, left, is_monic), (h, right, true)]);
    }
    Ok(lifted)
}
