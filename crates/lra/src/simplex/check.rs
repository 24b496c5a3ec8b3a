//! Finding an assignment within the bounds, or a row that shows that there is none.

use quilt_num::Integer;
use quilt_theory::{Lit, Monitor, Reason};

use super::bounds::Side;
use super::delta::DeltaRational;
use super::row::Row;
use super::tableau::Tableau;
use crate::Variable;

/// Bounds, by their literals, whose sum is false when each is read as `variable - limit <= 0` with
/// this weight. The weight of a lower bound is negative.
pub type Farkas = Vec<(Lit, Integer)>;

/// Why a check found no assignment.
#[derive(Clone, Debug)]
pub enum Infeasible {
    /// There is none.
    Conflict(Farkas),
    /// The budget ran out.
    Unknown(Reason),
}

impl Tableau {
    /// Brings every variable within its bounds. If it cannot, the assignment stays where the
    /// search ended, unless it is [restored](Self::restore_assignment). Going back would leave nonbasic
    /// variables at the fractions that they had in another basis, and those grow from check to check.
    pub fn check(&mut self, monitor: &mut Monitor) -> Result<(), Infeasible> {
        if self.checked == self.bounds().len() && self.suspects.is_empty() {
            self.save_assignment();
            return Ok(());
        }
        self.trace_additions(&mut monitor.tracer);
        let mut row = std::mem::take(&mut self.pivot_row);
        let result = self.impose_new_bounds(monitor).and_then(|()| self.repair(&mut row, monitor));
        self.pivot_row = row;
        result.map(|()| self.save_assignment())
    }

    fn impose_new_bounds(&mut self, monitor: &mut Monitor) -> Result<(), Infeasible> {
        for bound in &self.bounds()[self.checked..] {
            if let Some(opposite) = self.bound(bound.variable, !bound.side)
                && bound.side.is_inside(&bound.value, &opposite.value)
            {
                self.trace_conflict(bound.variable, None, &[bound, opposite], &mut monitor.tracer);
                return Err(Infeasible::Conflict(vec![
                    (opposite.reason, opposite.side.weigh(Integer::ONE)),
                    (bound.reason, bound.side.weigh(Integer::ONE)),
                ]));
            }
        }
        for at in self.checked..self.bounds().len() {
            let variable = self.bounds()[at].variable;
            match self.violation(variable) {
                None => {}
                Some(_) if self.is_basic(variable) => self.suspect(variable),
                Some(side) => {
                    let step = self.distance_to_bound(variable, side);
                    self.shift(variable, &step);
                    self.trace_update(variable, &mut monitor.tracer);
                }
            }
        }
        Ok(())
    }

    pub(super) fn distance_to_bound(&mut self, variable: Variable, side: Side) -> DeltaRational {
        let value = self.value(variable).clone();
        &self.bound(variable, side).expect("the variable has this bound").value - &value
    }

    fn repair(&mut self, row: &mut Row, monitor: &mut Monitor) -> Result<(), Infeasible> {
        let earlier_pivots = self.pivots;
        loop {
            let rule = self.pivot_rule(self.pivots - earlier_pivots);
            let Some((leaving, side)) = self.choose_leaving(rule) else { return Ok(()) };
            self.load_row(leaving, row);
            let Some(entering) = self.choose_entering(row, side, rule) else {
                self.suspect(leaving);
                return Err(Infeasible::Conflict(self.explain_row(leaving, side, row, monitor)));
            };
            let rate = row.rate(entering).expect("it is in the row");
            let step = self.distance_to_bound(leaving, side).times(&rate.recip());
            self.shift(entering, &step);
            self.trace_pivot(leaving, row, entering, &mut monitor.tracer);
            // An entry of a row with big numbers takes far longer than one in machine words.
            let bits = row.denominator.bits();
            let weight = if bits > 32 { 8 + bits / 16 } else { 1 };
            let work = weight * self.pivot(leaving, row, entering);
            monitor.budget.spend(1 + work as u64 / 32).map_err(Infeasible::Unknown)?;
            // Turns with other procedures should take equal time, and a step here is a long one.
            let more = 1 + (std::mem::take(&mut self.visits) + 2 * work as u64) / 48;
            monitor.budget.heed(more).map_err(Infeasible::Unknown)?;
        }
    }

    fn explain_row(
        &self,
        basic: Variable,
        violated: Side,
        row: &Row,
        monitor: &mut Monitor,
    ) -> Farkas {
        let entries = row.entries.iter().map(|(variable, coefficient)| {
            (*variable, violated.signed(coefficient.is_negative()), coefficient.abs())
        });
        let bounds = entries.chain([(basic, violated, row.denominator.clone())]).map(
            |(variable, side, weight)| {
                (self.bound(variable, side).expect("it has no room on this side"), weight)
            },
        );
        if monitor.tracer.is_on() {
            let bounds: Vec<_> = bounds.clone().map(|(bound, _)| bound).collect();
            self.trace_conflict(basic, Some(row), &bounds, &mut monitor.tracer);
        }
        bounds.map(|(bound, weight)| (bound.reason, bound.side.weigh(weight))).collect()
    }
}
