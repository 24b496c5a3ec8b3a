//! Making the potential satisfy one more edge (Cotton and Maler).
//!
//! Either the target goes down and pushes its successors, or the source goes up and pulls its
//! predecessors. One is often far cheaper than the other, as at the end of a long chain, so the two
//! searches take turns and the first to finish wins.

use super::frontier::Frontier;
use super::network::{Direction, Edge, Network};

#[derive(Debug, Default)]
pub(super) struct Repair {
    /// By direction. A key is the change that a node's potential needs, which is negative.
    frontiers: [Frontier; 2],
}

impl Repair {
    /// Repairs the potential, unless `edge` closes a negative cycle. Adds its steps to `work`.
    pub(super) fn run(&mut self, network: &mut Network, edge: Edge, work: &mut usize) -> bool {
        let slack = network.slack(edge);
        if slack >= 0 {
            return true;
        }
        // The edges that each search will have scanned after its next turn.
        let mut costs = [0; 2];
        let mut next = Direction::BOTH.map(|direction| {
            let (frontier, start) =
                (&mut self.frontiers[direction as usize], edge.ends(direction).1);
            frontier.restart(network.node_count());
            frontier.offer(start, slack);
            frontier.settle();
            costs[direction as usize] = network.neighbours(direction, start).len();
            (start, slack)
        });
        loop {
            let side = usize::from(costs[1] < costs[0]);
            let (direction, frontier) = (Direction::BOTH[side], &mut self.frontiers[side]);
            let (node, change) = next[side];
            let lowered = network.potential(direction, node) + change;
            *work += network.neighbours(direction, node).len();
            for to in network.neighbours(direction, node) {
                let change = lowered + to.weight - network.potential(direction, to.node);
                if change < 0
                    && frontier.offer(to.node, change)
                    && to.node == edge.ends(direction).0
                {
                    return false;
                }
            }
            let Some(settled) = frontier.settle() else {
                for &node in frontier.reached() {
                    network.lower(direction, node, -frontier.key(node));
                }
                return true;
            };
            next[side] = settled;
            costs[side] += 1 + network.neighbours(direction, settled.0).len();
        }
    }
}
