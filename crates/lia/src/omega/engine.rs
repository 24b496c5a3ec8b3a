//! The state that the steps of the test share, normalisation, and back-substitution.

use quilt_lra::{Assignment, Constraint, Relation, System, Variable};
use quilt_num::{Integer, Rational};
use quilt_theory::{Monitor, Reason};

use super::derivations::{Conflict, Derivations};
use super::event::Event;
use super::form::Form;
use super::problem::{Problem, Row};

/// Why a problem was not reduced to nothing.
pub(super) enum Stop {
    Conflict(Conflict),
    Unknown(Reason),
}

impl From<Reason> for Stop {
    fn from(reason: Reason) -> Stop {
        Stop::Unknown(reason)
    }
}

/// An eliminated variable and the rows that it had then.
pub(super) struct Step {
    pub variable: Variable,
    pub rows: Vec<Row>,
}

pub(super) struct Engine<'a> {
    pub monitor: &'a mut Monitor,
    pub derivations: Derivations,
    pub steps: Vec<Step>,
    /// For each variable, whether it may be eliminated. The user's come first, then the new ones.
    pub eliminable: Vec<bool>,
    /// The names of all of them, if the tracer is on.
    names: System,
    user_variables: usize,
}

impl<'a> Engine<'a> {
    pub(super) fn new(system: &System, eliminable: Vec<bool>, monitor: &'a mut Monitor) -> Self {
        let names = if monitor.tracer.is_on() { system.clone() } else { System::new() };
        let (derivations, steps, user_variables) =
            (Derivations::default(), Vec::new(), eliminable.len());
        Engine { monitor, derivations, steps, eliminable, names, user_variables }
    }

    /// Rows for constraints on integer variables. In a new engine, causes are their positions.
    pub(super) fn assume(&mut self, constraints: &[Constraint]) -> Vec<Row> {
        let row = |(form, relation)| Row::new(form, relation, self.derivations.assume());
        constraints.iter().map(Form::of).map(row).collect()
    }

    pub(super) fn fresh_variable(&mut self) -> Variable {
        let index = self.eliminable.len();
        self.eliminable.push(true);
        if self.monitor.tracer.is_on() && index == self.names.variable_count() {
            self.names.integer(format!("σ{}", index - self.user_variables + 1));
        }
        Variable::from_index(index)
    }

    /// `problem` and `rows` together.
    pub(super) fn extended(
        &mut self,
        mut problem: Problem,
        rows: impl IntoIterator<Item = Row>,
    ) -> Result<Problem, Stop> {
        rows.into_iter().try_for_each(|row| self.add(&mut problem, row)).and(Ok(problem))
    }

    pub(super) fn add(&mut self, problem: &mut Problem, row: Row) -> Result<(), Stop> {
        let Some(row) = self.normalize(row)? else { return Ok(()) };
        problem.insert(row, &mut self.derivations).map_err(|rows| self.contradiction(&rows))
    }

    /// Divides `row` by the gcd of its coefficients, rounding a bound. Nothing if it always holds.
    pub(super) fn normalize(&mut self, mut row: Row) -> Result<Option<Row>, Stop> {
        self.monitor.budget.poll()?;
        let gcd = row.form.content();
        if gcd.is_zero() {
            let holds = row.relation.holds(&(&row.form.constant).into());
            return if holds { Ok(None) } else { Err(self.contradiction(&[row])) };
        }
        if gcd.is_one() {
            return Ok(Some(row));
        }
        if row.relation != Relation::Le && !row.form.constant.is_multiple_of(&gcd) {
            if row.relation == Relation::Ne {
                return Ok(None);
            }
            self.trace(|e| Event::GcdTest { constraint: e.show(&row), gcd: gcd.to_string() });
            return Err(Stop::Conflict([row.cause].into()));
        }
        let before = self.monitor.tracer.is_on().then(|| self.show(&row));
        row.form.monomials.iter_mut().for_each(|(_, a)| *a = a.div_trunc(&gcd));
        row.form.constant = row.form.constant.div_ceil(&gcd);
        if let Some(constraint) = before {
            self.trace(|e| Event::Normalize {
                constraint,
                gcd: gcd.to_string(),
                result: e.show(&row),
            });
        }
        Ok(Some(row))
    }

    fn contradiction(&mut self, rows: &[Row]) -> Stop {
        self.trace(|e| Event::Contradiction {
            constraints: rows.iter().map(|row| e.show(row)).collect(),
        });
        Stop::Conflict(rows.iter().map(|row| row.cause).collect())
    }

    /// Values the eliminated variables, last first. Only after a real shadow can one have no value.
    pub(super) fn back_substitute(&mut self) -> Result<Option<Assignment>, Reason> {
        let mut point = Assignment::from(vec![Rational::ZERO; self.eliminable.len()]);
        for position in (0..self.steps.len()).rev() {
            let step = &self.steps[position];
            self.monitor.budget.spend(step.rows.len() as u64)?;
            let variable = step.variable;
            let Some(value) = step.value(&point) else {
                self.trace(|e| Event::NoInteger { variable: e.name(variable) });
                return Ok(None);
            };
            self.trace(|e| Event::Assign { variable: e.name(variable), value: value.to_string() });
            point[variable] = value.into();
        }
        Ok(Some(point))
    }

    pub(super) fn trace(&mut self, event: impl FnOnce(&Self) -> Event) {
        if let Some(event) = self.monitor.tracer.is_on().then(|| event(self)) {
            self.monitor.tracer.emit(super::NAME, || event);
        }
    }

    pub(super) fn name(&self, variable: Variable) -> String {
        self.names.name(variable).into()
    }

    pub(super) fn show(&self, row: &Row) -> String {
        self.show_form(&row.form, row.relation)
    }

    pub(super) fn show_form(&self, form: &Form, relation: Relation) -> String {
        self.names.display_constraint(&Constraint::new(form.linear(), relation)).to_string()
    }
}

impl Step {
    /// A value within the bounds, for a variable that is still zero in `point`. It is central, to
    /// leave room for the variables to come, and satisfies the disequalities if any value does.
    fn value(&self, point: &Assignment) -> Option<Integer> {
        let (mut lower, mut upper, mut holes) = (None::<Integer>, None::<Integer>, Vec::new());
        for Row { form, relation, .. } in &self.rows {
            let (a, target) = (form.coefficient(self.variable), -form.evaluate(point));
            if *relation == Relation::Ne {
                holes.extend(target.is_multiple_of(a).then(|| target.div_trunc(a)));
                continue;
            }
            if *relation == Relation::Eq || a.is_negative() {
                lower = lower.max(Some(target.div_ceil(a)));
            }
            if *relation == Relation::Eq || a.is_positive() {
                upper = upper.into_iter().chain([target.div_floor(a)]).min();
            }
        }
        let centre = match (&lower, &upper) {
            (Some(lower), Some(upper)) if lower > upper => return None,
            (Some(lower), Some(upper)) => (lower + upper).div_trunc(&2.into()),
            (Some(lower), None) => lower.max(&Integer::ZERO).clone(),
            (None, upper) => upper.iter().fold(&Integer::ZERO, Ord::min).clone(),
        };
        holes.sort_unstable();
        let is_free = |value: &Integer| {
            lower.iter().all(|lower| lower <= value)
                && upper.iter().all(|upper| value <= upper)
                && holes.binary_search(value).is_err()
        };
        let offsets = (0..=holes.len() as i64).flat_map(|offset| [offset, -offset]);
        let free = offsets.map(|offset| &centre + Integer::from(offset)).find(is_free);
        Some(free.unwrap_or(centre))
    }
}
