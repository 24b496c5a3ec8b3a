//! Polynomials modulo a small prime, and their factors by Cantor and Zassenhaus.

use crate::Integer;
use crate::meter::{Meter, Stopped};

/// Coefficients below the prime, the constant first. The last is not zero.
pub(super) type Residues = Vec<u64>;

/// The integers modulo an odd prime. It is below `2^20`, so sums of products need no reduction.
#[derive(Clone, Copy, Debug)]
pub struct PrimeField(pub(super) u64);

impl PrimeField {
    /// A field in which coincidences are rare.
    pub const LARGE: PrimeField = PrimeField(1_048_573);

    pub(super) fn all() -> impl DoubleEndedIterator<Item = PrimeField> {
        let is_prime = |n: &u64| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
        (5..=PrimeField::LARGE.0).filter(is_prime).map(PrimeField)
    }

    /// The prime.
    pub const fn order(self) -> u64 {
        self.0
    }

    /// The residue of `value`.
    pub fn residue(self, value: &Integer) -> u64 {
        value.rem_euclid(&self.0.into()).to_i64().expect("it is below the prime") as u64
    }

    pub(super) fn image(self, coefficients: &[Integer]) -> Residues {
        self.reduce(coefficients.iter().map(|c| self.residue(c)).collect())
    }

    fn reduce(self, mut a: Residues) -> Residues {
        a.iter_mut().for_each(|c| *c %= self.0);
        while a.pop_if(|last| *last == 0).is_some() {}
        a
    }

    pub(super) fn inverse(self, value: u64) -> u64 {
        let (mut a, mut b) = ((self.0 as i32, 0), (value as i32, 1));
        while b.0 != 0 {
            let quotient = a.0 / b.0;
            (a, b) = (b, (a.0 - quotient * b.0, a.1 - quotient * b.1));
        }
        a.1.rem_euclid(self.0 as i32) as u64
    }

    pub(super) fn monic(self, a: &[u64]) -> Residues {
        a.last().map_or_else(Vec::new, |&leading| self.times(a, &[self.inverse(leading)]))
    }

    fn minus(self, a: &[u64], b: &[u64]) -> Residues {
        let at = |of: &[u64], power: usize| of.get(power).copied().unwrap_or(0);
        self.reduce((0..a.len().max(b.len())).map(|i| at(a, i) + self.0 - at(b, i)).collect())
    }

    pub(super) fn times(self, a: &[u64], b: &[u64]) -> Residues {
        let mut product = vec![0; a.len() + b.len()];
        for (shift, &factor) in b.iter().enumerate() {
            add_multiple(&mut product[shift..], factor, a);
        }
        self.reduce(product)
    }

    /// The quotient and the remainder.
    fn divide(self, mut rest: Residues, divisor: &[u64]) -> (Residues, Residues) {
        let inverse = self.inverse(divisor[divisor.len() - 1]);
        let mut quotient = vec![0; (rest.len() + 1).saturating_sub(divisor.len())];
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = rest.pop().expect("it is as long") % self.0 * inverse % self.0;
            add_multiple(&mut rest[shift..], self.0 - quotient[shift], divisor);
        }
        (quotient, self.reduce(rest))
    }

    /// The monic greatest common divisor.
    pub fn gcd(self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (mut a, mut b) = (self.reduce(a.to_vec()), self.reduce(b.to_vec()));
        while !b.is_empty() {
            let remainder = self.divide(a, &b).1;
            (a, b) = (b, remainder);
        }
        self.monic(&a)
    }

    /// The `s` and `t` of least degree with `s·a + t·b = 1`, for coprime `a` and `b`.
    pub(super) fn bezout(self, a: &[u64], b: &[u64]) -> [Residues; 2] {
        let mut old = (a.to_vec(), [vec![1], vec![]]);
        let mut new = (b.to_vec(), [vec![], vec![1]]);
        while !new.0.is_empty() {
            let (quotient, remainder) = self.divide(old.0, &new.0);
            let weights = [0, 1].map(|i| self.minus(&old.1[i], &self.times(&quotient, &new.1[i])));
            (old, new) = (new, (remainder, weights));
        }
        old.1.map(|weight| self.times(&weight, &[self.inverse(old.0[0])]))
    }

    fn power(
        self,
        base: &[u64],
        exponent: u64,
        modulus: &[u64],
        meter: &mut dyn Meter,
    ) -> Result<Residues, Stopped> {
        let mut power = base.to_vec();
        for bit in (0..exponent.ilog2()).rev() {
            meter.spend((modulus.len() as u64 + 16).pow(2) / 6)?;
            power = self.divide(self.times(&power, &power), modulus).1;
            if exponent >> bit & 1 == 1 {
                power = self.divide(self.times(&power, base), modulus).1;
            }
        }
        Ok(power)
    }

    /// For each degree, the product of the irreducible factors of that degree. The polynomial is
    /// monic and square-free.
    pub(super) fn split_by_degree(
        self,
        mut rest: Residues,
        meter: &mut dyn Meter,
    ) -> Result<Vec<(usize, Residues)>, Stopped> {
        let (mut parts, mut frobenius, mut degree) = (Vec::new(), vec![0, 1], 1);
        while 2 * degree < rest.len() {
            frobenius = self.power(&frobenius, self.0, &rest, meter)?;
            let part = self.gcd(&self.minus(&frobenius, &[0, 1]), &rest);
            if part.len() > 1 {
                rest = self.divide(rest, &part).0;
                parts.push((degree, part));
            }
            degree += 1;
        }
        parts.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        Ok(parts)
    }

    /// The irreducible factors of a product in which all have the degree `degree`.
    pub(super) fn split_evenly(
        self,
        degree: usize,
        product: Residues,
        meter: &mut dyn Meter,
    ) -> Result<Vec<Residues>, Stopped> {
        let (mut pending, mut factors, mut seed) = (vec![product], Vec::new(), 1u64);
        let mut random = || {
            seed = seed.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
            seed >> 33
        };
        while let Some(product) = pending.pop() {
            if product.len() == degree + 1 {
                factors.push(product);
                continue;
            }
            // Modulo each factor, the norm of a random element is a square half of the time.
            let mut conjugate = self.reduce((1..product.len()).map(|_| random()).collect());
            let mut norm = conjugate.clone();
            for _ in 1..degree {
                conjugate = self.power(&conjugate, self.0, &product, meter)?;
                norm = self.divide(self.times(&norm, &conjugate), &product).1;
            }
            let character = self.power(&norm, self.0 / 2, &product, meter)?;
            let part = self.gcd(&self.minus(&character, &[1]), &product);
            let halves = [self.divide(product, &part).0, part];
            pending.extend(halves.into_iter().filter(|half| half.len() > 1));
        }
        Ok(factors)
    }
}

#[inline]
fn add_multiple(sums: &mut [u64], factor: u64, of: &[u64]) {
    // Products of 32 bits are what vector units have.
    let factor = u64::from(factor as u32);
    sums.iter_mut().zip(of).for_each(|(sum, &c)| *sum += factor * u64::from(c as u32));
}
