//! The search under one order of variables: extend the sample, or learn an interval and go back.
//!
//! A step that the meter stops changes nothing that matters, so a search can go on later.

use quilt_num::Rational;

use super::NAME;
use super::condition::Condition;
use super::equations::Problem;
use super::interval::Cause;
use super::level::{Level, Wish};
use crate::basis::{Basis, Factor};
use crate::event::Event;
use crate::poly::Order;
use crate::real::{self, Real};
use crate::work::{Metered, Work};

pub(super) enum Ending {
    Solved(Order, Vec<Real>),
    Refuted(Vec<usize>),
}

pub(super) struct Search<'a> {
    pub problem: &'a Problem<'a>,
    pub order: Order,
    pub basis: Basis,
    pub conditions: Vec<Condition>,
    pub levels: Vec<Level>,
    pub point: Vec<Real>,
    /// Whether the conditions of the last coordinate have yet to be looked at.
    pub is_unchecked: bool,
    /// Values near a solution, by variable. They take the place of the hints.
    pub guess: Vec<Rational>,
    clock: u64,
}

impl<'a> Search<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, order: Order) -> Search<'a> {
        let (basis, conditions, point, guess) = Default::default();
        let levels = order.variables.iter().map(|_| Level::default()).collect();
        Search {
            problem,
            order,
            basis,
            conditions,
            levels,
            point,
            is_unchecked: false,
            guess,
            clock: 0,
        }
    }

    pub(super) fn name(&self, level: usize) -> String {
        self.order.variables[level].name(self.problem.names)
    }

    pub(super) fn run(&mut self, work: &mut Work) -> Metered<Ending> {
        work.monitor.tracer.emit(NAME, || Event::Order {
            variables: (0..self.order.variables.len()).map(|level| self.name(level)).collect(),
        });
        self.prepare(work)?;
        loop {
            let cause = if self.is_unchecked {
                self.violation(work)?
            } else if self.point.len() == self.levels.len() {
                return Ok(Ending::Solved(self.order.clone(), self.point.clone()));
            } else if self.extend(work)? {
                None
            } else {
                Some(self.characterize(work)?)
            };
            let Some(cause) = cause else { continue };
            if cause.factors.is_empty() {
                return Ok(Ending::Refuted(self.origins(&cause.conditions)));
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
        self.levels[at].equation = self.exclude_around_equation(work)?;
        let variable = self.order.variables[at];
        let wish = match self.guess.get(variable.index()) {
            Some(guess) => Wish::Near(guess),
            None => self.problem.hint(variable).map_or(Wish::Simple, Wish::Exactly),
        };
        let Some((value, section)) = self.levels[at].sample(wish, &mut self.point, work)? else {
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

    /// A condition of the last coordinate that the sample violates.
    fn violation(&mut self, work: &mut Work) -> Metered<Option<Cause>> {
        let level = self.point.len() - 1;
        for place in 0..self.levels[level].conditions.len() {
            let at = self.levels[level].conditions[place];
            let sign = real::sign(&self.conditions[at].poly, &mut self.point, work)?;
            if self.conditions[at].relation.admits(sign) {
                continue;
            }
            work.monitor.tracer.emit(NAME, || Event::Violate { constraint: self.describe(at) });
            if self.imply_equation(at, work)? {
                return Ok(None);
            }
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
}
