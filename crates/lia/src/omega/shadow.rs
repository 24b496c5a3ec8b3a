//! Shadows: each lower bound `β <= b·x` meets each upper bound `a·x <= α`.
//!
//! The real shadow `a·β <= b·α` follows from them. The dark shadow `a·β + (a-1)(b-1) <= b·α` leaves
//! room for an integer. Where `a` or `b` is always 1 they are the same, and the projection is exact.

use quilt_lra::{Relation, Variable};
use quilt_num::Integer;

use super::engine::{Engine, Step, Stop};
use super::event::Event;
use super::probe::Pruning;
use super::problem::{Problem, Row};

/// Pruning this many pairs costs about as much as one row operation.
const PAIRS_PER_STEP: u64 = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shadow {
    Real,
    Dark,
}

/// The lower and the upper bounds on `variable` among `rows`, which all have it.
pub(super) fn sides(rows: &[Row], variable: Variable) -> [Vec<&Row>; 2] {
    let bounds = rows.iter().filter(|row| row.relation == Relation::Le);
    bounds.partition::<Vec<_>, _>(|row| row.form.coefficient(variable).is_negative()).into()
}

impl Engine<'_> {
    /// Replaces the rows of `variable`, of which none is an equation, by their shadow. Disequalities
    /// on it are left to back-substitution.
    pub(super) fn cast_shadow(
        &mut self,
        problem: &mut Problem,
        variable: Variable,
        shadow: Shadow,
        pruning: Option<Pruning>,
    ) -> Result<(), Stop> {
        let rows = problem.take(variable, &mut self.derivations);
        let [lowers, uppers] = sides(&rows, variable);
        let excess = |row: &Row| row.form.coefficient(variable).abs() - Integer::ONE;
        self.trace(|e| {
            let are_units = |side: &[&Row]| side.iter().all(|row| excess(row).is_zero());
            let variable = e.name(variable);
            match shadow {
                _ if lowers.is_empty() || uppers.is_empty() => Event::Unbounded { variable },
                _ if are_units(&lowers) || are_units(&uppers) => {
                    Event::ExactProjection { variable }
                }
                Shadow::Real => Event::RealShadow { variable },
                Shadow::Dark => Event::DarkShadow { variable },
            }
        });
        for lower in &lowers {
            self.monitor.budget.spend(uppers.len() as u64 / PAIRS_PER_STEP)?;
            for upper in &uppers {
                let history = lower.history.sum(upper.history);
                if pruning.is_some_and(|pruning| pruning.drops(history)) {
                    continue;
                }
                let mut form = lower.form.cancel(variable, &upper.form);
                if shadow == Shadow::Dark {
                    form.constant += excess(lower) * excess(upper);
                }
                let cause = self.derivations.join(lower.cause, upper.cause);
                let result = Row { form, relation: Relation::Le, cause, history };
                self.trace(|e| Event::Combine {
                    lower: e.show(lower),
                    upper: e.show(upper),
                    result: e.show(&result),
                });
                self.add(problem, result)?;
            }
        }
        self.steps.push(Step { variable, rows });
        Ok(())
    }
}
