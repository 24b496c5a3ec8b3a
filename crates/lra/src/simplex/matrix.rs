//! Sparse rows with integer coefficients, and their columns.

use quilt_num::{Integer, Rational};

use crate::Variable;

/// `denominator · basic = Σ coefficient · nonbasic`, in lowest terms.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// It is positive.
    pub denominator: Integer,
    /// Sorted by variable, with no zero coefficient.
    pub entries: Vec<(Variable, Integer)>,
}

impl Row {
    #[inline]
    fn position(&self, variable: Variable) -> Result<usize, usize> {
        self.entries.binary_search_by_key(&variable, |entry| entry.0)
    }

    /// How much the basic variable moves when `variable` moves by 1, unless that is 0.
    #[inline]
    pub fn rate(&self, variable: Variable) -> Option<Rational> {
        let coefficient = &self.entries[self.position(variable).ok()?].1;
        Some(match self.denominator.is_one() {
            true => coefficient.into(),
            false => Rational::new(coefficient.clone(), self.denominator.clone()),
        })
    }

    pub(super) fn reduce(&mut self) {
        let mut common = self.denominator.clone();
        for (_, coefficient) in &self.entries {
            if common.is_one() {
                return;
            }
            common = common.gcd(coefficient);
        }
        let coefficients = self.entries.iter_mut().map(|entry| &mut entry.1);
        coefficients
            .chain([&mut self.denominator])
            .for_each(|value| *value = value.div_trunc(&common));
    }

    /// Turns the row of `basic` into that of `entering`.
    pub(super) fn solve_for(&mut self, entering: Variable, basic: Variable) {
        let (_, pivot) =
            self.entries.remove(self.position(entering).expect("the pivot is in its row"));
        let own = -std::mem::replace(&mut self.denominator, pivot.abs());
        self.entries.insert(self.position(basic).expect_err("the variable is basic"), (basic, own));
        if pivot.is_positive() {
            self.entries.iter_mut().for_each(|entry| entry.1 = -&entry.1);
        }
    }
}

#[derive(Clone, Debug, Default)]
struct Column {
    /// The basic variables whose rows have this variable. Cancellation leaves some that do not,
    /// and then repeats, until the column is next swept.
    owners: Vec<Variable>,
    len: usize,
}

/// Rows and columns, each by variable.
#[derive(Clone, Debug, Default)]
pub(super) struct Matrix {
    rows: Vec<Row>,
    columns: Vec<Column>,
    scratch: Vec<(Variable, Integer)>,
}

impl Matrix {
    pub(super) fn resize(&mut self, count: usize) {
        if count < self.rows.len() {
            for column in &mut self.columns[..count] {
                column.owners.retain(|owner| owner.index() < count);
            }
        }
        self.rows.resize_with(count, Row::default);
        self.columns.resize_with(count, Column::default);
    }

    #[inline]
    pub(super) fn row(&self, basic: Variable) -> &Row {
        &self.rows[basic.index()]
    }

    #[inline]
    pub(super) fn column_len(&self, variable: Variable) -> usize {
        self.columns[variable.index()].len
    }

    /// The basic variables whose rows have `variable`.
    #[inline]
    pub(super) fn column(&mut self, variable: Variable) -> &[Variable] {
        let Column { owners, len } = &mut self.columns[variable.index()];
        if owners.len() > *len {
            owners.retain(|owner| self.rows[owner.index()].position(variable).is_ok());
        }
        if owners.len() > *len {
            owners.sort_unstable();
            owners.dedup();
        }
        owners
    }

    /// Swaps the row of `basic` with `row`. A variable without a row has an empty one.
    pub(super) fn swap_row(&mut self, basic: Variable, row: &mut Row) {
        std::mem::swap(&mut self.rows[basic.index()], row);
        row.entries.iter().for_each(|entry| self.columns[entry.0.index()].len -= 1);
        for (variable, _) in &self.rows[basic.index()].entries {
            self.columns[variable.index()].add(basic);
        }
    }

    /// Replaces `entering` by its row `pivot` everywhere. Returns the number of entries written.
    pub(super) fn eliminate(&mut self, entering: Variable, pivot: &Row) -> usize {
        self.column(entering);
        let mut owners = std::mem::take(&mut self.columns[entering.index()]).owners;
        let work = owners.drain(..).map(|owner| self.substitute(owner, entering, pivot)).sum();
        self.columns[entering.index()].owners = owners;
        for &(variable, _) in &pivot.entries {
            let column = &self.columns[variable.index()];
            if column.owners.len() > 2 * column.len + 16 {
                self.column(variable);
            }
        }
        work
    }

    fn substitute(&mut self, owner: Variable, entering: Variable, pivot: &Row) -> usize {
        let Matrix { rows, columns, scratch } = self;
        let row = &mut rows[owner.index()];
        let (_, coefficient) =
            row.entries.remove(row.position(entering).expect("the column is swept"));
        let common = coefficient.gcd(&pivot.denominator);
        let (own_factor, pivot_factor) =
            (pivot.denominator.div_trunc(&common), coefficient.div_trunc(&common));
        if !own_factor.is_one() {
            row.denominator *= &own_factor;
            row.entries.iter_mut().for_each(|entry| entry.1 *= &own_factor);
        }
        std::mem::swap(&mut row.entries, scratch);
        row.entries.reserve(scratch.len() + pivot.entries.len());
        let mut own = scratch.drain(..).peekable();
        for (variable, coefficient) in &pivot.entries {
            while let Some(entry) = own.next_if(|entry| entry.0 < *variable) {
                row.entries.push(entry);
            }
            let mut sum = coefficient * &pivot_factor;
            match own.next_if(|entry| entry.0 == *variable) {
                Some((_, present)) => sum += present,
                None => columns[variable.index()].add(owner),
            }
            if sum.is_zero() {
                columns[variable.index()].len -= 1;
            } else {
                row.entries.push((*variable, sum));
            }
        }
        row.entries.extend(own);
        row.reduce();
        row.entries.len()
    }
}

impl Column {
    #[inline]
    fn add(&mut self, owner: Variable) {
        self.owners.push(owner);
        self.len += 1;
    }
}
