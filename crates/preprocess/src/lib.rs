#![doc = include_str!("../README.md")]

mod arithmetic;
mod boolean;
mod cases;
mod census;
mod common_equalities;
mod counting;
mod event;
mod guarded_equations;
mod lower;
mod preprocessor;
mod rewrite;
mod small_domains;
mod substitution;
mod symmetry;
mod walk;

pub use preprocessor::{Input, Prepared, Preprocessor, Style};

pub(crate) fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|text| text.parse().ok()).unwrap_or(default)
}
