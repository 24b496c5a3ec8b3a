//! Nonlinear real arithmetic by cylindrical algebraic decomposition.

mod basis;
mod constraint;
mod covering;
mod event;
mod line;
mod poly;
mod polynomial;
mod real;
mod system;
mod work;

pub use constraint::{Constraint, Relation};
pub(crate) use covering::{Covered, cover};
pub use polynomial::{Polynomial, Variable};
pub use quilt_num::{Algebraic, Integer, Rational};
pub use quilt_theory::{Monitor, Outcome, Reason, TraceFormat, Tracer};
pub use system::{Assignment, ConstraintId, System};
