#![doc = include_str!("../README.md")]

mod axiom;
mod engine;
mod event;
mod ground;
mod linear;
mod matching;
mod model;
mod nonlinear;
mod relevance;
mod simplify;
mod survey;

use quilt_term::TermStore;
use quilt_theory::Monitor;

pub use engine::Instantiation;
pub use model::evaluate;

/// What every step works with.
struct Env<'a> {
    terms: &'a mut TermStore,
    monitor: &'a mut Monitor,
}
