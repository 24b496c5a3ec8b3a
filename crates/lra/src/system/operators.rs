//! The notation in which users write linear forms and constraints.

use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

use quilt_num::{Integer, Rational};

use super::{Constraint, Linear, Relation, Variable};

macro_rules! arithmetic {
    ($($operand:ty),*) => {$(
        impl<T: Into<Linear>> Add<T> for $operand {
            type Output = Linear;
            fn add(self, other: T) -> Linear {
                Linear::from(self).plus_multiple(&Rational::ONE, &other.into())
            }
        }
        impl<T: Into<Linear>> Sub<T> for $operand {
            type Output = Linear;
            fn sub(self, other: T) -> Linear {
                Linear::from(self).plus_multiple(&-Rational::ONE, &other.into())
            }
        }
        impl<T: Into<Rational>> Mul<T> for $operand {
            type Output = Linear;
            fn mul(self, factor: T) -> Linear {
                Linear::from(self).scaled(&factor.into())
            }
        }
        impl Neg for $operand {
            type Output = Linear;
            fn neg(self) -> Linear {
                self * -1
            }
        }
        // With a second machine type here, the type of `2 * x` could not be inferred.
        number_first!($operand: i64, Integer, Rational);
    )*};
}

macro_rules! number_first {
    ($operand:ty: $($number:ty),*) => {$(
        impl Add<$operand> for $number {
            type Output = Linear;
            fn add(self, other: $operand) -> Linear {
                other + self
            }
        }
        impl Sub<$operand> for $number {
            type Output = Linear;
            fn sub(self, other: $operand) -> Linear {
                Linear::from(self) - other
            }
        }
        impl Mul<$operand> for $number {
            type Output = Linear;
            fn mul(self, other: $operand) -> Linear {
                other * self
            }
        }
    )*};
}

arithmetic!(Variable, &Variable, Linear, &Linear);

impl<T: Into<Linear>> Sum<T> for Linear {
    fn sum<I: Iterator<Item = T>>(parts: I) -> Linear {
        let (mut monomials, mut constant) = (Vec::new(), Rational::ZERO);
        for part in parts.map(T::into) {
            monomials.extend_from_slice(part.monomials());
            constant += part.constant();
        }
        Linear::new(monomials, constant)
    }
}

/// These take a reference, or on a `&Variable` the methods of `PartialOrd` would hide them.
macro_rules! comparisons {
    ($($operand:ty),*) => {$(
        impl $operand {
            /// The constraint `self <= other`.
            pub fn le(&self, other: impl Into<Linear>) -> Constraint {
                Constraint::new(self - other, Relation::Le)
            }

            /// The constraint `self < other`.
            pub fn lt(&self, other: impl Into<Linear>) -> Constraint {
                Constraint::new(self - other, Relation::Lt)
            }

            /// The constraint `self >= other`.
            pub fn ge(&self, other: impl Into<Linear>) -> Constraint {
                other.into().le(self)
            }

            /// The constraint `self > other`.
            pub fn gt(&self, other: impl Into<Linear>) -> Constraint {
                other.into().lt(self)
            }

            /// The constraint `self = other`.
            pub fn equals(&self, other: impl Into<Linear>) -> Constraint {
                Constraint::new(self - other, Relation::Eq)
            }

            /// The constraint `self != other`.
            pub fn differs(&self, other: impl Into<Linear>) -> Constraint {
                Constraint::new(self - other, Relation::Ne)
            }
        }
    )*};
}

comparisons!(Variable, Linear);
