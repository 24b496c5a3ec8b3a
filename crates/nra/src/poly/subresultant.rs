//! Subresultants by Collins's remainder sequence, with Lazard's shortcut across gaps in the degrees.
//! All results are right up to their sign.

use std::collections::BTreeMap;

use quilt_num::internals::Meter;

use super::Poly;
use super::packing::Packing;
use crate::work::Metered;

/// With more variables than this the polynomials are sparse, and packing would fill them in.
const MOST_PACKED_VARIABLES: usize = 2;

impl Poly {
    /// The subresultants that have their full degree, from the highest down, with a polynomial that
    /// has the same highest variable. The last is the resultant, unless that is zero.
    pub(crate) fn subresultants(&self, other: &Poly, meter: &mut dyn Meter) -> Metered<Vec<Poly>> {
        let packing = packing(self, other);
        let chain = chain(packing.pack(self, meter)?, packing.pack(other, meter)?, meter)?;
        chain.into_iter().map(|member| packing.unpack(member, meter)).collect()
    }

    /// The resultant with a polynomial that has the same highest variable.
    pub(crate) fn resultant(&self, other: &Poly, meter: &mut dyn Meter) -> Metered<Poly> {
        let packing = packing(self, other);
        let last = chain(packing.pack(self, meter)?, packing.pack(other, meter)?, meter)?.pop();
        packing.unpack(last.filter(|last| last.level() < self.level()).unwrap_or(Poly::ZERO), meter)
    }

    /// The discriminant in the highest variable.
    pub(crate) fn discriminant(&self, meter: &mut dyn Meter) -> Metered<Poly> {
        match self {
            Poly::Over(_, coefficients) if let [c, b, a] = &coefficients[..] => {
                let mut discriminant = b.times(b, meter)?;
                discriminant.add_product(
                    &a.times(&Poly::Constant((-4).into()), meter)?,
                    c,
                    meter,
                )?;
                Ok(discriminant)
            }
            Poly::Over(level, coefficients) if coefficients.len() > 3 => {
                self.resultant(&self.derivative(*level, meter)?, meter)?.over(self.leading(), meter)
            }
            _ => Ok(Poly::ONE),
        }
    }
}

/// A packing that holds every minor of Sylvester's matrix.
fn packing(a: &Poly, b: &Poly) -> Packing {
    if a.degree().min(b.degree()) < 2 {
        return Packing::default();
    }
    let (mut degrees, mut bits) = (BTreeMap::new(), 0);
    for (poly, rows) in [(a, b.degree()), (b, a.degree())] {
        bits += rows * poly.norm_bits();
        for (level, degree) in poly.degrees() {
            *degrees.entry(level).or_default() += rows * degree;
        }
    }
    degrees.pop_last();
    if degrees.len() > MOST_PACKED_VARIABLES {
        Packing::default()
    } else {
        Packing::new(degrees, bits)
    }
}

fn chain(p: Poly, q: Poly, meter: &mut dyn Meter) -> Metered<Vec<Poly>> {
    let (p, q) = if p.degree() < q.degree() { (q, p) } else { (p, q) };
    let level = p.level().expect("the polynomials are not constant");
    let mut next = p.pseudo_remainder(&q, meter)?;
    if q.degree() == 1 {
        return Ok(if next.is_zero() { Vec::new() } else { vec![next] });
    }
    let mut principal = q.leading().pow(p.degree() - q.degree(), meter)?;
    let mut chain = vec![q];
    while !next.is_zero() {
        let previous = chain.last().expect("it starts with one");
        let coefficients = next.coefficients_in(level);
        let (leading, gap) =
            (&coefficients[coefficients.len() - 1], previous.degree() + 1 - coefficients.len());
        let mut scale = leading.clone();
        for _ in 2..gap {
            scale = scale.times(leading, meter)?.over(&principal, meter)?;
        }
        let full = match gap {
            1 => next.clone(),
            _ => next.times(&scale, meter)?.over(&principal, meter)?,
        };
        if next.level() == Some(level) {
            let divisor = principal.pow(gap, meter)?.times(previous.leading(), meter)?;
            next = previous.pseudo_remainder(&next, meter)?.over(&divisor, meter)?;
            principal = full.leading().clone();
        } else {
            next = Poly::ZERO;
        }
        chain.push(full);
    }
    chain.remove(0);
    Ok(chain)
}
