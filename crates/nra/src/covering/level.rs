//! What is known of one variable over the present base, and the choice of its sample.

use quilt_num::Rational;
use quilt_num::internals::Meter;

use super::interval::{Bound, Interval};
use crate::basis::Basis;
use crate::line::Line;
use crate::real::Real;
use crate::work::Metered;

#[derive(Debug, Default)]
pub(super) struct Level {
    /// The conditions whose highest variable this is, the cheapest to explain first.
    pub conditions: Vec<usize>,
    pub line: Line,
    pub intervals: Vec<Interval>,
    /// The equation to whose roots the sample is confined.
    pub equation: Option<usize>,
    /// When its sample was chosen, or last looked for.
    pub time: u64,
    /// The root that the sample is, if all around that is excluded.
    pub section: Option<Bound>,
    /// Whether the sample is a section over pinned coordinates, and so the same throughout its cell.
    pub is_pinned: bool,
}

/// Which sample is wanted.
#[derive(Clone, Copy)]
pub(super) enum Wish<'a> {
    Simple,
    /// This one, or else a simple one.
    Exactly(&'a Rational),
    /// This one, or else one from the nearest gap.
    Near(&'a Rational),
}

/// A run of cells that no interval covers.
struct Gap {
    span: (usize, usize),
    /// The upper bound of the interval before it.
    after: Option<Bound>,
}

impl Level {
    /// Drops what depends on more than the first `kept` coordinates of the base.
    pub(super) fn forget(&mut self, kept: usize) {
        self.intervals.retain(|interval| interval.reach <= kept);
        self.line.forget(kept);
    }

    /// The spans of the intervals with their indices, from the left.
    fn spans(&self) -> Vec<((usize, usize), usize)> {
        let mut spans: Vec<_> =
            self.intervals.iter().map(|it| it.span(&self.line)).zip(0..).collect();
        spans.sort_unstable();
        spans
    }

    fn gaps(&self) -> Vec<Gap> {
        let (mut gaps, mut next, mut after) = (Vec::new(), 0, None);
        for ((first, last), at) in self.spans() {
            if first > next {
                gaps.push(Gap { span: (next, first - 1), after });
            }
            if last >= next {
                (next, after) = (last + 1, self.intervals[at].upper);
            }
        }
        let end = self.line.last_cell();
        gaps.extend((next <= end).then_some(Gap { span: (next, end), after }));
        gaps
    }

    /// A number outside the intervals. With it comes its bound, if it is an isolated point.
    pub(super) fn sample(
        &mut self,
        wish: Wish,
        base: &mut [Real],
        meter: &mut dyn Meter,
    ) -> Metered<Option<(Real, Option<Bound>)>> {
        meter.spend(20 + 5 * self.intervals.len() as u64)?;
        let mut candidates = Vec::new();
        let hint = if let Wish::Exactly(it) | Wish::Near(it) = wish { Some(it) } else { None };
        let hinted = match hint {
            Some(hint) => Some(self.line.locate(&mut Real::Rational(hint.clone()), base, meter)?),
            None => None,
        };
        for Gap { span: (first, last), after } in self.gaps() {
            let section = after.filter(|_| first == last && first % 2 == 1).map(Bound::closed);
            if hinted.is_some_and(|cell| (first..=last).contains(&cell)) {
                return Ok(hint.map(|hint| (Real::Rational(hint.clone()), section)));
            }
            if section.is_some() {
                candidates.push((self.line.value(first).clone(), section));
                continue;
            }
            candidates
                .push((Real::Rational(self.line.simplest((first, last), base, meter)?), None));
            let ends = [first, last].into_iter().filter(|end| end % 2 == 1);
            let ends = ends.filter_map(|end| self.line.value(end).as_rational());
            let integers = ends.filter(|end| end.is_integer());
            candidates.extend(integers.map(|end| (Real::Rational(end.clone()), None)));
        }
        if let Wish::Near(guess) = wish {
            let mut distances = Vec::new();
            for (candidate, _) in &mut candidates {
                distances.push((candidate.approximation(base, meter)? - guess).abs());
            }
            return Ok(candidates
                .into_iter()
                .zip(distances)
                .min_by(|a, b| a.1.cmp(&b.1))
                .map(|it| it.0));
        }
        let size = |value: &Rational| value.numerator().bits() + 2 * value.denominator().bits();
        Ok(candidates.into_iter().min_by_key(|(it, _)| (it.degree(), it.as_rational().map(size))))
    }

    /// The fewest intervals that cover the line, from the left. One that is needed for a single root
    /// shrinks to it, since a section has the smaller projection.
    pub(super) fn covering(&self, basis: &Basis) -> Vec<Interval> {
        let (mut chosen, mut next) = (Vec::new(), 0);
        let mut spans = self.spans().into_iter().peekable();
        let weight = |at: usize| -> usize {
            let cause = &self.intervals[at].cause;
            cause.conditions.len() + cause.factors.iter().map(|&it| basis[it].weight).sum::<usize>()
        };
        while next <= self.line.last_cell() {
            let reaching = std::iter::from_fn(|| spans.next_if(|((first, _), _)| *first <= next));
            let best = reaching.max_by_key(|&((_, last), at)| (last, !weight(at)));
            let ((_, last), at) = best.expect("the line is covered");
            chosen.push(self.intervals[at].clone());
            next = last + 1;
        }
        for at in 2..chosen.len() {
            let [before, middle, after] = &mut chosen[at - 2..=at] else { unreachable!() };
            if let (Some(upper), Some(lower)) = (before.upper, after.lower)
                && upper.mark == lower.mark
                && middle.section().is_none()
                && middle.is_invariant_at(upper.mark)
            {
                (middle.lower, middle.upper) = (Some(upper.closed()), Some(upper.closed()));
            }
        }
        chosen
    }
}
