//! The sparse encoding of Bryant and Velev: in a chordal graph, an assignment to the edges that is
//! transitive on every triangle is transitive on every cycle.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;

use quilt_term::{Op, Sort, Term, TermStore};
use quilt_theory::{Monitor, Reason};

use super::NAME;
use super::event::Event;
use super::graph::Graph;

pub(super) struct Encoding<'a> {
    terms: &'a mut TermStore,
    monitor: &'a mut Monitor,
    variables: &'a [Term],
    /// For each vertex, its neighbours that are not yet eliminated, with the edges' encoders.
    neighbours: Vec<BTreeMap<usize, Term>>,
}

impl<'a> Encoding<'a> {
    /// Gives each edge, whatever its polarity, a Boolean constant: its *encoder*.
    pub(super) fn new(
        terms: &'a mut TermStore,
        monitor: &'a mut Monitor,
        graph: &'a Graph,
    ) -> Result<Encoding<'a>, Reason> {
        let neighbours = vec![BTreeMap::new(); graph.variables.len()];
        let mut encoding = Encoding { terms, monitor, variables: &graph.variables, neighbours };
        for edge in &graph.edges {
            encoding.monitor.budget.poll()?;
            encoding.add_edge(edge.ends, |ends, encoder| Event::Encode { ends, encoder });
        }
        Ok(encoding)
    }

    pub(super) fn encoder(&self, [a, b]: [usize; 2]) -> Term {
        self.neighbours[a][&b]
    }

    fn add_edge(&mut self, [a, b]: [usize; 2], event: fn([String; 2], String) -> Event) {
        let encoder = self.terms.fresh_constant("e", Sort::BOOL);
        self.neighbours[a].insert(b, encoder);
        self.neighbours[b].insert(a, encoder);
        let show = |term| self.terms.display(term).to_string();
        let ends = [self.variables[a], self.variables[b]];
        self.monitor.tracer.emit(NAME, || event(ends.map(show), show(encoder)));
    }

    /// Makes the graph chordal, and returns three clauses for each of its triangles.
    ///
    /// It eliminates a vertex of least degree and joins its neighbours, until none is left. Each
    /// triangle is met once, at the first of its corners to go.
    pub(super) fn transitivity(&mut self) -> Result<Vec<Term>, Reason> {
        let mut clauses = Vec::new();
        let mut by_degree: BTreeSet<(usize, usize)> =
            self.neighbours.iter().map(BTreeMap::len).zip(0..).collect();
        while let Some((_, vertex)) = by_degree.pop_first() {
            let spokes = Vec::from_iter(mem::take(&mut self.neighbours[vertex]));
            for &(end, _) in &spokes {
                by_degree.remove(&(self.neighbours[end].len(), end));
                self.neighbours[end].remove(&vertex);
            }
            for (index, &(b, to_b)) in spokes.iter().enumerate() {
                for &(a, to_a) in &spokes[..index] {
                    self.monitor.budget.poll()?;
                    if !self.neighbours[a].contains_key(&b) {
                        self.add_edge([a, b], |ends, encoder| Event::Chord { ends, encoder });
                    }
                    let sides = [to_a, to_b, self.encoder([a, b])];
                    clauses.extend(self.triangle([vertex, a, b], sides));
                }
            }
            by_degree.extend(spokes.iter().map(|&(end, _)| (self.neighbours[end].len(), end)));
        }
        Ok(clauses)
    }

    /// The clauses by which any two sides imply the third.
    fn triangle(&mut self, corners: [usize; 3], [a, b, c]: [Term; 3]) -> [Term; 3] {
        let clauses =
            [[a, b, c], [b, c, a], [c, a, b]].map(|sides| self.terms.build(Op::Implies, &sides));
        let show = |term| self.terms.display(term).to_string();
        self.monitor.tracer.emit(NAME, || Event::Transitivity {
            corners: corners.map(|corner| show(self.variables[corner])),
            constraints: clauses.map(show),
        });
        clauses
    }
}
