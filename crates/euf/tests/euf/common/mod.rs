//! Terms to test with, and naive twins to judge the answers.

pub(crate) mod naive;
pub(crate) mod propositional;
pub(crate) mod random;
pub(crate) mod vocabulary;

use quilt_term::{PostOrder, Term, TermMap, TermStore};
use quilt_theory::{Monitor, TraceFormat, Tracer};

/// A monitor that records a text trace.
pub(crate) fn recording() -> Monitor {
    let mut monitor = Monitor::default();
    monitor.tracer = Tracer::recording(TraceFormat::Text);
    monitor
}

/// The subterms of `roots`, arguments first.
pub(crate) fn subterms(terms: &TermStore, roots: &[Term]) -> Vec<Term> {
    let mut seen = TermMap::default();
    for &root in roots {
        let mut walk = PostOrder::new(root);
        while let Some(term) = walk.next(terms, |term| seen.contains(term)) {
            seen.insert(term, ());
        }
    }
    seen.keys().to_vec()
}
