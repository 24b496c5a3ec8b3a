//! What eliminating each variable would cost.

use quilt_lra::Variable;

use super::engine::Engine;
use super::problem::Problem;

/// A variable of a problem. The counts saturate.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub variable: Variable,
    /// How many more inequalities its shadow has.
    pub growth: u64,
    /// About how many splinters it has. It is zero exactly if its projection is exact.
    pub splinters: u64,
}

impl Candidate {
    pub(super) fn cost(&self) -> u64 {
        self.growth.saturating_add(self.splinters)
    }
}

/// The bounds of a variable on one side.
#[derive(Clone, Copy, Default)]
struct Side {
    bounds: u64,
    /// The sum of what their coefficients have above 1.
    excess: u64,
}

impl Engine<'_> {
    /// The eliminable variables that occur.
    pub(super) fn candidates(&self, problem: &Problem) -> impl Iterator<Item = Candidate> + use<> {
        let mut sides = vec![None::<[Side; 2]>; self.eliminable.len()];
        for (direction, band) in &problem.bands {
            for (x, a) in direction.iter().filter(|(x, _)| self.eliminable[x.index()]) {
                let sides = sides[x.index()].get_or_insert_default();
                for (limit, is_lower) in [(&band.lower, true), (&band.upper, false)] {
                    if limit.is_some() {
                        let side = &mut sides[usize::from(is_lower == a.is_negative())];
                        let size = a.to_i64().map_or(u64::MAX, i64::unsigned_abs);
                        side.bounds += 1;
                        side.excess = side.excess.saturating_add(size - 1);
                    }
                }
            }
        }
        sides.into_iter().enumerate().filter_map(|(index, sides)| {
            let [lower, upper] = sides?;
            Some(Candidate {
                variable: Variable::from_index(index),
                growth: (lower.bounds * upper.bounds).saturating_sub(lower.bounds + upper.bounds),
                splinters: lower.excess.min(upper.excess),
            })
        })
    }
}
