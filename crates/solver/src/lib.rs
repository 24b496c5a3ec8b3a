#![doc = include_str!("../README.md")]

#[cfg(feature = "bitvec")]
mod bounded;
#[cfg(feature = "bitvec")]
mod cnf;
mod cubes;
#[cfg(all(feature = "nra", feature = "quantifiers"))]
mod decomposition;
#[cfg(feature = "quantifiers")]
mod elimination;
mod engine;
mod estimate;
mod finder;
mod formulas;
#[cfg(feature = "quantifiers")]
mod instantiation;
#[cfg(feature = "intervals")]
mod intervals;
#[cfg(feature = "lia")]
mod local_search;
mod nested;
mod optimization;
mod options;
mod pipeline;
mod plugin;
mod portfolio;
mod proof;
mod reduction;
mod script;
mod solver;
#[cfg(all(feature = "nra", feature = "quantifiers"))]
mod theorems;
mod typed;

pub use optimization::{Objective, Optima, Ordered, Priority, SoftGroup, Solution, Solutions};
pub use options::{Options, Procedure, UnknownProcedure};
pub use quilt_optimize::{Optimum, ParetoFront};
pub use quilt_proof::{Format as ProofFormat, Proof, Verdict, check_text as check_proof_text};
pub use quilt_sat::TheoryCheck;
pub use quilt_sat::dimacs::Cnf;
pub use quilt_term::{
    Algebraic, BitVector, BvOp, DataValue, DatatypeError, Enclosure, Integer, Model, Op, Rational,
    Sort, Term, TermStore, Value,
};
pub use quilt_theory::{Budget, Interrupt, Monitor, Reason, Statistics, TraceFormat, Tracer};
pub use script::{Interpreter, Notice, RefusedOption, SplitError, Summary, split_script};
pub use solver::{Answer, Core, Solver};
pub use typed::{
    Array, Bag, BitVec, Bool, Counterexample, Data, Datatype, Domain, Element, Expr, Fun, Handle,
    Int, Real, Set, SortOf, Table, Validity, Variant,
};
