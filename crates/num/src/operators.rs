//! The owned and assigning forms of the operators, derived from those on references.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use crate::{Integer, Rational};

macro_rules! derive_forms {
    ($number:ty: $($op:ident $method:ident $assign:ident $assign_method:ident),*) => {
        $(
            impl $op for $number {
                type Output = $number;
                #[inline]
                fn $method(self, other: $number) -> $number {
                    (&self).$method(&other)
                }
            }
            impl $op<&$number> for $number {
                type Output = $number;
                #[inline]
                fn $method(self, other: &$number) -> $number {
                    (&self).$method(other)
                }
            }
            impl $op<$number> for &$number {
                type Output = $number;
                #[inline]
                fn $method(self, other: $number) -> $number {
                    self.$method(&other)
                }
            }
            impl $assign<&$number> for $number {
                #[inline]
                fn $assign_method(&mut self, other: &$number) {
                    *self = (&*self).$method(other);
                }
            }
            impl $assign for $number {
                #[inline]
                fn $assign_method(&mut self, other: $number) {
                    *self = (&*self).$method(&other);
                }
            }
        )*
        impl Neg for $number {
            type Output = $number;
            #[inline]
            fn neg(self) -> $number {
                -&self
            }
        }
        impl Sum for $number {
            fn sum<I: Iterator<Item = $number>>(values: I) -> $number {
                values.fold(<$number>::ZERO, |total, value| total + value)
            }
        }
        impl Default for $number {
            #[inline]
            fn default() -> $number {
                <$number>::ZERO
            }
        }
        impl PartialOrd for $number {
            #[inline]
            fn partial_cmp(&self, other: &$number) -> Option<std::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }
        impl From<i32> for $number {
            #[inline]
            fn from(value: i32) -> $number {
                i64::from(value).into()
            }
        }
    };
}

derive_forms!(Integer:
    Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign);
derive_forms!(Rational:
    Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign,
    Div div DivAssign div_assign);
