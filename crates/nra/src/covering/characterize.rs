//! The projection of a covering: polynomials in lower variables that keep it a covering.
//!
//! It is Lazard's projection, which holds even where a polynomial vanishes over the base, cut down to
//! what the sample needs. The trailing coefficient counts only in that case (Brown and McCallum).

use super::interval::{Cause, Interval};
use super::search::Search;
use super::{NAME, make_set};
use crate::basis::{Factor, Projection};
use crate::event::Event;
use crate::real;
use crate::work::{Metered, Work};

/// What has to persist for the intervals to keep covering the line.
#[derive(Default)]
struct Demands {
    /// Polynomials whose roots must go on as continuous functions.
    delineable: Vec<Factor>,
    /// Pairs whose roots must keep their order.
    apart: Vec<(Factor, Factor)>,
}

impl Search<'_> {
    /// The cause of the covering of the next variable.
    pub(super) fn characterize(&mut self, work: &mut Work) -> Metered<Cause> {
        let level = self.point.len();
        let covering = self.levels[level].covering(&self.basis);
        let (mut demands, mut factors, mut conditions) =
            (Demands::default(), Vec::new(), Vec::new());
        for interval in &covering {
            self.demand(interval, &mut demands);
            factors
                .extend(interval.cause.factors.iter().filter(|&&it| self.basis[it].level < level));
            conditions.extend(&interval.cause.conditions);
        }
        let joints = covering.windows(2).filter_map(|pair| pair[0].upper.zip(pair[1].lower));
        demands.apart.extend(joints.map(|(upper, lower)| (upper.factor, lower.factor)));
        make_set(&mut demands.delineable);
        for &factor in &demands.delineable {
            self.delineate(factor, &mut factors, work)?;
        }
        for &(a, b) in demands.apart.iter().filter(|(a, b)| a != b) {
            if self.is_constant(a) && self.is_constant(b) {
                [a, b].into_iter().for_each(|factor| self.pin(factor, &mut factors));
            } else {
                factors.extend(self.basis.project(Projection::Resultant(a, b), work)?);
            }
        }
        make_set(&mut factors);
        make_set(&mut conditions);
        work.monitor.tracer.emit(NAME, || {
            let polynomials = factors.iter().map(|&it| self.order.polynomial(&self.basis[it].poly));
            let polynomials = polynomials.map(|it| it.display(self.problem.names).to_string());
            Event::Characterize { variable: self.name(level), polynomials: polynomials.collect() }
        });
        Ok(Cause { factors, conditions, is_projected: true })
    }

    fn demand(&self, interval: &Interval, demands: &mut Demands) {
        let line = &self.levels[self.point.len()].line;
        let own = self.at_level(&interval.cause.factors, self.point.len());
        if let Some(section) = interval.section() {
            // On a section of a polynomial that does not vanish over the base, a resultant alone
            // keeps another's sign (Nair, Davenport and Sankaran).
            let is_nullified = line.roots(section.factor).is_nullified;
            demands.delineable.push(section.factor);
            demands.delineable.extend(if is_nullified { &own } else { &interval.vanishing });
            demands.apart.extend(own.iter().map(|&factor| (section.factor, factor)));
            return;
        }
        for &factor in &own {
            let mut cells = line.roots(factor).marks.iter().map(|&mark| line.cell(mark));
            let lower =
                interval.lower.filter(|it| cells.clone().any(|cell| cell <= line.cell(it.mark)));
            let upper = interval.upper.filter(|it| cells.any(|cell| cell >= line.cell(it.mark)));
            demands
                .apart
                .extend(lower.into_iter().chain(upper).map(|bound| (bound.factor, factor)));
        }
        demands.delineable.extend(own);
        // A projection speaks only of connected cells.
        let ends = interval.lower.zip(interval.upper).filter(|_| interval.cause.is_projected);
        demands.apart.extend(ends.map(|(lower, upper)| (lower.factor, upper.factor)));
    }

    fn delineate(
        &mut self,
        factor: Factor,
        into: &mut Vec<Factor>,
        work: &mut Work,
    ) -> Metered<()> {
        if self.is_constant(factor) {
            self.pin(factor, into);
            return Ok(());
        }
        let (coefficients, degree) =
            (self.basis[factor].poly.coefficients(), self.basis[factor].poly.degree());
        // A coefficient that is not zero keeps the polynomial from vanishing.
        let mut powers: Vec<_> = (0..=degree).collect();
        powers.sort_by_cached_key(|&power| {
            (power != degree, coefficients[power].level(), coefficients[power].size())
        });
        let mut witness = 0;
        for power in powers {
            if real::sign(&coefficients[power], &mut self.point, work)?.is_ne() {
                witness = power;
                break;
            }
        }
        for power in [degree, witness] {
            into.extend(self.basis.project(Projection::Coefficient(factor, power), work)?);
        }
        into.extend(self.basis.project(Projection::Discriminant(factor), work)?);
        Ok(())
    }

    /// Nothing of a polynomial changes while its pinned parameters stay, so no projection is needed.
    /// The variables stand in for it, to make the search come back to their sections.
    fn pin(&mut self, factor: Factor, into: &mut Vec<Factor>) {
        let parameters = self.basis[factor].parameters.clone();
        into.extend(parameters.into_iter().map(|level| self.basis.variable(level)));
    }
}
