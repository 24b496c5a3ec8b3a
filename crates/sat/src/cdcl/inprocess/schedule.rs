//! When each technique runs, and for how long.
//!
//! The search earns inprocessing its time: a round waits until the search has done work in proportion
//! to the size of the clauses, and then gets a share of that work. A short call never has one.

use quilt_theory::Statistics;

use super::eliminate::Attempts;
use super::occurrences::Occurrences;
use super::round::COUNTERS;
use super::{Cdcl, Inprocessing, Round, Technique};

/// The conflicts of a call before its first look at the schedule, and between later ones.
const FIRST_LOOK: u64 = 50;
const LOOK_INTERVAL: u64 = 10;
/// Small formulas count as if they had this many more words.
const LEAST_SIZE: u64 = 20_000;
/// Before the `n`th simplification the search does `n` times this many ticks for each word.
const SIMPLIFY_UNIT: u64 = 10;
/// The first one removes most of a large circuit, so after a long search it waits for only this many.
const FIRST_SIMPLIFY_UNIT: u64 = 2;
const LONG_SEARCH_TICKS: u64 = 2_000_000;
/// Before the `n`th probing and vivification it does `√n` times this many.
const PROBE_UNIT: u64 = 20;
/// Before the `n`th rephasing it has `n` times this many conflicts.
const REPHASE_UNIT: u64 = 1000;
/// The allowance of each technique in an eager round.
const EAGER_TICKS: u64 = 20_000;

/// When something was last done, and how often.
#[derive(Clone, Copy, Debug, Default)]
struct Timer {
    count: u64,
    ticks: u64,
    conflicts: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Schedule {
    next_look: u64,
    looks_in_call: u64,
    call_start: u64,
    simplified: Timer,
    probed: Timer,
    rephased: Timer,
    walked: Timer,
    pub(super) attempts: Attempts,
    /// The index of the literal at which probing goes on.
    pub(super) next_probe: usize,
    counts: [u64; COUNTERS.len()],
}

impl Schedule {
    pub(in crate::cdcl) fn forget_from(&mut self, var_count: usize) {
        self.attempts.forget_from(var_count);
    }
}

/// What a round does.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    inprocessing: Inprocessing,
    simplifies: bool,
    probes: bool,
    rephases: bool,
}

impl Plan {
    fn is_eager(self) -> bool {
        self.inprocessing != Inprocessing::Scheduled
    }

    /// Gives `technique` its allowance, and says whether it runs.
    fn starts(self, technique: Technique, round: &mut Round<'_>, ticks: u64) -> bool {
        round.allow(if self.is_eager() { ticks.max(EAGER_TICKS) } else { ticks });
        !matches!(self.inprocessing, Inprocessing::Only(only) if only != technique)
            && round.goes_on()
    }
}

impl Cdcl {
    pub(crate) fn start_call(&mut self) {
        let schedule = &mut self.schedule;
        (schedule.call_start, schedule.next_look) = (self.conflicts, self.conflicts);
        schedule.looks_in_call = 0;
    }

    /// Whether it is time to [plan a round](Self::plan_round).
    #[inline]
    pub(crate) fn is_round_near(&self) -> bool {
        self.conflicts >= self.schedule.next_look
    }

    /// What is due.
    pub(crate) fn plan_round(&mut self, inprocessing: Inprocessing) -> Option<Plan> {
        let schedule = &mut self.schedule;
        schedule.looks_in_call += 1;
        let mut plan = Plan { inprocessing, simplifies: true, probes: true, rephases: true };
        match inprocessing {
            Inprocessing::Off => {
                schedule.next_look = u64::MAX;
                return None;
            }
            Inprocessing::Scheduled if schedule.looks_in_call == 1 => {
                schedule.next_look = self.conflicts + FIRST_LOOK;
                return None;
            }
            Inprocessing::Scheduled => {
                schedule.next_look = self.conflicts + LOOK_INTERVAL;
                let Schedule { simplified, probed, rephased, .. } = *schedule;
                let has_earned = |timer: Timer, per_word: u64| {
                    self.ticks - timer.ticks >= per_word * (self.arena.size() + LEAST_SIZE)
                };
                let is_overdue = simplified.count == 0 && self.ticks >= LONG_SEARCH_TICKS;
                let unit = if is_overdue { FIRST_SIMPLIFY_UNIT } else { SIMPLIFY_UNIT };
                plan.simplifies = has_earned(simplified, unit * (simplified.count + 1));
                plan.probes = has_earned(probed, (PROBE_UNIT.pow(2) * (probed.count + 1)).isqrt());
                plan.rephases = self.is_plain
                    && self.conflicts - rephased.conflicts.max(schedule.call_start)
                        >= REPHASE_UNIT * (rephased.count + 1);
            }
            _ => schedule.next_look = self.conflicts + schedule.looks_in_call,
        }
        (plan.simplifies || plan.probes || plan.rephases).then_some(plan)
    }

    /// The level is 0.
    pub(crate) fn run_round(&mut self, plan: Plan, round: &mut Round<'_>) {
        // Only the search's own work earns time.
        let ticks = self.ticks;
        let is_first = self.schedule.simplified.count == 0;
        if plan.simplifies && self.settle() {
            let earned = self.schedule.simplified.lap(ticks, self.conflicts);
            self.simplify(plan, round, earned);
        }
        if plan.probes && self.settle() {
            let earned = self.schedule.probed.lap(ticks, self.conflicts);
            if plan.starts(Technique::Probing, round, earned / 50) {
                self.probe(round);
            }
            if plan.starts(Technique::Vivification, round, earned / 8) && self.settle() {
                self.vivify(round);
            }
        }
        if plan.rephases && self.settle() {
            self.rephase(plan, round, ticks);
        }
        let tries_luck = plan.is_eager() || plan.simplifies && is_first && self.is_plain;
        if tries_luck && plan.starts(Technique::LuckyPhases, round, ticks / 10) && self.settle() {
            self.try_luck(round);
        }
        if plan.is_eager() {
            self.switch_mode(true);
        }
        self.ticks = ticks;
        self.schedule.counts.iter_mut().zip(round.counts).for_each(|(sum, count)| *sum += count);
    }

    fn simplify(&mut self, plan: Plan, round: &mut Round<'_>, earned: u64) {
        let (size, is_frozen) = (self.arena.size(), round.frozen());
        let mut formula = Occurrences::new(self, round, is_frozen);
        if plan.starts(Technique::Congruence, formula.round, earned / 10 + 4 * size) {
            formula.merge_gates();
        }
        if plan.starts(Technique::Substitution, formula.round, size) {
            formula.substitute();
        }
        if plan.starts(Technique::Subsumption, formula.round, earned / 10 + 2 * size) {
            formula.subsume();
        }
        if plan.starts(Technique::Elimination, formula.round, earned / 2 + 30 * size) {
            formula.eliminate();
        }
        formula.finish();
    }

    /// Goes through a cycle of phases, which mostly returns to the best ones, and walks from there
    /// every other time.
    fn rephase(&mut self, plan: Plan, round: &mut Round<'_>, ticks: u64) {
        self.schedule.rephased.lap(ticks, self.conflicts);
        match self.schedule.rephased.count % 8 {
            4 => self.phases.saved.fill(true),
            0 => self.phases.saved.fill(false),
            _ => self.phases.return_to_best(),
        }
        let earned = (ticks - self.schedule.walked.ticks) / 10;
        let is_due = self.schedule.rephased.count % 2 == 1 && earned >= 2 * self.arena.size();
        if (is_due || plan.is_eager()) && plan.starts(Technique::LocalSearch, round, earned) {
            self.schedule.walked.lap(ticks, self.conflicts);
            self.walk(round, self.schedule.walked.count);
        }
        self.phases.forget_target();
    }

    /// Adds the counters that are not 0.
    pub(crate) fn inprocessing_statistics(&self, statistics: &mut Statistics) {
        let counters = COUNTERS.into_iter().zip(self.schedule.counts);
        for (name, count) in counters.chain([("restored", self.eliminated.restored)]) {
            if count > 0 {
                statistics.add(name, count);
            }
        }
    }
}

impl Timer {
    /// Starts anew, and gives the ticks since the last time.
    fn lap(&mut self, ticks: u64, conflicts: u64) -> u64 {
        ticks - std::mem::replace(self, Timer { count: self.count + 1, ticks, conflicts }).ticks
    }
}
