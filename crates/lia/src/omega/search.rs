//! The search through dark shadows and splinters, with backjumping.

use quilt_lra::{Assignment, Constraint, System, Variable};
use quilt_theory::{Monitor, Outcome, Reason};

use super::candidates::Candidate;
use super::derivations::{Cause, Conflict};
use super::engine::{Engine, Stop};
use super::probe::Finding;
use super::problem::Problem;
use super::shadow::Shadow;
use super::splinters::{Cases, FEW_CASES};

/// Decides `constraints`, which have only integer variables of `system`. A model may violate a
/// disequality, and values new variables too. A conflict has positions in `constraints`.
pub(super) fn decide(
    system: &System,
    constraints: &[Constraint],
    monitor: &mut Monitor,
) -> Outcome<Assignment, Vec<usize>> {
    let engine = Engine::new(system, vec![true; system.variable_count()], monitor);
    let mut search = Search { engine, choices: Vec::new() };
    let rows = search.engine.assume(constraints);
    let mark = search.engine.derivations.mark();
    let mut next = search.engine.extended(Problem::default(), rows);
    loop {
        next = match next.and_then(|problem| search.advance(problem)) {
            Ok(Progress::Model(model)) => return Outcome::Sat(model),
            Ok(Progress::Subproblem(problem)) => Ok(problem),
            Err(Stop::Unknown(reason)) => return Outcome::Unknown(reason),
            Err(Stop::Conflict(mut conflict)) if search.choices.is_empty() => {
                search.engine.derivations.rewind(mark, &mut conflict);
                return Outcome::Unsat(conflict.into_iter().map(Cause::index).collect());
            }
            Err(Stop::Conflict(conflict)) => search.backtrack(conflict),
        };
    }
}

struct Search<'a> {
    engine: Engine<'a>,
    choices: Vec<Choice>,
}

enum Progress {
    Model(Assignment),
    Subproblem(Problem),
}

/// A problem that is being split, and the state of the engine to go back to.
struct Choice {
    problem: Problem,
    stage: Stage,
    /// What the cases so far, and the claim that there are no others, rest on.
    causes: Conflict,
    /// The cause of the present case's equation.
    assumption: Cause,
    mark: Cause,
    steps: usize,
    variables: usize,
}

enum Stage {
    DarkShadow(Variable),
    Cases(Cases),
}

impl Search<'_> {
    /// Makes the eliminations that cost nothing, then probes, then splits.
    fn advance(&mut self, mut problem: Problem) -> Result<Progress, Stop> {
        let engine = &mut self.engine;
        let next = loop {
            while engine.eliminate_equation(&mut problem)? {}
            match engine.candidates(&problem).min_by_key(Candidate::cost) {
                Some(next) if next.cost() > 0 => break next,
                Some(next) => {
                    engine.cast_shadow(&mut problem, next.variable, Shadow::Dark, None)?;
                }
                None => {
                    let lost = || Reason::Internal("an exact projection lost its model".into());
                    return Ok(Progress::Model(engine.back_substitute()?.ok_or_else(lost)?));
                }
            }
        };
        let narrowest = match engine.probe(&problem, Shadow::Real)? {
            Finding::Model(model) => return Ok(Progress::Model(model)),
            Finding::Empty(conflict) => return Err(Stop::Conflict(conflict)),
            Finding::Inconclusive(narrowest) => narrowest,
        };
        let Some(interval) = narrowest.filter(|interval| interval.beats(&next)) else {
            self.choose(problem.clone(), Stage::DarkShadow(next.variable), Conflict::new());
            self.engine.cast_shadow(&mut problem, next.variable, Shadow::Dark, None)?;
            return Ok(Progress::Subproblem(problem));
        };
        if interval.width > FEW_CASES.into()
            && let Finding::Model(model) = engine.probe(&problem, Shadow::Dark)?
        {
            return Ok(Progress::Model(model));
        }
        let cases = engine.enumerate(&interval);
        self.choose(problem, Stage::Cases(cases), interval.causes);
        self.next_case().map(Progress::Subproblem)
    }

    fn choose(&mut self, problem: Problem, stage: Stage, causes: Conflict) {
        let Engine { derivations, steps, eliminable, .. } = &mut self.engine;
        let (assumption, mark) = (derivations.assume(), derivations.mark());
        let (steps, variables) = (steps.len(), eliminable.len());
        self.choices.push(Choice { problem, stage, causes, assumption, mark, steps, variables });
    }

    /// Learns from the failure of the newest choice's present case, and moves to the next.
    fn backtrack(&mut self, mut conflict: Conflict) -> Result<Problem, Stop> {
        let choice = self.choices.last_mut().expect("a choice is open");
        self.engine.derivations.rewind(choice.mark, &mut conflict);
        self.engine.steps.truncate(choice.steps);
        self.engine.eliminable.truncate(choice.variables);
        if let Stage::DarkShadow(variable) = choice.stage {
            // The rows in the conflict have an empty dark shadow by themselves, so every solution
            // is in one of their splinters: those of other bounds need no visit.
            let mut rows = choice.problem.rows_of(variable, &mut self.engine.derivations);
            rows.retain(|row| conflict.contains(&row.cause));
            choice.stage = Stage::Cases(Cases::splinters(&rows, variable));
        } else if !conflict.remove(&choice.assumption) {
            self.choices.pop();
            return Err(Stop::Conflict(conflict));
        }
        choice.causes.extend(conflict);
        self.next_case()
    }

    /// The next case of the newest choice. With none left, the choice is closed with its conflict.
    fn next_case(&mut self) -> Result<Problem, Stop> {
        let mut choice = self.choices.pop().expect("a choice is open");
        if let Stage::Cases(cases) = &mut choice.stage
            && let Some(equation) = self.engine.next_case(cases, choice.assumption)
        {
            let problem = choice.problem.clone();
            self.choices.push(choice);
            return self.engine.extended(problem, [equation]);
        }
        Err(Stop::Conflict(choice.causes))
    }
}
