//! Changing the engine's atoms and nodes, and choosing the form that suits them.

use quilt_theory::{Budget, Lit, Reason};

use super::matrix::Matrix;
use super::{Edge, Engine, WORK_PER_STEP, Watches};

/// Beyond this many nodes a matrix takes too much memory and too long to scan.
const MOST_DENSE_NODES: usize = 2000;
/// A matrix pays while it has at most this many cells to an atom that it could propagate.
const CELLS_PER_ATOM: usize = 200;

/// How the theory finds what a new constraint implies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// Dense or sparse, by the numbers of variables and atoms.
    #[default]
    Automatic,
    /// A matrix of all distances, which shows every implied atom. It gives way to the sparse form
    /// beyond about 2,000 variables, or when a distance needs 30 bits.
    Dense,
    /// A search near the new constraint, in memory that is linear in the input.
    Sparse,
}

impl Engine {
    pub(crate) fn new(form: Form) -> Engine {
        Engine { form, ..Engine::default() }
    }

    pub(crate) fn atom_count(&self) -> usize {
        self.atoms.len()
    }

    /// About how many atoms are left to propagate.
    pub(super) fn open_atoms(&self) -> usize {
        self.atoms.len().saturating_sub(self.assignment.asserted.len())
    }

    /// Lets `lit` be asserted. That has no effect unless it gets an edge before the next check.
    pub(crate) fn declare(&mut self, lit: Lit) {
        self.assignment.declare(lit.var());
    }

    /// Adds nodes, or removes those that no atom mentions.
    pub(crate) fn resize(&mut self, nodes: usize) {
        self.network.resize(nodes);
        self.watches.resize(nodes);
        self.matrix.take_if(|matrix| matrix.capacity() < nodes);
    }

    /// Gives a positive literal its edge, which joins two different nodes.
    pub(crate) fn add_atom(&mut self, lit: Lit, edge: Edge) {
        if self.edges.len() <= lit.var().index() {
            self.edges.resize(lit.var().index() + 1, None);
        }
        self.edges[lit.var().index()] = Some(edge);
        self.atoms.push(lit);
        for (edge, lit) in both_signs(edge, lit) {
            self.watches.push(edge, lit);
            self.matrix.iter_mut().for_each(|matrix| matrix.watch(edge, lit));
        }
    }

    /// Keeps the oldest `count` atoms. The others are not asserted.
    pub(crate) fn truncate_atoms(&mut self, count: usize) {
        for lit in self.atoms.drain(count.min(self.atoms.len())..).rev() {
            let edge = self.edges[lit.var().index()].take().expect("an atom has an edge");
            for (edge, lit) in both_signs(edge, lit) {
                self.watches.pop(edge);
                self.matrix.iter_mut().for_each(|matrix| matrix.unwatch(edge, lit));
            }
        }
    }

    /// Gives the atoms, oldest first, other weights that make the same cycles negative. After an
    /// error nothing has changed.
    pub(crate) fn reweigh(
        &mut self,
        weights: impl Iterator<Item = i64>,
        budget: &mut Budget,
    ) -> Result<(), Reason> {
        let mut edges = self.edges.clone();
        for (lit, weight) in self.atoms.iter().zip(weights) {
            edges[lit.var().index()].iter_mut().for_each(|edge| edge.weight = weight);
        }
        let edge_of = |lit: Lit| edges[lit.var().index()].expect("an atom has an edge");
        let signed =
            |lit: Lit| if lit.is_positive() { edge_of(lit) } else { edge_of(lit).negated() };
        self.network = self.network.reweighed(signed, budget)?;
        (self.matrix, self.watches) = (None, Watches::default());
        self.watches.resize(self.network.node_count());
        for lit in std::mem::take(&mut self.atoms) {
            self.add_atom(lit, edge_of(lit));
        }
        Ok(())
    }

    /// Takes the dense form if it suits the present atoms. A matrix stays until it is outgrown.
    pub(crate) fn choose_form(&mut self, budget: &mut Budget) -> Result<(), Reason> {
        if self.matrix.is_none() && self.suits_matrix() {
            self.matrix = self.build_matrix(budget)?;
            if self.matrix.is_none() {
                self.form = Form::Sparse;
            }
        }
        Ok(())
    }

    fn suits_matrix(&self) -> bool {
        let nodes = self.network.node_count();
        nodes <= MOST_DENSE_NODES
            && match self.form {
                Form::Automatic => nodes * nodes <= CELLS_PER_ATOM * self.open_atoms(),
                Form::Dense => true,
                Form::Sparse => false,
            }
    }

    /// The node in the most asserted literals, and among those in the most atoms.
    fn hub(&self) -> u32 {
        let mut degrees = vec![0; self.network.node_count()];
        for edge in self.assignment.asserted.iter().filter_map(|&lit| self.edge(lit)) {
            degrees[edge.source as usize] += 1;
            degrees[edge.target as usize] += 1;
        }
        let nodes = 0..degrees.len() as u32;
        nodes.max_by_key(|&node| (degrees[node as usize], self.watches.count(node))).unwrap_or(0)
    }

    /// The matrix of the network, unless it is outgrown already.
    fn build_matrix(&mut self, budget: &mut Budget) -> Result<Option<Matrix>, Reason> {
        let mut matrix = Matrix::new(self.network.node_count(), self.hub());
        for (age, &place) in self.places.iter().enumerate() {
            let (edge, _) = self.network.edges()[age];
            let Ok(cells) = matrix.insert(&mut self.network, &self.watches, edge, drop) else {
                return Ok(None);
            };
            if (place as usize) < self.assignment.asserted_below(0) {
                matrix.commit();
            }
            budget.spend((cells / WORK_PER_STEP) as u64)?;
        }
        for &lit in &self.atoms {
            let edges = self.edge(lit).into_iter().flat_map(|edge| both_signs(edge, lit));
            edges.for_each(|(edge, lit)| matrix.watch(edge, lit));
        }
        Ok(Some(matrix))
    }
}

fn both_signs(edge: Edge, lit: Lit) -> [(Edge, Lit); 2] {
    [(edge, lit), (edge.negated(), !lit)]
}
