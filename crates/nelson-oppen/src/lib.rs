#![doc = include_str!("../README.md")]

mod atoms;
mod combiner;
mod conclude;
mod equalities;
mod event;
mod model_based;
mod purify;
mod shostak;
mod textbook;

pub use combiner::{Combiner, Method};
#[doc(hidden)]
pub use model_based::ModelBased;
pub use purify::Purification;
pub use quilt_theory::{Conjunction, Outcome, TraceFormat, Tracer};
