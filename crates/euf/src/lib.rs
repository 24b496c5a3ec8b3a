//! Equality with uninterpreted functions: congruence closure and the textbook reductions.

mod ackermann;
mod equality_graph;
mod fragment;
mod reduction;
mod rewrite;

pub use ackermann::ackermann;
pub use equality_graph::equality_graph;
pub use reduction::Reduction;
pub use rewrite::{RewriteClosure, RewriteSystem};
