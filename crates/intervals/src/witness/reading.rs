//! Evaluation at one point: in rationals as far as they go, and in intervals from there.

use quilt_num::Rational;
use quilt_theory::Reason;

use crate::function::Completion;
use crate::interval::{Interval, exactly};
use crate::problem::Problem;
use crate::search::Run;
use crate::tape::{Id, Kind};

/// What is known of a number, or of a truth value as 0 or 1.
#[derive(Clone, Debug, PartialEq)]
pub enum Reading {
    /// It is this.
    Exact(Rational),
    /// It is one of these, and need not be rational.
    Within(Interval),
}

impl Reading {
    /// An interval that contains the number.
    pub fn range(&self) -> Interval {
        match self {
            Reading::Exact(value) => value.into(),
            Reading::Within(range) => *range,
        }
    }

    /// The number, if it is known exactly.
    pub fn exact(&self) -> Option<&Rational> {
        if let Reading::Exact(value) = self { Some(value) } else { None }
    }
}

impl From<Interval> for Reading {
    fn from(range: Interval) -> Reading {
        if range.is_point() { Reading::Exact(exactly(range.lo)) } else { Reading::Within(range) }
    }
}

impl std::fmt::Display for Reading {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Reading::Exact(value) => value.fmt(f),
            Reading::Within(range) => range.fmt(f),
        }
    }
}

/// The value of every node at a point where the two sides of each comparison in `zeros` are equal.
pub(crate) fn read(
    problem: &Problem,
    point: &[Reading],
    zeros: &[Id],
    completion: Completion,
    run: &mut Run,
) -> Result<Vec<Reading>, Reason> {
    let mut known = vec![None; problem.nodes.len()];
    for node in zeros.iter().map(|&atom| &problem.nodes[atom]) {
        if let Kind::Compare(_, bound) = &node.kind {
            known[node.args[0]] = Some(&bound.exact);
        }
    }
    let (mut readings, mut ranges) = (Vec::<Reading>::new(), Vec::new());
    for (node, known) in problem.nodes.iter().zip(known) {
        run.monitor.budget.poll()?;
        let exact = known.cloned().or_else(|| node.exact(|arg| readings[arg].exact()));
        let reading = match (exact, &node.kind) {
            (Some(value), _) => Reading::Exact(value),
            (None, Kind::Variable(index)) => point[*index].clone(),
            (None, Kind::Exists(index)) => {
                let parameters = node.args.iter().map(|&arg| ranges[arg]);
                run.quantifier(&problem.inner[*index], parameters, completion)?.into()
            }
            (None, _) => node.range(&ranges, &[], completion).into(),
        };
        ranges.push(reading.range());
        readings.push(reading);
    }
    Ok(readings)
}
