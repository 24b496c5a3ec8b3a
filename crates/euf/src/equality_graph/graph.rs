//! The equality graph and its contradictory cycles.

use quilt_term::{Op, Term, TermMap, TermStore};
use quilt_theory::{Monitor, Reason};
use rustc_hash::FxHashMap;

use super::NAME;
use super::event::Event;
use super::forest::Forest;
use crate::reduction::polarity::Polarity;

/// An equation between two different variables. It is an equality edge if it is positive and a
/// disequality edge if it is negative; if both, these form a contradictory cycle of length two.
pub(super) struct Edge {
    pub atom: Term,
    pub ends: [usize; 2],
    pub polarity: Polarity,
}

pub(super) struct Graph {
    pub variables: Vec<Term>,
    pub edges: Vec<Edge>,
}

impl Graph {
    /// The graph of the formulas of equality logic that have these subterms.
    pub(super) fn new(terms: &TermStore, subterms: &TermMap<Polarity>) -> Graph {
        let (mut variables, mut edges) = (Vec::new(), Vec::new());
        let mut vertices = FxHashMap::default();
        for &term in subterms.keys() {
            if terms.is_uninterpreted(terms.sort(term)) {
                vertices.insert(term, variables.len());
                variables.push(term);
            } else if terms.op(term) == Op::Eq && !terms.is_connective(term) {
                let ends = [0, 1].map(|side| vertices[&terms.args(term)[side]]);
                edges.push(Edge { atom: term, ends, polarity: subterms[term] });
            }
        }
        Graph { variables, edges }
    }

    fn forest(&self, includes: impl Fn(&Edge) -> bool) -> Forest {
        let edges = self.edges.iter().filter(|edge| includes(edge));
        Forest::new(self.variables.len(), edges.map(|edge| edge.ends))
    }

    /// The edges that are on no simple contradictory cycle. Each has one polarity.
    ///
    /// A disequality edge is on one if a path of equality edges joins its ends. Adding it to the
    /// equality edges merges just the blocks along such paths, so an equality edge is on one if it
    /// then shares a block with such a disequality edge.
    pub(super) fn harmless_edges(&self) -> Vec<&Edge> {
        let equalities = self.forest(|edge| edge.polarity.positive);
        let is_spanned = |edge: &Edge| equalities.connects(edge.ends);
        let spanned = self.forest(is_spanned);
        let block_of = spanned.blocks();
        let mut is_contradictory = vec![false; self.variables.len()];
        for edge in self.edges.iter().filter(|edge| edge.polarity.negative && is_spanned(edge)) {
            is_contradictory[block_of(edge.ends)] = true;
        }
        let is_harmless =
            |edge: &&Edge| !is_spanned(edge) || !is_contradictory[block_of(edge.ends)];
        self.edges.iter().filter(is_harmless).collect()
    }

    /// Reports a contradictory cycle through each disequality edge, once no edge is harmless.
    pub(super) fn trace_contradictory_cycles(
        &self,
        terms: &TermStore,
        monitor: &mut Monitor,
    ) -> Result<(), Reason> {
        let equalities = self.forest(|edge| edge.polarity.positive);
        let name = |vertex: usize| terms.display(self.variables[vertex]).to_string();
        for edge in self.edges.iter().filter(|edge| edge.polarity.negative) {
            monitor.budget.poll()?;
            monitor.tracer.emit(NAME, || Event::ContradictoryCycle {
                path: equalities.path(edge.ends).into_iter().map(name).collect(),
            });
        }
        Ok(())
    }
}
