//! Irreducible polynomials, each kept once, with the factors of their projections.

use std::ops::Index;

use quilt_num::internals::{Meter, Stopped};
use rustc_hash::FxHashMap;

use crate::poly::{MOST_VARIABLES, Poly};
use crate::work::Metered;

/// A polynomial of a [`Basis`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Factor(u32);

/// A polynomial that has lost the highest variable of those that it comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Projection {
    /// The coefficient of this power.
    Coefficient(Factor, usize),
    Discriminant(Factor),
    /// Of two different polynomials at one level.
    Resultant(Factor, Factor),
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub poly: Poly,
    pub level: usize,
    /// The levels of the other variables, in ascending order.
    pub parameters: Vec<usize>,
    /// The lighter, the cheaper its projections are.
    pub weight: usize,
}

impl Entry {
    /// How many coordinates of a base its roots depend on.
    pub(crate) fn reach(&self) -> usize {
        self.parameters.last().map_or(0, |level| level + 1)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Basis {
    entries: Vec<Entry>,
    factors: FxHashMap<Poly, Factor>,
    projections: FxHashMap<Projection, Vec<Factor>>,
}

impl Basis {
    /// The distinct irreducible factors of `poly`. It stops if one has too many variables.
    pub(crate) fn factor(&mut self, poly: &Poly, meter: &mut dyn Meter) -> Metered<Vec<Factor>> {
        if poly.level().is_none() {
            return Ok(Vec::new());
        }
        meter.spend(40 + 4 * poly.size() as u64)?;
        if let Some(&known) = self.factors.get(poly) {
            return Ok(vec![known]);
        }
        if poly.degrees().len() > MOST_VARIABLES {
            return Err(Stopped);
        }
        let mut factors: Vec<_> =
            poly.factors(meter)?.into_iter().map(|it| self.keep(it)).collect();
        factors.sort_unstable();
        factors.dedup();
        Ok(factors)
    }

    pub(crate) fn variable(&mut self, level: usize) -> Factor {
        self.keep(Poly::variable(level))
    }

    fn keep(&mut self, irreducible: Poly) -> Factor {
        *self.factors.entry(irreducible).or_insert_with_key(|poly| {
            let mut degrees = poly.degrees();
            let (level, degree) = degrees.pop().expect("a factor is not constant");
            let weight =
                degree * degree * degrees.iter().map(|it| it.1).sum::<usize>() + poly.size();
            let parameters = degrees.into_iter().map(|entry| entry.0).collect();
            self.entries.push(Entry { poly: poly.clone(), level, parameters, weight });
            Factor(self.entries.len() as u32 - 1)
        })
    }

    /// The irreducible factors of a projection.
    pub(crate) fn project(&mut self, of: Projection, meter: &mut dyn Meter) -> Metered<&[Factor]> {
        let of = if let Projection::Resultant(a, b) = of {
            Projection::Resultant(a.min(b), a.max(b))
        } else {
            of
        };
        meter.spend(5)?;
        if !self.projections.contains_key(&of) {
            let poly = match of {
                Projection::Coefficient(p, power) => self[p].poly.coefficients()[power].clone(),
                // What has one variable projects to constants.
                Projection::Discriminant(p) if self[p].reach() == 0 => Poly::ONE,
                Projection::Resultant(p, q) if self[p].reach() + self[q].reach() == 0 => Poly::ONE,
                Projection::Discriminant(p) => self[p].poly.discriminant(meter)?,
                Projection::Resultant(p, q) => self[p].poly.resultant(&self[q].poly, meter)?,
            };
            let factors = self.factor(&poly, meter)?;
            self.projections.insert(of, factors);
        }
        Ok(&self.projections[&of])
    }
}

impl Index<Factor> for Basis {
    type Output = Entry;

    fn index(&self, factor: Factor) -> &Entry {
        &self.entries[factor.0 as usize]
    }
}
