//! The native API.

mod expression;

use std::ops::Index;

use quilt_term::{Op, Sort, Term, TermStore};
use quilt_theory::{Monitor, Outcome, Statistics};

use crate::{BranchAndPrune, Interval, Reading};
pub use expression::{Expression, Formula, Variable};

/// A formula that was added to a [`System`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstraintId(usize);

/// Formulas over real and integer variables.
#[derive(Debug, Default)]
pub struct System {
    terms: TermStore,
    variables: Vec<Term>,
    constraints: Vec<(Term, bool)>,
    engine: BranchAndPrune,
}

/// One point at which all constraints hold. Index it by a variable.
#[derive(Clone, Debug)]
pub struct Solution(Vec<(Term, Reading)>);

impl Index<Variable> for Solution {
    type Output = Reading;

    #[track_caller]
    fn index(&self, variable: Variable) -> &Reading {
        let at = self.0.binary_search_by_key(&variable.0, |it| it.0);
        &self.0[at.expect("the system had the variable at its check")].1
    }
}

impl System {
    /// A system with no variables.
    pub fn new() -> System {
        System::default()
    }

    /// A new real variable. The name is for traces.
    pub fn real(&mut self, name: &str) -> Variable {
        self.declare(name, Sort::REAL)
    }

    /// A new integer variable.
    pub fn integer(&mut self, name: &str) -> Variable {
        self.declare(name, Sort::INT)
    }

    fn declare(&mut self, name: &str, sort: Sort) -> Variable {
        let term = self.terms.declare_constant(name, sort);
        self.variables.push(term);
        Variable(term)
    }

    /// The formula that `body` holds for every real from `lower` to `upper`.
    pub fn for_all(
        &mut self,
        [lower, upper]: [impl Into<Expression>; 2],
        body: impl FnOnce(&mut System, Variable) -> Formula,
    ) -> Formula {
        !self.exists([lower, upper], |system, variable| !body(system, variable))
    }

    /// The formula that `body` holds for some real from `lower` to `upper`.
    pub fn exists(
        &mut self,
        [lower, upper]: [impl Into<Expression>; 2],
        body: impl FnOnce(&mut System, Variable) -> Formula,
    ) -> Formula {
        let variable = Variable(self.terms.fresh_constant("bound", Sort::REAL));
        (variable.within(lower, upper) & body(self, variable)).quantify(Op::Exists(1), variable)
    }

    /// Requires `formula`, whose variables are this system's.
    pub fn add(&mut self, formula: Formula) -> ConstraintId {
        self.constraints.push((formula.0.build(&mut self.terms), true));
        ConstraintId(self.constraints.len() - 1)
    }

    /// Takes back `first` and all constraints after it.
    pub fn remove_from(&mut self, first: ConstraintId) {
        self.constraints.truncate(first.0);
    }

    /// See [`BranchAndPrune::set_precision`].
    #[track_caller]
    pub fn set_precision(&mut self, precision: f64) {
        self.engine.set_precision(precision);
    }

    /// A solution, or some constraints that conflict. It may take very long.
    pub fn check(&mut self) -> Outcome<Solution, Vec<ConstraintId>> {
        self.check_with(&mut Monitor::default())
    }

    /// Like [`check`](Self::check), under a budget and a tracer.
    pub fn check_with(&mut self, monitor: &mut Monitor) -> Outcome<Solution, Vec<ConstraintId>> {
        let formulas = [&[], &self.constraints[..]];
        let solution = |mut values: Vec<(Term, Reading)>| {
            values.sort_by_key(|it| it.0);
            Solution(values)
        };
        let outcome = self.engine.decide_for(&self.terms, monitor, formulas, &self.variables);
        outcome.map(solution, |conflict| conflict.into_iter().map(ConstraintId).collect())
    }

    /// If the last check was undecided for want of precision, the side for `variable` of a box that was
    /// neither refuted nor verified.
    pub fn remainder(&self, variable: Variable) -> Option<Interval> {
        self.engine.remainder()?.iter().find(|it| it.0 == variable.0).map(|it| it.1)
    }

    /// The counters of all checks so far.
    pub fn statistics(&self) -> &Statistics {
        self.engine.statistics()
    }
}
