//! The tests of this crate, in one program so that they share their naive twins.

mod closure;
mod common;
mod reductions;
mod rewrite;
