//! Propagation in the sparse form (Cotton and Maler).
//!
//! A new edge can imply only edges from a node that it brings closer to its target, to a node that
//! it brings closer to its source. Two runs of Dijkstra's algorithm find those *relevant* nodes.
//! They are cut short, so this finds the implied literals in the vicinity of the edge, not all.

use quilt_theory::Lit;

use super::frontier::{Frontier, UNREACHED};
use super::network::{Direction, Edge, Network};

/// An edge that may come to be implied, as its source sees it.
#[derive(Clone, Copy, Debug)]
struct Watch {
    target: u32,
    lit: Lit,
    weight: i64,
}

#[derive(Debug, Default)]
pub(super) struct Vicinity {
    /// By source, oldest first.
    watches: Vec<Vec<Watch>>,
    /// By direction.
    sides: [Side; 2],
}

impl Vicinity {
    pub(super) fn resize(&mut self, nodes: usize) {
        self.watches.resize_with(nodes, Vec::new);
    }

    /// Has `lit` reported when `edge` is found to be implied. Its negation must be watched too.
    pub(super) fn watch(&mut self, edge: Edge, lit: Lit) {
        let Edge { source, target, weight } = edge;
        self.watches[source as usize].push(Watch { target, lit, weight });
    }

    /// Removes the latest watch.
    pub(super) fn unwatch(&mut self, edge: Edge) {
        self.watches[edge.source as usize].pop();
    }

    /// Reports literals that follow from `edge`, which the potential satisfies and the network
    /// does not have yet. Each search scans at most `reach` edges. False if the edge is redundant.
    pub(super) fn propagate(
        &mut self,
        network: &Network,
        edge: Edge,
        reach: usize,
        work: &mut usize,
        mut report: impl FnMut(Lit),
    ) -> bool {
        for direction in Direction::BOTH {
            let side = &mut self.sides[direction as usize];
            *work += side.explore(network, direction, edge, reach);
            if side.relevant.is_empty() {
                return false;
            }
        }
        let [ahead, behind] = &self.sides;
        let watches = |node: u32| &self.watches[node as usize];
        let count = |side: &Side| side.relevant.iter().map(|&node| watches(node).len()).sum();
        let counts: [usize; 2] = [count(ahead), count(behind)];
        *work += counts[0].min(counts[1]);
        // An atom is watched from both of its ends, so it is enough to look from the cheaper.
        if counts[1] <= counts[0] {
            for &source in &behind.relevant {
                let to_edge = behind.lengths[source as usize] - edge.weight;
                let is_implied = |watch: &&Watch| {
                    ahead.length(watch.target).is_some_and(|rest| to_edge + rest <= watch.weight)
                };
                watches(source).iter().filter(is_implied).for_each(|watch| report(watch.lit));
            }
        } else {
            for &target in &ahead.relevant {
                let from_edge = ahead.lengths[target as usize] - edge.weight;
                let is_refuted = |watch: &&Watch| {
                    behind.length(watch.target).is_some_and(|rest| rest + from_edge < -watch.weight)
                };
                watches(target).iter().filter(is_refuted).for_each(|watch| report(!watch.lit));
            }
        }
        true
    }
}

/// The relevant nodes on one side of the new edge.
#[derive(Debug, Default)]
struct Side {
    /// A key is twice the slack of a path, plus one if it starts with the new edge, so that a tie
    /// goes to the path that was there before.
    frontier: Frontier,
    relevant: Vec<u32>,
    /// For a relevant node, the length of its path.
    lengths: Vec<i64>,
}

impl Side {
    #[inline]
    fn length(&self, node: u32) -> Option<i64> {
        Some(self.lengths[node as usize]).filter(|&length| length != UNREACHED)
    }

    /// Returns the number of edges scanned.
    fn explore(
        &mut self,
        network: &Network,
        direction: Direction,
        edge: Edge,
        reach: usize,
    ) -> usize {
        let is_relevant = |key: i64| key != UNREACHED && key & 1 == 1;
        let (frontier, (near, far)) = (&mut self.frontier, edge.ends(direction));
        frontier.restart(network.node_count());
        frontier.offer(near, 0);
        frontier.offer(far, 2 * network.slack(edge) + 1);
        let (mut relevant_waiting, mut scanned) = (1, 0);
        while relevant_waiting > 0
            && let Some((node, key)) = frontier.settle()
        {
            relevant_waiting -= usize::from(is_relevant(key));
            let neighbours = network.neighbours(direction, node);
            if scanned + neighbours.len() > reach {
                continue;
            }
            scanned += neighbours.len();
            let potential = network.potential(direction, node);
            for to in neighbours {
                let slack = potential + to.weight - network.potential(direction, to.node);
                let old = frontier.key(to.node);
                if frontier.offer(to.node, key + 2 * slack) {
                    relevant_waiting += usize::from(is_relevant(key));
                    relevant_waiting -= usize::from(is_relevant(old));
                }
            }
        }
        self.relevant.drain(..).for_each(|node| self.lengths[node as usize] = UNREACHED);
        self.lengths.resize(network.node_count(), UNREACHED);
        for &node in frontier.reached().iter().filter(|&&node| is_relevant(frontier.key(node))) {
            let rise = network.potential(direction, node) - network.potential(direction, near);
            self.lengths[node as usize] = frontier.key(node) / 2 + rise;
            self.relevant.push(node);
        }
        scanned
    }
}
