//! Scripts that are easy in logic and hard in size, to try a solver's limits with.

mod deep;
mod doubling;
mod endless;
mod large;
mod rounds;

pub use deep::deep;
pub use doubling::doubling;
pub use endless::endless;
pub use large::{LARGE_LOGICS, large};
pub use rounds::{ROUND_LOGICS, Round, rounds};

/// A satisfiable problem, and a formula that contradicts it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shape {
    /// What is nested or shared.
    pub name: &'static str,
    /// Declarations and assertions, with no check.
    pub problem: String,
    /// A term to ask the value of.
    pub term: String,
    /// The formula that no model of the problem satisfies.
    pub contradiction: String,
    /// Not so if a proof must copy all that lies within each level, as for a quantifier's instance.
    pub has_linear_proof: bool,
}

impl Shape {
    fn new(name: &'static str, problem: String, term: &str, contradiction: &str) -> Shape {
        let (term, contradiction) = (term.into(), contradiction.into());
        Shape { name, problem, term, contradiction, has_linear_proof: true }
    }

    /// Gets `sat`, a value and the model, then `unsat`, and frees everything.
    pub fn solving(&self) -> String {
        let Shape { problem, term, contradiction, .. } = self;
        format!(
            "{problem}\n(check-sat)\n(get-value ({term}))\n(get-model)\n\
             (assert {contradiction})\n(check-sat)\n(reset)\n"
        )
    }

    /// Gets `unsat` at the first check, which can have a proof.
    pub fn refuting(&self) -> String {
        format!("{}\n(assert {})\n(check-sat)\n", self.problem, self.contradiction)
    }
}

/// `piece` of each number below `count`, one after the other.
fn each(count: usize, piece: impl FnMut(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

/// Declares `count` constants, numbered from zero after `prefix`.
fn constants(prefix: &str, count: usize, sort: &str) -> String {
    each(count, |at| format!("(declare-const {prefix}{at} {sort})\n"))
}
