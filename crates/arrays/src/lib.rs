#![doc = include_str!("../README.md")]

mod axioms;
mod cells;
mod event;
mod forest;
mod lemmas;
mod model;
mod native;
mod simplify;
mod universe;

pub use axioms::ArrayAxioms;
pub use native::{Array, ArraySolver, Contents, Expr, Word};
pub use quilt_euf::Fact;
pub use quilt_theory::{Monitor, Outcome, TraceFormat, Tracer};
#[doc(hidden)]
pub use simplify::simplify;

const NAME: &str = "arrays";

/// The theory of extensional arrays, with uninterpreted functions and sorts.
pub type Arrays = quilt_euf::Extended<ArrayAxioms>;
