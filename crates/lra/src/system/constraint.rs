//! Linear constraints.

use std::ops::Not;

use quilt_num::Rational;

use super::Linear;

/// How a linear form compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `<= 0`
    Le,
    /// `< 0`
    Lt,
    /// `= 0`
    Eq,
    /// `!= 0`
    Ne,
}

impl Relation {
    /// Whether `value` compares with zero in this way.
    pub fn holds(self, value: &Rational) -> bool {
        match self {
            Relation::Le => !value.is_positive(),
            Relation::Lt => value.is_negative(),
            Relation::Eq => value.is_zero(),
            Relation::Ne => !value.is_zero(),
        }
    }
}

/// A linear form compared with zero, written `(2 * x + y).le(3)`. Its negation is `!constraint`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Constraint {
    expression: Linear,
    relation: Relation,
}

impl Constraint {
    /// The constraint `expression relation 0`.
    pub fn new(expression: Linear, relation: Relation) -> Constraint {
        Constraint { expression, relation }
    }

    /// The form that is compared with zero.
    #[inline]
    pub fn expression(&self) -> &Linear {
        &self.expression
    }

    /// How the expression compares with zero.
    #[inline]
    pub fn relation(&self) -> Relation {
        self.relation
    }
}

impl Not for Constraint {
    type Output = Constraint;

    fn not(self) -> Constraint {
        match self.relation {
            Relation::Le => Constraint::new(-self.expression, Relation::Lt),
            Relation::Lt => Constraint::new(-self.expression, Relation::Le),
            Relation::Eq => Constraint::new(self.expression, Relation::Ne),
            Relation::Ne => Constraint::new(self.expression, Relation::Eq),
        }
    }
}

/// The place of a constraint in a [`System`](crate::System). Conflicts are lists of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstraintId(u32);

impl ConstraintId {
    /// The id with this [`index`](Self::index).
    #[inline]
    pub fn from_index(index: usize) -> ConstraintId {
        ConstraintId(u32::try_from(index).expect("there are fewer than 2^32 constraints"))
    }

    /// The position in [`System::constraints`](crate::System::constraints).
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
