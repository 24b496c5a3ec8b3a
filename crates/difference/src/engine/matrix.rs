//! The dense form: the distances between all pairs of nodes, updated edge by edge as in
//! Floyd-Warshall. It finds every implied literal.
//!
//! Most problems have an origin that bounds all other variables, and a tighter bound would shorten
//! a whole row through it. So paths through one *hub* are not stored: a distance is the lesser of
//! its cell and the detour by the hub, whose own row and column are exact.

use quilt_theory::Lit;

use super::network::{Direction, Edge, Network};
use super::watches::Watches;

/// The distance where there is no path. Any other is below `LONGEST_PATH` in magnitude, so that a
/// sum of a few distances shows whether one of them was this.
const NO_PATH: i32 = i32::MAX;
const LONGEST_PATH: i32 = NO_PATH / 4;
/// The most changes that are kept for backtracking: 64 MB of them.
const LONGEST_LOG: usize = 1 << 23;

#[derive(Clone, Copy, Debug)]
struct Cell {
    distance: i32,
    /// The place of the cell's list in [`Matrix::lists`]. The first list stays empty.
    list: u32,
}

/// The matrix cannot hold a distance, or its log is too long. It is of no more use.
#[derive(Debug)]
pub(super) struct Outgrown;

#[derive(Debug)]
pub(super) struct Matrix {
    /// The number of rows and of columns, of which those beyond the network's nodes are blank.
    capacity: usize,
    hub: u32,
    cells: Vec<Cell>,
    /// The weights and literals of the edges that a cell's distance may imply, lightest first.
    lists: Vec<Vec<(i64, Lit)>>,
    /// The changed cells with their old distances.
    log: Vec<(u32, i32)>,
    /// The length of the log before each edge.
    marks: Vec<u32>,
    /// The nodes that the new edge brings closer to its target, and their distances to that.
    sources: Vec<(u32, i64)>,
    /// The nodes that the new edge brings closer to its source, and their distances from its target.
    targets: Vec<(u32, i32)>,
}

#[inline]
fn finite(distance: i32) -> Option<i64> {
    (distance != NO_PATH).then_some(distance.into())
}

impl Matrix {
    /// The matrix of a network without edges, with some room for more than `nodes` nodes.
    pub(super) fn new(nodes: usize, hub: u32) -> Matrix {
        // An odd row length spreads a column over the cache.
        let capacity = (nodes + nodes / 8) | 1;
        let mut cells = vec![Cell { distance: NO_PATH, list: 0 }; capacity * capacity];
        cells.iter_mut().step_by(capacity + 1).for_each(|cell| cell.distance = 0);
        let (log, marks, sources, targets) = Default::default();
        Matrix { capacity, hub, cells, lists: vec![Vec::new()], log, marks, sources, targets }
    }

    pub(super) fn capacity(&self) -> usize {
        self.capacity
    }

    #[inline]
    fn index(&self, source: u32, target: u32) -> usize {
        source as usize * self.capacity + target as usize
    }

    #[inline]
    fn stored(&self, source: u32, target: u32) -> i32 {
        self.cells[self.index(source, target)].distance
    }

    #[inline]
    pub(super) fn distance(&self, source: u32, target: u32) -> Option<i64> {
        let detour =
            i64::from(self.stored(source, self.hub)) + i64::from(self.stored(self.hub, target));
        let distance = detour.min(self.stored(source, target).into());
        (distance < i64::from(NO_PATH / 2)).then_some(distance)
    }

    #[inline]
    pub(super) fn implies(&self, edge: Edge) -> bool {
        self.distance(edge.source, edge.target).is_some_and(|distance| distance <= edge.weight)
    }

    /// Has `lit` reported when its cell comes to imply `edge`.
    pub(super) fn watch(&mut self, edge: Edge, lit: Lit) {
        let index = self.index(edge.source, edge.target);
        if self.cells[index].list == 0 {
            self.cells[index].list = self.lists.len() as u32;
            self.lists.push(Vec::new());
        }
        let list = &mut self.lists[self.cells[index].list as usize];
        list.insert(list.partition_point(|watch| watch.0 <= edge.weight), (edge.weight, lit));
    }

    pub(super) fn unwatch(&mut self, edge: Edge, lit: Lit) {
        let list = self.cells[self.index(edge.source, edge.target)].list;
        self.lists[list as usize].retain(|watch| watch.1 != lit);
    }

    /// Adds an edge that closes no negative cycle, repairs the potential for it, and reports the
    /// literals that it implies. Returns the number of cells visited.
    pub(super) fn insert(
        &mut self,
        network: &mut Network,
        watches: &Watches,
        edge: Edge,
        mut report: impl FnMut(Lit),
    ) -> Result<usize, Outgrown> {
        self.marks.push(self.log.len() as u32);
        if self.implies(edge) {
            return Ok(0);
        }
        self.find_affected(network.node_count(), edge);
        if self.log.len() > LONGEST_LOG || !self.new_distances_fit(edge) {
            return Err(Outgrown);
        }
        self.repair_potential(network, edge);
        self.shorten(&mut report);
        self.report_detours(watches, report);
        Ok(network.node_count() + self.sources.len() * self.targets.len())
    }

    /// A cell must change only if it is from one of the sources to one of the targets.
    fn find_affected(&mut self, nodes: usize, edge: Edge) {
        let Edge { source, target, weight } = edge;
        let hub = self.hub;
        let improves = |via: i32, old: i32, detour: [i32; 2]| {
            let detour = i64::from(detour[0]) + i64::from(detour[1]);
            (via != NO_PATH) & (i64::from(via) + weight < detour.min(old.into()))
        };
        let (source_to_hub, hub_to_target) = (self.stored(source, hub), self.stored(hub, target));
        let row = |node| &self.cells[node as usize * self.capacity..][..nodes];
        self.targets.clear();
        if target == hub {
            self.targets.push((hub, 0));
        } else {
            let columns = row(target).iter().zip(row(source)).zip(row(hub));
            for (node, ((via, old), from_hub)) in (0..).zip(columns) {
                if improves(via.distance, old.distance, [source_to_hub, from_hub.distance]) {
                    self.targets.push((node, via.distance));
                }
            }
        }
        self.sources.clear();
        if source == hub {
            self.sources.push((hub, weight));
        } else {
            for (node, row) in (0..nodes as u32).zip(self.cells.chunks_exact(self.capacity)) {
                let [via, old, to_hub] = [source, target, hub].map(|to| row[to as usize].distance);
                if improves(via, old, [to_hub, hub_to_target]) {
                    self.sources.push((node, i64::from(via) + weight));
                }
            }
        }
    }

    fn new_distances_fit(&self, edge: Edge) -> bool {
        let to_edge =
            self.sources.iter().map(|source| source.1.abs()).fold(edge.weight.abs(), i64::max);
        let from_edge = self.targets.iter().map(|target| target.1.abs()).fold(0, i32::max);
        to_edge + i64::from(from_edge) < i64::from(LONGEST_PATH)
    }

    fn repair_potential(&self, network: &mut Network, edge: Edge) {
        if network.slack(edge) < 0 {
            for target in 0..network.node_count() as u32 {
                if let Some(onward) = self.distance(edge.target, target) {
                    let slack =
                        network.slack(Edge { target, weight: edge.weight + onward, ..edge });
                    network.lower(Direction::Forward, target, (-slack).max(0));
                }
            }
        }
    }

    fn shorten(&mut self, mut report: impl FnMut(Lit)) {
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
                if cell.list != 0 {
                    let list = &self.lists[cell.list as usize];
                    let first = list.partition_point(|watch| watch.0 < i64::from(distance));
                    let is_new = |watch: &&(i64, Lit)| old == NO_PATH || watch.0 < i64::from(old);
                    list[first..].iter().take_while(is_new).for_each(|watch| report(watch.1));
                }
            }
        }
    }

    /// Reports what follows from the new distances to and from the hub.
    fn report_detours(&self, watches: &Watches, mut report: impl FnMut(Lit)) {
        let hub = self.hub;
        if self.targets.iter().any(|target| target.0 == hub) {
            for &(node, _) in &self.sources {
                let to_hub = i64::from(self.stored(node, hub));
                let length = |other| Some(to_hub + finite(self.stored(hub, other))?);
                watches.report_implied(node, Direction::Forward, length, &mut report);
            }
        }
        if self.sources.iter().any(|source| source.0 == hub) {
            for &(node, _) in &self.targets {
                let from_hub = i64::from(self.stored(hub, node));
                let length = |other| Some(finite(self.stored(other, hub))? + from_hub);
                watches.report_implied(node, Direction::Backward, length, &mut report);
            }
        }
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
