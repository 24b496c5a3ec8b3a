//! Checks with transcendental functions.

use quilt_term::{Model, Term};
use quilt_theory::{Outcome, Reason};

use crate::{Core, Solver};

impl Solver {
    /// Decides the assertions and `assumptions` afresh.
    pub(crate) fn decide_by_intervals(&mut self, _: &[Term]) -> Outcome<Model, Core> {
        Outcome::Unknown(Reason::Incomplete("transcendental functions".into()))
    }
}
