#![doc = include_str!("../README.md")]

mod basis;
mod cad;
mod constraint;
mod covering;
mod event;
mod formula;
mod line;
mod poly;
mod polynomial;
mod real;
mod system;
mod terms;
mod theory;
mod work;

pub use cad::{Cad, Cell, Quantifier};
pub use constraint::{Constraint, Relation};
pub(crate) use covering::{Covered, cover};
pub use formula::Formula;
pub use polynomial::{Polynomial, Variable};
pub use quilt_num::{Algebraic, Integer, Rational};
pub use quilt_theory::{Monitor, Outcome, Reason, TraceFormat, Tracer};
pub use system::{Assignment, ConstraintId, System};
pub use terms::eliminate;
#[doc(hidden)]
pub use theory::Narrowing;
pub use theory::Nra;
