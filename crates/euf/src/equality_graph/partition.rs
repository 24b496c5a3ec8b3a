//! From a propositional model back to values for the variables of equality logic.

use quilt_term::{Evaluator, Model, Term, TermStore, Value};
use rustc_hash::FxHashMap;

use super::forest::Forest;
use crate::fragment::Elements;

/// The variables, and the equality edges that may join them.
///
/// The classes are the components of the edges that the model makes true or that simplification
/// did. No needed disequality is within a class: transitivity rules that out for the first kind,
/// and the second are on no simple contradictory cycle.
#[derive(Clone, Debug, Default)]
pub(crate) struct Partition {
    variables: Vec<Term>,
    vertices: FxHashMap<Term, usize>,
    /// Equations, each with the formula that says whether it holds.
    links: Vec<(Term, Term)>,
}

impl Partition {
    pub(super) fn include(&mut self, variables: &[Term]) {
        for &variable in variables {
            self.vertices.entry(variable).or_insert_with(|| {
                self.variables.push(variable);
                self.variables.len() - 1
            });
        }
    }

    pub(super) fn join_if(&mut self, equation: Term, condition: Term) {
        self.links.push((equation, condition));
    }

    /// Gives each class an element of its own.
    pub(crate) fn extend_model(&self, terms: &TermStore, model: &mut Model) {
        let mut evaluator = Evaluator::default();
        let holding = self.links.iter().filter(|link| evaluator.holds(terms, model, link.1));
        let edges = holding.map(|link| [0, 1].map(|side| self.vertices[&terms.args(link.0)[side]]));
        let classes = Forest::new(self.variables.len(), edges);
        let mut elements = Elements::default();
        let mut values = FxHashMap::<usize, Value>::default();
        for (vertex, &variable) in self.variables.iter().enumerate() {
            let value = values.entry(classes.root(vertex));
            let value = value.or_insert_with(|| elements.fresh(terms.sort(variable)));
            model.assign(terms, variable, value.clone());
        }
    }
}
