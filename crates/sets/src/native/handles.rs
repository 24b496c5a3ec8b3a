//! What a [`SetSolver`](super::SetSolver) speaks of. A handle is for the solver that made it, and
//! stays valid across `pop`.

use quilt_term::Term;

pub(super) mod sealed {
    pub trait Sealed {
        const IS_BAG: bool;

        fn new(term: quilt_term::Term) -> Self;
        fn term(self) -> quilt_term::Term;
    }
}

/// An [`Element`], a [`Set`], a [`Bag`] or a [`Number`].
pub trait Expr: Copy + sealed::Sealed {}

/// A [`Set`] or a [`Bag`].
pub trait Collection: Expr {}

macro_rules! handles {
    ($($name:ident $is_bag:literal, $summary:literal;)*) => {$(
        #[doc = $summary]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $name(pub(super) Term);

        impl Expr for $name {}

        impl sealed::Sealed for $name {
            const IS_BAG: bool = $is_bag;

            fn new(term: Term) -> Self {
                $name(term)
            }

            fn term(self) -> Term {
                self.0
            }
        }
    )*};
}

handles! {
    Element false, "One of infinitely many elements. Two handles may stand for the same.";
    Set false, "A finite set of elements.";
    Bag true, "A finite multiset of elements.";
    Number false, "An integer.";
}

impl Collection for Set {}
impl Collection for Bag {}

/// A statement that can be asserted. `!` negates it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Claim {
    pub(super) formula: Term,
    pub(super) holds: bool,
}

impl Claim {
    pub(super) fn new(formula: Term) -> Claim {
        Claim { formula, holds: true }
    }
}

impl std::ops::Not for Claim {
    type Output = Claim;

    fn not(self) -> Claim {
        Claim { holds: !self.holds, ..self }
    }
}
