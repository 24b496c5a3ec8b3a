//! Conflict-driven clause learning, without the theory: one technique to a file.

mod activity;
mod analyze;
mod arena;
mod attach;
mod bump;
mod collect;
mod eliminated;
mod forget;
mod inprocess;
mod minimize;
mod order;
mod phases;
mod propagate;
mod queue;
mod reduce;
mod restart;
mod shrink;
mod trail;

use quilt_theory::{Explanation, Lit, Var};

use crate::proof::Record;
use analyze::Analysis;
use arena::{Arena, ClauseRef};
use eliminated::Eliminated;
use inprocess::Schedule;
pub use inprocess::{Inprocessing, Technique};
pub(crate) use inprocess::{Round, Step};
use order::Order;
use phases::Phases;
use propagate::Watch;
use reduce::ReduceSchedule;
use restart::RestartSchedule;
pub(crate) use trail::{Antecedent, Trail};

/// Asks the theory why it propagated a literal with a cause.
pub(crate) type Explain<'a> = dyn FnMut(Lit, u32, &mut Explanation) + 'a;

#[derive(Debug, Default)]
pub(crate) struct Cdcl {
    pub trail: Trail,
    pub order: Order,
    pub restarts: RestartSchedule,
    reductions: ReduceSchedule,
    /// The clauses are unsatisfiable under no assumption.
    pub is_refuted: bool,
    pub conflicts: u64,
    pub propagations: u64,
    /// The work of propagation, in about the cache misses that it takes. It stands in for time.
    ticks: u64,
    /// No theory constrains a variable, so a model of the clauses is a model.
    pub is_plain: bool,
    pub proof: Record,
    pub eliminated: Eliminated,
    pub schedule: Schedule,
    arena: Arena,
    /// For each open scope, where its clauses start.
    scope_starts: Vec<ClauseRef>,
    /// By literal, the clauses to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
    phases: Phases,
    analysis: Analysis,
}

impl Cdcl {
    pub(crate) fn var_count(&self) -> usize {
        self.phases.var_count()
    }

    /// Adds or drops variables. No clause may mention one that is dropped.
    pub(crate) fn resize(&mut self, var_count: usize) {
        self.trail.resize(var_count);
        self.order.resize(var_count);
        self.analysis.resize(var_count);
        self.watches.resize_with(2 * var_count, Vec::new);
        self.phases.resize(var_count);
        self.schedule.forget_from(var_count);
    }

    pub(crate) fn refute(&mut self) {
        self.is_refuted = true;
        self.proof.derive(&[]);
    }

    /// Whether `lit` is neither assigned nor eliminated.
    #[inline]
    pub(crate) fn is_open(&self, lit: Lit) -> bool {
        self.trail.is_unassigned(lit) && !self.eliminated.contains(lit.var())
    }

    /// Takes the first open variable off the order.
    #[inline]
    fn pop_open(&mut self) -> Option<Var> {
        let Cdcl { order, trail, eliminated, .. } = self;
        order.pop_first(|var| trail.is_unassigned(var.literal(true)) && !eliminated.contains(var))
    }

    /// The most active unassigned variable, with its phase.
    pub(crate) fn next_decision(&mut self) -> Option<Lit> {
        if self.trail.literals().len() + self.eliminated.count() == self.var_count() {
            return None;
        }
        let var = self.pop_open()?;
        Some(self.phases.choose(var, self.restarts.is_stable()))
    }

    pub(crate) fn backtrack(&mut self, level: u32) {
        self.trail.backtrack(level, |lit| {
            self.phases.save(lit);
            self.order.insert(lit.var());
        });
    }

    pub(crate) fn contested_variables(&self) -> Vec<Var> {
        let mut scores = vec![0_u64; self.var_count()];
        for clause in self.arena.live().filter(|&clause| self.arena.glue(clause).is_some()) {
            let literals = self.arena.literals(clause);
            let share = (1 << 20) / (literals.len() as u64).pow(2);
            literals.iter().for_each(|lit| scores[lit.var().index()] += share);
        }
        let is_fixed =
            |var: Var| [true, false].iter().any(|&it| self.trail.is_fact(var.literal(it)));
        let all = (0..scores.len()).filter(|&at| scores[at] > 0).map(Var::from_index);
        let mut variables: Vec<Var> = all.filter(|&var| !is_fixed(var)).collect();
        variables.sort_by_key(|var| std::cmp::Reverse(scores[var.index()]));
        variables
    }

    /// The clause that propagated `var`, unless it was a decision or the theory's work.
    pub(crate) fn propagating_clause(&self, var: Var) -> Option<&[Lit]> {
        self.trail.antecedent(var).clause().map(|clause| self.arena.literals(clause))
    }
}
