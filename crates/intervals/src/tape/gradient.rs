//! Interval gradients, by automatic differentiation in reverse.
//!
//! Between two points of the box, a node changes by the dot product of their difference with some vector
//! in its gradient. Where the node may jump, the gradient is unbounded.

use super::{Id, Kind, Node};
use crate::interval::Interval;

#[derive(Debug)]
pub(crate) struct Gradient {
    /// For each node, where the slopes for its arguments start.
    starts: Vec<usize>,
    slopes: Vec<Interval>,
    /// Whether the slopes of the node are those for the present ranges.
    is_current: Vec<bool>,
    /// Zero between calls.
    adjoints: Vec<Interval>,
    result: Vec<Interval>,
}

impl Gradient {
    pub(crate) fn new(nodes: &[Node], variables: usize) -> Gradient {
        let mut edges = 0;
        let place = |node: &Node| {
            edges += node.args.len();
            edges - node.args.len()
        };
        Gradient {
            starts: nodes.iter().map(place).collect(),
            slopes: vec![Interval::ZERO; edges],
            is_current: vec![false; nodes.len()],
            adjoints: vec![Interval::ZERO; nodes.len()],
            result: vec![Interval::ZERO; variables],
        }
    }

    /// The ranges have changed.
    pub(crate) fn forget(&mut self) {
        self.is_current.fill(false);
    }

    /// The gradient of `root`. The nodes before `first_varying` are constant.
    pub(crate) fn of(
        &mut self,
        root: Id,
        (nodes, first_varying): (&[Node], Id),
        ranges: &[Interval],
    ) -> &[Interval] {
        self.result.fill(Interval::ZERO);
        if let Kind::Variable(index) = nodes[root].kind {
            self.result[index] = Interval::ONE;
        } else if root >= first_varying {
            self.adjoints[root] = Interval::ONE;
        }
        let mut earliest = root;
        for id in (first_varying..=root).rev() {
            let adjoint = std::mem::replace(&mut self.adjoints[id], Interval::ZERO);
            if id < earliest {
                break;
            } else if adjoint.is_zero() {
                continue;
            }
            let node = &nodes[id];
            let slopes = &mut self.slopes[self.starts[id]..][..node.args.len()];
            if !std::mem::replace(&mut self.is_current[id], true) {
                differentiate(node, ranges[id], ranges, slopes);
            }
            for (&arg, &slope) in node.args.iter().zip(&*slopes) {
                let total = match nodes[arg].kind {
                    _ if arg < first_varying => continue,
                    Kind::Variable(index) => &mut self.result[index],
                    _ => {
                        earliest = earliest.min(arg);
                        &mut self.adjoints[arg]
                    }
                };
                *total = if total.is_zero() { slope * adjoint } else { *total + slope * adjoint };
            }
        }
        &self.result
    }
}

fn differentiate(node: &Node, value: Interval, ranges: &[Interval], slopes: &mut [Interval]) {
    let arg = |at: usize| ranges[node.args[at]];
    match &node.kind {
        Kind::Sum(weights, _) => slopes.iter_mut().zip(weights).for_each(|it| *it.0 = it.1.range),
        Kind::Unary(function) => slopes[0] = function.slope(arg(0), value),
        Kind::Binary(function) => slopes.copy_from_slice(&function.slopes([arg(0), arg(1)], value)),
        Kind::Ite => slopes.copy_from_slice(&[
            if arg(0).is_point() { Interval::ZERO } else { Interval::ALL },
            arg(0),
            Interval::TRUE - arg(0),
        ]),
        _ => slopes.fill(if value.is_point() { Interval::ZERO } else { Interval::ALL }),
    }
}
