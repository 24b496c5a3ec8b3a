//! Deleting learned clauses by glue (Audemard and Simon), and collecting the garbage.

use std::cmp::Reverse;

use quilt_theory::Lit;

use super::arena::ClauseRef;
use super::{Antecedent, Cdcl};

/// A clause that spans this few levels is kept for good.
const CORE_GLUE: u32 = 2;
/// A clause that spans this few levels survives one more reduction without being used.
const MIDDLE_GLUE: u32 = 6;

/// The `n`th reduction comes `√n` times this many conflicts after the one before.
const INTERVAL_UNIT: f64 = 1000.0;

#[derive(Debug, Default)]
pub(super) struct ReduceSchedule {
    count: u64,
    last: u64,
    facts_seen: usize,
}

impl Cdcl {
    /// Records the glue of a redundant clause that was just useful.
    #[inline]
    pub(super) fn rate(&mut self, clause: ClauseRef, glue: u32) {
        self.arena.rate(clause, glue, if glue <= MIDDLE_GLUE { 2 } else { 1 });
    }

    /// Notes that `clause`, whose literals are all assigned, took part in a conflict.
    #[inline]
    pub(super) fn note_use(&mut self, clause: ClauseRef) {
        if let Some(glue) = self.arena.glue(clause).filter(|&glue| glue > CORE_GLUE) {
            let levels = self.arena.literals(clause).iter().map(|&lit| self.trail.level_of(lit));
            let present = self.analysis.count_levels(self.trail.level(), levels);
            self.rate(clause, glue.min(present));
        }
    }

    pub(crate) fn is_reduction_due(&self) -> bool {
        let interval = INTERVAL_UNIT * ((self.reductions.count + 1) as f64).sqrt();
        self.conflicts >= self.reductions.last + interval as u64 || self.arena.is_mostly_garbage()
    }

    /// Deletes satisfied clauses, and most of the redundant ones that have not been used of late.
    pub(crate) fn reduce(&mut self) {
        let has_new_facts = self.trail.fact_count() != self.reductions.facts_seen;
        self.reductions.facts_seen = self.trail.fact_count();
        self.reductions.count += 1;
        self.reductions.last = self.conflicts;
        let (mut candidates, mut start) = (Vec::new(), ClauseRef(0));
        while let Some(clause) = self.arena.next_live(&mut start) {
            if self.is_reason(clause) {
                continue;
            }
            let literals = self.arena.literals(clause);
            if has_new_facts && literals.iter().any(|&lit| self.trail.is_fact(lit)) {
                self.arena.discard(clause);
            } else if let Some(glue) = self.arena.glue(clause).filter(|&glue| glue > CORE_GLUE) {
                match self.arena.grace(clause) {
                    0 => candidates.push((Reverse((glue, literals.len())), clause)),
                    grace => self.arena.rate(clause, glue, grace - 1),
                }
            }
        }
        candidates.sort_by_key(|candidate| candidate.0);
        candidates.truncate(candidates.len() * 3 / 4);
        candidates.into_iter().for_each(|(_, clause)| self.arena.discard(clause));
        self.collect_garbage();
    }

    fn is_reason(&self, clause: ClauseRef) -> bool {
        self.arena.literals(clause)[..2].iter().any(|&lit| {
            self.trail.is_true(lit)
                && self.trail.antecedent(lit.var()) == clause.into()
                && self.trail.level_of(lit) > 0
        })
    }

    pub(super) fn collect_garbage(&mut self) {
        // Scopes are in order, so one sweep finds the first live clause of each.
        let mut sweep = ClauseRef(0);
        let mut first_live = |start: &ClauseRef| {
            sweep.0 = sweep.0.max(start.0);
            let found = self.arena.next_live(&mut sweep);
            sweep = found.unwrap_or(sweep);
            found
        };
        let firsts: Vec<_> = self.scope_starts.iter().map(&mut first_live).collect();
        let is_needed = |lit: Lit| !self.trail.is_fact(!lit);
        let moved = self.arena.compact(&is_needed);
        for (start, first) in self.scope_starts.iter_mut().zip(firsts) {
            *start = first.and_then(&moved).unwrap_or(self.arena.end());
        }
        for list in &mut self.watches {
            list.retain_mut(|watch| {
                moved(watch.clause()).map(|clause| watch.move_to(clause, is_needed)).is_some()
            });
            // Binary clauses give shorter reasons, and cost no cache miss.
            list.sort_by_key(|watch| !watch.is_binary());
            if list.capacity() > 4 * list.len() + 8 {
                list.shrink_to(2 * list.len());
            }
        }
        for position in 0..self.trail.literals().len() {
            let var = self.trail.literals()[position].var();
            if let Some(clause) = self.trail.antecedent(var).clause() {
                // Above level 0, the only reasons that go are cached explanations.
                let gone = if position < self.trail.fact_count() {
                    Antecedent::NONE
                } else {
                    Antecedent::THEORY
                };
                self.trail.set_antecedent(var, moved(clause).map_or(gone, Antecedent::from));
            }
        }
    }
}
