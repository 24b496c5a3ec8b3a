//! Deciding a system: Bellman-Ford, with a case split for each disequality that a solution violates.
//!
//! A conflict that does not use a case skips its alternative. Over the reals no split depends on
//! another, so the splits are few; over the integers the problem is NP-complete.

use std::collections::BTreeSet;

use petgraph::graph::EdgeIndex;
use quilt_num::Rational;
use quilt_theory::{Monitor, Outcome, Reason};
use rustc_hash::FxHashMap;

use super::constraint::Relation;
use super::graph::ConstraintGraph;
use super::{Conflict, Constraint, ConstraintId, Entry, Solution, System};
use crate::PROCEDURE;
use crate::bellman_ford::{Step, shortest_paths};
use crate::event::Event;

/// Edges and disequalities that cannot all hold.
#[derive(Default)]
struct Core {
    edges: Vec<EdgeIndex>,
    disequalities: BTreeSet<ConstraintId>,
}

/// A disequality whose present case is an edge at the end of the graph.
struct Split {
    origin: ConstraintId,
    disequality: Constraint,
    /// Once the case `<` has failed, why.
    refutation: Option<Core>,
}

struct Search<'a> {
    system: &'a System,
    graph: ConstraintGraph<'a>,
    resolution: Rational,
    weights: Vec<i64>,
    splits: Vec<Split>,
    monitor: &'a mut Monitor,
}

pub(super) fn decide(
    system: &System,
    monitor: &mut Monitor,
) -> Result<Outcome<Solution, Conflict>, Reason> {
    let graph = ConstraintGraph::of(system)?;
    let resolution = graph.resolution()?;
    let weights = graph.graph.edge_indices().map(|edge| graph.weight(edge, &resolution));
    let weights = weights.collect::<Result<_, _>>()?;
    let mut search = Search { system, graph, resolution, weights, splits: Vec::new(), monitor };
    loop {
        let split = match search.bellman_ford() {
            Outcome::Sat(solution) => match search.violated(&solution) {
                Some(split) => split,
                None => return Ok(Outcome::Sat(solution)),
            },
            Outcome::Unsat(edges) => match search.backjump(Core { edges, ..Core::default() }) {
                Ok(split) => split,
                Err(core) => return Ok(Outcome::Unsat(search.conflict(core))),
            },
            Outcome::Unknown(reason) => return Err(reason),
        };
        search.try_case(split)?;
    }
}

impl Search<'_> {
    fn bellman_ford(&mut self) -> Outcome<Solution, Vec<EdgeIndex>> {
        let (graph, Monitor { budget, tracer, .. }) = (&self.graph, &mut *self.monitor);
        let event = |step| match step {
            Step::Pass(number) => Event::Pass { number },
            Step::Relax(edge, distance) => {
                let node = graph.graph.raw_edges()[edge.index()].target();
                Event::Relax {
                    variable: graph.name(node).to_owned(),
                    distance: graph.unscaled(node, distance, &self.resolution).to_string(),
                    constraint: graph.describe(edge),
                }
            }
        };
        let observe = |step| tracer.emit(PROCEDURE, || event(step));
        let outcome = shortest_paths(&graph.graph, &self.weights, budget, observe);
        if let Outcome::Unsat(cycle) = &outcome {
            let describe = || cycle.iter().map(|&edge| graph.describe(edge)).collect();
            tracer.emit(PROCEDURE, || Event::NegativeCycle { constraints: describe() });
        }
        outcome.map(|distances| graph.solution(&distances, &self.resolution), |cycle| cycle)
    }

    fn violated(&self, solution: &Solution) -> Option<Split> {
        self.graph.disequalities.iter().find_map(|&(origin, entry)| {
            let disequality = match entry {
                Entry::Comparison(constraint) => {
                    let minus = constraint.minus.map_or(&Rational::ZERO, |minus| &solution[minus]);
                    let difference = &solution[constraint.plus] - minus;
                    (difference == constraint.constant).then(|| constraint.clone())?
                }
                Entry::Distinct(variables) => {
                    let mut holders = FxHashMap::default();
                    variables.iter().find_map(|&later| {
                        let earlier = holders.insert(&solution[later], later)?;
                        Some((later - earlier).differs(0))
                    })?
                }
            };
            Some(Split { origin, disequality, refutation: None })
        })
    }

    fn try_case(&mut self, split: Split) -> Result<(), Reason> {
        self.monitor.budget.spend(self.weights.len() as u64 + 1)?;
        let relation = if split.refutation.is_none() { Relation::Lt } else { Relation::Gt };
        let case = Constraint { relation, ..split.disequality.clone() };
        self.monitor.tracer.emit(PROCEDURE, || Event::Split {
            constraint: self.system.display(split.origin).to_string(),
            case: self.system.display_comparison(&case).to_string(),
        });
        self.graph.add(split.origin, &case);
        self.weights.push(self.graph.weight(EdgeIndex::new(self.weights.len()), &self.resolution)?);
        self.splits.push(split);
        Ok(())
    }

    /// Undoes cases back to one in `core` whose alternative is untried, or gives a core without cases.
    fn backjump(&mut self, mut core: Core) -> Result<Split, Core> {
        while let Some(mut split) = self.splits.pop() {
            self.weights.pop();
            let case = EdgeIndex::new(self.weights.len());
            self.graph.graph.remove_edge(case);
            if !core.edges.contains(&case) {
                continue;
            }
            core.edges.retain(|&edge| edge != case);
            let Some(other) = split.refutation.take() else {
                return Ok(Split { refutation: Some(core), ..split });
            };
            core.edges.extend(other.edges);
            core.edges.sort_unstable();
            core.edges.dedup();
            core.disequalities.extend(other.disequalities.into_iter().chain([split.origin]));
        }
        Err(core)
    }

    fn conflict(&self, Core { edges, disequalities }: Core) -> Conflict {
        let graph = &self.graph.graph;
        let origins = edges.iter().map(|&edge| graph[edge].origin);
        if let Some(id) = origins.clone().find(|&id| self.system.equates_integer_and_fraction(id)) {
            let edges = graph.edge_indices().filter(|&edge| graph[edge].origin == id).collect();
            return Conflict { constraints: vec![id], edges };
        }
        let mut constraints: Vec<_> = origins.chain(disequalities).collect();
        // The two edges of an equality are neighbours in a sorted core.
        constraints.dedup();
        Conflict { constraints, edges }
    }
}
