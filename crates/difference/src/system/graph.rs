//! The constraint graph of a system.

use petgraph::dot::Dot;
use petgraph::graph::{DiGraph, EdgeIndex, EdgeReference, NodeIndex};
use petgraph::visit::EdgeRef;
use quilt_num::{Integer, Rational};
use quilt_theory::Reason;
use rustc_hash::FxHashSet;

use super::constraint::Relation;
use super::{Constraint, ConstraintId, Entry, Solution, System, Variable};
use crate::bound::{Bound, ZEROS};

/// What an edge says of its target less its source, and the constraint that it comes from.
pub(super) struct Label {
    pub origin: ConstraintId,
    bound: Bound,
}

pub(super) struct ConstraintGraph<'a> {
    system: &'a System,
    /// A node says whether it is real.
    pub graph: DiGraph<bool, Label>,
    /// The entries that have no edges until a solution violates them.
    pub disequalities: Vec<(ConstraintId, &'a Entry)>,
}

impl<'a> ConstraintGraph<'a> {
    pub(super) fn of(system: &'a System) -> Result<ConstraintGraph<'a>, Reason> {
        let mut graph =
            DiGraph::with_capacity(ZEROS + system.variables.len(), system.entries.len());
        let sorts = system.variables.iter().map(|declaration| declaration.is_real);
        [false, true].into_iter().chain(sorts).for_each(|is_real| _ = graph.add_node(is_real));
        let mut built = ConstraintGraph { system, graph, disequalities: Vec::new() };
        let are_real: Vec<bool> = system.variables.iter().map(|each| each.is_real).collect();
        for (id, entry) in system.entries() {
            let sorts = || entry.variables().map(|variable| are_real.get(variable.index()));
            if sorts().any(|sort| sort.is_none()) {
                return Err(system.refuse(id, "a variable is from another system"));
            } else if sorts().min() != sorts().max() {
                return Err(system.refuse(id, "it mixes integers with reals"));
            }
            match entry {
                Entry::Comparison(constraint) if constraint.relation != Relation::Ne => {
                    built.add(id, constraint);
                }
                _ => built.disequalities.push((id, entry)),
            }
        }
        Ok(built)
    }

    /// Adds the edge of an inequality, or the two of an equality.
    pub(super) fn add(&mut self, origin: ConstraintId, constraint: &Constraint) {
        let &Constraint { plus, minus, relation, ref constant } = constraint;
        let plus = node_of(plus);
        let minus = minus.map_or_else(|| self.zero_for(plus), node_of);
        let is_strict = matches!(relation, Relation::Lt | Relation::Gt);
        let label = |constant| Label { origin, bound: Bound { constant, is_strict } };
        if matches!(relation, Relation::Le | Relation::Lt | Relation::Eq) {
            self.graph.add_edge(minus, plus, label(constant.clone()));
        }
        if matches!(relation, Relation::Ge | Relation::Gt | Relation::Eq) {
            self.graph.add_edge(plus, minus, label(-constant));
        }
    }

    fn zero_for(&self, node: NodeIndex) -> NodeIndex {
        NodeIndex::new(self.graph[node].into())
    }

    /// The steps into which a real unit is cut, enough for any case of the disequalities too.
    pub(super) fn resolution(&self) -> Result<Rational, Reason> {
        let (mut denominator, mut strict_edges) = (Integer::ONE, 0);
        let is_real = |variable| self.system.variables[Variable::index(variable)].is_real;
        for (id, entry) in self.system.entries() {
            match entry {
                Entry::Comparison(Constraint { plus, relation, constant, .. })
                    if is_real(*plus) =>
                {
                    strict_edges +=
                        usize::from(matches!(relation, Relation::Lt | Relation::Gt | Relation::Ne));
                    denominator = denominator.lcm(&constant.denominator());
                    denominator.to_i64().ok_or_else(|| self.too_heavy(id))?;
                }
                Entry::Distinct(variables) if variables.iter().copied().any(is_real) => {
                    strict_edges += variables.len();
                }
                _ => {}
            }
        }
        let steps = strict_edges.clamp(1, self.graph.node_count()) as u64;
        Ok((denominator * Integer::from(steps)).into())
    }

    pub(super) fn weight(&self, edge: EdgeIndex, resolution: &Rational) -> Result<i64, Reason> {
        let edge = &self.graph.raw_edges()[edge.index()];
        let weight = edge.weight.bound.weight(self.graph[edge.source()], resolution);
        weight.ok_or_else(|| self.too_heavy(edge.weight.origin))
    }

    fn too_heavy(&self, id: ConstraintId) -> Reason {
        self.system.refuse(id, "its weight does not fit a machine word")
    }

    /// A length on the scale of `node`, in the user's units.
    pub(super) fn unscaled(
        &self,
        node: NodeIndex,
        length: i128,
        resolution: &Rational,
    ) -> Rational {
        let length = Rational::from(Integer::from(length));
        if self.graph[node] { length / resolution } else { length }
    }

    pub(super) fn solution(&self, distances: &[i128], resolution: &Rational) -> Solution {
        let value = |node: NodeIndex| {
            let length = distances[node.index()] - distances[self.zero_for(node).index()];
            self.unscaled(node, length, resolution)
        };
        Solution(self.graph.node_indices().skip(ZEROS).map(value).collect())
    }

    pub(super) fn name(&self, node: NodeIndex) -> &str {
        node.index().checked_sub(ZEROS).map_or("0", |index| &self.system.variables[index].name)
    }

    pub(super) fn describe(&self, edge: EdgeIndex) -> String {
        let edge = &self.graph.raw_edges()[edge.index()];
        format!("{} - {} {}", self.name(edge.target()), self.name(edge.source()), edge.weight.bound)
    }

    pub(super) fn to_graphviz(&self, marked: &[EdgeIndex]) -> String {
        let is_used = |node: NodeIndex| {
            node.index() >= ZEROS || self.graph.neighbors_undirected(node).next().is_some()
        };
        // All edges are kept, and so are their indices.
        let drawing = self.graph.filter_map(
            |node, _| is_used(node).then(|| self.name(node)),
            |_, label| Some(&label.bound),
        );
        let marked: FxHashSet<_> = marked.iter().collect();
        let style = |_, edge: EdgeReference<_>| {
            if marked.contains(&edge.id()) { "color = red penwidth = 2 " } else { "" }.to_owned()
        };
        Dot::with_attr_getters(&drawing, &[], &style, &|_, _| String::new()).to_string()
    }
}

fn node_of(variable: Variable) -> NodeIndex {
    NodeIndex::new(ZEROS + variable.index())
}
