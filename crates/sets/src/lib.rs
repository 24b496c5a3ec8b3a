#![doc = include_str!("../README.md")]

mod axioms;
mod counting;
mod event;
mod formula;
mod lemmas;
mod members;
mod model;
mod native;
mod rule;
mod simplify;

pub use axioms::SetAxioms;
pub use native::{Bag, Claim, Collection, Contents, Element, Expr, Number, Set, SetSolver};
pub use quilt_euf::Fact;
pub use quilt_term::Integer;
pub use quilt_theory::{Monitor, Outcome, TraceFormat, Tracer};
#[doc(hidden)]
pub use simplify::simplify;

const NAME: &str = "sets";

/// The theory of finite sets and bags, with uninterpreted functions and sorts. For cardinalities and
/// for bags it must be in a model-based combination with integer arithmetic.
pub type Sets = quilt_euf::Extended<SetAxioms>;
