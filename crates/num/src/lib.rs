//! Exact integers and rationals that stay inline while they fit a machine word, and real
//! [`Algebraic`] numbers.
//!
//! Larger values move to the heap: to GMP with the `gmp` feature, else to a pure-Rust library.
//!
//! ```
//! use quilt_num::Rational;
//!
//! let sum = Rational::new(1, 3) + "0.5".parse::<Rational>()?;
//! assert_eq!(sum.to_string(), "5/6");
//! # Ok::<(), quilt_num::ParseNumberError>(())
//! ```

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
