//! Finite sets and bags.

use std::marker::PhantomData;

use quilt_term::{Integer, Op, SetOp, Sort, SortKind, Term, TermStore, Value};

use super::expr::Operands;
use super::handles::sealed;
use super::{Bool, Expr, Handle, Int, SortOf};
use crate::Solver;

/// A term for a finite set of elements `E`. Its value lists each element once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Set<E>(Term, PhantomData<E>);

/// A term for a finite bag (multiset) of elements `E`. Its value lists each element once, with its
/// multiplicity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bag<E>(Term, PhantomData<E>);

macro_rules! collections {
    ($($name:ident $make:ident $empty:ident, $entry:ty = $read:expr;)*) => {$(
        impl<E> From<$name<E>> for Term {
            fn from(collection: $name<E>) -> Term {
                collection.0
            }
        }

        impl<E: Handle> Handle for $name<E> {
            type Value = Vec<$entry>;
        }

        impl<E: Handle> sealed::Handle for $name<E> {
            fn wrap(term: Term) -> Self {
                $name(term, PhantomData)
            }

            fn has_sort(terms: &TermStore, sort: Sort) -> bool {
                matches!(terms.kind(sort), SortKind::$name(element) if E::has_sort(terms, element))
            }

            fn read(value: &Value) -> Option<<Self as Handle>::Value> {
                let entry = |(element, count)| Some($read(E::read(element)?, count));
                value.as_bag()?.entries().map(entry).collect()
            }
        }

        impl Solver {
            #[doc = concat!("The sort of a [`", stringify!($name), "`] of `element`.")]
            pub fn $make<E: Handle>(&mut self, element: SortOf<E>) -> SortOf<$name<E>> {
                SortOf::new(self.terms_mut().$make(element.into()))
            }
        }

        impl<E: Handle> SortOf<$name<E>> {
            /// The one that has no element.
            pub fn empty(self) -> Expr<$name<E>> {
                Operands::default().apply(Op::Set(SetOp::$empty, self.into()))
            }
        }
    )*};
}

collections! {
    Set set_sort Empty, E::Value = |element, _| element;
    Bag bag_sort BagEmpty, (E::Value, Integer) = |element, count| (element, count);
}

impl<E: Handle> SortOf<Set<E>> {
    /// The set of `element` alone.
    pub fn singleton(self, element: impl Into<Expr<E>>) -> Expr<Set<E>> {
        element.into().first().apply(Op::Set(SetOp::Singleton, self.into()))
    }

    /// The set of `elements`.
    pub fn of(self, elements: impl IntoIterator<Item: Into<Expr<E>>>) -> Expr<Set<E>> {
        let mut elements = elements.into_iter().peekable();
        match elements.peek() {
            Some(_) => Operands::of(elements).and(self.empty()).apply_set(SetOp::Insert),
            None => self.empty(),
        }
    }
}

impl<E: Handle> SortOf<Bag<E>> {
    /// The bag of `count` copies of `element`, which is empty unless `count` is positive.
    pub fn copies(self, element: impl Into<Expr<E>>, count: impl Into<Expr<Int>>) -> Expr<Bag<E>> {
        element.into().first().and(count.into()).apply(Op::Set(SetOp::Bag, self.into()))
    }
}

/// Methods that take no other operand, an element, or another collection.
macro_rules! methods {
    ($handle:ty {
        $($unary:ident $unary_op:ident -> $unary_result:ty, $unary_doc:literal;)*
    } {
        $($query:ident $query_op:ident -> $query_result:ty, $query_doc:literal;)*
    } {
        $($binary:ident $binary_op:ident -> $binary_result:ty, $binary_doc:literal;)*
    }) => {
        $(#[doc = $unary_doc]
        pub fn $unary(self) -> Expr<$unary_result> {
            Expr::<$handle>::from(self).first().apply_set(SetOp::$unary_op)
        })*

        $(#[doc = $query_doc]
        pub fn $query(self, element: impl Into<Expr<E>>) -> Expr<$query_result> {
            element.into().first().and(Expr::<$handle>::from(self)).apply_set(SetOp::$query_op)
        })*

        $(#[doc = $binary_doc]
        pub fn $binary(self, other: impl Into<Expr<$handle>>) -> Expr<$binary_result> {
            Expr::<$handle>::from(self).first().and(other.into()).apply_set(SetOp::$binary_op)
        })*

        binary_methods!($handle => Bool:
            equals Op::Eq, "`self = other`";
            differs_from Op::Distinct, "`self ≠ other`";
        );
    };
}

macro_rules! receivers {
    ($($set:ty, $bag:ty;)*) => {$(
        impl<E: Handle> $set {
            methods!(Set<E> {
                size Card -> Int, "The number of elements.";
                is_empty IsEmpty -> Bool, "Whether it has no element.";
                choose Choose -> E, "An element that is up to the model, and is in the set unless that is empty.";
            } {
                contains Member -> Bool, "`element ∈ self`";
                insert Insert -> Set<E>, "`self ∪ {element}`";
            } {
                union Union -> Set<E>, "`self ∪ other`";
                intersection Inter -> Set<E>, "`self ∩ other`";
                difference Minus -> Set<E>, "`self ∖ other`";
                is_subset Subset -> Bool, "`self ⊆ other`";
            });
        }

        impl<E: Handle> $bag {
            methods!(Bag<E> {
                size BagCard -> Int, "The sum of the multiplicities.";
                support Setof -> Bag<E>, "One copy of each element.";
                choose BagChoose -> E, "An element that is up to the model, and is in the bag unless that is empty.";
            } {
                contains BagMember -> Bool, "Whether it has a copy of `element`.";
                multiplicity Count -> Int, "The multiplicity of `element`.";
            } {
                union UnionMax -> Bag<E>, "For each element, the greater multiplicity.";
                disjoint_union UnionDisjoint -> Bag<E>, "For each element, the sum of the multiplicities.";
                intersection InterMin -> Bag<E>, "For each element, the lesser multiplicity.";
                difference DifferenceSubtract -> Bag<E>, "For each element, the copies that `self` has beyond `other`.";
                without DifferenceRemove -> Bag<E>, "`self` without any copy of an element of `other`.";
                is_subset Subbag -> Bool, "Whether no multiplicity is greater than in `other`.";
            });
        }
    )*};
}

receivers! {
    Set<E>, Bag<E>;
    Expr<Set<E>>, Expr<Bag<E>>;
}
