//! Linear real arithmetic: simplex, Fourier-Motzkin and Loos-Weispfenning.

mod elimination;
mod system;
mod translation;

pub use elimination::{Consequence, FourierMotzkin, LoosWeispfenning, Projection};
pub use quilt_num::{Integer, Rational};
pub use quilt_theory::{Monitor, Outcome, Reason, TraceFormat, Tracer};
pub use system::{Assignment, Constraint, ConstraintId, Linear, Relation, System, Variable};
pub use translation::Translation;
