//! The heap representation of integers: one of two libraries behind the same few functions.

#[cfg(feature = "gmp")]
mod gmp;
#[cfg(not(feature = "gmp"))]
mod pure;

#[cfg(feature = "gmp")]
pub(crate) use gmp::*;
#[cfg(not(feature = "gmp"))]
pub(crate) use pure::*;
