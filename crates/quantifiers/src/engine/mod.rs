//! Rounds of ground solving and instantiation.
//!
//! The main run refutes, and finds the models that its instances happen to close. A second run, which
//! gets a share of the steps, tries constant functions and bounds the quantified sorts. So it finds a
//! finite model in the end, if there is one.

mod activation;
mod bounds;
mod checking;
mod groundings;
mod instances;
mod limits;
mod lookahead;
mod matches;
mod run;
mod verify;

use quilt_term::{Model, Term, TermStore};
use quilt_theory::{Grounding, Monitor, Outcome, Reason, Statistics, Subsolver};

use crate::Env;
use crate::survey::Survey;
use run::Run;

type Answer = Outcome<Model, Vec<Term>>;

/// The main run takes this many steps for each one of the bounded run.
const SHARE: u64 = 4;
const SHARE_WITH_PATTERNS: u64 = 16;
const LEAST_SLICE: u64 = 5_000;

/// Decides formulas that have quantifiers, with a solver for those that have none.
#[derive(Clone, Debug, Default)]
pub struct Instantiation {
    statistics: Statistics,
}

impl Instantiation {
    /// Decides `assertions` together with `assumptions`, on [siblings](Subsolver::sibling) of `solver`.
    /// A model has been checked against all of them. A conflict is some of the assumptions.
    pub fn check(
        &mut self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        solver: &dyn Subsolver,
        assertions: &[Term],
        assumptions: &[Term],
    ) -> Outcome<Model, Vec<Term>> {
        let (mark, inputs) = (terms.mark(), [assertions, assumptions]);
        let outcome = self.run(Env { terms, monitor }, solver, inputs, |_, _| {});
        if !outcome.is_sat() {
            terms.truncate(mark);
        }
        outcome
    }

    /// The steps that make `formulas` contradictory without their quantifiers, if it finds such.
    pub fn refute(
        &mut self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        solver: &dyn Subsolver,
        formulas: &[Term],
    ) -> Option<Vec<Grounding>> {
        let mut steps = Vec::new();
        let take = |terms: &mut TermStore, run: &Run<'_>| steps = run.groundings(terms);
        self.run(Env { terms, monitor }, solver, [formulas, &[]], take).conflict().and(Some(steps))
    }

    /// If the answer is `Unsat`, `inspect` sees the run that found it.
    fn run(
        &mut self,
        mut env: Env<'_>,
        solver: &dyn Subsolver,
        inputs: [&[Term]; 2],
        inspect: impl FnOnce(&mut TermStore, &Run<'_>),
    ) -> Answer {
        let survey = Survey::new(env.terms, &inputs.concat());
        let start = |env: &mut Env<'_>, is_bounded| {
            Run::new(env, solver.sibling(), &survey, inputs, is_bounded)
        };
        let (mut main, mut bounded) = (start(&mut env, false), None);
        let outcome =
            interleave(&mut env, &survey, &mut main, &mut bounded, |env| start(env, true));
        if outcome.is_err() {
            main.report_loop(&mut env, &mut self.statistics);
        }
        [&main].into_iter().chain(&bounded).for_each(|run| run.statistics(&mut self.statistics));
        if let Some(run) = [&main].into_iter().chain(&bounded).find(|run| run.is_refuted) {
            inspect(env.terms, run);
        }
        outcome.unwrap_or_else(Outcome::Unknown)
    }

    /// The counters of all checks so far, with those of the ground solvers.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}

fn interleave<'s>(
    env: &mut Env<'_>,
    survey: &Survey,
    main: &mut Run<'s>,
    bounded: &mut Option<Run<'s>>,
    start_bounded: impl Fn(&mut Env<'_>) -> Run<'s>,
) -> Result<Answer, Reason> {
    let share = if survey.has_patterns { SHARE_WITH_PATTERNS } else { SHARE };
    let mut may_bound = survey.obstacle.is_none();
    let (mut spent, mut slice, mut surrender) = ([0, 0], LEAST_SLICE, None);
    loop {
        let before = env.monitor.budget.steps();
        // A monadic problem has a small model or none, while its instances may grow very fast.
        let is_due = main.checks > usize::from(!survey.is_monadic) && spent[1] * share < spent[0];
        let is_bounded = may_bound && (is_due || surrender.is_some());
        let result = if is_bounded {
            let run = bounded.get_or_insert_with(|| start_bounded(env));
            run.round(env, slice)
        } else if let Some(reason) = surrender {
            return Err(reason);
        } else {
            main.round(env, u64::MAX)
        };
        spent[usize::from(is_bounded)] += env.monitor.budget.steps() - before;
        match result {
            Ok(Some(answer)) => return Ok(answer),
            Ok(None) => {}
            Err(Reason::Steps) if is_bounded => slice *= 2,
            Err(Reason::Incomplete(_)) if is_bounded => may_bound = false,
            Err(reason @ Reason::Incomplete(_)) => surrender = Some(reason),
            Err(reason) => return Err(reason),
        }
        env.monitor.budget.poll()?;
    }
}
