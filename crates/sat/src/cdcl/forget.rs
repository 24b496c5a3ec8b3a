//! Dropping the variables of a closed scope, in time that depends on the scope alone.

use super::Cdcl;
use crate::proof::Record;

/// In words. Over many small scopes, memory moves up and down by about this much.
const LEAST_GARBAGE: u64 = 1 << 14;

impl Cdcl {
    pub(crate) fn open_scope(&mut self) {
        self.scope_starts.push(self.arena.end());
    }

    /// Drops the variables from `var_count` on, with their clauses, and with the facts about them,
    /// which come after the first `facts`. The level is 0.
    pub(crate) fn close_scope(&mut self, var_count: usize, facts: usize) {
        let mut start = self.scope_starts.pop().expect("a scope is open");
        let mut watched = Vec::new();
        while let Some(clause) = self.arena.next_live(&mut start) {
            let literals = self.arena.literals(clause);
            if literals.iter().any(|lit| lit.var().index() >= var_count) {
                watched.extend(
                    literals[..2].iter().filter(|lit| lit.var().index() < var_count).copied(),
                );
                self.arena.discard(clause);
            }
        }
        watched.sort_unstable();
        watched.dedup();
        for lit in watched {
            self.watches[lit.index()].retain(|watch| !self.arena.is_garbage(watch.clause()));
        }
        self.trail.forget_facts(facts, var_count);
        self.resize(var_count);
        self.forget_eliminated(var_count);
        // Variables will be used again with other meanings, which no proof can follow.
        self.proof = Record::default();
        // A collection takes time for each live clause and each list of watches.
        if self.arena.garbage() > LEAST_GARBAGE + self.arena.size() + self.watches.len() as u64 {
            self.collect_garbage();
        }
    }
}
