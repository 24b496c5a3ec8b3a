#![doc = include_str!("../README.md")]

mod cells;
mod cycle;
mod event;
mod expr;
mod lists;
mod shostak;
mod simplify;
mod trees;

pub use expr::Expr;
pub use lists::{Heap, ListAxioms, ListSolver, ListVariant, Lists};
pub use quilt_euf::Fact;
pub use quilt_theory::{Monitor, Outcome, TraceFormat, Tracer};
pub use shostak::ListEquations;
#[doc(hidden)]
pub use simplify::simplify;
pub use trees::{DatatypeAxioms, Datatypes, Signature, SignatureError, TreeSolver, Valuation};
