#![doc = include_str!("../README.md")]

mod engine;
mod options;
mod pipeline;
mod reduction;
mod script;
mod solver;
mod typed;

pub use options::{Options, Procedure, UnknownProcedure};
pub use quilt_sat::TheoryCheck;
pub use quilt_term::{Integer, Model, Op, Rational, Sort, Term, TermStore, Value};
pub use quilt_theory::{Budget, Interrupt, Monitor, Reason, Statistics, TraceFormat, Tracer};
pub use script::{Interpreter, Summary};
pub use solver::{Answer, Core, Solver};
pub use typed::{
    Bool, Counterexample, Domain, Element, Expr, Fun, Handle, Int, Real, SortOf, Validity,
};
