//! Objectives, soft assertions and enumeration.

mod counting;
mod objectives;
mod oracle;
#[cfg(feature = "lra")]
mod simplex;
mod solutions;

use quilt_optimize::{Optimum, ParetoFront};
use quilt_term::{Model, Term};
use quilt_theory::Outcome;

use crate::{Answer, Solver};
pub(crate) use objectives::Objectives;
pub use objectives::{Objective, Ordered, SoftGroup};
use oracle::Lent;
pub use solutions::{Solution, Solutions};

/// How several objectives relate.
#[derive(Debug, Default)]
#[non_exhaustive]
pub enum Priority<'a> {
    /// Each is optimised among the models that are optimal for the older ones.
    #[default]
    Lexicographic,
    /// Each is optimised as if it were the only one.
    Independent,
    /// The result is a point at which none can improve unless another worsens, and which this front
    /// has not had yet. It is `unsat` when there is no more. A front serves one problem only.
    Pareto(&'a mut ParetoFront),
}

/// The result of [`Solver::optimize`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Optima {
    answer: Answer,
    found: Option<quilt_optimize::Optima>,
}

impl Optima {
    /// `Sat` if the search came to its end. After `Unknown` there may be a best model so far.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }

    /// How far `objective` can go, if any model was found.
    pub fn of(&self, objective: impl Into<Objective>) -> Option<&Optimum> {
        self.found.as_ref()?.optima.get(objective.into().index())
    }

    /// The best model for `objective`. They differ only between independent objectives.
    pub fn model(&self, objective: impl Into<Objective>) -> Option<&Model> {
        let models = &self.found.as_ref()?.models;
        models.get(objective.into().index()).or(models.last())
    }
}

/// Optimisation.
impl Solver {
    /// Decides the assertions, and optimises the objectives. All of it is one check to the limits.
    /// The [model](Self::model) is then the best that was found, even if the answer is unknown; of
    /// independent objectives, it is that of the last.
    pub fn optimize(&mut self, priority: Priority<'_>) -> Optima {
        self.optimize_assuming(priority, &[])
    }

    /// Like [`optimize`](Self::optimize), with `assumptions` that last for this check only.
    ///
    /// # Panics
    /// If an assumption is not of sort `Bool`.
    #[track_caller]
    pub fn optimize_assuming(&mut self, priority: Priority<'_>, assumptions: &[Term]) -> Optima {
        self.start_check(assumptions);
        let objectives = self.objectives.in_force();
        // The end of a front is no fault of the assertions.
        let has_core = !matches!(&priority, Priority::Pareto(front) if !front.is_empty());
        let mut oracle = Lent::new(self, assumptions);
        let outcome = match priority {
            Priority::Lexicographic => quilt_optimize::lexicographic(&mut oracle, &objectives),
            Priority::Independent => quilt_optimize::independent(&mut oracle, &objectives),
            Priority::Pareto(front) => front.next(&mut oracle, &objectives),
        };
        let core = oracle.core.filter(|_| has_core);
        let (answer, found) = match outcome {
            Outcome::Sat(found) => {
                self.outcome = found.models.last().cloned().map(Outcome::Sat);
                (found.failure.clone().map_or(Answer::Sat, Answer::Unknown), Some(found))
            }
            Outcome::Unsat(()) => {
                self.outcome = core.map(Outcome::Unsat);
                (Answer::Unsat, None)
            }
            Outcome::Unknown(reason) => (Answer::Unknown(reason), None),
        };
        Optima { answer, found }
    }
}
