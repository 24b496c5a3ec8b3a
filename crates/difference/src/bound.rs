//! Bounds on differences, and how they become integer weights.
//!
//! Reals reduce to integers. Let `d` be a common denominator of the constants, and let no simple
//! cycle have more than `k` strict edges. Measured in steps of `1 / (d·k)`, a cycle with a positive
//! sum weighs at least `k`, so taking one step off each strict edge makes negative exactly the
//! cycles that are contradictory.

use std::fmt;

use quilt_num::{Integer, Rational};

/// The first nodes of a graph are the integer and the real zero. No path joins the two sorts, so
/// each has weights on its own scale.
pub(crate) const ZEROS: usize = 2;

/// An upper bound on a difference.
#[derive(Clone, Debug)]
pub(crate) struct Bound {
    pub constant: Rational,
    pub is_strict: bool,
}

impl Bound {
    /// The greatest weight within the bound, if it fits a word. A real weight counts steps of
    /// `1 / resolution`.
    pub(crate) fn weight(&self, is_real: bool, resolution: &Rational) -> Option<i64> {
        let limit = if is_real { &self.constant * resolution } else { self.constant.clone() };
        let weight = if self.is_strict { limit.ceil() - Integer::ONE } else { limit.floor() };
        weight.to_i64()
    }

    /// Whether a difference of zero is within the bound.
    pub(crate) fn admits_zero(&self) -> bool {
        self.constant.is_positive() || self.constant.is_zero() && !self.is_strict
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", if self.is_strict { "<" } else { "<=" }, self.constant)
    }
}
