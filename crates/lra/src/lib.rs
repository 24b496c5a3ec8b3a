#![doc = include_str!("../README.md")]

mod census;
mod elimination;
mod formula;
mod shostak;
mod simplex;
mod system;
mod translation;

#[doc(hidden)]
pub use elimination::Consequence;
pub use elimination::{FourierMotzkin, LoosWeispfenning, Projection};
pub use formula::{Condition, Eliminator, Formula, Formulas, Shape, Test};
pub use quilt_num::{Integer, Rational};
pub use quilt_theory::{Monitor, Outcome, Reason, TraceFormat, Tracer};
pub use shostak::LinearEquations;
#[doc(hidden)]
pub use simplex::internals;
pub use simplex::{Conflict, Lra, Optimum, Simplex};
pub use system::{Assignment, Constraint, ConstraintId, Linear, Relation, System, Variable};
#[doc(hidden)]
pub use translation::Translation;
