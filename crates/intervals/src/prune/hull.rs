//! Hull consistency (HC4, of Benhamou and others): what a formula requires is pushed down the tape to the
//! variables, and what that leaves is pushed up again. On formulas this is unit propagation.

use crate::function::Completion;
use crate::interval::Interval;
use crate::problem::Problem;
use crate::tape::{Id, Kind};

/// Sweeps that decide no formula are limited, since ranges can creep for ever.
const MOST_IDLE_SWEEPS: usize = 3;

#[derive(Debug, Default)]
pub(super) struct Hull {
    /// Contains the value of each node at every solution in the box.
    pub ranges: Vec<Interval>,
    /// Whether the node is narrower than its arguments imply.
    is_narrowed: Vec<bool>,
    /// Whether it has shrunk enough to look at its parents again.
    has_shrunk: Vec<bool>,
    has_decided: bool,
    /// For a sum, the ranges of its tails.
    tails: Vec<Interval>,
}

/// Whether `new` is so much less than `old` that more may follow from it.
pub(super) fn is_progress(old: Interval, new: Interval) -> bool {
    let has_new_end = |old: f64, new: f64| old.is_infinite() && new.is_finite();
    new.hi - new.lo < 0.75 * (old.hi - old.lo)
        || has_new_end(old.lo, new.lo)
        || has_new_end(old.hi, new.hi)
}

impl Hull {
    /// Narrows `ranges`, those over a box, to where the requirements are met. `None` means nowhere. Before each
    /// sweep, `may_continue` is asked.
    pub(super) fn narrow(
        &mut self,
        problem: &Problem,
        ranges: &[Interval],
        requirements: impl Iterator<Item = (Id, Interval)>,
        mut may_continue: impl FnMut() -> bool,
    ) -> Option<()> {
        ranges.clone_into(&mut self.ranges);
        for flags in [&mut self.is_narrowed, &mut self.has_shrunk] {
            flags.clear();
            flags.resize(ranges.len(), false);
        }
        for (id, range) in requirements {
            self.require(id, range)?;
        }
        let mut idle_sweeps = 0;
        while idle_sweeps < MOST_IDLE_SWEEPS && may_continue() {
            self.has_decided = false;
            for id in (0..ranges.len()).rev() {
                if self.is_narrowed[id] {
                    self.push_down(problem, id)?;
                }
            }
            if !self.push_up(problem)? {
                break;
            }
            idle_sweeps += usize::from(!self.has_decided);
        }
        Some(())
    }

    #[inline]
    fn require(&mut self, id: Id, range: Interval) -> Option<()> {
        let old = self.ranges[id];
        self.is_narrowed[id] |= !old.is_within(range);
        self.update(id, old.meet(range)?);
        Some(())
    }

    #[inline]
    fn update(&mut self, id: Id, new: Interval) {
        let old = std::mem::replace(&mut self.ranges[id], new);
        self.has_shrunk[id] |= is_progress(old, new);
        self.has_decided |= old == Interval::UNDECIDED && new.is_point();
    }

    /// Returns whether a node that is still to be met has an argument that shrank.
    fn push_up(&mut self, problem: &Problem) -> Option<bool> {
        let mut is_unsettled = false;
        for (id, node) in problem.nodes.iter().enumerate() {
            if node.args.iter().any(|&arg| self.has_shrunk[arg]) {
                let range = node.range(&self.ranges, &[], Completion::Any);
                self.is_narrowed[id] &= range != self.ranges[id];
                is_unsettled |= self.is_narrowed[id];
                self.update(id, self.ranges[id].meet(range)?);
            }
        }
        self.has_shrunk.fill(false);
        Some(is_unsettled)
    }

    fn push_down(&mut self, problem: &Problem, id: Id) -> Option<()> {
        let (node, value) = (&problem.nodes[id], self.ranges[id]);
        let args = &node.args[..];
        match &node.kind {
            Kind::Variable(index) if problem.variables[*index].is_discrete => {
                self.require(id, value.integers()?)?;
            }
            Kind::Sum(weights, offset) => {
                self.tails.clear();
                let mut tail = Interval::ZERO;
                for (&arg, weight) in args.iter().zip(weights).rev() {
                    self.tails.push(tail);
                    tail = tail + weight.range * self.ranges[arg];
                }
                let mut rest = value - offset.range;
                for (&arg, weight) in args.iter().zip(weights) {
                    let tail = self.tails.pop()?;
                    self.require(arg, (rest - tail) / weight.range)?;
                    rest = rest - weight.range * self.ranges[arg];
                }
            }
            Kind::Unary(function) => {
                self.require(args[0], function.preimage(self.ranges[args[0]], value)?)?;
            }
            Kind::Binary(function) => {
                let [a, b] = function.preimage([0, 1].map(|at| self.ranges[args[at]]), value)?;
                self.require(args[0], a)?;
                self.require(args[1], b)?;
            }
            Kind::Ite => {
                for (branch, truth) in [(args[1], true), (args[2], false)] {
                    if self.ranges[branch].meet(value).is_none() {
                        self.require(args[0], Interval::truth(!truth))?;
                    }
                }
                match self.ranges[args[0]] {
                    Interval::TRUE => self.require(args[1], value)?,
                    Interval::FALSE => self.require(args[2], value)?,
                    _ => {}
                }
            }
            Kind::Compare(relation, bound) => {
                self.require(args[0], relation.solutions(bound.range, value == Interval::TRUE))?;
            }
            Kind::Not => self.require(args[0], Interval::TRUE - value)?,
            Kind::And if value == Interval::TRUE => {
                args.iter().try_for_each(|&arg| self.require(arg, Interval::TRUE))?;
            }
            Kind::And => {
                let mut open = args.iter().filter(|&&arg| self.ranges[arg] != Interval::TRUE);
                if let (&only, None) = (open.next()?, open.next()) {
                    self.require(only, Interval::FALSE)?;
                }
            }
            Kind::Constant(_) | Kind::Pi | Kind::Variable(_) | Kind::Exists(_) => {}
        }
        Some(())
    }
}
