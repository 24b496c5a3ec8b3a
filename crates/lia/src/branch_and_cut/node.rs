//! What every technique starts from, and what it may come back with.

use quilt_lra::internals::{DeltaRational, Infeasible, Side, Tableau};
use quilt_lra::{Linear, Variable};
use quilt_num::{Integer, Rational};
use quilt_theory::{Lit, Monitor, Reason};

/// A relaxation with an assignment that satisfies its bounds. A technique may move the assignment,
/// but leaves the bounds as it found them.
pub(super) struct Node<'a> {
    pub tableau: &'a mut Tableau,
    pub monitor: &'a mut Monitor,
}

/// What to do about a node. Each `Linear` is over unknowns, and stands for `linear <= 0`.
pub(super) enum Step {
    /// The assignment is now integral.
    Solved,
    /// These bounds have no integral solution.
    Conflict(Vec<Lit>),
    /// Try this inequality over integers, which excludes the assignment as its negation does.
    Branch(Linear),
}

/// The result of a technique, which may have nothing to say.
pub(super) type Attempt = Result<Option<Step>, Reason>;

pub(super) const SIDES: [Side; 2] = [Side::Lower, Side::Upper];

pub(super) fn is_integral(value: &DeltaRational) -> bool {
    value.real.is_integer() && value.delta.is_zero()
}

pub(super) fn floor(value: &DeltaRational) -> Integer {
    let is_just_below = value.real.is_integer() && value.delta.is_negative();
    value.real.floor() - Integer::from(i64::from(is_just_below))
}

/// The nearest integer. A half goes up.
pub(super) fn round(value: &Rational) -> Integer {
    (value + Rational::new(1, 2)).floor()
}

impl Node<'_> {
    pub(super) fn variables(&self) -> impl Iterator<Item = Variable> + use<> {
        (0..self.tableau.variable_count()).map(Variable::from_index)
    }

    pub(super) fn is_unknown(&self, variable: Variable) -> bool {
        self.tableau.definition(variable).is_empty()
    }

    /// Whether `variable` ranges over the integers, but its value is none.
    pub(super) fn is_fractional(&mut self, variable: Variable) -> bool {
        self.tableau.is_integer(variable) && !is_integral(self.tableau.value(variable))
    }

    pub(super) fn fractional_unknowns(&mut self) -> Vec<Variable> {
        self.variables().filter(|&x| self.is_unknown(x) && self.is_fractional(x)).collect()
    }

    /// `variable` as a sum of unknowns.
    pub(super) fn expand(&self, variable: Variable) -> Linear {
        match self.tableau.definition(variable) {
            [] => variable.into(),
            sum => Linear::new(sum.iter().cloned(), Rational::ZERO),
        }
    }

    /// Runs the simplex, and returns its conflict if it finds one.
    pub(super) fn check(&mut self) -> Result<Option<Vec<Lit>>, Reason> {
        match self.tableau.check(self.monitor) {
            Ok(()) => Ok(None),
            Err(Infeasible::Conflict(farkas)) => {
                Ok(Some(farkas.into_iter().map(|part| part.0).collect()))
            }
            Err(Infeasible::Unknown(reason)) => Err(reason),
        }
    }
}
