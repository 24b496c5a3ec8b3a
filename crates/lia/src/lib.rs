#![doc = include_str!("../README.md")]

mod branch_and_cut;
mod cooper;
mod local_search;
mod omega;

pub use branch_and_cut::{BranchAndCut, Lia};
pub use cooper::Cooper;
pub use local_search::LocalSearch;
pub use omega::{Omega, Region, RegionUnion, Stride};
pub use quilt_lra::{
    Assignment, Condition, Constraint, ConstraintId, Eliminator, Formula, Formulas, Integer,
    Linear, Monitor, Outcome, Rational, Reason, Relation, Shape, System, Test, TraceFormat, Tracer,
    Variable,
};
