//! Hash-consed sorts and terms, models, and the evaluator that checks them.
//!
//! The store keeps terms as they were written and simplifies nothing, so that a model is checked
//! against the user's own assertions.
//!
//! ```
//! use quilt_term::{Model, Op, Sort, TermStore, Value};
//!
//! let mut terms = TermStore::new();
//! let x = terms.declare_constant("x", Sort::REAL);
//! let two = terms.real(2);
//! let atom = terms.apply(Op::Lt, &[x, two])?;
//! assert_eq!(terms.display(atom).to_string(), "(< x 2.0)");
//!
//! let mut model = Model::new();
//! model.assign(&terms, x, Value::Number(3.into()));
//! assert_eq!(model.evaluate(&terms, atom), Value::Bool(false));
//! # Ok::<(), quilt_term::SortError>(())
//! ```

mod bitvec;
mod build;
mod datatype;
mod elementary;
mod evaluate;
mod irrational;
mod linear;
mod lisp;
mod map;
mod model;
mod op;
mod print;
mod quantifier;
mod scoped;
mod sets;
mod signature;
mod sort;
mod sort_check;
mod store;
mod universe;
mod value;
mod walk;

pub use bitvec::{BitVector, BvOp};
pub use datatype::{Constructor, DatatypeDeclaration, DatatypeError, Selector};
pub use elementary::{Elementary, Enclosure};
pub use evaluate::Evaluator;
pub use linear::LinearSum;
pub use map::TermMap;
pub use model::{Interpretation, Model, Otherwise};
pub use op::{BitsId, LispOp, NumberId, Op};
pub use print::quote_symbol;
pub use quantifier::Quantifier;
pub use quilt_num::{Algebraic, Integer, Rational};
pub use sets::SetOp;
pub use signature::Function;
pub use sort::{Sort, SortConstructor, SortKind};
pub use sort_check::SortError;
pub use store::{Mark, Term, TermStore};
pub use value::{ArrayValue, BagValue, DataValue, Value};
pub use walk::PostOrder;
