//! Variables, and the constraints that compare their differences with constants.

use std::ops::Sub;

use quilt_num::Rational;

/// An unknown of a [`System`](crate::System).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable(pub(super) u32);

impl Variable {
    /// A dense index, in order of creation.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Names what one call added to a [`System`](crate::System).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstraintId(pub(super) u32);

impl ConstraintId {
    /// A dense index, in order of creation.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One variable less another, written `x - y`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Difference(Variable, Variable);

impl Sub for Variable {
    type Output = Difference;

    fn sub(self, other: Variable) -> Difference {
        Difference(self, other)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Le,
    Lt,
    Ge,
    Gt,
    Eq,
    Ne,
}

impl Relation {
    pub(super) fn symbol(self) -> &'static str {
        match self {
            Relation::Le => "<=",
            Relation::Lt => "<",
            Relation::Ge => ">=",
            Relation::Gt => ">",
            Relation::Eq => "=",
            Relation::Ne => "!=",
        }
    }
}

/// A [`Difference`] or a [`Variable`], compared with a constant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Constraint {
    pub(super) plus: Variable,
    pub(super) minus: Option<Variable>,
    pub(super) relation: Relation,
    pub(super) constant: Rational,
}

macro_rules! comparisons {
    ($($method:ident $relation:ident $words:literal),*) => {
        impl Variable {$(
            #[doc = concat!("The constraint that this variable ", $words, " `constant`.")]
            pub fn $method(self, constant: impl Into<Rational>) -> Constraint {
                let (relation, constant) = (Relation::$relation, constant.into());
                Constraint { plus: self, minus: None, relation, constant }
            }
        )*}

        impl Difference {$(
            #[doc = concat!("The constraint that this difference ", $words, " `constant`.")]
            pub fn $method(self, constant: impl Into<Rational>) -> Constraint {
                Constraint { minus: Some(self.1), ..self.0.$method(constant) }
            }
        )*}
    };
}

comparisons!(
    le Le "is at most", lt Lt "is less than", ge Ge "is at least", gt Gt "is more than",
    equals Eq "equals", differs Ne "differs from"
);
