//! Whole formulas over terms.

use quilt_term::{Evaluator, Model, Op, Otherwise, Term, TermStore, Value};
use quilt_theory::{Monitor, Outcome, Reason, Statistics};

use crate::event::describe;
use crate::function::Completion;
use crate::interval::Interval;
use crate::problem::{Definitions, Translator};
use crate::search::{Finding, Run};
use crate::witness::{Reading, read};

/// Making a conflict smaller may take this many times the steps that finding it took, and this many more.
const SHRINKING_EFFORT: [u64; 2] = [4, 100_000];

/// Interval branch-and-prune, on formulas over truth values, integers and reals. A term of any other
/// theory is a variable to it.
#[derive(Clone, Debug)]
pub struct BranchAndPrune {
    precision: f64,
    seed: u64,
    remainder: Option<Vec<(Term, Interval)>>,
    statistics: Statistics,
}

impl Default for BranchAndPrune {
    fn default() -> BranchAndPrune {
        BranchAndPrune {
            precision: 1e-9,
            seed: 0,
            remainder: None,
            statistics: Statistics::default(),
        }
    }
}

impl BranchAndPrune {
    /// Sets the width at which a side of a box is split no further. The default is 10⁻⁹.
    ///
    /// # Panics
    /// If it is negative or not a number.
    #[track_caller]
    pub fn set_precision(&mut self, precision: f64) {
        assert!(precision >= 0.0, "a precision cannot be {precision}");
        self.precision = precision;
    }

    /// Varies the points from which solutions are sought.
    pub fn set_seed(&mut self, seed: u64) {
        self.seed = seed;
    }

    /// Decides whether all formulas can have their truth values. A model has the constants and the terms
    /// of other theories that they mention. A conflict has positions in `tracked`.
    pub fn decide(
        &mut self,
        terms: &TermStore,
        monitor: &mut Monitor,
        asserted: &[(Term, bool)],
        tracked: &[(Term, bool)],
    ) -> Outcome<Vec<(Term, Reading)>, Vec<usize>> {
        self.decide_for(terms, monitor, [asserted, tracked], &[])
    }

    /// Like [`decide`](Self::decide), with values for `wanted` too.
    pub(crate) fn decide_for(
        &mut self,
        terms: &TermStore,
        monitor: &mut Monitor,
        [asserted, tracked]: [&[(Term, bool)]; 2],
        wanted: &[Term],
    ) -> Outcome<Vec<(Term, Reading)>, Vec<usize>> {
        let start = monitor.budget.steps();
        match self.search(terms, monitor, &[asserted, tracked].concat(), wanted) {
            Ok(Some(model)) => Outcome::Sat(model),
            Ok(None) => {
                let effort = monitor.budget.steps() - start;
                let shrink =
                    |monitor: &mut _| self.shrink(terms, monitor, asserted, tracked, effort);
                let conflict = monitor.untraced(shrink);
                self.remainder = None;
                Outcome::Unsat(conflict)
            }
            Err(reason) => Outcome::Unknown(reason),
        }
    }

    /// A model, or `None` for a refutation.
    fn search(
        &mut self,
        terms: &TermStore,
        monitor: &mut Monitor,
        formulas: &[(Term, bool)],
        wanted: &[Term],
    ) -> Result<Option<Vec<(Term, Reading)>>, Reason> {
        self.remainder = None;
        // Substitution leaves fewer variables, but perhaps not those that the formulas bound.
        let mut definitions = Definitions::Substitute;
        loop {
            let translator = Translator::new(terms, &mut monitor.budget);
            let problem = translator.translate(formulas, wanted, definitions)?;
            let mut run = self.run(terms, monitor);
            let finding = run.solve(&problem);
            self.statistics.add("boxes", run.boxes);
            self.statistics.add("local-searches", run.local_searches);
            match finding? {
                Finding::Solution(witness) => {
                    let value = |&(term, id): &(Term, usize)| (term, witness[id].clone());
                    return Ok(Some(problem.outputs.iter().map(value).collect()));
                }
                Finding::Refuted => return Ok(None),
                Finding::Left(_) if problem.has_substitutions => definitions = Definitions::Keep,
                Finding::Left(sides) => {
                    let text = describe(terms, &problem, &sides);
                    let variables = problem.variables.iter().map(|it| it.term);
                    self.remainder = Some(variables.zip(sides).collect());
                    return Err(Reason::Incomplete(match text.is_empty() {
                        true => "intervals neither refute nor verify the formulas".into(),
                        false => format!("intervals neither refute nor verify {}", text.join(", ")),
                    }));
                }
            }
        }
    }

    fn run<'a>(&self, terms: &'a TermStore, monitor: &'a mut Monitor) -> Run<'a> {
        let (precision, random) = (self.precision, fastrand::Rng::with_seed(self.seed));
        Run { terms, monitor, precision, random, depth: 0, boxes: 0, local_searches: 0 }
    }

    /// Drops ever smaller runs of tracked formulas, where the rest are refuted with about the same `effort`.
    fn shrink(
        &mut self,
        terms: &TermStore,
        monitor: &mut Monitor,
        asserted: &[(Term, bool)],
        tracked: &[(Term, bool)],
        effort: u64,
    ) -> Vec<usize> {
        let (mut kept, mut length) = (Vec::from_iter(0..tracked.len()), tracked.len());
        let end = monitor.budget.steps() + SHRINKING_EFFORT[0] * effort + SHRINKING_EFFORT[1];
        while length > 0 {
            let mut start = 0;
            while start < kept.len()
                && monitor.budget.steps() < end
                && monitor.budget.poll().is_ok()
            {
                let rest = [&kept[..start], &kept[kept.len().min(start + length)..]].concat();
                let formulas = asserted.iter().chain(rest.iter().map(|&at| &tracked[at]));
                let formulas: Vec<_> = formulas.copied().collect();
                let search = |monitor: &mut _| self.search(terms, monitor, &formulas, &[]);
                match monitor.within_steps(2 * effort + 1000, search) {
                    Ok(None) => kept = rest,
                    _ => start += length,
                }
            }
            length /= 2;
        }
        kept
    }

    /// If the last answer was unknown for want of precision, a box that was neither refuted nor verified.
    pub fn remainder(&self) -> Option<&[(Term, Interval)]> {
        self.remainder.as_deref()
    }

    /// The counters of all checks so far.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// What is known of the value in `model` of a formula or a number.
    pub fn evaluate(
        &self,
        terms: &TermStore,
        monitor: &mut Monitor,
        model: &Model,
        term: Term,
    ) -> Result<Reading, Reason> {
        let translator = Translator::new(terms, &mut monitor.budget);
        let problem = translator.translate(&[], &[term], Definitions::Keep)?;
        let (mut evaluator, mut point) = (Evaluator::default(), Vec::new());
        for variable in &problem.variables {
            let otherwise = match terms.op(variable.term) {
                Op::Apply(function) => model.otherwise(function),
                _ => None,
            };
            point.push(match (evaluator.try_evaluate(terms, model, variable.term), otherwise) {
                (Some(Value::Number(value)), _) => Reading::Exact(value),
                (Some(Value::Bool(truth)), _) => Interval::truth(truth).into(),
                (Some(Value::Irrational(value)), _) => {
                    let (lower, upper) = value.enclosure(64);
                    Reading::Within(Interval::from(&lower).hull((&upper).into()))
                }
                (_, Some(Otherwise::Within(enclosure))) => Reading::Within(enclosure.into()),
                _ => Reading::Within(variable.domain),
            });
        }
        let has_rows = |part: Term| {
            !matches!(terms.op(part), Op::Apply(_)) && model.rows(terms.op(part)).next().is_some()
        };
        let has_choices = terms.subterms(&[term]).into_iter().any(has_rows);
        let completion = if has_choices { Completion::Any } else { Completion::Zero };
        let mut readings = read(&problem, &point, &[], completion, &mut self.run(terms, monitor))?;
        let output = problem.outputs.iter().find(|it| it.0 == term).expect("the term was wanted");
        Ok(readings.swap_remove(output.1))
    }
}
