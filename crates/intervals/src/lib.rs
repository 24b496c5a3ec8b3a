#![doc = include_str!("../README.md")]

mod adapter;
mod engine;
mod event;
mod function;
mod interval;
mod problem;
mod prune;
mod search;
mod system;
mod tape;
mod witness;

pub use adapter::Intervals;
pub use engine::BranchAndPrune;
pub use interval::Interval;
pub use quilt_num::Rational;
pub use quilt_theory::{Monitor, Outcome};
pub use system::{ConstraintId, Expression, Formula, Solution, System, Variable};
pub use witness::Reading;

/// The procedure's name in traces and messages.
const PROCEDURE: &str = "intervals";
