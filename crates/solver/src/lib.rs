//! An SMT solver made of separate decision procedures.

mod engine;
mod options;
mod pipeline;
mod reduction;
mod script;
mod solver;

pub use options::{Options, Procedure, UnknownProcedure};
pub use quilt_sat::TheoryCheck;
pub use quilt_term::{Integer, Model, Op, Rational, Sort, Term, TermStore, Value};
pub use quilt_theory::{Budget, Interrupt, Monitor, Reason, Statistics, TraceFormat, Tracer};
pub use script::{Interpreter, Summary};
pub use solver::{Answer, Core, Solver};
