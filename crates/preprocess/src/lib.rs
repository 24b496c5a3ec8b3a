#![doc = include_str!("../README.md")]

mod arithmetic;
mod boolean;
mod census;
mod common_equalities;
mod event;
mod lower;
mod preprocessor;
mod rewrite;
mod substitution;
mod symmetry;
mod walk;

pub use preprocessor::{Input, Prepared, Preprocessor, Style};

pub(crate) fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|text| text.parse().ok()).unwrap_or(default)
}
