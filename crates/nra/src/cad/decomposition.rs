//! The projection factors of each level.

use quilt_num::internals::Meter;
use rustc_hash::FxHashSet;

use super::NAME;
use crate::Polynomial;
use crate::basis::{Basis, Factor, Projection};
use crate::event::Event;
use crate::poly::{Order, Poly};
use crate::work::{Metered, Work};

/// A polynomial whose sign is invariant on the cells.
pub(super) struct Tracked {
    pub poly: Poly,
    pub factors: Vec<Factor>,
}

pub(super) struct Decomposition<'a> {
    pub order: Order,
    pub names: &'a [String],
    pub basis: Basis,
    pub levels: Vec<Vec<Factor>>,
    known: FxHashSet<Factor>,
    /// How many factors of each level have been projected.
    projected: Vec<usize>,
}

impl<'a> Decomposition<'a> {
    pub(super) fn new(order: Order, names: &'a [String]) -> Decomposition<'a> {
        let height = order.variables.len();
        let (levels, projected) = (vec![Vec::new(); height], vec![0; height]);
        let (basis, known) = Default::default();
        Decomposition { order, names, basis, levels, known, projected }
    }

    pub(super) fn name(&self, level: usize) -> String {
        self.order.variables[level].name(self.names)
    }

    pub(super) fn polynomial(&self, factor: Factor) -> Polynomial {
        self.order.polynomial(&self.basis[factor].poly)
    }

    pub(super) fn track(
        &mut self,
        polynomial: &Polynomial,
        meter: &mut dyn Meter,
    ) -> Metered<Tracked> {
        let poly = self.order.poly(polynomial, meter)?;
        Ok(Tracked { factors: self.add(&poly, meter)?, poly })
    }

    pub(super) fn add(&mut self, poly: &Poly, meter: &mut dyn Meter) -> Metered<Vec<Factor>> {
        let factors = self.basis.factor(poly, meter)?;
        factors.iter().for_each(|&factor| self.keep(factor));
        Ok(factors)
    }

    fn keep(&mut self, factor: Factor) {
        if self.known.insert(factor) {
            self.levels[self.basis[factor].level].push(factor);
        }
    }

    /// Closes the factors under Lazard's projection.
    pub(super) fn project(&mut self, work: &mut Work) -> Metered<()> {
        for level in (0..self.levels.len()).rev() {
            let (factors, old) = (self.levels[level].clone(), self.projected[level]);
            self.projected[level] = factors.len();
            if old < factors.len() {
                work.monitor.tracer.emit(NAME, || {
                    let text = |&it: &Factor| self.polynomial(it).display(self.names).to_string();
                    let polynomials = factors[old..].iter().map(text).collect();
                    Event::Factors { variable: self.name(level), polynomials }
                });
            }
            for (at, &factor) in factors.iter().enumerate().skip(old).filter(|_| level > 0) {
                let poly = &self.basis[factor].poly;
                // The trailing coefficient matters only if the polynomial can vanish over a point.
                let is_firm =
                    poly.coefficients().iter().any(|c| c.level().is_none() && !c.is_zero());
                let powers = [poly.degree()].into_iter().chain((!is_firm).then_some(0));
                let coefficients = powers.map(|power| Projection::Coefficient(factor, power));
                let resultants =
                    factors[..at].iter().map(|&other| Projection::Resultant(other, factor));
                for projection in
                    coefficients.chain([Projection::Discriminant(factor)]).chain(resultants)
                {
                    let found = self.basis.project(projection, work)?.to_vec();
                    found.into_iter().for_each(|factor| self.keep(factor));
                }
            }
        }
        Ok(())
    }
}
