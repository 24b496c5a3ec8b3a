//! Counts what happened in one logic.

use super::oracle::Opinion;
use crate::answer::Answer;
use crate::table;
use crate::variant::Variant;

/// How a variant did on one script.
#[derive(Clone, Copy)]
pub(super) enum Conduct {
    Decided,
    GaveUp,
    TimedOut,
    Failed,
}

#[derive(Default)]
pub(super) struct Tally {
    pub(super) scripts: usize,
    pub(super) disputed: usize,
    cores: usize,
    /// The oracle's answers, by [`Answer`].
    checks: [usize; 3],
    /// For each variant, its scripts by [`Conduct`].
    runs: Vec<[usize; 4]>,
}

impl Tally {
    pub(super) fn new(variants: usize) -> Self {
        Self { runs: vec![[0; 4]; variants], ..Self::default() }
    }

    pub(super) fn note_script(&mut self, opinion: &Opinion, cores: usize) {
        self.scripts += 1;
        self.disputed += usize::from(opinion.disputed);
        self.cores += cores;
        opinion.answers.iter().for_each(|&answer| self.checks[answer as usize] += 1);
    }

    pub(super) fn note_run(&mut self, variant: usize, conduct: Conduct) {
        self.runs[variant][conduct as usize] += 1;
    }

    pub(super) fn absorb(&mut self, other: &Self) {
        self.scripts += other.scripts;
        self.disputed += other.disputed;
        self.cores += other.cores;
        let counts = self.checks.iter_mut().chain(self.runs.iter_mut().flatten());
        let more = other.checks.iter().chain(other.runs.iter().flatten());
        counts.zip(more).for_each(|(count, more)| *count += more);
    }

    pub(super) fn has_verdicts(&self) -> bool {
        self.checks[Answer::Sat as usize] + self.checks[Answer::Unsat as usize] > 0
    }

    pub(super) fn report(&self, logic: &str, variants: &[Variant]) -> String {
        let mut rows =
            vec![[logic, "decided", "unknown", "timeout", "failed"].map(Into::into).into()];
        for (variant, counts) in variants.iter().zip(&self.runs) {
            let label = format!("  {}", variant.name);
            rows.push([label].into_iter().chain(counts.map(|count| count.to_string())).collect());
        }
        let [sat, unsat, open] = self.checks;
        format!(
            "{}{} scripts; checks: {sat} sat, {unsat} unsat, {open} without a verdict; {} cores confirmed\n",
            table::render(&rows),
            self.scripts,
            self.cores
        )
    }
}
