//! Exact division and pseudo-division.

use quilt_num::Integer;
use quilt_num::internals::{Meter, product_cost};

use super::Poly::{self, Constant};
use crate::work::Metered;

impl Poly {
    /// The quotient by a polynomial that is not zero, if the division is exact.
    pub(super) fn divide(&self, divisor: &Poly, meter: &mut dyn Meter) -> Metered<Option<Poly>> {
        self.long_division(divisor, false, meter)
    }

    /// The quotient by a factor.
    pub(crate) fn over(&self, factor: &Poly, meter: &mut dyn Meter) -> Metered<Poly> {
        Ok(self.long_division(factor, true, meter)?.expect("a factor divides"))
    }

    fn long_division(
        &self,
        divisor: &Poly,
        is_exact: bool,
        meter: &mut dyn Meter,
    ) -> Metered<Option<Poly>> {
        if self.is_zero() || *divisor == Poly::ONE {
            return Ok(Some(self.clone()));
        }
        if let (Constant(a), Constant(b)) = (self, divisor) {
            meter.spend(2 * product_cost(a.bits().saturating_sub(b.bits()), b.bits()))?;
            return Ok((is_exact || a.is_multiple_of(b)).then(|| Constant(a.div_trunc(b))));
        }
        let Some(level) = self.level().filter(|&level| Some(level) >= divisor.level()) else {
            return Ok(None);
        };
        let (leading, lower) = divisor.coefficients_in(level).split_last().expect("it has one");
        let (mut rest, mut quotient) = (self.coefficients().to_vec(), Vec::new());
        meter.spend(8 + rest.len() as u64)?;
        while rest.len() > lower.len() {
            let top = rest.pop().expect("it is longer");
            let Some(digit) = top.long_division(leading, is_exact, meter)? else { return Ok(None) };
            // What only the remainder depends on is not needed if that is known to be zero.
            let shift = rest.len() - lower.len();
            let skipped = if is_exact { lower.len().saturating_sub(shift) } else { 0 };
            if skipped < lower.len() {
                let negated = digit.negated();
                for (c, d) in rest[shift..].iter_mut().zip(lower).skip(skipped) {
                    c.add_product(&negated, d, meter)?;
                }
            }
            quotient.push(digit);
        }
        quotient.reverse();
        Ok((is_exact || rest.iter().all(Poly::is_zero)).then(|| Poly::new(level, quotient)))
    }

    /// How often pseudo-division by `divisor` multiplies by its leading coefficient.
    pub(super) fn division_steps(&self, divisor: &Poly) -> usize {
        let level = divisor.level().expect("the divisor is not constant");
        self.coefficients_in(level).len().saturating_sub(divisor.degree())
    }

    /// The pseudo-remainder in the highest variable of `divisor`. This has no higher one.
    pub(super) fn pseudo_remainder(&self, divisor: &Poly, meter: &mut dyn Meter) -> Metered<Poly> {
        let level = divisor.level().expect("the divisor is not constant");
        let (leading, lower) = divisor.coefficients().split_last().expect("it has one");
        let mut rest = self.coefficients_in(level).to_vec();
        // A coefficient catches up on the multiplications when the divisor first reaches it.
        let mut missed = Poly::ONE;
        while rest.len() > lower.len() {
            let negated = rest.pop().expect("it is longer").negated();
            let shift = rest.len() - lower.len();
            missed = missed.times(leading, meter)?;
            for (at, (c, d)) in rest[shift..].iter_mut().zip(lower).enumerate() {
                if *leading != Poly::ONE {
                    *c = c.times(if at == 0 { &missed } else { leading }, meter)?;
                }
                c.add_product(&negated, d, meter)?;
            }
        }
        Ok(Poly::new(level, rest))
    }

    /// The pseudo-quotient, and the power of the leading coefficient that it belongs to.
    pub(crate) fn pseudo_quotient(
        &self,
        divisor: &Poly,
        meter: &mut dyn Meter,
    ) -> Metered<(Poly, Poly)> {
        let scale = divisor.leading().pow(self.division_steps(divisor), meter)?;
        let mut multiple = self.pseudo_remainder(divisor, meter)?.negated();
        multiple.add_product(self, &scale, meter)?;
        Ok((multiple.over(divisor, meter)?, scale))
    }

    /// The remainder by `divisor`, whose highest variable may be any of this polynomial's, after
    /// multiplying by its leading coefficient `steps` times. That must be enough.
    pub(crate) fn modulo(
        &self,
        divisor: &Poly,
        steps: usize,
        meter: &mut dyn Meter,
    ) -> Metered<Poly> {
        if self.level() > divisor.level() {
            return self.map(|coefficient| coefficient.modulo(divisor, steps, meter));
        }
        let scale = divisor.leading().pow(steps - self.division_steps(divisor), meter)?;
        self.pseudo_remainder(divisor, meter)?.times(&scale, meter)
    }

    /// The greatest common divisor of `start` and the integer coefficients.
    pub(super) fn integer_content(
        &self,
        start: Integer,
        meter: &mut dyn Meter,
    ) -> Metered<Integer> {
        match self {
            _ if start.is_one() => Ok(start),
            Constant(value) => {
                meter.spend(5 + 4 * product_cost(start.bits(), value.bits()))?;
                Ok(start.gcd(value))
            }
            _ => {
                self.coefficients().iter().rev().try_fold(start, |g, c| c.integer_content(g, meter))
            }
        }
    }

    /// The multiple with coprime integer coefficients, of which the leading one is positive.
    pub(crate) fn normalized(&self, meter: &mut dyn Meter) -> Metered<Poly> {
        let content = self.integer_content(Integer::ZERO, meter)?;
        let is_negative = self.leading_integer().is_negative();
        self.over(&Constant(if is_negative { -content } else { content }), meter)
    }
}
