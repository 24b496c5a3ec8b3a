//! What a caller may choose about the search.

use crate::cdcl::Inprocessing;

/// When the theory is asked for a check.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TheoryCheck {
    /// After each literal.
    Eager,
    /// Whenever unit propagation has run out.
    #[default]
    SomewhatLazy,
    /// Only when every variable has a value.
    Lazy,
}

/// Choices that steer a [`Search`](super::Search). None of them changes whether it finds a model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// When the theory is asked for a check.
    pub theory_check: TheoryCheck,
    /// Unless it is 0, shuffles the order of the variables that no conflict has involved.
    pub seed: u64,
    /// Without a seed, whether the newest of those variables is decided first, or the oldest.
    pub newest_first: bool,
    /// Whether an atom is decided as it was last, whatever [`Theory::polarity`](quilt_theory::Theory::polarity) says.
    pub ignores_polarity: bool,
    /// Whether a variable is left open once its permanent clauses hold. That turns inprocessing off. The
    /// theory must not read the whole assignment, and must split on any atom of its own that it needs.
    pub skips_irrelevant: bool,
    /// When the clauses are simplified.
    pub inprocessing: Inprocessing,
}

impl Settings {
    /// These settings for the search with this `number` in a race. That with 0 has them as they are.
    ///
    /// The second starts from the other end of the variables, since a shuffle loses the order of the
    /// problem, which on large ones is worth more than variety.
    #[must_use]
    pub fn varied(mut self, number: usize) -> Settings {
        if number % 2 == 1 {
            self.newest_first = !self.newest_first;
            self.ignores_polarity = !self.ignores_polarity;
        }
        if number > 1 || self.seed != 0 {
            self.seed = self.seed.wrapping_add(number as u64);
        }
        self
    }
}
