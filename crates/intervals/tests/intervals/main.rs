//! The tests of the crate, as one program.

mod enclosures;
mod formulas;
mod precise;
mod system;
mod theory;
mod traces;
