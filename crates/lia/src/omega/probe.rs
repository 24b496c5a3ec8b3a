//! Probes: one kind of shadow all the way down, with no case split.
//!
//! A probe claims no more than it can show: a model that back-substitution has built, or a
//! contradiction among real shadows. So it may drop any sum, and drops those that Chernikov's rule
//! calls redundant over the reals, which the exact steps cannot do once bounds have been rounded.

use quilt_lra::{Assignment, Variable};
use quilt_num::Integer;

use super::derivations::Conflict;
use super::engine::{Engine, Stop};
use super::problem::Problem;
use super::shadow::Shadow;
use super::splinters::Interval;

/// A probe gives way to a split on a band rather than make this many sums for each of its values.
const SUMS_PER_CASE: u64 = 1000;

/// The inequalities that a sum was made of, and their variables, as sets of indices modulo 128.
#[derive(Clone, Copy, Default)]
pub(super) struct History {
    summands: u128,
    variables: u128,
}

fn bit(index: usize) -> u128 {
    1 << (index % u128::BITS as usize)
}

impl History {
    pub(super) fn sum(self, other: History) -> History {
        History {
            summands: self.summands | other.summands,
            variables: self.variables | other.variables,
        }
    }

    /// The history of a bound that stands for both.
    pub(super) fn merge(self, other: History) -> History {
        History { summands: self.summands & other.summands, ..self.sum(other) }
    }
}

/// The variables eliminated since histories started.
#[derive(Clone, Copy)]
pub(super) struct Pruning(u128);

impl Pruning {
    fn start(problem: &mut Problem) -> Pruning {
        let mut count = 0;
        for (direction, band) in &mut problem.bands {
            let variables = direction.iter().fold(0, |set, (x, _)| set | bit(x.index()));
            for limit in band.lower.iter_mut().chain(&mut band.upper) {
                limit.history = History { summands: bit(count), variables };
                count += 1;
            }
        }
        Pruning(0)
    }

    fn after(self, variable: Variable) -> Pruning {
        Pruning(self.0 | bit(variable.index()))
    }

    pub(super) fn drops(self, history: History) -> bool {
        history.summands.count_ones() > 1 + (history.variables & self.0).count_ones()
    }
}

pub(super) enum Finding {
    Model(Assignment),
    /// The shadows are contradictory.
    Empty(Conflict),
    /// The shadows grew too large, or their point does not extend. This was their narrowest band.
    Inconclusive(Option<Interval>),
}

impl Engine<'_> {
    /// Probes `problem`, and leaves the engine as it was.
    pub(super) fn probe(&mut self, problem: &Problem, shadow: Shadow) -> Result<Finding, Stop> {
        let (steps, variables) = (self.steps.len(), self.eliminable.len());
        let (mark, mut narrowest) = (self.derivations.mark(), None);
        let mut finding = match self.descend(problem.clone(), shadow, &mut narrowest) {
            Ok(false) => Finding::Inconclusive(narrowest),
            Ok(true) => {
                self.back_substitute()?.map_or(Finding::Inconclusive(narrowest), Finding::Model)
            }
            Err(Stop::Conflict(conflict)) => Finding::Empty(conflict),
            Err(unknown) => return Err(unknown),
        };
        let causes = match &mut finding {
            Finding::Empty(causes) | Finding::Inconclusive(Some(Interval { causes, .. })) => causes,
            _ => &mut Conflict::new(),
        };
        self.derivations.rewind(mark, causes);
        self.steps.truncate(steps);
        self.eliminable.truncate(variables);
        Ok(finding)
    }

    /// Eliminates all variables, unless a split looks cheaper. Says whether it did.
    fn descend(
        &mut self,
        mut problem: Problem,
        shadow: Shadow,
        narrowest: &mut Option<Interval>,
    ) -> Result<bool, Stop> {
        let old_variables = self.eliminable.len();
        let mut pruning = Pruning::start(&mut problem);
        loop {
            let found = Interval::narrowest(&problem, |direction| {
                direction.iter().all(|(x, _)| x.index() < old_variables)
            });
            *narrowest =
                narrowest.take().into_iter().chain(found).min_by(|a, b| a.width.cmp(&b.width));
            if self.eliminate_equation(&mut problem)? {
                pruning = Pruning::start(&mut problem);
                continue;
            }
            let next = self.candidates(&problem).min_by_key(|next| (next.growth, next.splinters));
            let Some(next) = next else { return Ok(true) };
            let affordable_cases = Integer::from(next.growth / SUMS_PER_CASE);
            if narrowest.as_ref().is_some_and(|interval| interval.width < affordable_cases) {
                return Ok(false);
            }
            pruning = pruning.after(next.variable);
            self.cast_shadow(&mut problem, next.variable, shadow, Some(pruning))?;
        }
    }
}
