//! The Omega test on the bounds of a node: slow, but sure to end where branching may not.

use quilt_lra::internals::Bound;
use quilt_lra::{Assignment, Constraint, ConstraintId, System};
use quilt_theory::{Lit, Monitor, Outcome, Reason};

use super::event::Event;
use super::node::{Attempt, Node, Step};
use crate::Omega;

/// How many steps the Omega test gets in this round, if it is due: at each power of two, in
/// proportion to the rounds so far.
pub(super) fn steps_in(round: u64) -> Option<u64> {
    const FIRST_ROUND: u64 = 32;
    const STEPS_PER_ROUND: u64 = 32;
    (round >= FIRST_ROUND && round.is_power_of_two()).then(|| round.saturating_mul(STEPS_PER_ROUND))
}

/// The Omega test within `steps`, as one line of the trace.
pub(super) fn decide(
    system: &System,
    steps: u64,
    monitor: &mut Monitor,
) -> Result<Option<Outcome<Assignment, Vec<ConstraintId>>>, Reason> {
    let solve = |monitor: &mut Monitor| Omega::new().solve(system, monitor);
    let outcome = monitor.untraced(|monitor| monitor.within_steps(steps, solve));
    let verdict = match outcome {
        Outcome::Sat(_) => "sat",
        Outcome::Unsat(_) => "unsat",
        Outcome::Unknown(_) => "nothing yet",
    };
    monitor.tracer.emit(super::NAME, || Event::Omega { verdict });
    match outcome {
        Outcome::Unknown(Reason::Steps) => monitor.budget.poll().and(Ok(None)),
        Outcome::Unknown(reason) => Err(reason),
        outcome => Ok(Some(outcome)),
    }
}

impl Node<'_> {
    /// Decides the bounds whose literals are `chosen`. A model counts if it suits the others too.
    pub(super) fn omega_test(&mut self, steps: u64, chosen: impl Fn(Lit) -> bool) -> Attempt {
        let mut system = System::new();
        for variable in self.variables() {
            if self.tableau.is_integer(variable) {
                system.integer("")
            } else {
                system.real("")
            };
        }
        let mut is_covered = vec![[false; 2]; system.variable_count()];
        let (mut reasons, mut others) = (Vec::new(), Vec::new());
        for bound in self.tableau.bounds().iter().rev() {
            let is_covered = &mut is_covered[bound.variable.index()][bound.side as usize];
            if *is_covered {
            } else if chosen(bound.reason) {
                *is_covered = true;
                system.add(self.constraint(bound));
                reasons.push(bound.reason);
            } else {
                others.push(self.constraint(bound));
            }
        }
        Ok(match decide(&system, steps, self.monitor)? {
            Some(Outcome::Unsat(conflict)) => {
                Some(Step::Conflict(conflict.iter().map(|id| reasons[id.index()]).collect()))
            }
            Some(Outcome::Sat(model)) if others.iter().all(|other| model.satisfies(other)) => {
                let unknowns = self.unknowns();
                self.tableau.assign(unknowns.into_iter().map(|x| (x, model[x].clone().into())));
                Some(Step::Solved)
            }
            _ => None,
        })
    }

    fn constraint(&self, bound: &Bound) -> Constraint {
        let excess = self.excess(bound.variable, bound.side, &bound.value.real);
        if bound.value.delta.is_zero() { excess.le(0) } else { excess.lt(0) }
    }
}
