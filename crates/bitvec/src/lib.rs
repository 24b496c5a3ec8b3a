#![doc = include_str!("../README.md")]

mod blast;
mod build;
mod derived;
mod event;
mod graph;
mod ideal;
mod lazy;
mod narrow;
mod polynomial;
mod rewrite;
mod search;
mod strategy;
mod system;
mod theory;
mod word;

pub use quilt_term::{BitVector, BvOp};
pub use quilt_theory::{Monitor, Outcome, TraceFormat, Tracer};
#[doc(hidden)]
pub use rewrite::{Definition, merge_equal_terms, simplify, solve};
pub use search::BitVecSearch;
pub use strategy::Strategy;
pub use system::{Solution, System, WidthError, Word};
pub use theory::BitVec;
