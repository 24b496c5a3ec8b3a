//! Instances of a quantifier on a grid.
//!
//! `∃y. φ(y)` is `φ(c) ∨ ∃y. φ(y)` for any `c`. A quantifier can only be evaluated, but its instances are on
//! the tape of the outer problem. There they prune the outer variables and guide the local search.

use quilt_num::Rational;

use super::{Problem, Variable};
use crate::tape::{Builder, Id, Kind};

/// The points along each side of the grid, by the number of its dimensions.
const POINTS_PER_SIDE: [i64; 5] = [0, 9, 5, 3, 2];
const MOST_NODES: usize = 4096;

impl Variable {
    fn samples(&self, count: i64) -> Vec<Rational> {
        let (Some(lower), Some(upper)) = (&self.lower, &self.upper) else {
            return vec![self.lower.iter().chain(&self.upper).next().cloned().unwrap_or_default()];
        };
        let sample = |at: i64| lower + (upper - lower) * Rational::new(at, count - 1);
        let whole = |it: Rational| if self.is_discrete { it.floor().into() } else { it };
        let mut samples: Vec<_> = (0..count).map(sample).map(whole).collect();
        samples.dedup();
        samples
    }
}

impl Problem {
    /// Formulas on another tape that each imply that this has a solution. `parameters` are on that tape.
    pub(super) fn instances(&self, builder: &mut Builder, parameters: &[Id]) -> Vec<Id> {
        let count = POINTS_PER_SIDE.get(self.variables.len() - parameters.len()).copied();
        let is_of_use = !parameters.is_empty() && self.inner.is_empty();
        let Some(count) = count.filter(|&count| count > 0 && is_of_use) else { return Vec::new() };
        let (mut points, mut parameters) = (vec![Vec::new()], parameters.iter().copied());
        for variable in &self.variables {
            let values: Vec<_> = match variable.is_parameter {
                true => parameters.next().into_iter().collect(),
                false => {
                    variable.samples(count).into_iter().map(|it| builder.constant(it)).collect()
                }
            };
            let extend = |point: &Vec<Id>| {
                Vec::from_iter(values.iter().map(|&it| [point, &[it][..]].concat()))
            };
            points = points.iter().flat_map(extend).collect();
        }
        points.truncate(MOST_NODES / (self.nodes.len() + 1));
        points.iter().map(|point| self.instance(builder, point)).collect()
    }

    fn instance(&self, builder: &mut Builder, point: &[Id]) -> Id {
        let mut images = Vec::new();
        for node in &self.nodes {
            let args: Vec<Id> = node.args.iter().map(|&arg| images[arg]).collect();
            images.push(match &node.kind {
                Kind::Variable(index) => point[*index],
                Kind::Not => builder.not(args[0]),
                Kind::And => builder.and(args),
                kind => builder.node(kind.clone(), &args),
            });
        }
        let literal =
            |&(id, truth): &(Id, bool)| if truth { images[id] } else { builder.not(images[id]) };
        let literals = self.roots.iter().map(literal).collect();
        builder.and(literals)
    }
}
