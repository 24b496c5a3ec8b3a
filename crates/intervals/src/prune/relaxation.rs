//! The affine forms of the comparisons that must hold, as a linear program. It refutes a box where each
//! comparison holds somewhere, but not all at one point.
//!
//! The simplex runs in floats and only proposes multipliers. Interval arithmetic checks them.

use crate::interval::Interval;
use crate::interval::rounding::{add_down, add_up};

/// The tableau is dense.
const MOST_ROWS: usize = 96;
const LEAST_PIVOT: f64 = 1e-9;

#[derive(Debug, Default)]
pub(super) struct Relaxation {
    /// The ranges of the unknowns: first the columns, then the sums of the rows.
    pub ranges: Vec<Interval>,
    columns: usize,
    rows: Vec<f64>,
    /// Each basic unknown in terms of the others.
    tableau: Vec<f64>,
}

fn times(factor: f64, range: Interval) -> Interval {
    Interval::at(factor) * range
}

impl Relaxation {
    pub(super) fn restart(&mut self, columns: impl Iterator<Item = Interval>) {
        self.ranges.clear();
        self.ranges.extend(columns);
        self.columns = self.ranges.len();
        self.rows.clear();
    }

    /// Requires `row` times the columns to lie in `target`, and narrows each column by that alone.
    pub(super) fn add(&mut self, row: &[f64], target: Interval) -> Option<()> {
        let terms = row.iter().zip(&self.ranges).map(|(&factor, &range)| times(factor, range));
        let sum = terms.fold(Interval::ZERO, |sum, term| sum + term);
        sum.meet(target)?;
        if sum.is_within(target) || !sum.is_bounded() {
            return Some(());
        }
        for (&factor, range) in row.iter().zip(&mut self.ranges).filter(|it| *it.0 != 0.0) {
            // Each end of the sum has the same end of this term in it, which can be taken out again.
            let term = times(factor, *range);
            let others = Interval::of(add_down(sum.lo, -term.lo), add_up(sum.hi, -term.hi));
            *range = range.meet((target - others) / Interval::at(factor))?;
        }
        if self.ranges.len() - self.columns < MOST_ROWS {
            self.rows.extend(row);
            self.ranges.push(target);
        }
        Some(())
    }

    /// The cells of the tableau.
    pub(super) fn size(&self) -> usize {
        self.rows.len()
    }

    /// Whether the rows are proved to have no common solution.
    pub(super) fn is_infeasible(&mut self) -> bool {
        self.ranges.len() > self.columns + 1
            && self.multipliers().is_some_and(|multipliers| self.is_refuted_by(&multipliers))
    }

    fn is_refuted_by(&self, multipliers: &[f64]) -> bool {
        let (columns, targets) = self.ranges.split_at(self.columns);
        let (mut factors, mut total) = (vec![Interval::ZERO; columns.len()], Interval::ZERO);
        for ((row, &target), &by) in self.rows.chunks(columns.len()).zip(targets).zip(multipliers) {
            total = total + times(by, target);
            for (factor, &entry) in factors.iter_mut().zip(row).filter(|_| by != 0.0) {
                *factor = *factor + times(by, Interval::at(entry));
            }
        }
        let terms = factors.iter().zip(columns).map(|(&factor, &range)| factor * range);
        terms.fold(Interval::ZERO, |sum, term| sum + term).meet(total).is_none()
    }

    /// The general simplex: the basic unknown that is farthest out of range is moved to its bound.
    fn multipliers(&mut self) -> Option<Vec<f64>> {
        let (n, count) = (self.columns, self.ranges.len());
        let (mut free, mut basic) = (Vec::from_iter(0..n), Vec::from_iter(n..count));
        let mut point: Vec<_> = self.ranges[..n].iter().map(|range| range.middle()).collect();
        self.tableau.clone_from(&self.rows);
        for _ in 0..2 * count {
            let excess = |(at, row): (usize, &[f64])| {
                let value: f64 = row.iter().zip(&point).map(|(a, b)| a * b).sum();
                let norm: f64 = row.iter().map(|entry| entry.abs()).sum();
                let goal = self.ranges[basic[at]].clamp(value);
                ((goal - value) / (norm + f64::MIN_POSITIVE), goal, at)
            };
            let excesses = self.tableau.chunks(n).enumerate().map(excess);
            let (gap, goal, at) = excesses.max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))?;
            let row = self.tableau[at * n..][..n].to_vec();
            if gap.abs() < 1e-12 || !row.iter().all(|entry| entry.is_finite()) {
                return None;
            }
            let least = LEAST_PIVOT * row.iter().fold(0.0, |most, entry| entry.abs().max(most));
            let can_help = |&j: &usize| {
                let range = self.ranges[free[j]];
                let has_room =
                    if row[j] * gap > 0.0 { point[j] < range.hi } else { point[j] > range.lo };
                has_room && row[j].abs() > least
            };
            let best =
                (0..n).filter(can_help).max_by(|&i, &j| row[i].abs().total_cmp(&row[j].abs()));
            let Some(j) = best else {
                let mut multipliers = vec![0.0; count];
                multipliers[basic[at]] = 1.0;
                let entries = free.iter().zip(row).filter(|it| it.1.abs() > least);
                entries.for_each(|(&unknown, entry)| multipliers[unknown] = -entry);
                return Some(multipliers.split_off(n));
            };
            self.pivot(at, j, row);
            std::mem::swap(&mut free[j], &mut basic[at]);
            point[j] = goal;
        }
        None
    }

    fn pivot(&mut self, at: usize, column: usize, mut row: Vec<f64>) {
        let pivot = std::mem::replace(&mut row[column], -1.0);
        row.iter_mut().for_each(|entry| *entry /= -pivot);
        for other in self.tableau.chunks_mut(self.columns) {
            let factor = std::mem::take(&mut other[column]);
            other.iter_mut().zip(&row).for_each(|(entry, each)| *entry += factor * each);
        }
        self.tableau[at * self.columns..][..self.columns].copy_from_slice(&row);
    }
}
