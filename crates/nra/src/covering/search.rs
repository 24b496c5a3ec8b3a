//! The search under one order of variables: extend the sample, or learn an interval and go back.
//!
//! A step that the meter stops changes nothing that matters, so a search can go on later.

use quilt_num::internals::Meter;
use quilt_num::{Algebraic, Rational};

use super::equations::{Premise, Problem};
use super::interval::Cause;
use super::level::Level;
use super::{Covered, NAME, make_set};
use crate::Relation;
use crate::basis::{Basis, Factor};
use crate::event::Event;
use crate::poly::{Order, Poly};
use crate::real::{self, Real};
use crate::work::{Metered, Work};

/// A premise under the order.
pub(super) struct Condition<'a> {
    pub premise: &'a Premise,
    pub relation: Relation,
    poly: Poly,
    /// Found when it is first needed.
    factors: Option<Vec<Factor>>,
}

pub(super) struct Search<'a> {
    pub problem: &'a Problem<'a>,
    pub order: Order,
    pub basis: Basis,
    pub conditions: Vec<Condition<'a>>,
    pub levels: Vec<Level>,
    pub point: Vec<Real>,
    /// Whether the conditions of the last coordinate have yet to be looked at.
    pub is_unchecked: bool,
    clock: u64,
}

impl<'a> Search<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, order: Order) -> Search<'a> {
        let (basis, conditions, levels, point) = Default::default();
        Search { problem, order, basis, conditions, levels, point, is_unchecked: false, clock: 0 }
    }

    pub(super) fn name(&self, level: usize) -> String {
        self.order.variables[level].name(self.problem.names)
    }

    fn prepare(&mut self, meter: &mut dyn Meter) -> Metered<()> {
        let premises = self.problem.premises.iter().chain(&self.problem.definitions);
        for premise in premises.skip(self.conditions.len()) {
            let poly = self.order.poly(&premise.constraint.polynomial, meter)?;
            let relation = premise.constraint.relation;
            self.conditions.push(Condition { premise, relation, poly, factors: None });
        }
        self.levels.resize_with(self.order.variables.len(), Level::default);
        let mut indices: Vec<_> = (0..self.conditions.len()).collect();
        indices.sort_by_cached_key(|&at| {
            let Condition { relation, poly, .. } = &self.conditions[at];
            (*relation != Relation::Eq, poly.degree(), poly.size())
        });
        for at in indices {
            let level = self.conditions[at].poly.level().expect("no premise is constant");
            self.levels[level].conditions.push(at);
        }
        Ok(())
    }

    pub(super) fn run(&mut self, work: &mut Work) -> Metered<Covered> {
        work.monitor.tracer.emit(NAME, || Event::Order {
            variables: (0..self.order.variables.len()).map(|level| self.name(level)).collect(),
        });
        if self.levels.is_empty() {
            self.prepare(work)?;
        }
        loop {
            let cause = if self.is_unchecked {
                self.violation(work)?
            } else if self.point.len() == self.levels.len() {
                return Ok(Covered::Sat(self.model(work)?));
            } else if self.extend(work)? {
                None
            } else {
                Some(self.characterize(work)?)
            };
            let Some(cause) = cause else { continue };
            if cause.factors.is_empty() {
                let premises = cause.conditions.iter().map(|&at| self.conditions[at].premise);
                let mut origins = premises.flat_map(|premise| premise.origins.clone()).collect();
                make_set(&mut origins);
                return Ok(Covered::Unsat(origins));
            }
            self.learn(cause, work)?;
        }
    }

    /// Adds a coordinate to the sample, unless the intervals cover its line.
    fn extend(&mut self, work: &mut Work) -> Metered<bool> {
        let (lower, rest) = self.levels.split_at_mut(self.point.len());
        let (at, level) = (lower.len(), &mut rest[0]);
        let kept = lower.partition_point(|below| below.time < level.time);
        if kept < at {
            level.forget(kept);
        }
        self.clock += 1;
        level.time = self.clock;
        if kept < at || level.intervals.is_empty() {
            self.exclude_around_equation(work).inspect_err(|_| self.levels[at].time = 0)?;
        }
        let hint = self.problem.hint(self.order.variables[at]);
        let Some((value, section)) = self.levels[at].sample(hint, &mut self.point, work)? else {
            return Ok(false);
        };
        work.monitor.tracer.emit(NAME, || Event::Sample {
            variable: self.name(at),
            value: value.describe(&self.order, self.problem.names),
        });
        self.levels[at].is_pinned = section.is_some_and(|bound| self.is_constant(bound.factor));
        self.levels[at].section = section;
        self.point.push(value);
        self.is_unchecked = true;
        Ok(true)
    }

    /// Whether a polynomial's coefficients are the same throughout the cell of the sample.
    pub(super) fn is_constant(&self, factor: Factor) -> bool {
        self.basis[factor].parameters.iter().all(|&level| self.levels[level].is_pinned)
    }

    pub(super) fn factors(&mut self, condition: usize, work: &mut Work) -> Metered<Vec<Factor>> {
        let condition = &mut self.conditions[condition];
        if condition.factors.is_none() {
            condition.factors = Some(self.basis.factor(&condition.poly, work)?);
        }
        Ok(condition.factors.clone().unwrap_or_default())
    }

    /// A condition of the last coordinate that the sample violates.
    fn violation(&mut self, work: &mut Work) -> Metered<Option<Cause>> {
        let level = self.point.len() - 1;
        for place in 0..self.levels[level].conditions.len() {
            let at = self.levels[level].conditions[place];
            let sign = real::sign(&self.conditions[at].poly, &mut self.point, work)?;
            if self.conditions[at].relation.admits(sign) {
                continue;
            }
            work.monitor.tracer.emit(NAME, || {
                let constraint = &self.conditions[at].premise.constraint;
                Event::Violate { constraint: constraint.display(self.problem.names).to_string() }
            });
            let mut factors = self.factors(at, work)?;
            if sign.is_eq() {
                // One factor is enough for a zero.
                factors.sort_by_key(|&it| (self.basis[it].level, self.basis[it].weight));
                while factors.len() > 1
                    && real::sign(&self.basis[factors[0]].poly, &mut self.point, work)?.is_ne()
                {
                    factors.remove(0);
                }
                factors.truncate(1);
            }
            return Ok(Some(Cause { factors, conditions: vec![at], is_projected: false }));
        }
        self.is_unchecked = false;
        Ok(None)
    }

    fn model(&mut self, meter: &mut dyn Meter) -> Metered<Vec<Algebraic>> {
        let fallback = |index| self.problem.hint(crate::Variable::new(index)).cloned();
        let fallbacks = (0..self.problem.variable_count).map(fallback);
        let mut values: Vec<_> = fallbacks.map(|it| it.unwrap_or(Rational::ZERO).into()).collect();
        for (variable, value) in
            self.order.variables.iter().zip(real::export(&mut self.point, meter)?)
        {
            values[variable.index()] = value;
        }
        Ok(values)
    }
}
