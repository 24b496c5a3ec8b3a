//! Conjunctions over the integers, in normal form.

use std::collections::btree_map::{BTreeMap, Entry};

use quilt_lra::{Constraint, Relation, Variable};
use quilt_num::Integer;

use super::derivations::{Cause, Derivations};
use super::form::{self, Form, Monomials};
use super::probe::History;

/// `form relation 0`, where the relation is not strict.
#[derive(Clone)]
pub(super) struct Row {
    pub form: Form,
    pub relation: Relation,
    pub cause: Cause,
    pub history: History,
}

impl Row {
    pub(super) fn new(form: Form, relation: Relation, cause: Cause) -> Row {
        Row { form, relation, cause, history: History::default() }
    }

    pub(super) fn constraint(&self) -> Constraint {
        Constraint::new(self.form.linear(), self.relation)
    }
}

#[derive(Clone)]
pub(super) struct Limit {
    pub value: Integer,
    pub cause: Cause,
    pub history: History,
}

/// The values that a direction may take. They are never none, and each hole is strictly between the
/// limits. Equal limits are an equation.
#[derive(Clone, Default)]
pub(super) struct Band {
    pub lower: Option<Limit>,
    pub upper: Option<Limit>,
    pub holes: BTreeMap<Integer, Cause>,
}

/// A band for each direction: monomials with coprime coefficients, the first of them positive. So
/// parallel constraints meet, and only the tightest stay.
#[derive(Clone, Default)]
pub(super) struct Problem {
    pub bands: BTreeMap<Monomials, Band>,
}

impl Problem {
    /// Adds a row whose coefficients are coprime, or gives the two rows that leave a band empty.
    pub(super) fn insert(
        &mut self,
        Row { form, relation, cause, history }: Row,
        derivations: &mut Derivations,
    ) -> Result<(), Vec<Row>> {
        let is_mirrored = form.monomials[0].1.is_negative();
        let Form { monomials, constant } = if is_mirrored { form.negated() } else { form };
        let limit = Limit { value: -constant, cause, history };
        let mut entry = match self.bands.entry(monomials) {
            Entry::Occupied(entry) => entry,
            vacant => vacant.insert_entry(Band::default()),
        };
        let band = entry.get_mut();
        match relation {
            Relation::Ne => drop(band.holes.entry(limit.value).or_insert(cause)),
            Relation::Eq => {
                improve(&mut band.lower, limit.clone(), Integer::gt);
                improve(&mut band.upper, limit, Integer::lt);
            }
            _ if is_mirrored => improve(&mut band.lower, limit, Integer::gt),
            _ => improve(&mut band.upper, limit, Integer::lt),
        }
        band.step_over_holes(derivations);
        match band.width() {
            Some(width) if width.is_negative() => Err(entry.get().bounds(entry.key()).collect()),
            _ => Ok(()),
        }
    }

    /// Removes the rows that have `variable`.
    pub(super) fn take(&mut self, variable: Variable, derivations: &mut Derivations) -> Vec<Row> {
        let mut rows = Vec::new();
        let has_variable =
            |direction: &Monomials, _: &mut Band| form::coefficient(direction, variable).is_some();
        for (direction, band) in self.bands.extract_if(.., has_variable) {
            band.list(&direction, derivations, &mut rows);
        }
        rows
    }

    /// The rows that have `variable`.
    pub(super) fn rows_of(&self, variable: Variable, derivations: &mut Derivations) -> Vec<Row> {
        self.rows_where(derivations, |direction| form::coefficient(direction, variable).is_some())
    }

    pub(super) fn rows_where(
        &self,
        derivations: &mut Derivations,
        is_wanted: impl Fn(&Monomials) -> bool,
    ) -> Vec<Row> {
        let mut rows = Vec::new();
        for (direction, band) in self.bands.iter().filter(|(direction, _)| is_wanted(direction)) {
            band.list(direction, derivations, &mut rows);
        }
        rows
    }
}

fn improve(limit: &mut Option<Limit>, new: Limit, is_tighter: fn(&Integer, &Integer) -> bool) {
    match limit {
        None => *limit = Some(new),
        Some(old) => {
            let history = old.history.merge(new.history);
            if is_tighter(&new.value, &old.value) {
                *old = new;
            }
            old.history = history;
        }
    }
}

impl Band {
    /// The distance between the limits.
    pub(super) fn width(&self) -> Option<Integer> {
        Some(&self.upper.as_ref()?.value - &self.lower.as_ref()?.value)
    }

    pub(super) fn is_equation(&self) -> bool {
        self.width().is_some_and(|width| width.is_zero())
    }

    fn step_over_holes(&mut self, derivations: &mut Derivations) {
        if self.holes.is_empty() {
            return;
        }
        for (limit, step) in [(&mut self.lower, 1), (&mut self.upper, -1)] {
            let Some(limit) = limit else { continue };
            while let Some(hole) = self.holes.remove(&limit.value) {
                limit.value += Integer::from(step);
                limit.cause = derivations.join(limit.cause, hole);
            }
        }
        self.holes.retain(|hole, _| {
            self.lower.iter().all(|lower| lower.value < *hole)
                && self.upper.iter().all(|upper| *hole < upper.value)
        });
    }

    /// The limits as inequalities, the lower first.
    pub(super) fn bounds(&self, direction: &Monomials) -> impl Iterator<Item = Row> {
        [(&self.lower, true), (&self.upper, false)].into_iter().filter_map(|(limit, is_lower)| {
            let Limit { value, cause, history } = limit.clone()?;
            let form = Form { monomials: direction.clone(), constant: -value };
            let form = if is_lower { form.negated() } else { form };
            Some(Row { form, relation: Relation::Le, cause, history })
        })
    }

    /// Adds to `rows` one equation, or the bounds and disequalities.
    pub(super) fn list(
        &self,
        direction: &Monomials,
        derivations: &mut Derivations,
        rows: &mut Vec<Row>,
    ) {
        let at = |value: &Integer| Form { monomials: direction.clone(), constant: -value };
        if let (Some(lower), Some(upper)) = (&self.lower, &self.upper)
            && lower.value == upper.value
        {
            let cause = derivations.join(lower.cause, upper.cause);
            rows.push(Row::new(at(&lower.value), Relation::Eq, cause));
        } else {
            rows.extend(self.bounds(direction));
            rows.extend(
                self.holes.iter().map(|(hole, &cause)| Row::new(at(hole), Relation::Ne, cause)),
            );
        }
    }
}
