//! Terms to test with, and naive twins to judge the answers.

pub(crate) mod naive;
pub(crate) mod propositional;
pub(crate) mod random;
pub(crate) mod vocabulary;

use quilt_theory::{Monitor, TraceFormat, Tracer};

/// A monitor that records a text trace.
pub(crate) fn recording() -> Monitor {
    let mut monitor = Monitor::default();
    monitor.tracer = Tracer::recording(TraceFormat::Text);
    monitor
}
