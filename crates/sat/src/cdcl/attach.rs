//! Adding a clause at any point of the search.

use quilt_theory::{Lit, Retention};

use super::arena::ClauseRef;
use super::propagate::Watch;
use super::{Antecedent, Cdcl};

impl Cdcl {
    /// Adds a clause, and backtracks if it is false or a unit. `clause` is left in any order.
    pub(crate) fn add_clause(&mut self, clause: &mut Vec<Lit>, retention: Retention) {
        self.proof.give(clause);
        self.restore(clause);
        self.insert_clause(clause, retention);
    }

    /// Adds a clause that another search has learned, unless it would bring back a variable.
    pub(crate) fn import(&mut self, clause: &mut Vec<Lit>) -> bool {
        let is_active = clause.iter().all(|lit| !self.eliminated.contains(lit.var()));
        if is_active {
            self.insert_clause(clause, Retention::Redundant);
        }
        is_active
    }

    /// Sorts a clause and drops its false and repeated literals. Says whether it can still be false.
    pub(super) fn normalize(&self, clause: &mut Vec<Lit>) -> bool {
        clause.retain(|&lit| !self.trail.is_fact(!lit));
        clause.sort_unstable();
        clause.dedup();
        let is_tautology = clause.windows(2).any(|pair| pair[0] == !pair[1]);
        !is_tautology && !clause.iter().any(|&lit| self.trail.is_fact(lit))
    }

    /// Adds a clause of active variables that the proof has.
    pub(super) fn insert_clause(&mut self, clause: &mut Vec<Lit>, retention: Retention) {
        let length = clause.len();
        if !self.normalize(clause) {
            return;
        } else if clause.len() < length {
            self.proof.derive(clause);
        }
        match clause[..] {
            [] => self.refute(),
            [unit] => {
                self.backtrack(0);
                self.trail.assign(unit, Antecedent::NONE);
            }
            _ => {
                let glue = (retention == Retention::Redundant).then_some(clause.len() as u32 - 1);
                self.choose_watches(clause);
                let stored = self.attach(clause, glue);
                self.restore_watches(clause[0], clause[1], stored);
            }
        }
    }

    /// Moves to the front the two literals that backtracking would free first.
    pub(super) fn choose_watches(&self, clause: &mut [Lit]) {
        if self.trail.level() == 0 {
            return;
        }
        let rank = |lit| if self.trail.is_false(lit) { self.trail.level_of(lit) } else { u32::MAX };
        for front in 0..2 {
            let best = (front..clause.len()).rev().max_by_key(|&at| rank(clause[at]));
            clause.swap(front, best.unwrap_or(front));
        }
    }

    /// A clause that is unit is propagated at the present level, which may be later than its own.
    /// Backtracking can then lose the propagation, but never a conflict.
    fn restore_watches(&mut self, first: Lit, second: Lit, clause: ClauseRef) {
        if self.trail.is_false(first) {
            self.backtrack(self.trail.level_of(second).min(self.trail.level_of(first) - 1));
        }
        if self.trail.is_false(second) && self.trail.is_unassigned(first) {
            self.trail.assign(first, clause.into());
        }
    }

    pub(super) fn attach(&mut self, literals: &[Lit], glue: Option<u32>) -> ClauseRef {
        let clause = self.arena.push(literals, glue);
        self.watch(clause);
        clause
    }

    #[inline]
    pub(super) fn watch(&mut self, clause: ClauseRef) {
        let literals = self.arena.literals(clause);
        for (watched, blocker) in [(literals[0], literals[1]), (literals[1], literals[0])] {
            self.watches[watched.index()].push(Watch::new(blocker, clause, literals.len() == 2));
        }
    }
}
