//! DPLL(T): the CDCL loop around a theory.

mod hook;
mod inprocess;
mod log;
mod relevance;
mod scope;
mod settings;
mod share;

use quilt_term::{TermMap, Value};
use quilt_theory::{
    Context, Effort, Explanation, Lit, Outcome, Reason, Statistics, Theory, Unsupported, Var,
};

use crate::cdcl::{Antecedent, Cdcl, Inprocessing};
use crate::event::{Event, emit, name, names};
use crate::proof::Record;
use relevance::Relevance;
use scope::Scope;
pub use settings::{Settings, TheoryCheck};

const NAME: &str = "cdcl";
/// A theory conflict of up to this many literals is kept as a clause, beside what is learned from it.
const LONGEST_KEPT_CONFLICT: usize = 8;
/// In a large problem one step may propagate for milliseconds, so the budget hears of that work too.
const PROPAGATIONS_PER_STEP: u64 = 4;

/// Why propagation stopped short of a fixed point.
enum Halt {
    /// The clause in `Search::conflict`, from the clauses or from the theory, is false.
    Conflict {
        by_theory: bool,
    },
    Unknown(Reason),
}

/// Searches for an assignment that satisfies the clauses of a [`Context`] and a theory.
///
/// Every call takes the same context. An atom that the theory refuses is left as a free variable:
/// `Unsat` is then still right, but a model may not be, as [`unsupported`](Self::unsupported) tells.
#[derive(Debug)]
pub struct Search<T> {
    cdcl: Cdcl,
    theory: T,
    settings: Settings,
    /// By variable, whether the theory has it.
    is_atom: Vec<bool>,
    first_atom: Option<Var>,
    /// The levels open in the theory. It catches up with backtracking before it is next called.
    theory_levels: u32,
    /// Whether the theory has been told something since its last check.
    is_unchecked: bool,
    splits: Vec<Lit>,
    relevance: Option<Relevance>,
    scopes: Vec<Scope>,
    unsupported: Option<Unsupported>,
    conflict: Vec<Lit>,
    decisions: u64,
    theory_conflicts: u64,
    theory_propagations: u64,
    imported: u64,
}

impl<T: Theory> Search<T> {
    /// A search with no clauses.
    pub fn new(theory: T, mut settings: Settings) -> Search<T> {
        if settings.skips_irrelevant {
            settings.inprocessing = Inprocessing::Off;
        }
        let mut cdcl = Cdcl::default();
        cdcl.resize(1);
        cdcl.trail.assign(Lit::TRUE, Antecedent::NONE);
        cdcl.trail.traced = 1;
        cdcl.is_plain = true;
        Search {
            cdcl,
            theory,
            settings,
            is_atom: vec![false],
            first_atom: None,
            theory_levels: 0,
            is_unchecked: false,
            splits: Vec::new(),
            relevance: settings.skips_irrelevant.then(Relevance::default),
            scopes: Vec::new(),
            unsupported: None,
            conflict: Vec::new(),
            decisions: 0,
            theory_conflicts: 0,
            theory_propagations: 0,
            imported: 0,
        }
    }

    /// The theory, for its own methods between checks. Its levels and scopes are the search's.
    pub fn theory_mut(&mut self) -> &mut T {
        &mut self.theory
    }

    /// The first atom, in a scope that is still open, that the theory refused.
    pub fn unsupported(&self) -> Option<&Unsupported> {
        self.unsupported.as_ref()
    }

    /// Decides the clauses under `assumptions`, within the context's budget. `Unsat` has the
    /// assumptions that were needed.
    pub fn solve(&mut self, cx: &mut Context, assumptions: &[Lit]) -> Outcome<(), Vec<Lit>> {
        self.solve_and_drain(cx, assumptions, |_| Ok(()))
    }

    /// As [`solve`](Self::solve), but shows the proof so far to `drain` after each conflict.
    pub(crate) fn solve_and_drain(
        &mut self,
        cx: &mut Context,
        assumptions: &[Lit],
        drain: impl FnMut(&mut Record) -> Result<(), Reason>,
    ) -> Outcome<(), Vec<Lit>> {
        if let Err(reason) = self.try_absorb(cx) {
            return Outcome::Unknown(reason);
        }
        let guards = self.scopes.iter().map(|scope| scope.guard);
        let all: Vec<Lit> = guards.chain(assumptions.iter().copied()).collect();
        self.cdcl.restore(&all);
        self.cdcl.start_call();
        let mut outcome = self.search(cx, &all, drain).unwrap_or_else(Outcome::Unknown);
        match &mut outcome {
            Outcome::Sat(()) => emit(cx, NAME, |_| Event::Sat),
            Outcome::Unsat(core) => {
                core.retain(|lit| {
                    self.scopes.binary_search_by_key(lit, |scope| scope.guard).is_err()
                });
                emit(cx, NAME, |cx| Event::Unsat { assumptions: names(cx, core) });
            }
            Outcome::Unknown(_) => {}
        }
        outcome
    }

    /// Whether `lit` holds in the assignment that [`solve`](Self::solve) has just found.
    pub fn holds(&self, lit: Lit) -> bool {
        self.cdcl.eliminated.holds(&self.cdcl.trail, lit)
    }

    /// The values of the theory's terms and of the Boolean constants, right after a `Sat`.
    pub fn model(&mut self, cx: &mut Context) -> TermMap<Value> {
        crate::solver::model(&mut self.theory, cx, |var: Var| {
            self.cdcl.eliminated.holds(&self.cdcl.trail, var.literal(true))
        })
    }

    /// The open variables that learned clauses have, those in many short ones first.
    pub fn contested_variables(&self) -> Vec<Var> {
        self.cdcl.contested_variables()
    }

    /// Adds the counters of the search and of the theory.
    pub fn statistics(&self, statistics: &mut Statistics) {
        statistics.add("variables", self.cdcl.var_count() as u64);
        statistics.add("decisions", self.decisions);
        statistics.add("propagations", self.cdcl.propagations);
        statistics.add("conflicts", self.cdcl.conflicts);
        statistics.add("restarts", self.cdcl.restarts.count);
        statistics.add("theory-conflicts", self.theory_conflicts);
        statistics.add("theory-propagations", self.theory_propagations);
        if self.imported > 0 {
            statistics.add("imported-clauses", self.imported);
        }
        self.cdcl.inprocessing_statistics(statistics);
        self.theory.statistics(statistics);
    }

    fn search(
        &mut self,
        cx: &mut Context,
        assumptions: &[Lit],
        mut drain: impl FnMut(&mut Record) -> Result<(), Reason>,
    ) -> Result<Outcome<(), Vec<Lit>>, Reason> {
        let mut heeded = self.cdcl.propagations;
        while !self.cdcl.is_refuted {
            let latest =
                self.cdcl.propagations - std::mem::replace(&mut heeded, self.cdcl.propagations);
            cx.monitor.budget.heed(latest / PROPAGATIONS_PER_STEP)?;
            cx.monitor.budget.poll()?;
            let step = self.propagate(cx).and_then(|()| self.advance(cx, assumptions));
            self.trace_propagations(cx);
            match step {
                Ok(None) => {}
                Ok(Some(outcome)) => return Ok(outcome),
                Err(Halt::Conflict { by_theory }) => {
                    self.resolve_conflict(cx, by_theory);
                    drain(&mut self.cdcl.proof)?;
                }
                Err(Halt::Unknown(reason)) => return Err(reason),
            }
        }
        Ok(Outcome::Unsat(Vec::new()))
    }

    /// Takes the next step from a fixed point of propagation.
    fn advance(
        &mut self,
        cx: &mut Context,
        assumptions: &[Lit],
    ) -> Result<Option<Outcome<(), Vec<Lit>>>, Halt> {
        self.trace_propagations(cx);
        if self.cdcl.is_refuted {
            return Ok(Some(Outcome::Unsat(Vec::new())));
        } else if self.cdcl.is_round_near() {
            self.inprocess(cx, assumptions);
        } else if self.cdcl.restarts.is_due() {
            emit(cx, NAME, |_| Event::Restart);
            self.cdcl.restart(assumptions.len() as u32);
            self.catch_up(cx);
        } else if cx.take_restart() && self.cdcl.trail.level() as usize > assumptions.len() {
            emit(cx, NAME, |_| Event::Restart);
            self.cdcl.backtrack(assumptions.len() as u32);
            self.catch_up(cx);
        } else if self.cdcl.is_reduction_due() {
            self.cdcl.reduce();
        } else if let Some(&lit) = assumptions.get(self.cdcl.trail.level() as usize) {
            if self.cdcl.trail.is_false(lit) {
                let mut explain = explainer(&mut self.theory, cx);
                return Ok(Some(Outcome::Unsat(self.cdcl.failed_assumptions(lit, &mut explain))));
            }
            let level = self.open_level(lit);
            emit(cx, NAME, |cx| Event::Assume { literal: name(cx, lit), level });
        } else if let Some(lit) = self.next_decision() {
            self.decisions += 1;
            let level = self.open_level(lit);
            emit(cx, NAME, |cx| Event::Decide { literal: name(cx, lit), level });
        } else if !self.check(cx, Effort::Final)? {
            return Ok(Some(Outcome::Sat(())));
        }
        Ok(None)
    }

    fn next_decision(&mut self) -> Option<Lit> {
        while let Some(lit) = self.splits.pop() {
            if self.cdcl.is_open(lit) {
                return Some(lit);
            }
        }
        let mut lit = self.cdcl.next_decision()?;
        while let Some(relevance) = self.relevance.as_mut().filter(|_| !self.cdcl.order.is_queue())
            && let trail = &self.cdcl.trail
            && relevance.skips(lit.var(), trail.level(), |each| trail.is_true(each))
        {
            lit = self.cdcl.next_decision()?;
        }
        let asks = self.is_atom[lit.var().index()] && !self.settings.ignores_polarity;
        let wish = asks.then(|| self.theory.polarity(lit));
        Some(lit.signed(wish.flatten().unwrap_or(true)))
    }

    /// An assumption that already holds gets an empty level, so that levels count assumptions.
    fn open_level(&mut self, decision: Lit) -> u32 {
        self.theory.push();
        self.theory_levels += 1;
        let trail = &mut self.cdcl.trail;
        trail.open_level();
        if trail.is_unassigned(decision) {
            trail.assign(decision, Antecedent::NONE);
        }
        trail.traced = trail.literals().len();
        trail.level()
    }

    fn resolve_conflict(&mut self, cx: &mut Context, by_theory: bool) {
        self.cdcl.conflicts += 1;
        self.theory_conflicts += u64::from(by_theory);
        emit(cx, NAME, |cx| match names(cx, &self.conflict) {
            clause if by_theory => Event::TheoryConflict { clause },
            clause => Event::Conflict { clause },
        });
        debug_assert!(self.conflict.iter().all(|&lit| self.cdcl.trail.is_false(lit)));
        let levels = self.conflict.iter().map(|&lit| self.cdcl.trail.level_of(lit));
        let Some(level) = levels.max().filter(|&level| level > 0) else {
            return self.cdcl.refute();
        };
        self.cdcl.backtrack(level);
        self.cdcl.analyze(&self.conflict, &mut explainer(&mut self.theory, cx));
        let is_worth_keeping = by_theory && self.conflict.len() <= LONGEST_KEPT_CONFLICT;
        self.cdcl.learn(is_worth_keeping.then_some(&mut self.conflict));
        let level = self.cdcl.trail.level();
        emit(cx, NAME, |cx| Event::Learn { clause: names(cx, self.cdcl.learned()), level });
        self.share(cx);
        self.catch_up(cx);
    }

    /// Reports propagations after the fact, so that unit propagation knows nothing of traces.
    #[inline]
    fn trace_propagations(&mut self, cx: &mut Context) {
        if !cx.monitor.tracer.is_on() {
            return;
        }
        let trail = &self.cdcl.trail;
        for &lit in &trail.literals()[trail.traced..] {
            emit(cx, NAME, |cx| {
                let literal = name(cx, lit);
                if trail.antecedent(lit.var()) == Antecedent::THEORY {
                    return Event::TheoryPropagate { literal };
                }
                let clause = self.cdcl.propagating_clause(lit.var()).unwrap_or_default();
                Event::Propagate { literal, clause: names(cx, clause) }
            });
        }
        self.cdcl.trail.traced = trail.literals().len();
    }
}

fn explainer(theory: &mut impl Theory, cx: &mut Context) -> impl FnMut(Lit, u32, &mut Explanation) {
    |lit, cause, explanation| theory.explain(cx, lit, cause, explanation)
}
