#![doc = include_str!("../README.md")]

mod adapter;
mod bellman_ford;
mod bound;
mod engine;
mod event;
mod system;

pub use adapter::{DifferenceLogic, Survey};
pub use engine::Form;
pub use quilt_num::Rational;
pub use quilt_theory::{Monitor, Outcome, Reason, TraceFormat, Tracer};
pub use system::{Conflict, Constraint, ConstraintId, Difference, Solution, System, Variable};

/// The procedure's name in traces and messages.
const PROCEDURE: &str = "bellman-ford";
