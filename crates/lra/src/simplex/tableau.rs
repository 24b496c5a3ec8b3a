//! The tableau.
//!
//! A variable is an *unknown* of the problem, or a *slack* that is defined as a sum of unknowns.
//! Slacks far outnumber unknowns in most problems, so only the basic unknowns have stored rows. The
//! row and the value of a basic slack are worked out from its definition when they are needed, and
//! a pivot never touches them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use quilt_num::Rational;
use quilt_theory::Lit;
use rustc_hash::FxHashMap;

use super::bounds::{Bound, Bounds, Side};
use super::delta::DeltaRational;
use super::matrix::Matrix;
use super::row::Row;
use crate::Variable;

type Definition = Box<[(Variable, Rational)]>;

/// An unknown in the definition of `slack`, and the sign of its coefficient.
#[derive(Clone, Copy, Debug)]
pub(super) struct Occurrence {
    pub slack: Variable,
    pub is_positive: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Flags {
    pub is_basic: bool,
    is_integer: bool,
    /// The stored value of this slack is out of date.
    pub is_stale: bool,
    pub is_suspect: bool,
    pub is_saved: bool,
}

/// Linear equations, bounds, and an assignment that satisfies the equations.
///
/// The saved assignment satisfies the first `checked` bounds. So does the present one, but for the
/// `suspects`.
#[derive(Clone, Debug, Default)]
pub struct Tableau {
    pub(super) flags: Vec<Flags>,
    pub(super) values: Vec<DeltaRational>,
    /// Coprime integer coefficients. An unknown has none.
    pub(super) definitions: Vec<Definition>,
    /// The Euclidean length of each definition, or 1.
    pub(super) norms: Vec<f64>,
    slacks: FxHashMap<Definition, Variable>,
    /// By unknown, the slacks whose definitions have it.
    pub(super) occurrences: Vec<Vec<Occurrence>>,
    pub(super) names: Vec<Box<str>>,
    pub(super) matrix: Matrix,
    pub(super) bounds: Bounds,
    pub(super) checked: usize,
    /// The basic variables that may be out of bounds, least first.
    pub(super) suspects: BinaryHeap<Reverse<Variable>>,
    /// The values, at the last successful check, of the unknowns that have moved since.
    pub(super) saved: Vec<(Variable, DeltaRational)>,
    pub(super) pivot_row: Row,
    pub(super) traced_variables: usize,
    pub(super) pivots: u64,
    /// Entries read to keep values up to date, since the budget last heard of them.
    pub(super) visits: u64,
}

impl Tableau {
    /// How many unknowns and slacks there are.
    pub fn variable_count(&self) -> usize {
        self.flags.len()
    }

    fn add_variable(&mut self, flags: Flags, definition: Definition, name: &str) -> Variable {
        self.flags.push(flags);
        let squares = definition.iter().map(|monomial| monomial.1.to_f64().powi(2));
        self.norms.push(squares.sum::<f64>().sqrt().max(1.0));
        self.definitions.push(definition);
        self.names.push(name.into());
        self.resize(self.flags.len());
        Variable::from_index(self.flags.len() - 1)
    }

    fn resize(&mut self, count: usize) {
        self.flags.truncate(count);
        self.definitions.truncate(count);
        self.norms.truncate(count);
        self.names.truncate(count);
        self.values.resize_with(count, DeltaRational::default);
        self.occurrences.resize_with(count, Vec::new);
        self.matrix.resize(count);
        self.bounds.resize(count);
    }

    /// A new unknown. The name is for traces.
    pub fn add_unknown(&mut self, name: &str, is_integer: bool) -> Variable {
        self.add_variable(Flags { is_integer, ..Flags::default() }, Box::default(), name)
    }

    /// The variable that equals a sum of unknowns, whose coefficients are coprime integers, the first
    /// of them positive. Equal sums get one variable.
    pub fn variable_for(&mut self, mut sum: Vec<(Variable, Rational)>) -> Variable {
        sum.sort_unstable_by_key(|monomial| monomial.0);
        if let Some(variable) = self.find_variable(&sum) {
            return variable;
        }
        let is_integer = sum.iter().all(|monomial| self.is_integer(monomial.0));
        let flags = Flags { is_basic: true, is_integer, is_stale: true, ..Flags::default() };
        let slack = self.add_variable(flags, sum[..].into(), "");
        for (unknown, coefficient) in &sum {
            self.occurrences[unknown.index()]
                .push(Occurrence { slack, is_positive: coefficient.is_positive() });
        }
        self.slacks.insert(sum.into(), slack);
        slack
    }

    /// The variable for such a sum, sorted by unknown, if it has one.
    pub(super) fn find_variable(&self, sum: &[(Variable, Rational)]) -> Option<Variable> {
        match sum {
            [(only, _)] => Some(*only),
            _ => self.slacks.get(sum).copied(),
        }
    }

    /// Drops the variables from `count` on, which have no bounds, and keeps the rest of the basis.
    pub(super) fn truncate_variables(&mut self, count: usize) {
        self.restore_assignment();
        for slack in (count..self.variable_count()).rev().map(Variable::from_index) {
            let definition = std::mem::take(&mut self.definitions[slack.index()]);
            if definition.is_empty() {
                continue;
            }
            for (unknown, _) in &definition {
                self.occurrences[unknown.index()].pop();
            }
            self.slacks.remove(&definition);
            if !self.is_basic(slack) {
                let owners = self.matrix.column(slack).iter().map(|cell| cell.owner);
                let leaving = owners.max().expect("the basis needs it");
                let mut row = Row::default();
                self.matrix.row(leaving).unpack(&mut row);
                self.matrix.pivot(leaving, &mut row, slack, false);
                self.flags[leaving.index()].is_basic = false;
            }
        }
        self.resize(count);
        self.traced_variables = self.traced_variables.min(count);
    }

    /// The sum of unknowns that a slack stands for. It is empty for an unknown.
    #[inline]
    pub fn definition(&self, variable: Variable) -> &[(Variable, Rational)] {
        &self.definitions[variable.index()]
    }

    /// Whether `variable` is an integer unknown, or a sum of those.
    #[inline]
    pub fn is_integer(&self, variable: Variable) -> bool {
        self.flags[variable.index()].is_integer
    }

    /// Whether `variable` depends on others in the present basis.
    #[inline]
    pub fn is_basic(&self, variable: Variable) -> bool {
        self.flags[variable.index()].is_basic
    }

    /// The tightest bound on one side of `variable`.
    #[inline]
    pub fn bound(&self, variable: Variable, side: Side) -> Option<&Bound> {
        self.bounds.get(variable, side)
    }

    /// The bounds that were tightest when they were asserted, oldest first.
    #[inline]
    pub fn bounds(&self) -> &[Bound] {
        self.bounds.trail()
    }

    /// Bounds `variable`. The next check finds any conflict.
    #[inline]
    pub fn assert_bound(
        &mut self,
        variable: Variable,
        side: Side,
        value: &DeltaRational,
        reason: Lit,
    ) {
        self.bounds.tighten(variable, side, value, reason);
    }

    /// Keeps only the first `count` of the [`bounds`](Self::bounds).
    pub fn truncate_bounds(&mut self, count: usize) {
        self.bounds.truncate(count);
        self.checked = self.checked.min(count);
    }

    /// Writes the row of a basic variable into `row`.
    pub fn load_row(&mut self, basic: Variable, row: &mut Row) {
        match &self.definitions[basic.index()][..] {
            [] => self.matrix.row(basic).unpack(row),
            sum => self.matrix.expand(sum, row),
        }
    }

    /// Swaps the basic variable `leaving`, whose row is `row`, with `entering`. Afterwards `row` is
    /// scrap. Returns the number of entries written.
    pub fn pivot(&mut self, leaving: Variable, row: &mut Row, entering: Variable) -> usize {
        self.pivots += 1;
        self.value(leaving);
        let work = self.matrix.pivot(leaving, row, entering, self.definition(entering).is_empty());
        self.flags[leaving.index()].is_basic = false;
        self.flags[entering.index()].is_basic = true;
        self.suspect(entering);
        work
    }
}
