//! Finding a solution, and proving that it is one.

mod descent;
mod krawczyk;
mod matrix;
mod reading;

use quilt_theory::Reason;

use crate::function::Completion;
use crate::interval::{Interval, exactly, simplest_between};
use crate::problem::{Problem, Variable};
use crate::search::Run;
use crate::tape::{Gradient, Id};
use descent::Goal;
pub use reading::Reading;
pub(crate) use reading::read;

/// A point is rounded to the simplest rationals within each of these in turn.
const TOLERANCES: [f64; 6] = [0.5, 0.03, 1e-3, 1e-5, 1e-8, 1e-12];
/// A point that misses a goal by more than this many times its noise is not worth a proof.
const NEAR: f64 = 1e7;

/// The values of the nodes at a solution.
pub(crate) type Witness = Vec<Reading>;

#[derive(Debug)]
pub(crate) struct Seeker<'a> {
    problem: &'a Problem,
    completion: Completion,
    /// The range of each node at the point that was last evaluated.
    ranges: Vec<Interval>,
    /// For each formula, how far that point is from making it false, and true.
    costs: Vec<[f64; 2]>,
    gradient: Gradient,
}

impl Variable {
    fn is_movable(&self) -> bool {
        !self.is_discrete && !self.is_parameter && self.inner[0] < self.inner[1]
    }

    /// The simplest value that the bounds allow within `tolerance` of `side`, which is a point.
    fn round(&self, side: Interval, tolerance: f64) -> Reading {
        let near = side.widened(if self.is_discrete { 0.0 } else { tolerance });
        if self.is_parameter || !near.is_bounded() {
            return side.into();
        }
        let [lower, upper] = [near.lo, near.hi].map(|end| {
            let end = self.lower.iter().cloned().fold(exactly(end), Ord::max);
            self.upper.iter().cloned().fold(end, Ord::min)
        });
        Reading::Exact(if lower == upper { lower } else { simplest_between(lower, upper) })
    }
}

impl<'a> Seeker<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Seeker<'a> {
        let gradient = Gradient::new(&problem.nodes, problem.variables.len());
        let costs = vec![[0.0; 2]; problem.nodes.len()];
        Seeker { problem, completion: Completion::Any, ranges: Vec::new(), costs, gradient }
    }

    fn evaluate(&mut self, sides: &[Interval], run: &mut Run) -> Result<(), Reason> {
        self.gradient.forget();
        self.ranges.clear();
        for node in &self.problem.nodes {
            self.ranges.push(node.range(&self.ranges, sides, self.completion));
        }
        run.monitor.budget.spend(self.problem.steps())
    }

    /// Looks for a solution from `point`, whose sides are points but for those of the parameters. It is
    /// one for all values of the parameters.
    pub(crate) fn seek(
        &mut self,
        mut point: Vec<Interval>,
        completion: Completion,
        run: &mut Run,
    ) -> Result<Option<Witness>, Reason> {
        self.completion = completion;
        let cost = self.descend(&mut point, run)?;
        let goals = self.goals();
        if cost >= descent::HUGE || goals.iter().any(|goal| goal.gap > NEAR * goal.noise) {
            return Ok(None);
        }
        let plain = self.verify(&self.round(&point, 0.0), &[], run)?;
        // An inner problem gives out no model, so it rounds only to land on an exact solution.
        let tolerances = match run.depth {
            0 => &TOLERANCES[..],
            _ if plain.is_some() || cost == 0.0 => &[],
            _ => &TOLERANCES[4..],
        };
        for &tolerance in tolerances {
            if let Some(witness) = self.verify(&self.round(&point, tolerance), &[], run)? {
                return Ok(Some(witness));
            }
        }
        if plain.is_some() {
            return Ok(plain);
        }
        let atoms = |is_wanted: fn(&&Goal) -> bool| -> Vec<Id> {
            goals.iter().filter(is_wanted).map(|goal| goal.atom).collect()
        };
        // Two inequalities can leave no more room than an equation.
        let tight = atoms(|goal| goal.truth && goal.gap > -1e4 * goal.noise);
        let mut systems = vec![atoms(|goal| goal.is_equation), tight];
        systems.dedup();
        let tolerances = if run.depth == 0 { &[0.5, 1e-3, 1e-14][..] } else { &[1e-14] };
        for atoms in systems.iter().filter(|it| (1..=descent::MOST_EQUATIONS).contains(&it.len())) {
            for &tolerance in tolerances {
                let mut solution = self.round(&point, tolerance);
                if let Some(zeros) = self.enclose_zero(atoms, &point, &mut solution, run)?
                    && let Some(witness) = self.verify(&solution, &zeros, run)?
                {
                    return Ok(Some(witness));
                }
            }
        }
        Ok(None)
    }

    fn round(&self, point: &[Interval], tolerance: f64) -> Vec<Reading> {
        let sides = self.problem.variables.iter().zip(point);
        sides.map(|(variable, &side)| variable.round(side, tolerance)).collect()
    }

    fn verify(
        &self,
        point: &[Reading],
        zeros: &[Id],
        run: &mut Run,
    ) -> Result<Option<Witness>, Reason> {
        let readings = read(self.problem, point, zeros, self.completion, run)?;
        let holds = |&(id, truth): &(Id, bool)| readings[id].range() == Interval::truth(truth);
        Ok(self.problem.roots.iter().all(holds).then_some(readings))
    }
}
