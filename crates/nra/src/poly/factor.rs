//! Factorisation into irreducible polynomials. By Hilbert's theorem, at most integer points the
//! image in one variable factors just as the polynomial does, so its factors can be lifted.

use quilt_num::Rational;
use quilt_num::internals::Meter;

use super::Poly;
use super::gcd::scramble;
use crate::work::Metered;

impl Poly {
    /// The normalized irreducible factors, some perhaps more than once. A constant has none.
    pub(crate) fn factors(&self, meter: &mut dyn Meter) -> Metered<Vec<Poly>> {
        let (mut pending, mut factors) = (vec![self.clone()], Vec::new());
        while let Some(poly) = pending.pop() {
            let Some(level) = poly.level() else { continue };
            if let Some(univariate) = poly.univariate() {
                let found = univariate.factors(meter)?;
                factors.extend(found.iter().map(|it| Poly::from_univariate(level, &it.0)));
                continue;
            }
            let zeros = poly.coefficients().iter().take_while(|c| c.is_zero()).count();
            if zeros > 0 {
                factors.push(Poly::variable(level));
                pending.push(Poly::new(level, poly.coefficients()[zeros..].to_vec()));
                continue;
            }
            let content = poly.content(meter)?;
            let primitive = poly.over(&content, meter)?.normalized(meter)?;
            pending.push(content);
            match primitive.split(level, meter)? {
                Some(parts) => pending.extend(parts),
                None => factors.push(primitive),
            }
        }
        Ok(factors)
    }

    /// Proper factors that between them have every irreducible factor of this primitive polynomial,
    /// unless it is irreducible.
    fn split(&self, level: usize, meter: &mut dyn Meter) -> Metered<Option<Vec<Poly>>> {
        if self.degree() == 1 {
            return Ok(None);
        }
        let (mut is_square_free, mut fewest) = (false, usize::MAX);
        for attempt in 0usize.. {
            let spread = 3 + 4 * attempt as u64;
            let offset = |level| {
                let draw = scramble(level, attempt);
                (2 + draw / 2 % spread) as i64 * if draw.is_multiple_of(2) { 1 } else { -1 }
            };
            let point: Vec<Rational> = (0..level).map(|level| offset(level).into()).collect();
            let image = self.substituted(|level| point.get(level), meter)?;
            let image = image.univariate().expect("one variable is left");
            if image.degree() < self.degree() {
                continue;
            }
            let parts = image.factors(meter)?;
            if parts.iter().any(|part| part.1 > 1) {
                if !is_square_free {
                    let repeated = self.gcd(&self.derivative(level, meter)?, meter)?;
                    if repeated.level().is_some() {
                        return Ok(Some(vec![self.over(&repeated, meter)?]));
                    }
                }
                is_square_free = true;
                continue;
            }
            if parts.len() == 1 {
                return Ok(None);
            }
            // A second image is cheaper than a lifting that fails.
            is_square_free = true;
            let is_promising = fewest != usize::MAX && parts.len() <= fewest;
            fewest = fewest.min(parts.len());
            if is_promising {
                let parts: Vec<_> =
                    parts.iter().map(|it| Poly::from_univariate(level, &it.0)).collect();
                if let Some(halves) = self.lift(&offset, &parts, meter)? {
                    return Ok(Some(halves.into()));
                }
            }
        }
        unreachable!("some point is good")
    }
}
