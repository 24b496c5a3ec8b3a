//! The general simplex of Dutertre and de Moura.

mod assignment;
mod atoms;
mod bounds;
mod check;
mod delta;
mod equalities;
mod event;
mod freedom;
mod matrix;
mod native;
mod optimize;
mod packed;
mod pivot_rule;
mod propagate;
mod registration;
mod relaxation;
mod row;
mod shared;
mod tableau;
mod theory;

pub use native::{Conflict, Optimum, Simplex};
pub use theory::Lra;

const NAME: &str = "simplex";

/// The inside of the simplex, for the workspace's own crates. It is no part of this crate's stable interface.
#[doc(hidden)]
pub mod internals {
    pub use super::bounds::{Bound, Side};
    pub use super::check::{Farkas, Infeasible};
    pub use super::delta::DeltaRational;
    pub use super::relaxation::Relaxation;
    pub use super::row::Row;
    pub use super::tableau::Tableau;
}
