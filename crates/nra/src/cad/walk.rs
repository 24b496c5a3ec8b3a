//! Lifting: a path through the tree of cells, of which only the stacks on the path are kept.

use std::cmp::Ordering;

use quilt_num::internals::Meter;

use super::NAME;
use super::decomposition::{Decomposition, Tracked};
use crate::basis::Factor;
use crate::event::Event;
use crate::line::Line;
use crate::real::{self, Real};
use crate::work::{Metered, Work};

pub(super) struct Walk<'a> {
    decomposition: &'a Decomposition<'a>,
    /// For each coordinate, its stack and its cell in that.
    stacks: Vec<(Line, usize)>,
    pub point: Vec<Real>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(decomposition: &'a Decomposition<'a>) -> Walk<'a> {
        Walk { decomposition, stacks: Vec::new(), point: Vec::new() }
    }

    pub(super) fn depth(&self) -> usize {
        self.stacks.len()
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = usize> {
        self.stacks.iter().map(|stack| stack.1)
    }

    /// The stack of the last coordinate.
    pub(super) fn line(&self) -> &Line {
        &self.stacks[self.depth() - 1].0
    }

    /// Goes to the first cell of the stack over the present one.
    pub(super) fn descend(&mut self, work: &mut Work) -> Metered<()> {
        let mut line = Line::default();
        for &factor in &self.decomposition.levels[self.depth()] {
            line.cut(factor, &self.decomposition.basis, &mut self.point, work)?;
        }
        self.stacks.push((line, 0));
        self.go_to(0, work)
    }

    pub(super) fn ascend(&mut self) {
        self.stacks.pop();
        self.point.truncate(self.depth());
    }

    /// Goes to another cell of the last stack.
    pub(super) fn go_to(&mut self, cell: usize, work: &mut Work) -> Metered<()> {
        work.spend(50)?;
        let level = self.depth() - 1;
        self.point.truncate(level);
        let (line, present) = &mut self.stacks[level];
        *present = cell;
        let value = match cell % 2 {
            0 => Real::Rational(line.simplest((cell, cell), &mut self.point, work)?),
            _ => line.value(cell).clone(),
        };
        self.point.push(value);
        work.monitor.tracer.emit(NAME, || {
            let Decomposition { order, names, .. } = self.decomposition;
            Event::Lift {
                index: self.cells().map(|cell| cell + 1).collect(),
                variable: self.decomposition.name(level),
                value: self.point[level].describe(order, names),
            }
        });
        Ok(())
    }

    /// Goes to the next cell of the last stack, if it has one. The sectors come first, since their
    /// samples are rational.
    pub(super) fn advance(&mut self, work: &mut Work) -> Metered<bool> {
        let (line, cell) = &self.stacks[self.depth() - 1];
        let next = if *cell == line.last_cell() { 1 } else { cell + 2 };
        if next > line.last_cell() {
            return Ok(false);
        }
        self.go_to(next, work).map(|()| true)
    }

    /// Goes to the next cell of the last stack that has one, if any does.
    pub(super) fn move_on(&mut self, work: &mut Work) -> Metered<bool> {
        while self.depth() > 0 && !self.advance(work)? {
            self.ascend();
        }
        Ok(self.depth() > 0)
    }

    fn vanishes(&self, factor: Factor) -> bool {
        let (line, cell) = &self.stacks[self.decomposition.basis[factor].level];
        let roots = line.roots(factor);
        roots.is_nullified || roots.marks.iter().any(|&mark| line.cell(mark) == *cell)
    }

    /// The sign of a polynomial all of whose variables have their coordinates.
    pub(super) fn sign(&mut self, tracked: &Tracked, meter: &mut dyn Meter) -> Metered<Ordering> {
        if tracked.factors.iter().any(|&factor| self.vanishes(factor)) {
            return Ok(Ordering::Equal);
        }
        real::sign(&tracked.poly, &mut self.point, meter)
    }
}
