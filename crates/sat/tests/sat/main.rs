//! The tests of the crate, as one program.

mod common;
mod exclusion;
mod inprocessing;
mod limits;
mod proofs;
mod relevance;
mod solver;
mod theories;
