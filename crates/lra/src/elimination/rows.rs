//! The constraints that an elimination has met, each with what it was derived from.

use std::collections::BTreeSet;
use std::ops::Index;

use quilt_theory::{Monitor, Reason};

use super::event::Event;
use crate::{Constraint, Linear, Relation, System, Variable};

/// A row is newer, and so greater, than its premises. The given constraints come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Row(u32);

impl Row {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Why an elimination did not reach its end.
pub(super) enum Stop {
    /// These rows cannot all hold.
    Contradiction(Vec<Row>),
    Unknown(Reason),
}

impl From<Reason> for Stop {
    fn from(reason: Reason) -> Stop {
        Stop::Unknown(reason)
    }
}

/// An arena of rows. The coefficients of each are coprime integers, so that parallel rows have
/// equal or opposite monomials.
pub(super) struct Rows<'a> {
    procedure: &'static str,
    pub system: &'a System,
    pub monitor: &'a mut Monitor,
    constraints: Vec<Constraint>,
    premises: Vec<[Row; 2]>,
    given: usize,
}

impl<'a> Rows<'a> {
    /// Rows for `given`, which are constraints over the variables of `system`.
    pub(super) fn new(
        procedure: &'static str,
        system: &'a System,
        given: &[Constraint],
        monitor: &'a mut Monitor,
    ) -> Rows<'a> {
        let (constraints, premises) = Default::default();
        let mut rows =
            Rows { procedure, system, monitor, constraints, premises, given: given.len() };
        for constraint in given {
            let itself = rows.mark();
            rows.derive(constraint.expression().clone(), constraint.relation(), [itself; 2]);
        }
        rows
    }

    pub(super) fn given(&self) -> Vec<Row> {
        (0..self.given as u32).map(Row).collect()
    }

    /// The next row to be derived.
    pub(super) fn mark(&self) -> Row {
        Row(self.constraints.len() as u32)
    }

    pub(super) fn truncate(&mut self, mark: Row) {
        self.constraints.truncate(mark.index());
        self.premises.truncate(mark.index());
    }

    pub(super) fn derive(&mut self, form: Linear, relation: Relation, premises: [Row; 2]) -> Row {
        let (row, factor) = (self.mark(), form.primitive_factor());
        self.constraints.push(Constraint::new(form.scaled(&factor), relation));
        self.premises.push(premises);
        row
    }

    /// The expression of `row` with another relation, for a case split.
    pub(super) fn restate(&mut self, row: Row, relation: Relation) -> Row {
        self.derive(self[row].expression().clone(), relation, [row; 2])
    }

    /// `row` plus the multiple of `pivot` that cancels `variable`, which both must have.
    pub(super) fn cancel(
        &mut self,
        variable: Variable,
        [row, pivot]: [Row; 2],
        relation: Relation,
    ) -> Result<Row, Reason> {
        self.monitor.budget.poll()?;
        let (form, pivot_form) = (self[row].expression(), self[pivot].expression());
        let coefficients = form.coefficient(variable).zip(pivot_form.coefficient(variable));
        let (coefficient, pivot_coefficient) = coefficients.expect("both rows have the variable");
        let form = form.plus_multiple(&-(coefficient / pivot_coefficient), pivot_form);
        Ok(self.derive(form, relation, [row, pivot]))
    }

    /// The rows older than `mark` that `rows` rest on, in order.
    pub(super) fn support(&self, rows: Vec<Row>, mark: Row) -> Vec<Row> {
        let mut frontier = BTreeSet::from_iter(rows);
        while let Some(&newest) = frontier.last().filter(|&&newest| newest >= mark) {
            frontier.pop_last();
            frontier.extend(self.premises[newest.index()]);
        }
        frontier.into_iter().collect()
    }

    /// The positions of the given constraints that `rows` rest on, in order.
    pub(super) fn sources(&self, rows: Vec<Row>) -> Vec<usize> {
        self.support(rows, Row(self.given as u32)).into_iter().map(Row::index).collect()
    }

    pub(super) fn constraints(&self, rows: &[Row]) -> Vec<Constraint> {
        rows.iter().map(|&row| self[row].clone()).collect()
    }

    pub(super) fn trace(&mut self, event: impl FnOnce(&Self) -> Event) {
        if self.monitor.tracer.is_on() {
            let event = event(self);
            self.monitor.tracer.emit(self.procedure, || event);
        }
    }

    pub(super) fn trace_combination(&mut self, [first, second]: [Row; 2], result: Row) {
        self.trace(|rows| Event::Combine {
            first: rows.show(first),
            second: rows.show(second),
            result: rows.show(result),
        });
    }

    pub(super) fn name(&self, variable: Variable) -> String {
        self.system.name(variable).into()
    }

    pub(super) fn show(&self, row: Row) -> String {
        self.system.display_constraint(&self[row]).to_string()
    }

    pub(super) fn show_all(&self, rows: &[Row]) -> Vec<String> {
        rows.iter().map(|&row| self.show(row)).collect()
    }
}

impl Index<Row> for Rows<'_> {
    type Output = Constraint;

    fn index(&self, row: Row) -> &Constraint {
        &self.constraints[row.index()]
    }
}
