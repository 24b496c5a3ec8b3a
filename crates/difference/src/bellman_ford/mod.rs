//! Bellman-Ford from a virtual source that has an edge of weight zero to every node.
//!
//! Each pass scans nodes in topological order of the edges along which an improvement would travel
//! (Goldberg and Radzik), so a long chain takes one pass however it is numbered.

mod tree;

use petgraph::graph::{DiGraph, EdgeIndex};
use quilt_theory::{Budget, Outcome, Reason};

use tree::Tree;

/// What the algorithm reports as it goes.
pub(crate) enum Step {
    /// The pass with this number begins.
    Pass(usize),
    /// The edge gave its target this distance.
    Relax(EdgeIndex, i128),
}

/// The distance of each node, or the edges of a simple negative cycle in order. `weights` goes by
/// edge index. A distance is a sum of fewer than 2³² words, so it cannot overflow.
pub(crate) fn shortest_paths<N, E>(
    graph: &DiGraph<N, E>,
    weights: &[i64],
    budget: &mut Budget,
    observe: impl FnMut(Step),
) -> Outcome<Vec<i128>, Vec<EdgeIndex>> {
    let successors = Successors::of(graph, weights);
    let mut labels = Labels::new(graph.node_count());
    match labels.correct(&successors, budget, observe) {
        Ok(None) => Outcome::Sat(labels.distance),
        Ok(Some(closing)) => Outcome::Unsat(labels.cycle(graph, closing)),
        Err(reason) => Outcome::Unknown(reason),
    }
}

#[derive(Clone, Copy, Default)]
struct Successor {
    node: u32,
    edge: EdgeIndex,
    weight: i64,
}

/// The edges grouped by source: following the graph's own linked lists misses the cache each time.
struct Successors {
    starts: Vec<u32>,
    all: Vec<Successor>,
}

impl Successors {
    fn of<N, E>(graph: &DiGraph<N, E>, weights: &[i64]) -> Successors {
        let mut starts = vec![0; graph.node_count() + 1];
        graph.raw_edges().iter().for_each(|edge| starts[edge.source().index()] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut all = vec![Successor::default(); weights.len()];
        for (index, (edge, &weight)) in graph.raw_edges().iter().zip(weights).enumerate().rev() {
            let start = &mut starts[edge.source().index()];
            *start -= 1;
            let node = edge.target().index() as u32;
            all[*start as usize] = Successor { node, edge: EdgeIndex::new(index), weight };
        }
        Successors { starts, all }
    }

    fn from(&self, node: u32) -> &[Successor] {
        &self.all[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}

struct Labels {
    distance: Vec<i128>,
    /// The edge that last lowered each distance.
    parent: Vec<EdgeIndex>,
    /// Whether a node's edges are yet to be relaxed from its present distance.
    is_unscanned: Vec<bool>,
    /// Whether a node is in the order of the present pass.
    is_ordered: Vec<bool>,
    tree: Tree,
}

impl Labels {
    fn new(nodes: usize) -> Labels {
        Labels {
            distance: vec![0; nodes],
            parent: vec![EdgeIndex::end(); nodes],
            is_unscanned: vec![true; nodes],
            is_ordered: vec![false; nodes],
            tree: Tree::star(nodes as u32),
        }
    }

    /// Relaxes edges until all hold, or one closes a negative cycle.
    fn correct(
        &mut self,
        successors: &Successors,
        budget: &mut Budget,
        mut observe: impl FnMut(Step),
    ) -> Result<Option<EdgeIndex>, Reason> {
        let mut lowered: Vec<u32> = (0..self.distance.len() as u32).collect();
        let mut order = Vec::new();
        for pass in 1.. {
            for root in lowered.drain(..) {
                self.order_from(root, successors, &mut order);
            }
            if order.is_empty() {
                break;
            }
            observe(Step::Pass(pass));
            while let Some(source) = order.pop() {
                budget.poll()?;
                self.is_ordered[source as usize] = false;
                if !self.take_unscanned(source) {
                    continue;
                }
                for &Successor { node, edge, weight } in successors.from(source) {
                    let distance = self.distance[source as usize] + i128::from(weight);
                    if distance >= self.distance[node as usize] {
                        continue;
                    }
                    self.parent[node as usize] = edge;
                    if !self.tree.reattach(node, source) {
                        return Ok(Some(edge));
                    }
                    observe(Step::Relax(edge, distance));
                    self.distance[node as usize] = distance;
                    self.is_unscanned[node as usize] = true;
                    if !self.is_ordered[node as usize] {
                        lowered.push(node);
                    }
                }
            }
        }
        Ok(None)
    }

    /// Whether `node` needs a scan, which the caller must then see to.
    fn take_unscanned(&mut self, node: u32) -> bool {
        std::mem::take(&mut self.is_unscanned[node as usize]) && self.tree.contains(node)
    }

    /// If `root` would lower a distance, appends in postorder what it reaches by edges without slack.
    fn order_from(&mut self, root: u32, successors: &Successors, order: &mut Vec<u32>) {
        if self.is_ordered[root as usize] || !self.take_unscanned(root) {
            return;
        }
        let slack = |source: u32, to: &Successor| {
            self.distance[source as usize] + i128::from(to.weight) - self.distance[to.node as usize]
        };
        if successors.from(root).iter().all(|to| slack(root, to) >= 0) {
            return;
        }
        self.is_unscanned[root as usize] = true;
        self.is_ordered[root as usize] = true;
        let mut path = vec![(root, successors.from(root).iter())];
        while let Some((source, rest)) = path.last_mut() {
            match rest.find(|to| !self.is_ordered[to.node as usize] && slack(*source, to) <= 0) {
                Some(to) => {
                    self.is_ordered[to.node as usize] = true;
                    path.push((to.node, successors.from(to.node).iter()));
                }
                None => order.extend(path.pop().map(|finished| finished.0)),
            }
        }
    }

    fn cycle<N, E>(&self, graph: &DiGraph<N, E>, closing: EdgeIndex) -> Vec<EdgeIndex> {
        let before = |edge: &EdgeIndex| {
            let parent = self.parent[graph.raw_edges()[edge.index()].source().index()];
            (parent != closing).then_some(parent)
        };
        let mut cycle: Vec<_> = std::iter::successors(Some(closing), before).collect();
        cycle.reverse();
        cycle
    }
}
