//! Conditions on the sign of a polynomial.

use std::cmp::Ordering;
use std::fmt::{self, Display};

use quilt_num::Algebraic;

use crate::Polynomial;

/// How a polynomial compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `<`
    Lt,
    /// `<=`
    Le,
    /// `=`
    Eq,
    /// `!=`
    Ne,
    /// `>=`
    Ge,
    /// `>`
    Gt,
}

impl Relation {
    /// Whether it holds of a number with this sign.
    pub fn admits(self, sign: Ordering) -> bool {
        match self {
            Relation::Lt => sign.is_lt(),
            Relation::Le => sign.is_le(),
            Relation::Eq => sign.is_eq(),
            Relation::Ne => sign.is_ne(),
            Relation::Ge => sign.is_ge(),
            Relation::Gt => sign.is_gt(),
        }
    }

    /// The relation that holds exactly where this one does not.
    pub(crate) fn negated(self) -> Relation {
        use Relation::{Eq, Ge, Gt, Le, Lt, Ne};
        [Ge, Gt, Ne, Eq, Lt, Le][self as usize]
    }

    /// The relation that holds of the negated number.
    pub(crate) fn mirrored(self) -> Relation {
        use Relation::{Eq, Ge, Gt, Le, Lt, Ne};
        [Gt, Ge, Eq, Ne, Le, Lt][self as usize]
    }

    /// Whether the points at which it holds are an open set.
    pub(crate) fn is_strict(self) -> bool {
        !self.admits(Ordering::Equal)
    }
}

impl Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["<", "<=", "=", "!=", ">=", ">"][*self as usize])
    }
}

/// A comparison of a polynomial with zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub(crate) polynomial: Polynomial,
    pub(crate) relation: Relation,
}

impl Constraint {
    /// The constraint `polynomial relation 0`.
    pub fn new(polynomial: Polynomial, relation: Relation) -> Constraint {
        Constraint { polynomial, relation }
    }

    /// What is compared with zero.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// How it is compared.
    pub fn relation(&self) -> Relation {
        self.relation
    }

    /// Whether it holds where each variable has its entry in `values`.
    ///
    /// # Panics
    /// If a variable has no entry.
    pub fn holds(&self, values: &[Algebraic]) -> bool {
        self.relation.admits(self.polynomial.value(values).signum())
    }

    pub(crate) fn display<'a>(&'a self, names: &'a [String]) -> impl Display + 'a {
        fmt::from_fn(move |f| write!(f, "{} {} 0", self.polynomial.display(names), self.relation))
    }
}

macro_rules! comparisons {
    ($($method:ident $relation:ident $symbol:literal),*) => {
        comparisons!(@ Polynomial: $($method $relation $symbol),*);
        comparisons!(@ crate::Variable: $($method $relation $symbol),*);
    };
    (@ $operand:ty: $($method:ident $relation:ident $symbol:literal),*) => {
        impl $operand {$(
            #[doc = concat!("The constraint `self ", $symbol, " other`.")]
            pub fn $method(self, other: impl Into<Polynomial>) -> Constraint {
                Constraint::new(self - other, Relation::$relation)
            }
        )*}
    };
}

comparisons!(lt Lt "<", le Le "<=", equals Eq "=", differs Ne "!=", ge Ge ">=", gt Gt ">");
