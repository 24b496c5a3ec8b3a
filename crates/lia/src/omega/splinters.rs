//! Case splits into equations.
//!
//! A solution outside the dark shadow lies close to a bound: with `m` the largest coefficient on
//! the other side, `b·x = β + i` for some lower bound `β <= b·x` and `0 <= i <= (m·b - m - b) / m`.
//! The same goes for the upper bounds. These equations are the splinters. Their number grows with
//! the coefficients, so a narrow band, whose values are a complete split too, can be far cheaper.

use std::collections::BTreeSet;

use quilt_lra::{Relation, Variable};
use quilt_num::Integer;

use super::candidates::Candidate;
use super::derivations::Cause;
use super::engine::Engine;
use super::event::Event;
use super::form::{Form, Monomials};
use super::problem::{Problem, Row};
use super::shadow::sides;

/// A split that costs no more than this is not worth avoiding.
pub(super) const FEW_CASES: u64 = 16;

/// A band with both limits.
pub(super) struct Interval {
    /// The lower bound is `lower <= 0`.
    lower: Form,
    pub width: Integer,
    pub causes: BTreeSet<Cause>,
}

impl Interval {
    pub(super) fn narrowest(
        problem: &Problem,
        is_wanted: impl Fn(&Monomials) -> bool,
    ) -> Option<Interval> {
        let (width, direction, band) = (problem.bands.iter())
            .filter_map(|(direction, band)| Some((band.width()?, direction, band)))
            .filter(|(_, direction, _)| is_wanted(direction))
            .min_by(|a, b| a.0.cmp(&b.0))?;
        let causes = band.lower.iter().chain(&band.upper).map(|limit| limit.cause).collect();
        Some(Interval { lower: band.bounds(direction).next()?.form, width, causes })
    }

    /// Whether trying each value promises less work than the dark shadow and splinters of `rival`,
    /// of which many are usually skipped.
    pub(super) fn beats(&self, rival: &Candidate) -> bool {
        let values = &self.width + Integer::ONE;
        rival.cost() > FEW_CASES && &values + &values <= rival.cost().into()
    }
}

/// Equations to be tried: for each form and count, `form + i = 0` with `0 <= i < count`.
pub(super) struct Cases {
    runs: Vec<(Form, Integer)>,
    are_splinters: bool,
}

impl Cases {
    /// The splinters of the bounds among `rows`, from the side that has fewer.
    pub(super) fn splinters(rows: &[Row], variable: Variable) -> Cases {
        let size = |row: &&Row| row.form.coefficient(variable).abs();
        let runs = |near: &[&Row], far: &[&Row]| -> Vec<(Form, Integer)> {
            let largest = far.iter().map(size).max().unwrap_or(Integer::ONE);
            let run = |row: &&Row| (row.form.clone(), size(row) - size(row).div_ceil(&largest));
            near.iter().rev().map(run).filter(|(_, count)| count.is_positive()).collect()
        };
        let [lowers, uppers] = sides(rows, variable);
        let total =
            |runs: &Vec<(Form, Integer)>| runs.iter().map(|run| run.1.clone()).sum::<Integer>();
        let runs = std::cmp::min_by_key(runs(&lowers, &uppers), runs(&uppers, &lowers), total);
        Cases { runs, are_splinters: true }
    }
}

impl Engine<'_> {
    pub(super) fn enumerate(&mut self, interval: &Interval) -> Cases {
        let Interval { lower, width, .. } = interval;
        self.trace(|e| {
            let bounds = [lower.clone(), lower.clone().plus(width).negated()];
            Event::Enumerate { bounds: bounds.map(|form| e.show_form(&form, Relation::Le)).into() }
        });
        Cases { runs: vec![(lower.clone(), width + Integer::ONE)], are_splinters: false }
    }

    /// Takes the next of `cases`, as a row that rests on `assumption`.
    pub(super) fn next_case(&mut self, cases: &mut Cases, assumption: Cause) -> Option<Row> {
        let (form, count) = cases.runs.pop()?;
        if !count.is_one() {
            cases.runs.push((form.clone().plus(&Integer::ONE), count - Integer::ONE));
        }
        let row = Row::new(form, Relation::Eq, assumption);
        self.trace(|e| match cases.are_splinters {
            true => Event::Splinter { equation: e.show(&row) },
            false => Event::Case { constraint: e.show(&row) },
        });
        Some(row)
    }
}
