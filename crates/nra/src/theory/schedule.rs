//! When the costly steps of a final check get their turn, and for how long.

use quilt_theory::{Context, Reason, Statistics};

use super::atoms::Fact;
use super::complete::{self, Finding, Means};
use super::point::Point;
use super::{propagation, repair};

/// The steps that the coverings get at first.
const FIRST_EFFORT: u64 = 1 << 13;
/// How much effort of the coverings takes as long as a step of the simplex.
const EFFORT_PER_STEP: u64 = 16;
/// After a repair fails, the next waits this many times as long as it took.
const REST_PER_REPAIR: u64 = 4;
/// With integers nothing bounds the rounds, so this many without a model end the check.
const MOST_INTEGER_ROUNDS: u64 = 1 << 12;

/// Shares the time between lemmas and coverings, whose effort doubles whenever it falls short.
#[derive(Debug, Default)]
pub(super) struct Schedule {
    doublings: u32,
    /// The steps of the budget between which the coverings rest.
    rest: std::ops::Range<u64>,
    repairs_rest: std::ops::Range<u64>,
    pub integer_rounds: u64,
}

#[derive(Debug, Default)]
pub(super) struct Counts {
    pub rounds: u64,
    pub lemmas: u64,
    empty_intervals: u64,
    repairs: u64,
    pub coverings: u64,
    covered: u64,
}

impl Counts {
    pub(super) fn report(&self, statistics: &mut Statistics) {
        statistics.add("nonlinear-rounds", self.rounds);
        statistics.add("nonlinear-lemmas", self.lemmas);
        statistics.add("nonlinear-empty-intervals", self.empty_intervals);
        statistics.add("nonlinear-repairs", self.repairs);
        statistics.add("nonlinear-coverings", self.coverings);
        statistics.add("nonlinear-covered", self.covered);
    }
}

impl Schedule {
    pub(super) fn count_integer_round(&mut self) -> Result<(), Reason> {
        self.integer_rounds += 1;
        if self.integer_rounds <= MOST_INTEGER_ROUNDS {
            return Ok(());
        }
        self.integer_rounds = 0;
        Err(Reason::Incomplete("products of integers, for which no method is complete".into()))
    }

    /// Intervals, a linear repair, and the coverings if it is their turn.
    pub(super) fn try_briefly(
        &mut self,
        cx: &mut Context,
        facts: &[Fact<'_>],
        point: &Point,
        counts: &mut Counts,
    ) -> Result<Option<Finding>, Reason> {
        if let Some(literals) = propagation::refute(cx, facts)? {
            counts.empty_intervals += 1;
            return Ok(Some(Finding::Conflict(literals)));
        }
        let start = cx.monitor.budget.steps();
        if !self.repairs_rest.contains(&start) {
            if let Some(values) = repair::repair(cx, facts, point, counts.rounds)? {
                counts.repairs += 1;
                return Ok(Some(Finding::Values(values)));
            }
            let now = cx.monitor.budget.steps();
            self.repairs_rest = now..now + REST_PER_REPAIR * (now - start);
        }
        if self.rest.contains(&cx.monitor.budget.steps()) {
            return Ok(None);
        }
        counts.coverings += 1;
        let effort = FIRST_EFFORT << self.doublings.min(40);
        let finding = complete::decide(cx, facts, point, Means::Coverings { effort })?;
        counts.covered += u64::from(matches!(finding, Some(Finding::Conflict(_))));
        let (now, pause) = (cx.monitor.budget.steps(), effort / EFFORT_PER_STEP);
        match finding {
            None => (self.rest, self.doublings) = (now..now + pause, self.doublings + 1),
            // Branches alone may never end, where lemmas would.
            Some(Finding::Branch(_)) => self.rest = now..now + pause,
            Some(_) => {}
        }
        Ok(finding)
    }
}
