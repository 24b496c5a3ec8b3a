//! Krawczyk's test that equations have a solution in a box.
//!
//! With `c` in the box `X`, the Jacobian `J` over `X` and any matrix `Y`, the map `x - Y f(x)` takes `X`
//! into `K = c - Y f(c) + (I - Y J)(X - c)`. If `K` is in the interior of `X`, then `Y` is regular and the
//! map has a fixed point, by Brouwer's theorem. That point is a zero of `f`.

use quilt_theory::Reason;

use super::matrix::eliminate;
use super::{Reading, Seeker};
use crate::interval::Interval;
use crate::search::Run;
use crate::tape::{Id, Kind};

const MOST_INFLATIONS: usize = 8;

/// Some equations, as many variables to solve them for, and about the inverse of their Jacobian.
struct Square {
    atoms: Vec<Id>,
    unknowns: Vec<usize>,
    inverse: Vec<Vec<f64>>,
}

impl Seeker<'_> {
    /// Widens some sides of `solution` to a box in which the two sides of each comparison that is returned
    /// are equal at one point, whatever values the other variables have. Those comparisons are a largest
    /// independent part of `atoms`, which nearly hold at the point `near`.
    pub(super) fn enclose_zero(
        &mut self,
        atoms: &[Id],
        near: &[Interval],
        solution: &mut [Reading],
        run: &mut Run,
    ) -> Result<Option<Vec<Id>>, Reason> {
        let point = &mut Vec::from_iter(solution.iter().map(Reading::range))[..];
        run.monitor.budget.spend((atoms.len().pow(2) * (atoms.len() + point.len())) as u64 / 32)?;
        self.evaluate(near, run)?;
        let Some(Square { atoms, unknowns, inverse }) = self.square(atoms, near) else {
            return Ok(None);
        };
        let centre: Vec<_> = unknowns.iter().map(|&at| near[at]).collect();
        unknowns.iter().zip(&centre).for_each(|(&at, &centre)| point[at] = centre);
        self.evaluate(point, run)?;
        let residuals: Vec<_> = atoms.iter().map(|&atom| self.residual(atom)).collect();
        let newton: Vec<_> =
            inverse.iter().map(|row| -weigh(row, residuals.iter().copied())).collect();
        // A wide box would be of no use as a value.
        let is_far = |(step, centre): (&Interval, &Interval)| {
            step.middle().abs() > 1e-9 * (1.0 + centre.magnitude())
        };
        if run.depth == 0 && newton.iter().zip(&centre).any(is_far) {
            return Ok(None);
        }
        let mut image = newton.clone();
        for _ in 0..MOST_INFLATIONS {
            for ((&at, &centre), offset) in unknowns.iter().zip(&centre).zip(&image) {
                let radius = 1.25 * offset.magnitude() + 1e-16 * centre.magnitude() + 1e-100;
                point[at] = centre.widened(radius);
            }
            self.evaluate(point, run)?;
            let mut jacobian: Vec<Vec<_>> = Vec::new();
            for &atom in &atoms {
                let left = self.problem.nodes[atom].args[0];
                let slopes = self.gradient.of(left, self.problem.tape(), &self.ranges);
                jacobian.push(unknowns.iter().map(|&at| slopes[at]).collect());
            }
            let offsets: Vec<_> =
                unknowns.iter().zip(&centre).map(|(&at, &c)| point[at] - c).collect();
            for (i, row) in inverse.iter().enumerate() {
                let entry = |j: usize| {
                    Interval::truth(i == j) - weigh(row, jacobian.iter().map(|slopes| slopes[j]))
                };
                image[i] = (0..offsets.len()).fold(newton[i], |sum, j| sum + entry(j) * offsets[j]);
            }
            let is_inside = |i: usize| {
                let (side, reached) = (point[unknowns[i]], centre[i] + image[i]);
                side.is_bounded() && side.lo < reached.lo && reached.hi < side.hi
            };
            if (0..unknowns.len()).all(is_inside) {
                for (i, &at) in unknowns.iter().enumerate() {
                    solution[at] = Reading::Within(centre[i] + image[i]);
                }
                return Ok(Some(atoms));
            }
            // The sum above rounds by a float at each end.
            let room = |i: usize| 4.0 * f64::EPSILON * centre[i].magnitude();
            image = (0..image.len()).map(|i| image[i].widened(room(i))).collect();
        }
        Ok(None)
    }

    fn residual(&self, atom: Id) -> Interval {
        let node = &self.problem.nodes[atom];
        let Kind::Compare(_, bound) = &node.kind else { unreachable!("a goal is a comparison") };
        self.ranges[node.args[0]] - bound.range
    }

    fn square(&mut self, atoms: &[Id], point: &[Interval]) -> Option<Square> {
        let columns = point.len();
        // A box around a variable that is at a bound would cross it.
        let has_room = |at: usize| {
            let (variable, around) = (&self.problem.variables[at], point[at].widened(1e-12));
            variable.is_movable() && variable.inner[0] < around.lo && around.hi < variable.inner[1]
        };
        let has_room: Vec<_> = (0..columns).map(has_room).collect();
        let mut rows = Vec::new();
        for (i, &atom) in atoms.iter().enumerate() {
            let mut row = self.slopes(atom);
            row.iter_mut().zip(&has_room).filter(|it| !it.1).for_each(|it| *it.0 = 0.0);
            row.extend((0..atoms.len()).map(|j| f64::from(i == j)));
            let size = row[..columns].iter().fold(1e-300, |most, entry| entry.abs().max(most));
            rows.push(row.into_iter().map(|entry| entry / size).collect::<Vec<_>>());
        }
        let pivots = eliminate(&mut rows, columns, 1e-9);
        let line =
            |&(i, _): &(usize, usize)| pivots.iter().map(|it| rows[i][columns + it.0]).collect();
        let inverse: Vec<Vec<_>> = pivots.iter().map(line).collect();
        let (atoms, unknowns) = pivots.iter().map(|&(i, j)| (atoms[i], j)).unzip();
        let is_usable = !pivots.is_empty() && inverse.iter().flatten().all(|it| it.is_finite());
        is_usable.then_some(Square { atoms, unknowns, inverse })
    }
}

fn weigh(weights: &[f64], ranges: impl Iterator<Item = Interval>) -> Interval {
    weights.iter().zip(ranges).fold(Interval::ZERO, |sum, it| sum + Interval::at(*it.0) * it.1)
}
