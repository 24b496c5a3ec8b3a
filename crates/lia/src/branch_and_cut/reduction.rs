//! The lattice basis reduction of Lenstra, Lenstra and Lovász, in a weighted Euclidean norm.
//!
//! Floats only choose the steps. Each is an exact unimodular change, so rounding errors can make
//! the basis poor, but never wrong.

use quilt_num::Integer;
use quilt_theory::{Budget, Reason};

const LOVASZ_FACTOR: f64 = 0.9;
/// Slightly over a half, so that rounding errors cannot undo a step for ever.
const LONGEST_SHADOW: f64 = 0.51;
/// Rounding errors could make swaps cycle, so there are at most this many for each pair of vectors.
const MOST_SWAPS_PER_PAIR: usize = 512;
const PRODUCTS_PER_STEP: usize = 2048;

pub(super) struct Vector {
    pub entries: Vec<Integer>,
    /// The coordinate along this vector, as a sum of the coordinates in the first basis.
    pub coordinate: Vec<Integer>,
}

/// What Gram-Schmidt makes of a weighted vector.
struct Orthogonal {
    /// The part at right angles to the earlier vectors, and its squared length.
    vector: Vec<f64>,
    length: f64,
    /// The squared length of the whole vector.
    norm: f64,
    /// How much it had of each earlier such part.
    shadows: Vec<f64>,
}

pub(super) struct Basis {
    pub vectors: Vec<Vector>,
    /// How many of the first vectors may have any real multiple. The lattice is seen along them.
    pub reals: usize,
    weights: Vec<f64>,
    /// For the first few vectors.
    orthogonal: Vec<Orthogonal>,
}

pub(super) fn dot(one: &[f64], other: &[f64]) -> f64 {
    // Four sums, which the compiler may keep side by side in registers.
    let ((ones, one_rest), (others, other_rest)) = (one.as_chunks::<4>(), other.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (one, other) in ones.iter().zip(others) {
        (0..4).for_each(|lane| sums[lane] += one[lane] * other[lane]);
    }
    sums.iter().sum::<f64>() + one_rest.iter().zip(other_rest).map(|(a, b)| a * b).sum::<f64>()
}

pub(super) fn add(to: &mut [f64], factor: f64, other: &[f64]) {
    if factor != 0.0 {
        to.iter_mut().zip(other).for_each(|(entry, other)| *entry += factor * other);
    }
}

fn add_exactly(to: &mut [Integer], factor: &Integer, other: &[Integer]) {
    let pairs = to.iter_mut().zip(other).filter(|pair| !pair.1.is_zero());
    pairs.for_each(|(entry, other)| *entry += factor * other);
}

/// The nearest integer, or 0 for a float that is no number.
fn nearest(value: f64) -> Integer {
    const CHUNK: u64 = 1 << 32;
    match value {
        _ if !value.is_finite() => Integer::ZERO,
        _ if value.abs() < i64::MAX as f64 => Integer::from(value.round() as i64),
        _ if value.abs() < i128::MAX as f64 => Integer::from(value as i128),
        _ => nearest(value / CHUNK as f64) * Integer::from(CHUNK),
    }
}

impl Basis {
    pub(super) fn new(vectors: Vec<Vector>, reals: usize) -> Basis {
        Basis { vectors, reals, weights: Vec::new(), orthogonal: Vec::new() }
    }

    pub(super) fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// Changes the norm, and reduces the basis if it is too skewed to compute with.
    pub(super) fn weigh(&mut self, weights: Vec<f64>, budget: &mut Budget) -> Result<(), Reason> {
        self.weights = weights;
        self.orthogonal.clear();
        while self.orthogonal.len() < self.vectors.len() {
            if !self.orthogonalize_next(budget)? {
                return self.reduce(budget);
            }
        }
        Ok(())
    }

    fn weighted(&self, index: usize) -> Vec<f64> {
        let entries = self.vectors[index].entries.iter().zip(&self.weights);
        entries.map(|(entry, weight)| entry.to_f64() * weight).collect()
    }

    fn spend(&self, vector_operations: usize, budget: &mut Budget) -> Result<(), Reason> {
        budget.spend(1 + (vector_operations * self.weights.len() / PRODUCTS_PER_STEP) as u64)
    }

    /// One step of Gram-Schmidt. It is false if half of the digits cancelled.
    fn orthogonalize_next(&mut self, budget: &mut Budget) -> Result<bool, Reason> {
        self.spend(self.orthogonal.len() + 8, budget)?;
        let mut vector = self.weighted(self.orthogonal.len());
        let norm = dot(&vector, &vector);
        let noise = norm * f64::EPSILON;
        let shadows = self.orthogonal.iter().map(|earlier| {
            let shadow = dot(&vector, &earlier.vector) / earlier.length;
            add(&mut vector, -shadow, &earlier.vector);
            shadow
        });
        let (shadows, length) =
            (shadows.collect(), dot(&vector, &vector).max(noise * f64::EPSILON));
        self.orthogonal.push(Orthogonal { vector, length, norm, shadows });
        Ok(length > noise)
    }

    /// Makes the vectors short and nearly orthogonal. The last stand furthest from the others, so
    /// their coordinates take the fewest values in a ball.
    pub(super) fn reduce(&mut self, budget: &mut Budget) -> Result<(), Reason> {
        self.orthogonal.clear();
        let mut swaps = MOST_SWAPS_PER_PAIR * self.vectors.len().pow(2);
        while self.orthogonal.len() < self.vectors.len() {
            // Floats are always worked out from the exact vectors: updated, they would drift.
            let index = self.orthogonal.len();
            self.orthogonalize_next(budget)?;
            if self.shorten(index, budget)? && self.is_worth_redoing(index) {
                self.orthogonal.pop();
            } else if swaps > 0 && index > self.reals && self.is_out_of_order(index) {
                swaps -= 1;
                self.vectors.swap(index - 1, index);
                self.orthogonal.truncate(index - 1);
            }
        }
        Ok(())
    }

    /// Whether a vector has shrunk so much that its floats would now be far more accurate.
    fn is_worth_redoing(&self, index: usize) -> bool {
        let vector = self.weighted(index);
        dot(&vector, &vector) * 1024.0 < self.orthogonal[index].norm
    }

    /// Takes whole multiples of the earlier vectors from one, and says whether there were any.
    fn shorten(&mut self, index: usize, budget: &mut Budget) -> Result<bool, Reason> {
        let (before, after) = self.vectors.split_at_mut(index);
        let (known, rest) = self.orthogonal.split_at_mut(index);
        let (own, shadows) = (&mut after[0], &mut rest[0].shadows);
        let mut changes = 0;
        for earlier in (self.reals..index).rev() {
            if shadows[earlier].abs() > LONGEST_SHADOW && shadows[earlier].is_finite() {
                let multiple = shadows[earlier].round();
                add_exactly(&mut own.entries, &nearest(-multiple), &before[earlier].entries);
                add_exactly(&mut before[earlier].coordinate, &nearest(multiple), &own.coordinate);
                add(shadows, -multiple, &known[earlier].shadows);
                shadows[earlier] -= multiple;
                changes += 1;
            }
        }
        self.spend(8 * changes, budget).and(Ok(changes > 0))
    }

    /// Whether Lovász's condition fails.
    fn is_out_of_order(&self, index: usize) -> bool {
        let Orthogonal { length, shadows, .. } = &self.orthogonal[index];
        shadows.last().is_some_and(|shadow| {
            *length < (LOVASZ_FACTOR - shadow * shadow) * self.orthogonal[index - 1].length
        })
    }

    /// The part of a weighted vector that lies in the span of the basis.
    pub(super) fn project(&self, vector: &[f64]) -> Vec<f64> {
        let mut projection = vec![0.0; vector.len()];
        for part in &self.orthogonal {
            add(&mut projection, dot(vector, &part.vector) / part.length, &part.vector);
        }
        projection
    }

    /// Babai's rounding: whole coordinates near those of a point, which is the point at `fractions`
    /// plus the weighted vector `offset`.
    pub(super) fn round(&self, fractions: &[f64], mut offset: Vec<f64>) -> Vec<Integer> {
        let mut whole = vec![Integer::ZERO; self.vectors.len()];
        for (index, part) in self.orthogonal.iter().enumerate().rev() {
            whole[index] = nearest(fractions[index] + dot(&offset, &part.vector) / part.length);
            add(&mut offset, fractions[index] - whole[index].to_f64(), &self.weighted(index));
        }
        whole
    }
}
