#![doc = include_str!("../README.md")]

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
mod shards;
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
pub use model::{Model, Otherwise};
pub use op::{BitsId, LispOp, NumberId, Op};
pub use print::quote_symbol;
pub use quantifier::Quantifier;
pub use quilt_num::{Algebraic, Integer, Rational};
pub use sets::SetOp;
#[doc(hidden)]
pub use shards::Shards;
pub use signature::Function;
pub use sort::{Sort, SortConstructor, SortKind};
pub use sort_check::SortError;
pub use store::{Mark, Term, TermStore};
pub use value::{ArrayValue, BagValue, DataValue, Value};
pub use walk::PostOrder;
