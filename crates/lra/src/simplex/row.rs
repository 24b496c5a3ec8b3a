//! A row, in the form that is easy to read.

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
    pub(super) fn rate(&self, variable: Variable) -> Option<Rational> {
        let coefficient = &self.entries[self.position(variable).ok()?].1;
        Some(match self.denominator.is_one() {
            true => coefficient.into(),
            false => Rational::new(coefficient.clone(), self.denominator.clone()),
        })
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
