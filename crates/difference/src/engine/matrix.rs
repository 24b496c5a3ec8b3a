//! The dense form: the distances between all pairs of nodes, updated edge by edge as in
//! Floyd-Warshall. It finds every implied literal.

use quilt_theory::Lit;

use super::network::{Direction, Edge, Network};

const NO_PATH: i32 = i32::MAX;
/// The most changes that are kept for backtracking: 64 MB of them.
const LONGEST_LOG: usize = 1 << 23;

#[derive(Clone, Copy, Debug)]
struct Cell {
    distance: i32,
    /// The place of the cell's list in [`Matrix::watches`]. The first list stays empty.
    watches: u32,
}

/// The matrix cannot hold a distance, or its log is too long. It is as it was before the call.
#[derive(Debug)]
pub(super) struct Outgrown;

#[derive(Debug)]
pub(super) struct Matrix {
    /// The number of rows and of columns, of which those beyond the network's nodes are blank.
    capacity: usize,
    cells: Vec<Cell>,
    /// The weights and literals of the edges that a cell's distance may imply, lightest first.
    watches: Vec<Vec<(i64, Lit)>>,
    /// The changed cells with their old distances.
    log: Vec<(u32, i32)>,
    /// The length of the log before each edge.
    marks: Vec<u32>,
    /// The nodes that the new edge brings closer to its target, and their distances to that.
    sources: Vec<(u32, i64)>,
    /// The nodes that the new edge brings closer to its source, and their distances from its target.
    targets: Vec<(u32, i32)>,
}

impl Matrix {
    /// The matrix of a network without edges, with some room for more than `nodes` nodes.
    pub(super) fn new(nodes: usize) -> Matrix {
        // An odd row length spreads a column over the cache.
        let capacity = (nodes + nodes / 8) | 1;
        let mut cells = vec![Cell { distance: NO_PATH, watches: 0 }; capacity * capacity];
        cells.iter_mut().step_by(capacity + 1).for_each(|cell| cell.distance = 0);
        let (log, marks, sources, targets) = Default::default();
        Matrix { capacity, cells, watches: vec![Vec::new()], log, marks, sources, targets }
    }

    pub(super) fn capacity(&self) -> usize {
        self.capacity
    }

    #[inline]
    fn index(&self, source: u32, target: u32) -> usize {
        source as usize * self.capacity + target as usize
    }

    #[inline]
    pub(super) fn distance(&self, source: u32, target: u32) -> Option<i64> {
        let distance = self.cells[self.index(source, target)].distance;
        (distance != NO_PATH).then_some(distance.into())
    }

    #[inline]
    pub(super) fn implies(&self, edge: Edge) -> bool {
        self.distance(edge.source, edge.target).is_some_and(|distance| distance <= edge.weight)
    }

    /// Has `lit` reported when `edge` comes to be implied.
    pub(super) fn watch(&mut self, edge: Edge, lit: Lit) {
        let index = self.index(edge.source, edge.target);
        if self.cells[index].watches == 0 {
            self.cells[index].watches = self.watches.len() as u32;
            self.watches.push(Vec::new());
        }
        let list = &mut self.watches[self.cells[index].watches as usize];
        list.insert(list.partition_point(|watch| watch.0 <= edge.weight), (edge.weight, lit));
    }

    pub(super) fn unwatch(&mut self, edge: Edge, lit: Lit) {
        let list = self.cells[self.index(edge.source, edge.target)].watches;
        self.watches[list as usize].retain(|watch| watch.1 != lit);
    }

    /// Adds an edge that closes no negative cycle, repairs the potential for it, and reports the
    /// literals that are newly implied. Returns the number of cells visited.
    pub(super) fn insert(
        &mut self,
        network: &mut Network,
        edge: Edge,
        mut report: impl FnMut(Lit),
    ) -> Result<usize, Outgrown> {
        self.find_affected(network.node_count(), edge);
        if self.log.len() > LONGEST_LOG || !self.new_distances_fit() {
            return Err(Outgrown);
        }
        self.marks.push(self.log.len() as u32);
        for &(source, to_edge) in &self.sources {
            let start = source as usize * self.capacity;
            let row = &mut self.cells[start..start + self.capacity];
            for &(target, from_edge) in &self.targets {
                let (cell, distance) = (&mut row[target as usize], to_edge as i32 + from_edge);
                if distance >= cell.distance {
                    continue;
                }
                let old = std::mem::replace(&mut cell.distance, distance);
                self.log.push((start as u32 + target, old));
                if cell.watches != 0 {
                    let list = &self.watches[cell.watches as usize];
                    let first = list.partition_point(|watch| watch.0 < distance.into());
                    let is_new = |watch: &&(i64, Lit)| old == NO_PATH || watch.0 < old.into();
                    list[first..].iter().take_while(is_new).for_each(|watch| report(watch.1));
                }
            }
        }
        if network.slack(edge) < 0 {
            for &(target, from_edge) in &self.targets {
                let weight = edge.weight + i64::from(from_edge);
                let slack = network.slack(Edge { source: edge.source, target, weight });
                network.lower(Direction::Forward, target, (-slack).max(0));
            }
        }
        Ok(network.node_count() + self.sources.len() * self.targets.len())
    }

    /// A distance can fall only if it is from one of the sources to one of the targets.
    fn find_affected(&mut self, nodes: usize, edge: Edge) {
        let improves = |via: i32, old: i32| {
            via != NO_PATH && (old == NO_PATH || i64::from(via) + edge.weight < old.into())
        };
        let row = |node| &self.cells[node as usize * self.capacity..][..nodes];
        self.targets.clear();
        for (node, (via, old)) in (0..).zip(row(edge.target).iter().zip(row(edge.source))) {
            if improves(via.distance, old.distance) {
                self.targets.push((node, via.distance));
            }
        }
        self.sources.clear();
        for (node, row) in (0..nodes as u32).zip(self.cells.chunks_exact(self.capacity)) {
            let via = row[edge.source as usize].distance;
            if improves(via, row[edge.target as usize].distance) {
                self.sources.push((node, i64::from(via) + edge.weight));
            }
        }
    }

    fn new_distances_fit(&self) -> bool {
        let to_edge = self.sources.iter().map(|source| source.1.abs()).max();
        let from_edge = self.targets.iter().map(|target| target.1.abs()).max();
        to_edge.unwrap_or(0) + i64::from(from_edge.unwrap_or(0)) < NO_PATH.into()
    }

    /// Drops the log: the present edges will never be removed, so their marks go unread.
    pub(super) fn commit(&mut self) {
        self.log.clear();
    }

    /// Keeps the oldest `count` edges.
    pub(super) fn truncate(&mut self, count: usize) {
        if let Some(mark) = self.marks.drain(count..).next() {
            for (index, distance) in self.log.drain(mark as usize..).rev() {
                self.cells[index as usize].distance = distance;
            }
        }
    }
}
