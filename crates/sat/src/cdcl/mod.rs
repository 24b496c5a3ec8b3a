//! Conflict-driven clause learning, without the theory: one technique to a file.

mod analyze;
mod arena;
mod attach;
mod minimize;
mod order;
mod propagate;
mod reduce;
mod restart;
mod trail;

use quilt_theory::{Explanation, Lit, Var};

use analyze::Analysis;
use arena::Arena;
use order::Order;
use propagate::Watch;
use reduce::ReduceSchedule;
use restart::RestartSchedule;
pub(crate) use trail::{Antecedent, Trail};

pub(crate) fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|text| text.parse().ok()).unwrap_or(default)
}

/// Asks the theory why it propagated a literal with a cause.
pub(crate) type Explain<'a> = dyn FnMut(Lit, u32, &mut Explanation) + 'a;

#[derive(Debug, Default)]
pub(crate) struct Cdcl {
    pub trail: Trail,
    pub order: Order,
    pub restarts: RestartSchedule,
    pub reductions: ReduceSchedule,
    /// The clauses are unsatisfiable under no assumption.
    pub is_refuted: bool,
    pub conflicts: u64,
    pub propagations: u64,
    arena: Arena,
    /// By literal, the clauses to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
    /// By variable, the value that it had last.
    phases: Vec<bool>,
    analysis: Analysis,
}

impl Cdcl {
    pub(crate) fn var_count(&self) -> usize {
        self.phases.len()
    }

    /// Adds or drops variables. No clause may mention one that is dropped.
    pub(crate) fn resize(&mut self, var_count: usize) {
        self.trail.resize(var_count);
        self.order.resize(var_count);
        self.analysis.resize(var_count);
        self.watches.resize_with(2 * var_count, Vec::new);
        self.phases.resize(var_count, false);
    }

    /// The most active unassigned variable, with its saved phase.
    pub(crate) fn next_decision(&mut self) -> Option<Lit> {
        if self.trail.literals().len() == self.var_count() {
            return None;
        }
        let var: Var = self.order.pop_first(|var| self.trail.is_unassigned(var.literal(true)))?;
        Some(var.literal(self.phases[var.index()]))
    }

    pub(crate) fn backtrack(&mut self, level: u32) {
        self.trail.backtrack(level, |lit| {
            self.phases[lit.var().index()] = lit.is_positive();
            self.order.insert(lit.var());
        });
    }

    /// The clause that propagated `var`, unless it was a decision or the theory's work.
    pub(crate) fn propagating_clause(&self, var: Var) -> Option<&[Lit]> {
        self.trail.antecedent(var).clause().map(|clause| self.arena.literals(clause))
    }
}
