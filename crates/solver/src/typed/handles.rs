//! Terms and sorts that carry their kind of value in their type.

use std::fmt::Debug;
use std::marker::PhantomData;

use quilt_term::{DataValue, Integer, Rational, Sort, SortKind, Term, TermStore, Value};

/// [`Bool`], [`Int`], [`Real`], [`Element`], [`Data`], a [`BitVec`](crate::BitVec), an
/// [`Array`](crate::Array), a [`Set`](crate::Set) or a [`Bag`](crate::Bag): a term of
/// the [`Solver`](crate::Solver) that made it, and of no other.
pub trait Handle: Copy + Debug + Into<Term> + sealed::Handle {
    /// What a model gives such a term.
    type Value;
}

pub(super) mod sealed {
    use quilt_term::{Op, Sort, Term, TermStore, Value};

    pub trait Handle {
        /// What makes a sum.
        const ADD: Op = Op::Add;

        fn wrap(term: Term) -> Self;
        fn has_sort(terms: &TermStore, sort: Sort) -> bool;
        fn read(value: &Value) -> Option<<Self as super::Handle>::Value>
        where
            Self: super::Handle;
    }
}

macro_rules! handles {
    ($($(#[$doc:meta])* $name:ident: $kinds:pat, $value:ty = $read:expr;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $name(Term);

        impl From<$name> for Term {
            fn from(handle: $name) -> Term {
                handle.0
            }
        }

        impl sealed::Handle for $name {
            fn wrap(term: Term) -> $name {
                $name(term)
            }

            fn has_sort(terms: &TermStore, sort: Sort) -> bool {
                matches!(terms.kind(sort), $kinds)
            }

            fn read(value: &Value) -> Option<<$name as Handle>::Value> {
                $read(value)
            }
        }

        impl Handle for $name {
            type Value = $value;
        }
    )*};
}

handles! {
    /// A formula.
    Bool: SortKind::Bool, bool = Value::as_bool;
    /// An integer term.
    Int: SortKind::Int, Integer = |value: &Value| value.as_number().map(Rational::numerator);
    /// A real term. Its value may be irrational, which only [`real_value`](crate::Solver::real_value) gives.
    Real: SortKind::Int | SortKind::Real, Rational = |value: &Value| value.as_number().cloned();
    /// A term of an uninterpreted sort. A model numbers the elements of each such sort.
    Element: SortKind::Uninterpreted, u32 = element_number;
    /// A term of a datatype. [`Variant::read`](crate::Variant::read) takes its value apart.
    Data: SortKind::Datatype, DataValue = |value: &Value| value.as_data().cloned();
}

fn element_number(value: &Value) -> Option<u32> {
    if let Value::Element(number) = value { Some(*number) } else { None }
}

/// A sort whose terms have handles of type `T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SortOf<T>(Sort, PhantomData<T>);

impl<T> SortOf<T> {
    pub(super) const fn new(sort: Sort) -> SortOf<T> {
        SortOf(sort, PhantomData)
    }
}

impl<T> From<SortOf<T>> for Sort {
    fn from(sort: SortOf<T>) -> Sort {
        sort.0
    }
}

impl Bool {
    /// The sort `Bool`.
    pub const SORT: SortOf<Bool> = SortOf::new(Sort::BOOL);
}

impl Int {
    /// The sort `Int`.
    pub const SORT: SortOf<Int> = SortOf::new(Sort::INT);
}

impl Real {
    /// The sort `Real`.
    pub const SORT: SortOf<Real> = SortOf::new(Sort::REAL);
}
