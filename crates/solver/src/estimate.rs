//! The values of terms that the evaluator cannot settle.

use quilt_term::{Enclosure, Model, Term, Value};
use quilt_theory::Reason;

use crate::Solver;

/// What is known of a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Estimate {
    Exact(Value),
    #[cfg_attr(not(feature = "intervals"), expect(dead_code))]
    Within(Enclosure),
}

impl Solver {
    /// `model` is that of the last check, perhaps with values for more constants.
    pub(crate) fn estimate(&mut self, model: &Model, term: Term) -> Result<Estimate, Reason> {
        #[cfg(feature = "intervals")]
        if let Some(estimate) = self.estimate_by_intervals(model, term) {
            return estimate;
        }
        self.evaluate_by_solving(model, term).map(Estimate::Exact)
    }
}
