//! An ellipsoid that has the shape of a polytope, and a lattice basis that is reduced for it.
//!
//! The polytope is a list of slabs, and a vector is given by how far it goes across each. Newton's
//! method moves a point towards their analytic centre, where Dikin's ellipsoid measures a vector by
//! how much of the room in each slab it takes.

use quilt_num::Integer;
use quilt_theory::{Budget, Reason};

use super::reduction::{Basis, add, dot};

const MOST_NEWTON_STEPS: usize = 40;
/// Newton's method stops when a step is shorter than this in the ellipsoid's measure.
const CLOSE_ENOUGH: f64 = 0.25;

pub(super) struct Ellipsoid {
    pub basis: Basis,
    /// By slab, the distances from the first point to the two walls. They are positive.
    room: Vec<[f64; 2]>,
    /// By slab, how far the centre has come from the first point.
    travel: Vec<f64>,
}

impl Ellipsoid {
    pub(super) fn fit(
        basis: Basis,
        room: Vec<[f64; 2]>,
        budget: &mut Budget,
    ) -> Result<Ellipsoid, Reason> {
        let mut ellipsoid = Ellipsoid { basis, travel: vec![0.0; room.len()], room };
        for _ in 0..MOST_NEWTON_STEPS {
            let weight =
                |[low, high]: [f64; 2]| ((low * low).recip() + (high * high).recip()).sqrt();
            let weights = ellipsoid.distances().map(weight).collect();
            ellipsoid.basis.weigh(weights, budget)?;
            if !ellipsoid.move_centre() {
                break;
            }
        }
        ellipsoid.basis.reduce(budget)?;
        Ok(ellipsoid)
    }

    fn distances(&self) -> impl Iterator<Item = [f64; 2]> {
        self.room
            .iter()
            .zip(&self.travel)
            .map(|([low, high], travel)| [low + travel, high - travel])
    }

    /// One of Newton's steps on the logarithmic barrier. It is false when the centre is near.
    fn move_centre(&mut self) -> bool {
        let slopes = self.distances().zip(self.basis.weights());
        let pull: Vec<f64> =
            slopes.map(|([low, high], weight)| (low.recip() - high.recip()) / weight).collect();
        let mut step = self.basis.project(&pull);
        let is_far = dot(&step, &step) > CLOSE_ENOUGH * CLOSE_ENOUGH;
        step.iter_mut().zip(self.basis.weights()).for_each(|(entry, weight)| *entry /= weight);
        let goes_down = |length: &f64| {
            let slopes = self.distances().zip(&step).map(|([low, high], step)| {
                let (low, high) = (low + length * step, high - length * step);
                if low.min(high) > 0.0 { step / high - step / low } else { f64::INFINITY }
            });
            slopes.sum::<f64>() < 0.0
        };
        // The barrier is convex, and rises to infinity at the walls.
        let lengths = std::iter::successors(Some(1.0 / 64.0), |length| Some(length * 1.5));
        let Some(length) = lengths.take_while(goes_down).last() else { return false };
        add(&mut self.travel, length, &step);
        is_far
    }

    /// The coordinates of the first point are whole numbers plus `fractions`. Adding the result to
    /// those whole numbers gives a point near the centre.
    pub(super) fn round_centre(&self, fractions: &[f64]) -> Vec<Integer> {
        let offset = self.travel.iter().zip(self.basis.weights()).map(|(way, weight)| way * weight);
        self.basis.round(fractions, offset.collect())
    }
}
