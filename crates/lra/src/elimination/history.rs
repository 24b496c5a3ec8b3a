//! Chernikov's rule, with Imbert's count of variables: a sum of more inequalities than one plus the
//! number of eliminated variables in them is implied by smaller sums.
//!
//! Dropping a dominated row would break that, since the smaller sums may need it. So the invariant
//! is this: for each minimal sum, some live row is at least as tight, and its history has no more
//! `summands` and no fewer `variables`.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::rows::{Row, Rows};
use crate::Variable;

pub(super) struct History {
    summands: BTreeSet<Row>,
    variables: BTreeSet<Variable>,
}

/// The histories of sums. A row that has none is a summand itself.
#[derive(Default)]
pub(super) struct Histories {
    of_sums: FxHashMap<Row, History>,
    eliminated: BTreeSet<Variable>,
}

impl Histories {
    /// Takes the live rows for the summands from now on. This is always sound, and it is needed
    /// whenever a row is derived other than as a sum.
    pub(super) fn restart(&mut self) {
        self.of_sums.clear();
    }

    pub(super) fn note_eliminated(&mut self, variable: Variable) {
        self.eliminated.insert(variable);
    }

    pub(super) fn take(&mut self, rows: &Rows<'_>, row: Row) -> History {
        self.of_sums.remove(&row).unwrap_or_else(|| History {
            summands: BTreeSet::from([row]),
            variables: rows[row].expression().monomials().iter().map(|each| each.0).collect(),
        })
    }

    pub(super) fn record(&mut self, row: Row, history: History) {
        self.of_sums.insert(row, history);
    }

    /// The history of the sum of two rows, unless that sum is redundant.
    pub(super) fn of_sum(&self, a: &History, b: &History) -> Option<History> {
        let variables = || a.variables.union(&b.variables);
        let eliminated = variables().filter(|variable| self.eliminated.contains(variable)).count();
        a.summands.union(&b.summands).nth(eliminated + 1).is_none().then(|| History {
            summands: &a.summands | &b.summands,
            variables: variables().copied().collect(),
        })
    }

    /// Lets `kept` stand for `dropped` too.
    pub(super) fn absorb(&mut self, rows: &Rows<'_>, kept: Row, dropped: Row) {
        let (mut history, dropped) = (self.take(rows, kept), self.take(rows, dropped));
        history.summands.retain(|summand| dropped.summands.contains(summand));
        history.variables.extend(dropped.variables);
        self.record(kept, history);
    }
}
