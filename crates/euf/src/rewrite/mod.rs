//! Abstract congruence closure (Bachmair, Tiwari and Vigneron): congruence closure as the
//! completion of ground equations over a signature that is extended with a constant per subterm.

mod completion;
mod equation;
mod event;
mod procedure;
mod support;
mod system;

pub use procedure::RewriteClosure;
pub use system::RewriteSystem;

const NAME: &str = "rewrite-closure";
