//! Local search over integers, after Cai, Li and Zhang. It finds models and refutes nothing.

mod clauses;
mod event;
mod state;
#[cfg(test)]
mod tests;
mod translate;

use fastrand::Rng;
use quilt_term::{Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{Budget, Monitor, Reason};

use event::Event;
use state::{Move, State};

const NAME: &str = "local-search";
/// How many moves are scored for one step.
const SAMPLES: usize = 24;
/// A move may not be undone for this many steps.
const TENURES: std::ops::Range<u64> = 3..10;
/// One in so many local minima lowers the weights, so that old ones fade.
const MINIMA_PER_SMOOTHING: u32 = 4;
/// One in so many is left by a move that gains nothing.
const MINIMA_PER_ESCAPE: u32 = 20;
/// It cannot tell that there is no model, so it gives up after this many steps.
const MOST_STEPS: u64 = 1 << 22;
/// Visits to a literal for one step of the budget.
const VISITS_PER_STEP: u64 = 128;

/// Looks for an integral model of a formula by changing one constant at a time.
///
/// Each step takes a *critical move*, which is the least change that makes a literal of a false clause
/// true, or a step of 1 in that direction. Where no move lowers the weight of the false clauses, those
/// grow heavier.
#[derive(Debug)]
pub struct LocalSearch {
    /// By variable, the constant, unless it stands for a connective.
    constants: Vec<Option<Term>>,
    /// How many of those are numbers.
    numbers: usize,
    state: State,
    /// By variable, the steps until which it may not fall, and may not rise.
    tabu: Vec<[u64; 2]>,
    steps: u64,
    random: Rng,
    candidates: Vec<Move>,
}

impl LocalSearch {
    /// A search for `formulas`, whose atoms are Boolean constants and binary relations between linear
    /// sums of constants. The error tells of any other atom, and of numbers that are too large.
    pub fn new(
        terms: &mut TermStore,
        budget: &mut Budget,
        formulas: &[Term],
        seed: u64,
    ) -> Result<LocalSearch, Reason> {
        let (clauses, constants) = translate::clauses(terms, budget, formulas)?;
        Ok(LocalSearch {
            tabu: vec![[0; 2]; constants.len()],
            numbers: constants.iter().flatten().filter(|&&it| terms.sort(it).is_numeric()).count(),
            constants,
            state: State::new(clauses),
            steps: 0,
            random: Rng::with_seed(seed),
            candidates: Vec::new(),
        })
    }

    /// Values of the constants that satisfy the formulas. If the budget runs out, the next call goes on.
    pub fn run(
        &mut self,
        terms: &TermStore,
        monitor: &mut Monitor,
    ) -> Result<TermMap<Value>, Reason> {
        while !self.state.broken().is_empty() {
            monitor.budget.spend(1 + self.state.take_visits(VISITS_PER_STEP))?;
            if self.steps == MOST_STEPS {
                return Err(Reason::Incomplete(format!("{NAME} found no model")));
            }
            self.steps += 1;
            let Some(chosen) = self.descent().or_else(|| self.escape()) else { continue };
            self.state.apply(chosen);
            self.tabu[chosen.variable][usize::from(chosen.change < 0)] =
                self.steps + self.random.u64(TENURES);
            monitor.tracer.emit(NAME, || Event::Move {
                variable: match self.constants[chosen.variable] {
                    Some(constant) => terms.display(constant).to_string(),
                    None => format!("connective {}", chosen.variable),
                },
                value: self.state.value(chosen.variable),
                false_clauses: self.state.broken().len(),
            });
        }
        Ok(self.model(terms))
    }

    /// Whether Booleans, with those that stand for connectives, outnumber the numbers.
    pub fn is_mostly_boolean(&self) -> bool {
        2 * self.numbers < self.constants.len()
    }

    /// The best of some critical moves, if it is a gain.
    fn descent(&mut self) -> Option<Move> {
        self.candidates.clear();
        for _ in 0..SAMPLES {
            let clause = self.any_broken_clause();
            self.draw_move(clause);
        }
        self.best_candidate().filter(|best| best.1 > 0).map(|best| best.0)
    }

    /// Changes the weights at a local minimum, and now and then takes the least bad move for a false clause.
    fn escape(&mut self) -> Option<Move> {
        match self.random.u32(..MINIMA_PER_SMOOTHING) {
            0 => self.state.lighten_true_clauses(),
            _ => self.state.burden_false_clauses(),
        }
        if self.random.u32(..MINIMA_PER_ESCAPE) > 0 {
            return None;
        }
        self.candidates.clear();
        let clause = self.any_broken_clause();
        (0..SAMPLES).for_each(|_| self.draw_move(clause));
        self.best_candidate().map(|best| best.0)
    }

    fn any_broken_clause(&mut self) -> u32 {
        let broken = self.state.broken();
        broken[self.random.usize(..broken.len())]
    }

    fn draw_move(&mut self, clause: u32) {
        let drawn = self.state.random_move(clause, &mut self.random);
        let is_free = |it: &Move| self.tabu[it.variable][usize::from(it.change > 0)] < self.steps;
        let fresh = drawn.filter(is_free).filter(|it| !self.candidates.contains(it));
        self.candidates.extend(fresh);
    }

    /// Of equal ones, that whose variable has rested longest.
    fn best_candidate(&mut self) -> Option<(Move, i64)> {
        let scored = self.candidates.iter().map(|&each| (each, self.state.gain(each)));
        let last_use = |each: Move| self.tabu[each.variable][0].max(self.tabu[each.variable][1]);
        scored.max_by_key(|&(each, gain)| (gain, std::cmp::Reverse(last_use(each))))
    }

    fn model(&self, terms: &TermStore) -> TermMap<Value> {
        let mut values = TermMap::default();
        for (variable, constant) in self.constants.iter().enumerate() {
            let (Some(constant), value) = (*constant, self.state.value(variable)) else { continue };
            let is_truth = terms.sort(constant) == Sort::BOOL;
            let value = if is_truth { Value::Bool(value > 0) } else { Value::Number(value.into()) };
            values.insert(constant, value);
        }
        values
    }
}
