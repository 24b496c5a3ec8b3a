//! Values for variables.

use std::ops::{Index, IndexMut};

use quilt_num::Rational;

use super::{Constraint, Linear, Variable};

/// A value for each variable of a [`System`](crate::System): `assignment[x]`.
///
/// Asking about a variable that is newer than the assignment panics.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Assignment(Vec<Rational>);

impl Assignment {
    /// The values, in the order of the variables.
    pub fn values(&self) -> &[Rational] {
        &self.0
    }

    /// The value of a linear form.
    pub fn evaluate(&self, linear: &Linear) -> Rational {
        let products =
            linear.monomials().iter().map(|(variable, coefficient)| coefficient * &self[*variable]);
        products.sum::<Rational>() + linear.constant()
    }

    /// Whether `constraint` holds.
    pub fn satisfies(&self, constraint: &Constraint) -> bool {
        constraint.relation().holds(&self.evaluate(constraint.expression()))
    }
}

impl From<Vec<Rational>> for Assignment {
    fn from(values: Vec<Rational>) -> Assignment {
        Assignment(values)
    }
}

impl Index<Variable> for Assignment {
    type Output = Rational;

    #[inline]
    fn index(&self, variable: Variable) -> &Rational {
        &self.0[variable.index()]
    }
}

impl IndexMut<Variable> for Assignment {
    #[inline]
    fn index_mut(&mut self, variable: Variable) -> &mut Rational {
        &mut self.0[variable.index()]
    }
}
