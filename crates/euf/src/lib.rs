#![doc = include_str!("../README.md")]

mod ackermann;
mod closure;
mod equality_graph;
mod facts;
mod fragment;
mod reduction;
mod rewrite;

pub use ackermann::ackermann;
pub use closure::{CongruenceClosure, Euf, Expr, Extended, Extension, Graph, Partition};
pub use equality_graph::equality_graph;
pub use facts::Fact;
#[doc(hidden)]
pub use facts::Facts;
pub use quilt_theory::{Monitor, Outcome, TraceFormat, Tracer};
pub use reduction::Reduction;
pub use rewrite::{RewriteClosure, RewriteSystem};
