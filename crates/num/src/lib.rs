#![doc = include_str!("../README.md")]

mod algebraic;
mod big;
mod in_place;
mod integer;
mod meter;
mod operators;
mod rational;
mod text;
mod univariate;
mod word;

pub use algebraic::Algebraic;
pub use integer::Integer;
pub use rational::Rational;
pub use text::ParseNumberError;

/// What the workspace's own crates share. It is no stable interface.
#[doc(hidden)]
pub mod internals {
    pub use crate::algebraic::select_root;
    pub use crate::meter::{Meter, Stopped, product_cost, unmetered};
    pub use crate::univariate::{Bracket, Isolation, PrimeField, Univariate, isolate};
}
