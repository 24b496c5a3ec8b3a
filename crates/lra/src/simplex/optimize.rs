//! The primal simplex, from a feasible assignment.

use std::collections::BTreeMap;

use quilt_num::Rational;
use quilt_theory::{Monitor, Reason};

use super::bounds::Side;
use super::delta::DeltaRational;
use super::matrix::Row;
use super::tableau::Tableau;
use crate::Variable;

impl Tableau {
    /// After a successful check, moves `objective` as far to `side` as the bounds allow. It is false
    /// if there is no limit. Both choices follow Bland's rule, so it ends.
    pub fn optimize(
        &mut self,
        objective: Variable,
        side: Side,
        monitor: &mut Monitor,
    ) -> Result<bool, Reason> {
        self.trace_additions(&mut monitor.tracer);
        let mut row = Row::default();
        while self.has_room(objective, side) {
            if self.is_basic(objective) {
                self.load_row(objective, &mut row);
            } else {
                row.entries = vec![(objective, 1.into())];
            }
            let mut moves =
                row.entries.iter().map(|entry| (entry.0, side.signed(entry.1.is_positive())));
            let Some((entering, way)) = moves.find(|&(variable, way)| self.has_room(variable, way))
            else {
                break;
            };
            let Some((step, leaving)) = self.longest_step(entering, way) else { return Ok(false) };
            self.shift(entering, &step);
            let mut work = 0;
            if leaving == entering {
                self.trace_update(entering, &mut monitor.tracer);
            } else {
                self.load_row(leaving, &mut row);
                self.trace_pivot(leaving, &row, entering, &mut monitor.tracer);
                work = self.pivot(leaving, &mut row, entering);
            }
            self.save_assignment();
            monitor.budget.spend(1 + work as u64 / 32)?;
        }
        Ok(true)
    }

    /// How each variable that depends on `nonbasic`, itself included, moves when that moves by 1.
    pub fn rates(&mut self, nonbasic: Variable) -> BTreeMap<Variable, Rational> {
        let owners = self.matrix.column(nonbasic).to_vec();
        let rate_of =
            |basic| (basic, self.matrix.row(basic).rate(nonbasic).expect("the column is swept"));
        let mut rates: BTreeMap<_, _> = owners.into_iter().map(rate_of).collect();
        rates.insert(nonbasic, Rational::ONE);
        let mut slacks: Vec<Variable> =
            rates.keys().flat_map(|moved| &self.occurrences[moved.index()]).copied().collect();
        slacks.sort_unstable();
        slacks.dedup();
        for slack in slacks.into_iter().filter(|&slack| self.is_basic(slack)) {
            let parts = self.definition(slack).iter();
            let rate =
                parts.filter_map(|(unknown, factor)| Some(rates.get(unknown)? * factor)).sum();
            rates.insert(slack, rate);
        }
        rates.retain(|_, rate| !rate.is_zero());
        rates
    }

    /// The ratio test: how far `entering` can move to `way`, and whose bound stops it.
    fn longest_step(&mut self, entering: Variable, way: Side) -> Option<(DeltaRational, Variable)> {
        let mut shortest: Option<(DeltaRational, Variable)> = None;
        for (variable, rate) in self.rates(entering) {
            let side = way.signed(rate.is_positive());
            if self.bounds.has(variable, side) {
                let step = self.distance_to_bound(variable, side).times(&rate.recip());
                if shortest.as_ref().is_none_or(|shortest| way.is_inside(&step, &shortest.0)) {
                    shortest = Some((step, variable));
                }
            }
        }
        shortest
    }
}
