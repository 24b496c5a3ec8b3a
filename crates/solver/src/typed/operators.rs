//! The operators and methods, which are the same on a handle and on an [`Expr`].

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Sub};

use quilt_term::{Integer, Op, Rational};

use super::{Bool, Data, Element, Expr, Handle, Int, Real};

/// Calls `define!(Receiver, Handle ...)` with each handle as the receiver, and with its expressions.
macro_rules! on_handles_and_exprs {
    ($define:ident: $($handle:ident $(* $constant:ident)?),*) => {$(
        $define!($handle, $handle $(, $constant)?);
        $define!(Expr<$handle>, $handle $(, $constant)?);
    )*};
}

macro_rules! prefix {
    ($receiver:ty, $handle:ty: $operator:ident $method:ident $op:ident) => {
        impl $operator for $receiver {
            type Output = Expr<$handle>;

            fn $method(self) -> Expr<$handle> {
                Expr::<$handle>::from(self).first().apply(Op::$op)
            }
        }
    };
}

macro_rules! infix {
    ($receiver:ty, $handle:ty: $($operator:ident $method:ident $op:ident),*) => {$(
        impl<R: Into<Expr<$handle>>> $operator<R> for $receiver {
            type Output = Expr<$handle>;

            fn $method(self, other: R) -> Expr<$handle> {
                Expr::<$handle>::from(self).chain(Op::$op, other.into())
            }
        }
    )*};
}

macro_rules! relations {
    ($receiver:ty, $handle:ty: $($method:ident $op:ident $doc:literal),*) => {
        impl $receiver {
            binary_methods!($handle => Bool: $($method Op::$op, $doc;)*);
        }
    };
}

macro_rules! scaling {
    ($receiver:ty, $handle:ty: $($constant:ty),*) => {$(
        impl Mul<$receiver> for $constant {
            type Output = Expr<$handle>;

            fn mul(self, other: $receiver) -> Expr<$handle> {
                Expr::<$handle>::from(self).first().and::<$handle>(other.into()).apply(Op::Mul)
            }
        }
    )*};
}

macro_rules! equality {
    ($receiver:ty, $handle:ty) => {
        relations!($receiver, $handle:
            equals Eq "`self = other`",
            differs_from Distinct "`self ≠ other`"
        );
    };
}

macro_rules! logic {
    ($receiver:ty, $handle:ty) => {
        prefix!($receiver, $handle: Not not Not);
        infix!($receiver, $handle: BitAnd bitand And, BitOr bitor Or, BitXor bitxor Xor);
        relations!($receiver, $handle: implies Implies "`self ⇒ other`");

        impl $receiver {
            /// `then` if this holds, else `otherwise`.
            pub fn ite<T: Handle>(
                self,
                then: impl Into<Expr<T>>,
                otherwise: impl Into<Expr<T>>,
            ) -> Expr<T> {
                let condition = Expr::<Bool>::from(self).first();
                condition.and(then.into()).and(otherwise.into()).apply(Op::Ite)
            }
        }
    };
}

macro_rules! arithmetic {
    ($receiver:ty, $handle:ty, $constant:ty) => {
        prefix!($receiver, $handle: Neg neg Sub);
        infix!($receiver, $handle: Add add Add, Sub sub Sub, Mul mul Mul);
        scaling!($receiver, $handle: i64, $constant);
        relations!($receiver, $handle:
            lt Lt "`self < other`",
            le Le "`self ≤ other`",
            gt Gt "`self > other`",
            ge Ge "`self ≥ other`"
        );
    };
}

macro_rules! division {
    ($receiver:ty, $handle:ty) => {
        infix!($receiver, $handle: Div div Div);
    };
}

macro_rules! conversion {
    ($receiver:ty, $handle:ty) => {
        impl $receiver {
            /// The same number as a real.
            pub fn into_real(self) -> Expr<Real> {
                Expr::<$handle>::from(self).first().apply(Op::ToReal)
            }
        }
    };
}

on_handles_and_exprs!(equality: Bool, Int, Real, Element, Data);
on_handles_and_exprs!(logic: Bool);
on_handles_and_exprs!(arithmetic: Int * Integer, Real * Rational);
on_handles_and_exprs!(conversion: Int);
on_handles_and_exprs!(division: Real);
