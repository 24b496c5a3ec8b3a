//! Greatest common divisors by evaluation at a large point (Char, Geddes and Gonnet) or from images
//! modulo primes, and Yun's square-free decomposition.

use super::{PrimeField, Univariate};
use crate::Integer;
use crate::meter::{Meter, Stopped, product_cost};

/// The gcd of two integers cannot be interrupted, and at this length takes some milliseconds.
const MOST_BITS: usize = 1 << 18;

impl Univariate {
    /// The value at `2^places`.
    pub fn at_power_of_two(coefficients: &[Integer], places: usize) -> Integer {
        match coefficients {
            [] => Integer::ZERO,
            [only] => only.clone(),
            _ => {
                let (low, high) = coefficients.split_at(coefficients.len() / 2);
                let high = &Univariate::at_power_of_two(high, places) << (low.len() * places);
                high + Univariate::at_power_of_two(low, places)
            }
        }
    }

    /// The polynomial with the smallest coefficients whose value at `2^places` is `value`.
    pub fn from_digits(value: &Integer, places: usize) -> Univariate {
        let mut digits = Vec::new();
        let mut pending = vec![(value.clone(), value.bits() / places + 2)];
        while let Some((value, count)) = pending.pop() {
            if count == 1 {
                digits.push(value);
                continue;
            }
            let cut = count / 2 * places;
            let high = &((&value >> (cut - 1)) + Integer::ONE) >> 1;
            let low = value - (&high << cut);
            pending.extend([(high, count - count / 2), (low, count / 2)]);
        }
        Univariate::new(digits)
    }

    /// The primitive greatest common divisor.
    pub fn gcd(&self, other: &Univariate, meter: &mut dyn Meter) -> Result<Univariate, Stopped> {
        if self.is_empty() || other.is_empty() {
            return Ok(if self.is_empty() { other } else { self }.clone().primitive());
        }
        let field = PrimeField::LARGE;
        let (length, height) = (self.len().max(other.len()), self.height().max(other.height()));
        meter.spend((length as u64 + 16).pow(2) / 6 + length as u64 * product_cost(height, 64))?;
        let image = field.image(self);
        if image.len() == self.len() && field.gcd(&image, &field.image(other)).len() == 1 {
            return Ok(Univariate(vec![Integer::ONE]));
        }
        if length * height > MOST_BITS
            && let Some(common) = self.gcd_by_primes(other, meter)?
        {
            return Ok(common);
        }
        // What the values share by accident is bounded, so some point is large enough.
        let mut places = height + 8;
        loop {
            meter.spend(10 * product_cost(length * places, length * places))?;
            let [a, b] = [self, other].map(|each| Univariate::at_power_of_two(each, places));
            let guess = Univariate::from_digits(&a.gcd(&b), places).primitive();
            if self.divide(&guess, meter)?.is_some() && other.divide(&guess, meter)?.is_some() {
                return Ok(guess);
            }
            places *= 2;
        }
    }

    /// The gcd by Chinese remaindering, unless the primes run out.
    fn gcd_by_primes(
        &self,
        other: &Univariate,
        meter: &mut dyn Meter,
    ) -> Result<Option<Univariate>, Stopped> {
        let (length, height) =
            (self.len().max(other.len()) as u64, self.height().max(other.height()));
        // The images are scaled to a multiple of the gcd's leading coefficient.
        let leading = self.leading().gcd(other.leading());
        let (mut known, mut modulus) = (vec![Integer::ZERO; length as usize + 1], Integer::ONE);
        for field in PrimeField::all().rev() {
            meter.spend(500 + (length + 16).pow(2) / 6 + 6 * length * product_cost(height, 64))?;
            let (scale, prime) = (field.residue(&leading), field.order());
            let image = field.gcd(&field.image(self), &field.image(other));
            // A prime is unlucky if it gives too high a degree.
            if scale == 0 || image.len() > known.len() {
                continue;
            }
            if image.len() < known.len() {
                (known, modulus) = (vec![Integer::ZERO; image.len()], Integer::ONE);
            }
            let (inverse, mut is_stable) = (field.inverse(field.residue(&modulus)), true);
            for (coefficient, residue) in known.iter_mut().zip(image) {
                let digit =
                    (residue * scale + prime - field.residue(coefficient)) * inverse % prime;
                let centred = digit as i64 - if digit > prime / 2 { prime as i64 } else { 0 };
                coefficient.add_product(&modulus, &centred.into());
                is_stable &= digit == 0;
            }
            modulus *= Integer::from(prime);
            if is_stable {
                let guess = Univariate::new(known.clone()).primitive();
                if self.divide(&guess, meter)?.is_some() && other.divide(&guess, meter)?.is_some() {
                    return Ok(Some(guess));
                }
            }
        }
        Ok(None)
    }

    /// Coprime, primitive, square-free factors with their multiplicities. None is constant.
    pub(super) fn square_free_factors(
        &self,
        meter: &mut dyn Meter,
    ) -> Result<Vec<(Univariate, u32)>, Stopped> {
        let mut rest = self.clone().primitive();
        if rest.degree() == 1 {
            return Ok(vec![(rest, 1)]);
        }
        let (mut slope, mut factors, mut multiplicity) = (rest.derivative(), Vec::new(), 0);
        while rest.degree() > 0 {
            let common = rest.gcd(&slope, meter)?;
            if multiplicity == 0 && common.degree() == 0 {
                return Ok(vec![(rest, 1)]);
            }
            rest = rest.divide(&common, meter)?.expect("a gcd divides");
            slope = slope.divide(&common, meter)?.expect("a gcd divides");
            slope = slope.plus_multiple(-1, &rest.derivative());
            if multiplicity > 0 && common.degree() > 0 {
                factors.push((common, multiplicity));
            }
            multiplicity += 1;
        }
        Ok(factors)
    }
}
