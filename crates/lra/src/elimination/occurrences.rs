//! Where variables occur, and which to eliminate next.

use quilt_theory::Reason;

use super::event::Event;
use super::rows::{Row, Rows};
use crate::{Relation, Variable};

/// The rows that have one variable, by what they say of it.
pub(super) struct Occurrences {
    pub variable: Variable,
    pub lower: Vec<Row>,
    pub upper: Vec<Row>,
    pub equations: Vec<Row>,
    pub disequalities: Vec<Row>,
}

impl Occurrences {
    pub(super) fn rows(&self) -> impl Iterator<Item = Row> {
        let kinds = [&self.lower, &self.upper, &self.equations, &self.disequalities];
        kinds.into_iter().flatten().copied()
    }

    /// Whether a large enough value, or a small enough one, satisfies all the rows.
    pub(super) fn is_unbounded(&self) -> bool {
        self.equations.is_empty() && (self.lower.is_empty() || self.upper.is_empty())
    }
}

/// The sizes of a variable's [`Occurrences`].
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub lower: i64,
    pub upper: i64,
    pub total: i64,
    has_equation: bool,
}

impl Rows<'_> {
    /// Takes the rows of the next variable out of `live`. Among the `eliminable` ones, those that
    /// an equation defines come first, the rarest first; then the one of least `cost`.
    pub(super) fn take_cheapest(
        &self,
        live: &mut Vec<Row>,
        eliminable: &[bool],
        cost: impl Fn(&Tally) -> i64,
    ) -> Option<Occurrences> {
        let mut tallies = vec![Tally::default(); eliminable.len()];
        for &row in &*live {
            for (variable, coefficient) in self[row].expression().monomials() {
                let tally = &mut tallies[variable.index()];
                tally.total += 1;
                match self[row].relation() {
                    Relation::Eq => tally.has_equation = true,
                    Relation::Ne => {}
                    _ if coefficient.is_negative() => tally.lower += 1,
                    _ => tally.upper += 1,
                }
            }
        }
        let (index, _) = (tallies.iter().enumerate())
            .filter(|&(index, tally)| eliminable[index] && tally.total > 0)
            .min_by_key(|(_, tally)| match tally.has_equation {
                true => (0, tally.total),
                false => (1, cost(tally)),
            })?;
        Some(self.take(live, Variable::from_index(index)))
    }

    fn take(&self, live: &mut Vec<Row>, variable: Variable) -> Occurrences {
        let (lower, upper, equations, disequalities) = Default::default();
        let mut taken = Occurrences { variable, lower, upper, equations, disequalities };
        live.retain(|&row| {
            let Some(coefficient) = self[row].expression().coefficient(variable) else {
                return true;
            };
            match self[row].relation() {
                Relation::Eq => taken.equations.push(row),
                Relation::Ne => taken.disequalities.push(row),
                _ if coefficient.is_negative() => taken.lower.push(row),
                _ => taken.upper.push(row),
            }
            false
        });
        taken
    }

    /// Eliminates the variable if that takes neither pairs nor cases: when an equation defines it,
    /// or it is unbounded. Adds the results to `live`, and says whether it did.
    pub(super) fn eliminate_directly(
        &mut self,
        taken: &Occurrences,
        live: &mut Vec<Row>,
    ) -> Result<bool, Reason> {
        let variable = taken.variable;
        let length = |row: &&Row| self[**row].expression().monomials().len();
        if let Some(&equation) = taken.equations.iter().min_by_key(length) {
            self.trace(|rows| Event::Solve {
                variable: rows.name(variable),
                equation: rows.show(equation),
            });
            for row in taken.rows().filter(|&row| row != equation) {
                live.push(self.substitute(variable, [row, equation], self[row].relation())?);
            }
            return Ok(true);
        }
        if taken.is_unbounded() {
            self.trace(|rows| Event::Unbounded {
                variable: rows.name(variable),
                dropped: taken.rows().map(|row| rows.show(row)).collect(),
            });
        }
        Ok(taken.is_unbounded())
    }

    /// Puts the root of `pivot` for `variable` in `row`.
    pub(super) fn substitute(
        &mut self,
        variable: Variable,
        [row, pivot]: [Row; 2],
        relation: Relation,
    ) -> Result<Row, Reason> {
        let result = self.cancel(variable, [row, pivot], relation)?;
        self.trace(|rows| Event::Substitute {
            constraint: rows.show(row),
            result: rows.show(result),
        });
        Ok(result)
    }
}
