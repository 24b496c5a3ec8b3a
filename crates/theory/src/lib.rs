#![doc = include_str!("../README.md")]

mod batch;
mod boxed;
mod budget;
mod clausify;
mod conjunction;
mod context;
mod grounding;
#[cfg(feature = "kit")]
pub mod kit;
mod literal;
mod outcome;
mod race;
mod shostak;
mod statistics;
mod subsolver;
mod theory;
mod trace;
mod trace_reader;

pub use batch::{Batch, Procedure};
pub use budget::{Budget, Interrupt};
pub use conjunction::Conjunction;
pub use context::{Context, ContextMark, Monitor, Retention};
pub use grounding::Grounding;
pub use literal::{Lit, Var};
pub use outcome::{Outcome, Reason, Unsupported};
pub use race::{Exchange, race};
pub use shostak::Shostak;
pub use statistics::Statistics;
pub use subsolver::Subsolver;
pub use theory::{Certificate, Effort, Explanation, Properties, Theory, Verdict};
pub use trace::{TraceFormat, Tracer};
pub use trace_reader::{TraceError, TraceRecord, read_trace};
