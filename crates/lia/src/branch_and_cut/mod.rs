//! Branch-and-cut on the simplex.
//!
//! The `strategy` looks at a solution of the relaxation and proposes one `Step`. Under the CDCL
//! search `theory` carries it out with atoms and clauses.

mod branch;
mod event;
mod fallback;
mod node;
mod strategy;
mod theory;

pub use theory::Lia;

const NAME: &str = "branch-and-cut";
