//! The solutions, projected on chosen terms.

use std::sync::Arc;

use quilt_optimize::Enumeration;
use quilt_term::{Term, Value};
use quilt_theory::Reason;

use super::oracle::Lent;
use crate::{Handle, Solver};

/// The values that a model gives to the terms of a projection.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    projection: Arc<[Term]>,
    values: Vec<Value>,
}

impl Solution {
    /// The value of `term`, if it is in the projection.
    pub fn value<T: Handle>(&self, term: T) -> Option<T::Value> {
        T::read(&self.values[self.projection.iter().position(|&each| each == term.into())?])
    }

    /// All values, in the order of the projection.
    pub fn values(&self) -> &[Value] {
        &self.values
    }
}

/// The iterator of [`Solver::solutions`]. Each item is one check to the limits, and an error is the last.
#[derive(Debug)]
#[must_use]
pub struct Solutions<'a> {
    oracle: Lent<'a>,
    projection: Arc<[Term]>,
    enumeration: Enumeration,
    has_failed: bool,
}

impl Solutions<'_> {
    /// The next values, within what is left of the budget.
    pub(crate) fn advance(&mut self) -> Result<Option<Vec<Value>>, Reason> {
        self.enumeration.next(&mut self.oracle)
    }

    pub(crate) fn solver(&self) -> &Solver {
        self.oracle.solver
    }
}

impl Iterator for Solutions<'_> {
    type Item = Result<Solution, Reason>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        self.oracle.solver.monitor().budget.restart();
        let found = self.advance().inspect_err(|_| self.has_failed = true).transpose()?;
        Some(found.map(|values| Solution { projection: self.projection.clone(), values }))
    }
}

impl Drop for Solutions<'_> {
    fn drop(&mut self) {
        self.enumeration.close(&mut self.oracle);
    }
}

/// Enumeration. It leaves the assertions as they are, and does not heed the objectives.
impl Solver {
    /// Each combination of values that the terms of `projection` have in some model, once. They must
    /// be formulas, numbers or bit-vectors. There may be no end to the values of a number.
    pub fn solutions(&mut self, projection: impl IntoIterator<Item: Into<Term>>) -> Solutions<'_> {
        self.start_check(&[]);
        let projection: Vec<Term> = projection.into_iter().map(Into::into).collect();
        Solutions {
            oracle: Lent::new(self, &[]),
            projection: projection[..].into(),
            enumeration: Enumeration::new(projection),
            has_failed: false,
        }
    }

    /// How many [`solutions`](Self::solutions) there are. All of it is one check to the limits.
    pub fn count_solutions(
        &mut self,
        projection: impl IntoIterator<Item: Into<Term>>,
    ) -> Result<u64, Reason> {
        let (mut solutions, mut count) = (self.solutions(projection), 0);
        while solutions.advance()?.is_some() {
            count += 1;
        }
        Ok(count)
    }
}
