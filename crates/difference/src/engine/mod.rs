//! Incremental difference logic over the integers, on literals that each stand for an edge.
//!
//! Both forms keep the graph of the asserted edges and a potential that satisfies it. They differ
//! in how they see what a new edge implies, so the engine can change form at any time.

mod assignment;
mod atoms;
mod frontier;
mod matrix;
mod network;
mod path;
mod repair;
mod spread;
mod vicinity;
mod watches;

use quilt_theory::{Budget, Context, Lit, Reason, Statistics};

use crate::PROCEDURE;
use crate::event::Event;
use assignment::Assignment;
pub use atoms::Form;
use matrix::Matrix;
use network::{Direction, Network};
pub(crate) use network::{Edge, HEAVIEST_PATH};
use path::PathFinder;
use repair::Repair;
pub(crate) use spread::Point;
use vicinity::Vicinity;
use watches::Watches;

/// How many cells or edges are visited in one step of the budget.
pub(crate) const WORK_PER_STEP: usize = 64;
/// Fewer waiting edges than this are always added by repairs.
const SMALLEST_BATCH: usize = 1000;
/// With more edges than this to each open atom, a large batch is not worth propagating.
const EDGES_PER_OPEN_ATOM: usize = 8;

#[derive(Debug, Default)]
pub(crate) struct Engine {
    form: Form,
    /// The positive literals that have edges, oldest first.
    atoms: Vec<Lit>,
    /// By variable, the edge of its positive literal.
    edges: Vec<Option<Edge>>,
    assignment: Assignment,
    /// How many of the asserted literals the network implies.
    processed: usize,
    network: Network,
    /// For each edge of the network, the place of its literal among the asserted ones.
    places: Vec<u32>,
    /// The distances of the network, while the form is dense.
    matrix: Option<Matrix>,
    watches: Watches,
    vicinity: Vicinity,
    repair: Repair,
    paths: PathFinder,
    /// The edges that explanations have visited since the budget last heard of them.
    explaining: usize,
    /// The state of the sequence that scatters shared terms.
    draws: u64,
    edges_added: u64,
    dense_edges_added: u64,
}

impl Engine {
    #[inline]
    fn edge(&self, lit: Lit) -> Option<Edge> {
        let edge = (*self.edges.get(lit.var().index())?)?;
        Some(if lit.is_positive() { edge } else { edge.negated() })
    }

    /// The value of `node` in a solution of the literals that the last check accepted.
    pub(crate) fn value(&self, node: u32) -> i64 {
        self.network.potential(Direction::Forward, node)
    }

    /// The value for `lit` that needs no repair. The dense form has no wish: there a repair is
    /// cheap, and the search does better with its saved phases.
    pub(crate) fn polarity(&self, lit: Lit) -> Option<bool> {
        let edge = self.edge(lit).filter(|_| self.matrix.is_none())?;
        Some(self.network.slack(edge) >= 0)
    }

    #[inline]
    pub(crate) fn assert(&mut self, lit: Lit) {
        self.assignment.assert(lit);
    }

    /// Adds the edges of the new assertions, and propagates. Stops at a literal that would close a
    /// negative cycle, and returns that cycle.
    pub(crate) fn check(&mut self, cx: &mut Context) -> Result<Option<Vec<Lit>>, Reason> {
        cx.monitor.budget.heed((std::mem::take(&mut self.explaining) / WORK_PER_STEP) as u64)?;
        self.sort_pending();
        if self.is_batch_large() {
            if let Some(cycle) = self.solve_afresh(&mut cx.monitor.budget)? {
                return Ok(Some(cycle));
            }
            if self.open_atoms() * EDGES_PER_OPEN_ATOM < self.waiting().len() {
                self.append_waiting(cx);
            }
        }
        while let Some(&lit) = self.waiting().first() {
            if self.network.has_drifted()
                && let Some(cycle) = self.solve_afresh(&mut cx.monitor.budget)?
            {
                return Ok(Some(cycle));
            }
            let mut work = 0;
            if self.edge(lit).is_some_and(|edge| !self.insert(cx, edge, lit, &mut work)) {
                let mut cycle = vec![lit];
                self.explain(!lit, self.places.len() as u32, &mut cycle);
                return Ok(Some(cycle));
            }
            self.processed += 1;
            cx.monitor.budget.spend((work / WORK_PER_STEP) as u64)?;
        }
        Ok(None)
    }

    /// The asserted literals that the network may not imply yet.
    fn waiting(&self) -> &[Lit] {
        &self.assignment.asserted[self.processed..]
    }

    /// Whether one run of Bellman-Ford is likely to beat a repair for each waiting edge.
    fn is_batch_large(&self) -> bool {
        let size = self.network.node_count() + self.places.len();
        self.matrix.is_none() && self.waiting().len() >= size.max(SMALLEST_BATCH)
    }

    /// Makes the potential satisfy all waiting edges at once, or finds a negative cycle.
    #[cold]
    fn solve_afresh(&mut self, budget: &mut Budget) -> Result<Option<Vec<Lit>>, Reason> {
        let waiting = self.waiting().iter();
        let edges: Vec<_> = waiting.filter_map(|&lit| Some((self.edge(lit)?, lit))).collect();
        self.network.solve_with(edges.into_iter(), budget)
    }

    /// Adds the waiting edges, which the potential satisfies, and propagates nothing.
    fn append_waiting(&mut self, cx: &mut Context) {
        while let Some(&lit) = self.waiting().first() {
            if let Some(edge) = self.edge(lit) {
                trace(cx, lit, |literal| Event::AddEdge { literal });
                self.append(edge, lit);
            }
            self.processed += 1;
        }
    }

    /// The most violated edges go first, as they tend to make the others redundant.
    fn sort_pending(&mut self) {
        let start = self.processed.max(self.assignment.level_start());
        let mut asserted = std::mem::take(&mut self.assignment.asserted);
        asserted[start..].sort_by_key(|&lit| self.edge(lit).map(|edge| self.network.slack(edge)));
        self.assignment.asserted = asserted;
    }

    /// Makes the network imply `edge`, unless that closes a negative cycle.
    fn insert(&mut self, cx: &mut Context, edge: Edge, lit: Lit, work: &mut usize) -> bool {
        match &self.matrix {
            Some(matrix) if matrix.implies(edge) => return true,
            Some(matrix) if matrix.implies(edge.negated()) => return false,
            None if !self.repair.run(&mut self.network, edge, work) => return false,
            _ => {}
        }
        let is_permanent = self.processed < self.assignment.asserted_below(0);
        let usable = self.places.len() as u32 + 1;
        trace(cx, lit, |literal| Event::AddEdge { literal });
        let mut report = |implied| {
            if self.assignment.imply(implied) {
                trace(cx, implied, |literal| Event::Propagate { literal });
                cx.propagate(implied, usable);
            }
        };
        if let Some(matrix) = &mut self.matrix
            && let Ok(cells) = matrix.insert(&mut self.network, &self.watches, edge, &mut report)
        {
            *work += cells;
            self.dense_edges_added += 1;
            if is_permanent {
                matrix.commit();
            }
        } else {
            if self.matrix.take().is_some() {
                self.form = Form::Sparse;
                return self.insert(cx, edge, lit, work);
            }
            if !self.vicinity.propagate(&self.network, &self.watches, edge, work, report) {
                return true;
            }
        }
        self.append(edge, lit);
        true
    }

    /// Adds the edge of the first waiting literal to the network.
    fn append(&mut self, edge: Edge, lit: Lit) {
        self.network.push(edge, lit);
        self.places.push(self.processed as u32);
        self.edges_added += 1;
    }

    /// Appends the literals of a path that implies `lit` among the oldest `usable` edges.
    pub(crate) fn explain(&mut self, lit: Lit, usable: u32, literals: &mut Vec<Lit>) {
        let edge = self.edge(lit).expect("an implied literal has an edge");
        let network = &self.network;
        self.explaining += match &self.matrix {
            Some(matrix) => {
                let remaining = |node| matrix.distance(node, edge.target);
                self.paths.find(network, edge, usable, remaining, literals)
            }
            None => {
                let potential = |node| network.potential(Direction::Forward, node);
                let remaining = |node| Some(potential(edge.target) - potential(node));
                self.paths.find(network, edge, usable, remaining, literals)
            }
        };
    }

    pub(crate) fn push(&mut self) {
        self.assignment.push();
    }

    pub(crate) fn pop(&mut self, levels: usize) {
        self.assignment.pop(levels);
        self.processed = self.processed.min(self.assignment.asserted.len());
        let kept = self.places.partition_point(|&place| (place as usize) < self.processed);
        self.places.truncate(kept);
        self.network.truncate(kept);
        if let Some(matrix) = &mut self.matrix {
            matrix.truncate(kept);
        }
    }

    pub(crate) fn statistics(&self, statistics: &mut Statistics) {
        statistics.add("difference-edges", self.edges_added);
        statistics.add("difference-dense-edges", self.dense_edges_added);
    }
}

#[inline]
fn trace(cx: &mut Context, lit: Lit, event: impl FnOnce(String) -> Event) {
    if cx.monitor.tracer.is_on() {
        let literal = cx.display(lit).to_string();
        cx.monitor.tracer.emit(PROCEDURE, || event(literal));
    }
}
