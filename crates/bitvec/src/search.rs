//! A search for problems that have only bit-vectors.

use quilt_sat::{NoTheory, Search, Settings};
use quilt_term::{Term, TermMap, Value};
use quilt_theory::{Context, Lit, Monitor, Outcome, Reason, Statistics, Theory, Unsupported};

use crate::event::Event;
use crate::graph::Sweep;
use crate::narrow::Restrictions;
use crate::{BitVec, Strategy, ideal};

/// The steps that the default gives to narrow values, beyond some for each variable.
const NARROW_STEPS: u64 = 20_000;
const NARROW_STEPS_PER_VARIABLE: u64 = 8;
/// Most searches end within this much work, and so pay nothing for the plan of a sweep.
const WORK_BEFORE_PLAN: u64 = 1 << 15;

type Answer = Outcome<TermMap<Value>, Vec<Lit>>;

/// A SAT search with the theory [`BitVec`] alone. It blasts whole formulas, so that gates are shared
/// and simplified across their Boolean structure too, and it can narrow.
///
/// Every call takes the same context. As in a [`Search`], an atom of another theory is left free.
#[derive(Debug)]
pub struct BitVecSearch {
    search: Search<NoTheory>,
    theory: BitVec,
    /// The first atom that the theory refused, with the number of scopes that were open.
    unsupported: Option<(Unsupported, usize)>,
    scopes: usize,
    /// The formulas that have come since the last encoding.
    facts: Vec<Term>,
    sweeps: u64,
}

impl BitVecSearch {
    /// A search with no formulas.
    pub fn new(strategy: Strategy, settings: Settings) -> BitVecSearch {
        let (search, theory) = (Search::new(NoTheory, settings), BitVec::new(strategy));
        BitVecSearch { search, theory, unsupported: None, scopes: 0, facts: Vec::new(), sweeps: 0 }
    }

    /// Makes `formula` hold until the innermost scope closes.
    pub fn add_formula(&mut self, formula: Term) {
        self.theory.require(self.search.guard(), formula);
        self.facts.push(formula);
    }

    /// The first atom, in a scope that is still open, that is not about bit-vectors.
    pub fn unsupported(&self) -> Option<&Unsupported> {
        self.unsupported.as_ref().map(|first| &first.0)
    }

    /// Turns the formulas and the context's new atoms into clauses, which then wait in the context.
    /// Solving does so too.
    pub fn encode(&mut self, cx: &mut Context) -> Result<(), Reason> {
        let (facts, known) = (std::mem::take(&mut self.facts), self.theory.blaster.terms().len());
        let result = self.theory.work(cx).and_then(|()| self.divide(cx, &facts, known));
        while let Some((atom, lit)) = cx.next_atom() {
            if let Err(unsupported) = self.theory.register(cx, atom, lit) {
                self.unsupported.get_or_insert((unsupported, self.scopes));
            }
        }
        result.and_then(|()| self.theory.work(cx))
    }

    /// Asserts what polynomial division by `facts` tells of the terms from `first` on.
    fn divide(&mut self, cx: &mut Context, facts: &[Term], first: usize) -> Result<(), Reason> {
        let blaster = &self.theory.blaster;
        if blaster.strategy == Strategy::Mixed && blaster.abstractions.len() > 0 {
            let (atoms, budget) = (&blaster.terms()[first..], &mut cx.monitor.budget);
            for (atom, holds) in ideal::consequences(&cx.terms, budget, facts, atoms)? {
                let fact = if holds { atom } else { cx.terms.negate(atom) };
                self.theory.require(self.search.guard(), fact);
            }
        }
        Ok(())
    }

    /// Opens a scope.
    pub fn open_scope(&mut self, cx: &mut Context) {
        // What the budget cuts short is done within the scope, and again after it.
        self.encode(cx).ok();
        self.search.open_scope(cx);
        self.theory.open_scope();
        self.scopes += 1;
    }

    /// Closes the innermost scope.
    ///
    /// # Panics
    /// If no scope is open.
    pub fn close_scope(&mut self, cx: &mut Context) {
        while cx.next_atom().is_some() {}
        self.facts.clear();
        self.search.close_scope(cx);
        self.theory.close_scope();
        self.scopes -= 1;
        self.unsupported.take_if(|first| first.1 > self.scopes);
    }

    /// Finds values under which the formulas and `assumptions` hold, or else the assumptions that
    /// are to blame.
    pub fn solve(
        &mut self,
        cx: &mut Context,
        assumptions: &[Lit],
    ) -> Outcome<TermMap<Value>, Vec<Lit>> {
        if let Err(reason) = self.encode(cx) {
            return Outcome::Unknown(reason);
        }
        match self.theory.blaster.strategy {
            Strategy::Narrow => return self.narrow(cx, assumptions),
            Strategy::Mixed if self.theory.blaster.abstractions.len() > 0 => {
                let steps = NARROW_STEPS + NARROW_STEPS_PER_VARIABLE * cx.var_count() as u64;
                match cx.within_steps(steps, |cx| self.narrow(cx, assumptions)) {
                    Outcome::Unknown(Reason::Steps) => {}
                    outcome => return outcome,
                }
            }
            Strategy::Mixed => {
                if let Some(outcome) = self.solve_or_sweep(cx, assumptions) {
                    return outcome;
                }
            }
            _ => {}
        }
        self.refine(cx, assumptions)
    }

    /// Adds the counters of the search and of the theory.
    pub fn statistics(&self, statistics: &mut Statistics) {
        self.search.statistics(statistics);
        self.theory.statistics(statistics);
        if self.sweeps > 0 {
            statistics.add("truth-tables", self.sweeps);
        }
    }

    /// Solves until a model gets all abstract operations right.
    fn refine(&mut self, cx: &mut Context, assumptions: &[Lit]) -> Answer {
        loop {
            let outcome = self.search.solve(cx, assumptions);
            if outcome.is_sat() {
                cx.record_assignment(|lit| self.search.holds(lit));
                match self.theory.blaster.refine(cx) {
                    Ok(true) => continue,
                    Ok(false) => {}
                    Err(reason) => return Outcome::Unknown(reason),
                }
            }
            let model = |()| {
                let mut values = self.search.model(cx);
                self.theory.model(cx, &mut values);
                values
            };
            return outcome.map(model, |core| core);
        }
    }

    /// Searches for as long as the whole truth table would take, and then goes through that. The result
    /// is none if the table is out of reach, or does not settle the matter.
    fn solve_or_sweep(&mut self, cx: &mut Context, assumptions: &[Lit]) -> Option<Answer> {
        if let Some(outcome) = self.take_turn(cx, assumptions, WORK_BEFORE_PLAN) {
            return Some(outcome);
        }
        let sweep = Sweep::plan(&self.theory.blaster.graph, &self.theory.required())?;
        if let Some(outcome) = self.take_turn(cx, assumptions, sweep.cost()) {
            return Some(outcome);
        }
        self.sweeps += 1;
        let row = match sweep.run(&mut cx.monitor.budget) {
            Ok(row) => row,
            Err(reason) => return Some(Outcome::Unknown(reason)),
        };
        let event = || Event::Sweep { inputs: sweep.input_count(), is_satisfied: row.is_some() };
        cx.monitor.tracer.emit(Strategy::Mixed.name(), event);
        let Some(row) = row else { return Some(Outcome::Unsat(Vec::new())) };
        // The table knows nothing of the assumptions, so the search has the last word on its row.
        let inputs = row.into_iter().filter_map(|edge| self.theory.blaster.encoder.find(edge));
        let all: Vec<Lit> = assumptions.iter().copied().chain(inputs).collect();
        Some(self.refine(cx, &all)).filter(|outcome| !outcome.is_unsat())
    }

    /// The outcome, unless it takes more than `work`.
    fn take_turn(&mut self, cx: &mut Context, assumptions: &[Lit], work: u64) -> Option<Answer> {
        match Monitor::take_turn(cx, |cx| &mut cx.monitor, work, |cx| self.refine(cx, assumptions))
        {
            Outcome::Unknown(Reason::Steps) if cx.monitor.budget.poll().is_ok() => None,
            outcome => Some(outcome),
        }
    }

    fn narrow(&mut self, cx: &mut Context, assumptions: &[Lit]) -> Answer {
        let mut restrictions = Restrictions::new(&self.theory.blaster, cx);
        let outcome = loop {
            let all: Vec<Lit> = assumptions.iter().copied().chain(restrictions.guards()).collect();
            match self.refine(cx, &all) {
                Outcome::Unsat(core) if restrictions.widen(&self.theory.blaster, cx, &core) => {}
                outcome => break outcome,
            }
        };
        restrictions.lift(cx);
        outcome
    }
}
