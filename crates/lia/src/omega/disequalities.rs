//! Disequalities: `e != 0` is split into `e < 0` and `e > 0` only once a model has violated it.

use std::borrow::Cow;
use std::collections::BTreeSet;

use quilt_lra::{Assignment, Constraint, ConstraintId, System};
use quilt_theory::{Monitor, Outcome};

use super::event::Event;
use super::mixed::{self, Relaxed};

/// A disequality that is being split. Its present case is a constraint at the end of the system.
struct Split {
    disequality: ConstraintId,
    case: ConstraintId,
    /// Once `e < 0` has failed, the other constraints of its conflict.
    first_conflict: Option<BTreeSet<ConstraintId>>,
}

pub(super) fn decide(
    system: &System,
    monitor: &mut Monitor,
) -> Outcome<Assignment, Vec<ConstraintId>> {
    let (mut system, mut splits) = (Cow::Borrowed(system), Vec::new());
    loop {
        let mut conflict = match mixed::decide(&system, monitor) {
            Ok(Relaxed::Model(model)) => return Outcome::Sat(model),
            Ok(Relaxed::Conflict(conflict)) => BTreeSet::from_iter(conflict),
            Ok(Relaxed::Violates(disequality)) => {
                let below = system[disequality].expression().lt(0);
                let case = assume(system.to_mut(), below, monitor);
                splits.push(Split { disequality, case, first_conflict: None });
                continue;
            }
            Err(reason) => return Outcome::Unknown(reason),
        };
        loop {
            let Some(split) = splits.pop() else {
                return Outcome::Unsat(conflict.into_iter().collect());
            };
            system.to_mut().truncate(split.case.index());
            if !conflict.remove(&split.case) {
                continue;
            }
            let Some(first_conflict) = split.first_conflict else {
                let above = system[split.disequality].expression().gt(0);
                let case = assume(system.to_mut(), above, monitor);
                splits.push(Split { case, first_conflict: Some(conflict), ..split });
                break;
            };
            conflict.extend(first_conflict);
            conflict.insert(split.disequality);
        }
    }
}

fn assume(system: &mut System, case: Constraint, monitor: &mut Monitor) -> ConstraintId {
    let event = || Event::Case { constraint: system.display_constraint(&case).to_string() };
    monitor.tracer.emit(super::NAME, event);
    system.add(case)
}
