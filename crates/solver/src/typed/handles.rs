//! Terms and sorts that carry their kind of value in their type.

use std::fmt::Debug;
use std::marker::PhantomData;

use quilt_term::{Integer, Rational, Sort, Term, Value};

/// [`Bool`], [`Int`], [`Real`] or [`Element`]: a term of the [`Solver`](crate::Solver) that made
/// it, and of no other.
pub trait Handle: Copy + Debug + Into<Term> + sealed::Handle {
    /// What a model gives such a term.
    type Value;
}

mod sealed {
    use quilt_term::{Sort, Term, Value};

    pub trait Handle {
        fn wrap(term: Term) -> Self;
        fn has_sort(sort: Sort) -> bool;
        fn read(value: &Value) -> Option<<Self as super::Handle>::Value>
        where
            Self: super::Handle;
    }
}

macro_rules! handles {
    ($($(#[$doc:meta])* $name:ident: $has_sort:expr, $value:ty = $read:expr;)*) => {$(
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

            fn has_sort(sort: Sort) -> bool {
                $has_sort(sort)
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
    Bool: |sort| sort == Sort::BOOL, bool = Value::as_bool;
    /// An integer term.
    Int: |sort| sort == Sort::INT, Integer = |value: &Value| value.as_number().map(Rational::numerator);
    /// A real term.
    Real: Sort::is_numeric, Rational = |value: &Value| value.as_number().cloned();
    /// A term of an uninterpreted sort. A model numbers the elements of each such sort.
    Element: |sort: Sort| sort != Sort::BOOL && !sort.is_numeric(), u32 = element_number;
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
