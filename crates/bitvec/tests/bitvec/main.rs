//! Rules, circuits and procedures, against the evaluator and brute force.

mod circuits;
mod common;
mod incremental;
mod limits;
mod merging;
mod random;
mod rules;
mod sweeps;
mod system;
mod traces;
