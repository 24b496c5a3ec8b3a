//! Finding the path that implies an edge, when an explanation is asked for.
//!
//! This is A* over the edges that were there at the time. What is known now gives the estimate,
//! since later edges can only have made distances shorter. So propagation records nothing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use quilt_theory::Lit;

use super::frontier::UNREACHED;
use super::network::{Direction, Edge, Network};

/// A path from the source: its last edge, and the label of the path before that.
#[derive(Clone, Copy, Debug)]
struct Label {
    node: u32,
    length: i64,
    age: u32,
    parent: u32,
}

#[derive(Debug, Default)]
pub(super) struct PathFinder {
    labels: Vec<Label>,
    /// The length of the shortest label of each node.
    shortest: Vec<i64>,
    /// Estimates and labels. A tie goes to the older label, which favours paths of few edges.
    heap: BinaryHeap<Reverse<(i64, u32)>>,
}

impl PathFinder {
    /// Appends, last first, the literals of a simple path that implies `edge` and uses only the
    /// oldest `usable` edges. There must be one. `remaining` is a lower bound on the distance
    /// from a node to the target. Returns about how many edges it visited.
    pub(super) fn find(
        &mut self,
        network: &Network,
        edge: Edge,
        usable: u32,
        remaining: impl Fn(u32) -> Option<i64>,
        literals: &mut Vec<Lit>,
    ) -> usize {
        let mut visits = 0;
        self.labels.drain(..).for_each(|label| self.shortest[label.node as usize] = UNREACHED);
        self.shortest.resize(network.node_count(), UNREACHED);
        self.heap.clear();
        self.add(Label { node: edge.source, length: 0, age: 0, parent: 0 }, 0);
        let mut last = 'search: loop {
            let Reverse((_, parent)) = self.heap.pop().expect("a path implies the edge");
            let Label { node, length, .. } = self.labels[parent as usize];
            if length > self.shortest[node as usize] {
                continue;
            }
            let neighbours = network.neighbours(Direction::Forward, node);
            visits += neighbours.len();
            for to in neighbours.iter().take_while(|to| to.age < usable) {
                let length = length + to.weight;
                if length < self.shortest[to.node as usize]
                    && let Some(rest) = remaining(to.node)
                    && length + rest <= edge.weight
                {
                    let label = Label { node: to.node, length, age: to.age, parent };
                    let index = self.add(label, length + rest);
                    if to.node == edge.target {
                        break 'search index;
                    }
                }
            }
        };
        while last != 0 {
            let label = self.labels[last as usize];
            literals.push(network.edges()[label.age as usize].1);
            last = label.parent;
        }
        visits
    }

    fn add(&mut self, label: Label, estimate: i64) -> u32 {
        let index = self.labels.len() as u32;
        self.shortest[label.node as usize] = label.length;
        self.heap.push(Reverse((estimate, index)));
        self.labels.push(label);
        index
    }
}
