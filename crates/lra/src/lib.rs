//! Linear real arithmetic: simplex, Fourier-Motzkin and Loos-Weispfenning.

mod system;

pub use quilt_num::{Integer, Rational};
pub use quilt_theory::{Monitor, Outcome, Reason, TraceFormat, Tracer};
pub use system::{Assignment, Constraint, ConstraintId, Linear, Relation, System, Variable};
