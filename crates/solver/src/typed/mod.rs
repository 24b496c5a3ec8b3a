//! Formulas as Rust expressions, with their sorts checked by the compiler.
//!
//! An operator cannot reach the solver's store, so it builds an [`Expr`], which the solver turns
//! into terms when it is given one.

/// Methods that apply an operator to `self` and one more operand of its sort.
macro_rules! binary_methods {
    ($handle:ty => $result:ty: $($method:ident $op:expr, $doc:literal;)*) => {$(
        #[doc = $doc]
        pub fn $method(self, other: impl Into<Expr<$handle>>) -> Expr<$result> {
            Expr::<$handle>::from(self).first().and(other.into()).apply($op)
        }
    )*};
}

mod array;
mod bitvec;
mod datatype;
mod expr;
mod function;
mod handles;
mod operators;
mod quantifiers;
mod sets;
#[cfg(test)]
mod tests;
mod validity;

use quilt_term::{Algebraic, Evaluator, Sort, Term, Value};

use crate::Solver;
use crate::estimate::Estimate;
pub use array::{Array, Table};
pub use bitvec::BitVec;
pub use datatype::{Datatype, Variant};
pub use expr::Expr;
pub use function::{Domain, Fun};
pub use handles::{Bool, Data, Element, Handle, Int, Real, SortOf};
pub use sets::{Bag, Set};
pub use validity::{Counterexample, Validity};

/// The typed interface.
impl Solver {
    /// Declares an uninterpreted sort.
    pub fn declare_sort(&mut self, name: &str) -> SortOf<Element> {
        SortOf::new(self.terms_mut().declare_sort(name))
    }

    /// Declares a constant. The name is for traces and messages: each call makes a new constant.
    pub fn declare<T: Handle>(&mut self, name: &str, sort: SortOf<T>) -> T {
        T::wrap(self.terms_mut().declare_constant(name, sort.into()))
    }

    /// Declares a function, whose domain is a tuple of sorts.
    pub fn declare_function<D: Domain, R: Handle>(
        &mut self,
        name: &str,
        domain: D,
        range: SortOf<R>,
    ) -> Fun<D::Arguments, R> {
        Fun::new(self.terms_mut().declare_function(name, &domain.sorts(), Sort::from(range)))
    }

    /// A handle for `expr`, to use it many times without copying it.
    ///
    /// # Panics
    /// If it mixes elements or data of different sorts, or holds a [`Term`] of the wrong sort.
    #[track_caller]
    pub fn define<T: Handle>(&mut self, expr: impl Into<Expr<T>>) -> T {
        let term = expr.into().build(self.terms_mut());
        let sort = self.terms().sort(term);
        assert!(
            T::has_sort(self.terms(), sort),
            "sort {} does not fit here",
            self.terms().display_sort(sort)
        );
        T::wrap(term)
    }

    /// The value of `expr` in the [model](Self::model), if there is one. A quantifier in it is decided
    /// within the limits of a check, and if that fails there is no value.
    ///
    /// # Panics
    /// As [`define`](Self::define).
    #[track_caller]
    pub fn value<T: Handle>(&mut self, expr: impl Into<Expr<T>>) -> Option<T::Value> {
        let term = self.define(expr).into();
        T::read(&self.value_of(term)?)
    }

    /// Like [`value`](Self::value), for a real that may be irrational.
    #[track_caller]
    pub fn real_value(&mut self, expr: impl Into<Expr<Real>>) -> Option<Algebraic> {
        let term = self.define(expr).into();
        self.value_of(term)?.to_algebraic()
    }

    fn value_of(&mut self, term: Term) -> Option<Value> {
        let model = self.model()?;
        match Evaluator::default().try_evaluate(self.terms(), model, term) {
            None => match self.estimate(&model.clone(), term).ok()? {
                Estimate::Exact(value) => Some(value),
                Estimate::Within(_) => None,
            },
            value => value,
        }
    }
}
