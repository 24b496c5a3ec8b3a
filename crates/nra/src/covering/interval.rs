//! Intervals of one variable that hold no solution, with the reasons.

use crate::basis::Factor;
use crate::line::{Line, Mark};

/// Why a sample has no extension to a solution. The same goes for every connected set around it on
/// which the polynomials are invariant.
#[derive(Clone, Debug)]
pub(super) struct Cause {
    pub factors: Vec<Factor>,
    /// The indices of the conditions that it rests on.
    pub conditions: Vec<usize>,
    /// Whether the factors are projections, which need invariant Lazard valuations. Those of a
    /// violated condition need only invariant signs.
    pub is_projected: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Bound {
    pub mark: Mark,
    /// The polynomial that it is a root of.
    pub factor: Factor,
    pub is_closed: bool,
}

impl Bound {
    pub(super) fn closed(self) -> Bound {
        Bound { is_closed: true, ..self }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Interval {
    pub lower: Option<Bound>,
    pub upper: Option<Bound>,
    pub cause: Cause,
    /// The projected factors of this level that are zero on it.
    pub vanishing: Vec<Factor>,
    /// How many coordinates of the base it depends on.
    pub reach: usize,
}

impl Interval {
    /// Its first and its last cell.
    pub(super) fn span(&self, line: &Line) -> (usize, usize) {
        let first = |bound: Bound| line.cell(bound.mark) + usize::from(!bound.is_closed);
        let last = |bound: Bound| line.cell(bound.mark) - usize::from(!bound.is_closed);
        (self.lower.map_or(0, first), self.upper.map_or(line.last_cell(), last))
    }

    /// The bound, if this is one point.
    pub(super) fn section(&self) -> Option<Bound> {
        self.lower.filter(|lower| self.upper.is_some_and(|upper| upper.mark == lower.mark))
    }

    /// Whether the cause holds at `mark` itself, which is within the span, and not only as a limit.
    pub(super) fn is_invariant_at(&self, mark: Mark) -> bool {
        let is_end = [self.lower, self.upper].iter().flatten().any(|bound| bound.mark == mark);
        !(self.cause.is_projected && is_end)
    }
}
