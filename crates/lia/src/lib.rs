#![doc = include_str!("../README.md")]

mod branch_and_cut;
mod omega;

pub use branch_and_cut::{BranchAndCut, Lia};
pub use omega::{Omega, Region, RegionUnion, Stride};
pub use quilt_lra::{
    Assignment, Constraint, ConstraintId, Integer, Linear, Monitor, Outcome, Rational, Reason,
    Relation, System, TraceFormat, Tracer, Variable,
};
