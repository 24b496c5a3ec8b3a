//! The input equations that each equation and rule depends on.

use rustc_hash::FxHashSet;

/// A set of inputs, kept in [`Supports`]. The default is the empty set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Support(Option<u32>);

#[derive(Clone, Copy, Debug)]
enum Node {
    Input(usize),
    Union(u32, u32),
}

/// Sets as a graph of unions, so that an inference takes constant time and space.
#[derive(Debug, Default)]
pub(super) struct Supports(Vec<Node>);

impl Supports {
    fn add(&mut self, node: Node) -> Support {
        self.0.push(node);
        Support(Some(self.0.len() as u32 - 1))
    }

    pub(super) fn input(&mut self, position: usize) -> Support {
        self.add(Node::Input(position))
    }

    pub(super) fn union(&mut self, a: Support, b: Support) -> Support {
        match (a.0, b.0) {
            (Some(a), Some(b)) if a != b => self.add(Node::Union(a, b)),
            (a, b) => Support(a.or(b)),
        }
    }

    /// The positions of the inputs in `support`, in no order and perhaps repeated.
    pub(super) fn inputs(&self, support: Support) -> Vec<usize> {
        let mut seen = FxHashSet::default();
        let mut pending = Vec::from_iter(support.0);
        let mut inputs = Vec::new();
        while let Some(node) = pending.pop() {
            match self.0[node as usize] {
                Node::Input(position) => inputs.push(position),
                Node::Union(a, b) => pending.extend([a, b].into_iter().filter(|&n| seen.insert(n))),
            }
        }
        inputs
    }
}
