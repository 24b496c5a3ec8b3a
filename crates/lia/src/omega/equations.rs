//! Eliminating equations.
//!
//! An equation with a unit coefficient defines a variable. Otherwise let `m` be one more than its
//! least coefficient. Its symmetric remainders by `m` add up to a multiple `m·σ`, and among them is
//! a unit. Solving that for its variable shrinks the other coefficients, until one is a unit.

use quilt_lra::{Relation, Variable};
use quilt_num::Integer;

use super::engine::{Engine, Step, Stop};
use super::event::Event;
use super::form::{Monomials, symmetric_remainder};
use super::problem::{Problem, Row};

/// Looking at this many bands costs about as much as one row operation.
const BANDS_PER_STEP: u64 = 4;

impl Engine<'_> {
    /// Eliminates one equation that has an eliminable variable, and says whether there was one.
    ///
    /// If it has other variables too, the last [`Step`] may be left with a coefficient that is not
    /// a unit. That must divide the rest of the equation, which is then for the caller to require.
    pub(super) fn eliminate_equation(&mut self, problem: &mut Problem) -> Result<bool, Stop> {
        self.monitor.budget.spend(1 + problem.bands.len() as u64 / BANDS_PER_STEP)?;
        let easiest = (problem.bands.iter())
            .filter(|(_, band)| band.is_equation())
            .filter_map(|(direction, _)| {
                Some((self.pivot(direction)?.1, direction.len(), direction))
            })
            .min();
        let Some(direction) = easiest.map(|easiest| easiest.2.clone()) else { return Ok(false) };
        let mut rows = Vec::new();
        let band = problem.bands.remove(&direction).expect("the band was just found");
        band.list(&direction, &mut self.derivations, &mut rows);

        let mut remaining = rows.pop();
        while let Some(equation) = remaining {
            let monomials = &equation.form.monomials;
            let (variable, least) = self.pivot(monomials).expect("σ is eliminable");
            let is_alone =
                monomials.iter().filter(|each| self.eliminable[each.0.index()]).count() == 1;
            if least.is_one() || is_alone {
                self.solve(problem, variable, equation)?;
                break;
            }
            let definition = self.symmetric_remainders(&equation, least + Integer::ONE);
            self.solve(problem, variable, definition.clone())?;
            let smaller = self.substituted(&equation, variable, &definition);
            remaining = self.normalize(smaller)?;
        }
        Ok(true)
    }

    /// The eliminable variable whose coefficient has the least magnitude, with that magnitude.
    fn pivot(&self, monomials: &Monomials) -> Option<(Variable, Integer)> {
        let eliminable = monomials.iter().filter(|(x, _)| self.eliminable[x.index()]);
        eliminable.map(|(x, a)| (*x, a.abs())).min_by(|a, b| a.1.cmp(&b.1))
    }

    fn symmetric_remainders(&mut self, equation: &Row, modulus: Integer) -> Row {
        let mut form = equation.form.map(|a| symmetric_remainder(a, &modulus));
        form.monomials.push((self.fresh_variable(), -&modulus));
        let result = Row::new(form, Relation::Eq, equation.cause);
        self.trace(|e| Event::SymmetricRemainder {
            equation: e.show(equation),
            modulus: modulus.to_string(),
            result: e.show(&result),
        });
        result
    }

    fn solve(
        &mut self,
        problem: &mut Problem,
        variable: Variable,
        equation: Row,
    ) -> Result<(), Stop> {
        self.trace(|e| Event::Solve { variable: e.name(variable), equation: e.show(&equation) });
        for row in problem.take(variable, &mut self.derivations) {
            let result = self.substituted(&row, variable, &equation);
            self.add(problem, result)?;
        }
        self.steps.push(Step { variable, rows: vec![equation] });
        Ok(())
    }

    fn substituted(&mut self, row: &Row, variable: Variable, equation: &Row) -> Row {
        let cause = self.derivations.join(row.cause, equation.cause);
        let result = Row::new(row.form.cancel(variable, &equation.form), row.relation, cause);
        self.trace(|e| Event::Substitute { constraint: e.show(row), result: e.show(&result) });
        result
    }
}
