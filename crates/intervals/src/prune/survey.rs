//! How the comparisons that are still undecided depend on each variable.
//!
//! If moving a variable one way can only help them all, a solution anywhere in the box gives one on that
//! face, so the face is enough. Otherwise the variable that moves them most is the one to split.

use crate::interval::Interval;
use crate::problem::{Problem, Variable};
use crate::tape::{Gradient, Id, Kind, Relation};

/// Whether a rise, and whether a fall, can help. For a formula, a rise is to become true.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Pull {
    up: bool,
    down: bool,
}

impl Pull {
    const BOTH: Pull = Pull { up: true, down: true };

    /// The pull on an argument that has this slope.
    fn through(self, slope: Interval) -> Pull {
        let (rises, falls) = (slope.hi > 0.0, slope.lo < 0.0);
        Pull {
            up: self.up && rises || self.down && falls,
            down: self.down && rises || self.up && falls,
        }
    }

    fn add(&mut self, other: Pull) {
        *self = Pull { up: self.up || other.up, down: self.down || other.down };
    }
}

#[derive(Debug)]
pub(super) struct Survey {
    gradient: Gradient,
    on_nodes: Vec<Pull>,
    on_variables: Vec<Pull>,
    /// By variable, its share of how much the comparisons vary over the box.
    pub smears: Vec<f64>,
    shares: Vec<f64>,
}

impl Survey {
    pub(super) fn new(problem: &Problem) -> Survey {
        let (nodes, variables) = (problem.nodes.len(), problem.variables.len());
        Survey {
            gradient: Gradient::new(&problem.nodes, variables),
            on_nodes: vec![Pull::default(); nodes],
            on_variables: vec![Pull::default(); variables],
            smears: vec![0.0; variables],
            shares: vec![0.0; variables],
        }
    }

    /// `ranges` are those of the nodes over all of a box that contains `sides`. Returns how many
    /// gradients it took.
    pub(super) fn take(
        &mut self,
        problem: &Problem,
        ranges: &[Interval],
        literals: impl Iterator<Item = (Id, bool)>,
        sides: &[Interval],
    ) -> usize {
        self.gradient.forget();
        self.on_variables.fill(Pull::default());
        self.smears.fill(0.0);
        literals.for_each(|(id, truth)| self.on_nodes[id].add(Pull { up: truth, down: !truth }));
        let mut gradients = 0;
        for (id, node) in problem.nodes.iter().enumerate().rev() {
            let pull = std::mem::take(&mut self.on_nodes[id]);
            if pull == Pull::default() || ranges[id].is_point() || problem.is_bound[id] {
                continue;
            }
            let (source, pull, bound) = match &node.kind {
                Kind::Not | Kind::And => {
                    let slope = if node.kind == Kind::Not { -Interval::ONE } else { Interval::ONE };
                    node.args.iter().for_each(|&arg| self.on_nodes[arg].add(pull.through(slope)));
                    continue;
                }
                Kind::Compare(relation, bound) => {
                    let pull = match relation {
                        Relation::AtLeast => pull,
                        Relation::AtMost => pull.through(-Interval::ONE),
                        Relation::Equal => Pull::BOTH,
                    };
                    (node.args[0], pull, bound.range)
                }
                _ => (id, pull, Interval::at(0.5)),
            };
            gradients += 1;
            let slopes = self.gradient.of(source, problem.tape(), ranges);
            for (at, &slope) in slopes.iter().enumerate() {
                self.on_variables[at].add(pull.through(slope));
                self.shares[at] =
                    (Interval::at(0.0).widened(sides[at].width()) * slope).magnitude();
            }
            if self.shares.iter().any(|share| share.is_infinite()) {
                for (at, share) in self.shares.iter_mut().enumerate().filter(|it| *it.1 > 0.0) {
                    *share = relative_width(&problem.variables[at], sides[at]);
                }
            }
            let weight = promise(ranges[source], bound, pull) / self.shares.iter().sum::<f64>();
            if weight.is_finite() {
                self.smears.iter_mut().zip(&self.shares).for_each(|it| *it.0 += weight * it.1);
            }
        }
        gradients
    }

    /// The part of `side` that has a solution if the whole does. The bounds of the variable were left out
    /// of the survey, so it moves no farther than they surely allow.
    pub(super) fn face(&self, index: usize, variable: &Variable, side: Interval) -> Interval {
        let [lowest, highest] = variable.inner.map(|end| side.clamp(end));
        match self.on_variables[index] {
            _ if variable.is_parameter => side,
            Pull { up: false, down: false } => {
                // A bound may lie beyond the last float, and then no point will do.
                let point = side.clamp(variable.admissible(0.0));
                let [least, greatest] = variable.inner;
                if (least..=greatest).contains(&point) { Interval::at(point) } else { side }
            }
            Pull { up: true, down: false } if highest.is_finite() => Interval::of(highest, side.hi),
            Pull { up: false, down: true } if lowest.is_finite() => Interval::of(side.lo, lowest),
            _ => side,
        }
    }
}

/// How near a comparison is to failing on the whole box, from 0 to 1.
fn promise(range: Interval, bound: Interval, pull: Pull) -> f64 {
    let below = ((bound.lo - range.lo) / (range.hi - range.lo)).clamp(0.0, 1.0);
    let failing = match pull {
        _ if below.is_nan() || !range.is_bounded() => 0.5,
        Pull::BOTH => below.max(1.0 - below),
        Pull { up, .. } => {
            if up {
                below
            } else {
                1.0 - below
            }
        }
    };
    0.01 + failing * failing
}

/// The width of `side` against the domain, or else against its distance from zero.
pub(crate) fn relative_width(variable: &Variable, side: Interval) -> f64 {
    let distance = 1.0 + side.abs().lo;
    if variable.domain.is_bounded() {
        side.width() / (variable.domain.width() + f64::MIN_POSITIVE)
    } else if side.width() < distance {
        side.width() / distance / 8.0
    } else {
        // A ray matters less with each digit of its end, so that the other variables get their turn.
        let digits = (distance.to_bits() >> 52) - 1023;
        (1.0 / (1.0 + digits as f64)).max(0.125)
    }
}
