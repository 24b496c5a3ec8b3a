//! Propagation in the sparse form (Cotton and Maler).
//!
//! A new edge can imply only edges from a node that it brings closer to its target, to a node that
//! it brings closer to its source. Two runs of Dijkstra's algorithm find those *relevant* nodes.
//! They are cut short, so this finds the implied literals in the vicinity of the edge, not all.

use quilt_theory::Lit;

use super::frontier::{Frontier, UNREACHED};
use super::network::{Direction, Edge, Network};
use super::watches::Watches;

/// A search stops after this many edges, and does not go through a node that has more.
const REACH: usize = 100;

#[derive(Debug, Default)]
pub(super) struct Vicinity {
    /// By direction.
    sides: [Side; 2],
}

impl Vicinity {
    /// Reports literals that follow from `edge`, which the potential satisfies and the network
    /// does not have yet. False if the edge is redundant.
    pub(super) fn propagate(
        &mut self,
        network: &Network,
        watches: &Watches,
        edge: Edge,
        work: &mut usize,
        mut report: impl FnMut(Lit),
    ) -> bool {
        for direction in Direction::BOTH {
            let side = &mut self.sides[direction as usize];
            *work += side.explore(network, direction, edge);
            if side.relevant.is_empty() {
                return false;
            }
        }
        // Each atom is watched from both of its nodes, so it is enough to look from the cheaper side.
        let [ahead, behind] = &self.sides;
        let count = |side: &Side| side.relevant.iter().map(|&node| watches.count(node)).sum();
        let counts: [usize; 2] = [count(ahead), count(behind)];
        *work += counts[0].min(counts[1]);
        let (near, direction, far) = if counts[1] <= counts[0] {
            (behind, Direction::Forward, ahead)
        } else {
            (ahead, Direction::Backward, behind)
        };
        for &node in &near.relevant {
            let to_edge = near.lengths[node as usize] - edge.weight;
            let length = |other| Some(to_edge + far.length(other)?);
            watches.report_implied(node, direction, length, &mut report);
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
    fn explore(&mut self, network: &Network, direction: Direction, edge: Edge) -> usize {
        let is_relevant = |key: i64| key != UNREACHED && key & 1 == 1;
        let (frontier, (near, far)) = (&mut self.frontier, edge.ends(direction));
        frontier.restart(network.node_count());
        frontier.offer(near, 0);
        frontier.offer(far, 2 * network.slack(edge) + 1);
        let (mut relevant_waiting, mut scanned) = (1, 0);
        while relevant_waiting > 0
            && scanned < REACH
            && let Some((node, key)) = frontier.settle()
        {
            relevant_waiting -= usize::from(is_relevant(key));
            let neighbours = network.neighbours(direction, node);
            if neighbours.len() > REACH {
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
