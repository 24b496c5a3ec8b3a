//! Linear integer arithmetic: the Omega test and branch-and-cut.

mod omega;

pub use omega::{Omega, Region, RegionUnion, Stride};
pub use quilt_lra::{
    Assignment, Constraint, ConstraintId, Integer, Linear, Monitor, Outcome, Rational, Reason,
    Relation, System, TraceFormat, Tracer, Variable,
};
