//! Which atoms have a truth value, and which of those still await their edges.

use quilt_theory::{Lit, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Open,
    /// It was asserted first.
    Asserted,
    /// It was propagated with this value, so asserting that adds nothing.
    Implied(bool),
}

#[derive(Debug, Default)]
pub(super) struct Assignment {
    /// By variable.
    status: Vec<Status>,
    /// The variables that are no longer open.
    trail: Vec<Var>,
    /// The asserted literals that were not known to be implied.
    pub asserted: Vec<Lit>,
    /// The lengths of `trail` and `asserted` at each open scope and level.
    marks: Vec<(usize, usize)>,
}

impl Assignment {
    pub(super) fn declare(&mut self, var: Var) {
        if self.status.len() <= var.index() {
            self.status.resize(var.index() + 1, Status::Open);
        }
    }

    #[inline]
    pub(super) fn assert(&mut self, lit: Lit) {
        if self.status[lit.var().index()] != Status::Implied(lit.is_positive()) {
            self.close(lit.var(), Status::Asserted);
            self.asserted.push(lit);
        }
    }

    /// Notes that `lit` is implied, and says whether that is news.
    #[inline]
    pub(super) fn imply(&mut self, lit: Lit) -> bool {
        self.close(lit.var(), Status::Implied(lit.is_positive()))
    }

    #[inline]
    fn close(&mut self, var: Var, status: Status) -> bool {
        let is_open = self.status[var.index()] == Status::Open;
        if is_open {
            self.status[var.index()] = status;
            self.trail.push(var);
        }
        is_open
    }

    /// How many literals were asserted before the scope or level at `depth` opened, or all of them.
    pub(super) fn asserted_below(&self, depth: usize) -> usize {
        self.marks.get(depth).map_or(self.asserted.len(), |mark| mark.1)
    }

    /// Where the literals of the latest level start.
    pub(super) fn level_start(&self) -> usize {
        self.marks.last().map_or(0, |mark| mark.1)
    }

    pub(super) fn push(&mut self) {
        self.marks.push((self.trail.len(), self.asserted.len()));
    }

    pub(super) fn pop(&mut self, levels: usize) {
        if let Some((trail, asserted)) = self.marks.drain(self.marks.len() - levels..).next() {
            self.trail.drain(trail..).for_each(|var| self.status[var.index()] = Status::Open);
            self.asserted.truncate(asserted);
        }
    }
}
