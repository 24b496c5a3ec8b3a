//! When a run gives up, and which quantifier it blames.

use quilt_theory::{Reason, Statistics};

use super::run::{FIRST_ALLOWANCE, FIRST_HORIZON, Run};
use crate::Env;
use crate::axiom::name_of;
use crate::event::Event;

/// Outside the decidable fragments, a run gives up at these.
const LAST_HORIZON: u32 = 400;
const MOST_INSTANCES: usize = 500_000;
const MOST_CHECKS: usize = 2_000;
const LARGEST_UNIVERSE: usize = 32;

impl Run<'_> {
    pub(super) fn check_limits(&self, env: &mut Env<'_>) -> Result<(), Reason> {
        let is_deep = self.horizon > LAST_HORIZON || self.bounds.largest() > LARGEST_UNIVERSE;
        let is_large = self.instances.len() > MOST_INSTANCES || self.checks > MOST_CHECKS;
        // While each `exists` has one witness, there are only finitely many instances.
        let is_herbrand =
            self.survey.is_relational && self.ground.witness_count() <= self.survey.quantifiers;
        let is_decidable = self.survey.is_monadic || is_herbrand && !self.is_bounded;
        if is_decidable || !(is_deep || is_large || self.bounds.is_spent()) {
            return Ok(());
        }
        let culprit = self.culprit(env).map(|it| format!(", most of all of {}", it.0));
        Err(Reason::Incomplete(format!("the instances do not end{}", culprit.unwrap_or_default())))
    }

    /// The quantifier whose instances have the greatest sum of generations, with their number.
    fn culprit(&self, env: &Env<'_>) -> Option<(String, u64)> {
        let weight = |id: &usize| -> u64 {
            self.records[*id]
                .instances
                .values()
                .map(|&it| u64::from(self.instances[it].generation))
                .sum()
        };
        let id = (0..self.axioms.len()).rev().max_by_key(weight).filter(|id| weight(id) > 0)?;
        Some((name_of(env.terms, self.axioms[id].origin), self.records[id].instances.len() as u64))
    }

    pub(super) fn report_loop(&self, env: &mut Env<'_>, statistics: &mut Statistics) {
        let is_looping = self.horizon > FIRST_HORIZON || self.instances.len() >= FIRST_ALLOWANCE;
        if let Some((quantifier, count)) = self.culprit(env).filter(|_| is_looping) {
            statistics.add(&format!("looping-quantifier {quantifier}"), count);
            env.emit(|_| Event::Loop { quantifier });
        }
    }
}
