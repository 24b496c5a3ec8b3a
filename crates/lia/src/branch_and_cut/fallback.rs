//! The Omega test on the bounds of a node: slow, but sure to end where branching may not.

use quilt_lra::internals::Bound;
use quilt_lra::{Assignment, Constraint, ConstraintId, System};
use quilt_theory::{Lit, Monitor, Outcome, Reason};

use super::event::Event;
use super::node::{Attempt, Node, Step};
use super::own_atoms::OwnAtoms;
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

enum Finding {
    Step(Step),
    /// A solution of the chosen bounds that breaks another.
    Elsewhere(Assignment),
}

impl Node<'_> {
    /// Tests the bounds without `own_atoms`, since a conflict of those settles all cases at once, and
    /// then with them. A solution that only the own atoms exclude becomes their target.
    pub(super) fn fall_back(
        &mut self,
        steps: u64,
        own_atoms: &mut OwnAtoms,
        takes_conflicts: bool,
    ) -> Attempt {
        let is_taken = |step: &Step| takes_conflicts || matches!(step, Step::Solved);
        own_atoms.target = match self.omega_test(steps, |lit| !own_atoms.contains(lit))? {
            Some(Finding::Step(step)) if is_taken(&step) => return Ok(Some(step)),
            Some(Finding::Elsewhere(model)) => Some(model),
            _ => None,
        };
        Ok(match self.omega_test(steps, |_| true)? {
            Some(Finding::Step(step)) if is_taken(&step) => Some(step),
            _ => None,
        })
    }

    /// Decides the bounds whose literals are `chosen`.
    fn omega_test(
        &mut self,
        steps: u64,
        chosen: impl Fn(Lit) -> bool,
    ) -> Result<Option<Finding>, Reason> {
        let mut system = System::new();
        for variable in self.variables() {
            if self.tableau.is_integer(variable) {
                system.integer("")
            } else {
                system.real("")
            };
        }
        let mut is_covered = vec![[false; 2]; system.variable_count()];
        let mut reasons = Vec::new();
        for bound in self.tableau.bounds().iter().rev() {
            let is_covered = &mut is_covered[bound.variable.index()][bound.side as usize];
            if !*is_covered && chosen(bound.reason) {
                *is_covered = true;
                system.add(self.constraint(bound));
                reasons.push(bound.reason);
            }
        }
        Ok(match decide(&system, steps, self.monitor)? {
            Some(Outcome::Unsat(conflict)) => {
                let literals = conflict.iter().map(|id| reasons[id.index()]).collect();
                Some(Finding::Step(Step::Conflict(literals)))
            }
            Some(Outcome::Sat(model)) if self.adopt(&model) => Some(Finding::Step(Step::Solved)),
            Some(Outcome::Sat(model)) => Some(Finding::Elsewhere(model)),
            _ => None,
        })
    }

    /// Takes the values of the unknowns from `model`, if it has them all and keeps every bound.
    pub(super) fn adopt(&mut self, model: &Assignment) -> bool {
        let unknowns = self.unknowns();
        let keeps = |x| self.admits(x, &model.evaluate(&self.expand(x)).into());
        let is_solution = unknowns.iter().all(|x| x.index() < model.values().len())
            && self.bounded_variables().into_iter().rev().all(keeps);
        if is_solution {
            self.tableau.assign(unknowns.into_iter().map(|x| (x, model[x].clone().into())));
        }
        is_solution
    }

    fn constraint(&self, bound: &Bound) -> Constraint {
        let excess = self.excess(bound.variable, bound.side, &bound.value.real);
        if bound.value.delta.is_zero() { excess.le(0) } else { excess.lt(0) }
    }
}
