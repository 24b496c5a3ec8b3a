//! Exact integers and rationals that stay inline while they fit a machine word.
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

mod big;
mod integer;
mod operators;
mod rational;
mod text;
mod word;

pub use integer::Integer;
pub use rational::Rational;
pub use text::ParseNumberError;
