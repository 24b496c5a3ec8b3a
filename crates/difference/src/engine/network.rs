//! The graph of the asserted constraints, with a solution.

use petgraph::graph::{DiGraph, NodeIndex};
use quilt_theory::{Budget, Lit, Outcome, Reason};

use crate::bellman_ford::shortest_paths;

/// The most that a path may weigh, either way.
pub(crate) const HEAVIEST_PATH: i64 = 1 << 58;
/// Repairs make the potential drift. One moves it at most a path beyond where it was, so below
/// this even twice the sum of two potentials and a few paths fits a word.
const FARTHEST_POTENTIAL: i64 = 1 << 60;

/// The constraint `target - source <= weight`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Edge {
    pub source: u32,
    pub target: u32,
    pub weight: i64,
}

impl Edge {
    pub(super) fn negated(self) -> Edge {
        Edge { source: self.target, target: self.source, weight: -self.weight - 1 }
    }

    /// The ends of the edge, in the order in which a search in `direction` meets them.
    pub(super) fn ends(self, direction: Direction) -> (u32, u32) {
        match direction {
            Direction::Forward => (self.source, self.target),
            Direction::Backward => (self.target, self.source),
        }
    }
}

/// Which way a search follows edges.
#[derive(Clone, Copy, Debug)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub(super) const BOTH: [Direction; 2] = [Direction::Forward, Direction::Backward];

    /// The negated potential is a potential of the reversed graph.
    fn sign(self) -> i64 {
        match self {
            Direction::Forward => 1,
            Direction::Backward => -1,
        }
    }
}

/// An edge as one of its ends sees it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Neighbour {
    pub node: u32,
    /// The edge's place in [`Network::edges`].
    pub age: u32,
    pub weight: i64,
}

/// The potential satisfies every edge. Removing edges keeps that true, so it is never restored.
#[derive(Debug, Default)]
pub(super) struct Network {
    edges: Vec<(Edge, Lit)>,
    /// By direction and node, oldest first.
    neighbours: [Vec<Vec<Neighbour>>; 2],
    potential: Vec<i64>,
    has_drifted: bool,
}

impl Network {
    pub(super) fn node_count(&self) -> usize {
        self.potential.len()
    }

    /// Adds or removes nodes, which have no edges.
    pub(super) fn resize(&mut self, nodes: usize) {
        self.neighbours.iter_mut().for_each(|lists| lists.resize_with(nodes, Vec::new));
        self.potential.resize(nodes, 0);
    }

    /// The edges with their literals, oldest first.
    pub(super) fn edges(&self) -> &[(Edge, Lit)] {
        &self.edges
    }

    #[inline]
    pub(super) fn neighbours(&self, direction: Direction, node: u32) -> &[Neighbour] {
        &self.neighbours[direction as usize][node as usize]
    }

    #[inline]
    pub(super) fn potential(&self, direction: Direction, node: u32) -> i64 {
        direction.sign() * self.potential[node as usize]
    }

    #[inline]
    pub(super) fn lower(&mut self, direction: Direction, node: u32, amount: i64) {
        let potential = &mut self.potential[node as usize];
        *potential -= direction.sign() * amount;
        self.has_drifted |= potential.abs() > FARTHEST_POTENTIAL;
    }

    /// By how much the potential satisfies `edge`. It is negative if it does not.
    #[inline]
    pub(super) fn slack(&self, edge: Edge) -> i64 {
        self.potential[edge.source as usize] + edge.weight - self.potential[edge.target as usize]
    }

    /// Whether the potential must be [recomputed](Self::solve_with) before it is lowered again.
    pub(super) fn has_drifted(&self) -> bool {
        self.has_drifted
    }

    /// Adds an edge that the potential satisfies.
    pub(super) fn push(&mut self, edge: Edge, lit: Lit) {
        debug_assert!(self.slack(edge) >= 0);
        let (age, weight) = (self.edges.len() as u32, edge.weight);
        for direction in Direction::BOTH {
            let (from, node) = edge.ends(direction);
            self.neighbours[direction as usize][from as usize].push(Neighbour {
                node,
                age,
                weight,
            });
        }
        self.edges.push((edge, lit));
    }

    /// Keeps the oldest `count` edges.
    pub(super) fn truncate(&mut self, count: usize) {
        for (edge, _) in self.edges.drain(count..) {
            for direction in Direction::BOTH {
                self.neighbours[direction as usize][edge.ends(direction).0 as usize].pop();
            }
        }
    }

    /// Computes a potential afresh that satisfies `more` edges too, or finds a negative cycle.
    pub(super) fn solve_with(
        &mut self,
        more: impl Iterator<Item = (Edge, Lit)>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Lit>>, Reason> {
        let mut graph = DiGraph::with_capacity(self.node_count(), self.edges.len());
        self.potential.iter().for_each(|_| _ = graph.add_node(()));
        let mut weights = Vec::new();
        for (edge, lit) in self.edges.iter().copied().chain(more) {
            graph.add_edge(NodeIndex::from(edge.source), NodeIndex::from(edge.target), lit);
            weights.push(edge.weight);
        }
        match shortest_paths(&graph, &weights, budget, drop) {
            Outcome::Sat(distances) => {
                self.potential = distances.into_iter().map(|path| path as i64).collect();
                self.has_drifted = false;
                Ok(None)
            }
            Outcome::Unsat(cycle) => Ok(Some(cycle.into_iter().map(|edge| graph[edge]).collect())),
            Outcome::Unknown(reason) => Err(reason),
        }
    }

    /// The same network with other weights, which make no cycle negative.
    pub(super) fn reweighed(
        &self,
        edge_of: impl Fn(Lit) -> Edge,
        budget: &mut Budget,
    ) -> Result<Network, Reason> {
        let edges = self.edges.iter().map(|&(_, lit)| (edge_of(lit), lit));
        let mut network = Network::default();
        network.resize(self.node_count());
        if network.solve_with(edges.clone(), budget)?.is_some() {
            return Err(Reason::Internal("rescaling made a negative cycle".into()));
        }
        edges.for_each(|(edge, lit)| network.push(edge, lit));
        Ok(network)
    }
}
