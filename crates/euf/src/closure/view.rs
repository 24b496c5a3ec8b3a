//! What an extension may ask of the graph. Each term that it passes must be in the graph.

use quilt_term::{Sort, Term};
use quilt_theory::Lit;
use smallvec::SmallVec;

use super::atoms::{AtomId, Refutation};
use super::{Graph, Node};

impl Graph {
    /// The terms, each after those of its arguments that are in the graph.
    #[inline]
    pub fn terms(&self) -> &[Term] {
        self.nodes.keys()
    }

    /// Whether `term`, which may be any term, is in the graph.
    #[inline]
    pub fn contains(&self, term: Term) -> bool {
        self.nodes.contains(term)
    }

    #[inline]
    pub(super) fn term(&self, node: Node) -> Term {
        self.terms[node.index()].expect("a link is only ever equal to links")
    }

    /// The term that stands for the class of `term`.
    #[inline]
    pub fn root(&self, term: Term) -> Term {
        self.term(self.classes.root(self.nodes[term]))
    }

    /// A constructor application or a literal in the class of `term`. The graph must be closed.
    #[inline]
    pub fn head(&self, term: Term) -> Option<Term> {
        let root = self.classes.root(self.nodes[term]);
        let class = self.classes.class(root);
        let head =
            if root <= Node::FALSE { Some(root) } else { (class.tag != 0).then_some(class.head) };
        head.map(|head| self.term(head))
    }

    /// A small number that is the same for the terms of one class. In a final check it is also the
    /// same for classes that have the same candidate value, from another theory or as formulas.
    #[inline]
    pub fn key(&self, term: Term) -> u32 {
        let root = self.classes.root(self.nodes[term]);
        self.keys.get(root.index()).unwrap_or(&root).0
    }

    /// Whether another theory may have terms of `sort`.
    pub fn is_shared(&self, sort: Sort) -> bool {
        self.shared_sorts.contains(&sort)
    }

    /// Makes a valid equality hold, from the next closure until the scope closes. The sides may be
    /// new, if they are made of the graph's terms and the extension's symbols.
    pub fn add_axiom(&mut self, left: Term, right: Term) {
        self.new_axioms.push((left, right));
    }

    /// Whether the classes are free of conflict, and reflect all terms, axioms and assertions.
    pub(super) fn is_closed(&self) -> bool {
        let done = self.progress;
        self.conflict.is_none()
            && self.new_axioms.is_empty()
            && (done.nodes, done.axioms) == (self.terms.len(), self.axioms.len())
    }

    fn node_pairs(&self, pairs: &[(Term, Term)]) -> SmallVec<[(Node, Node); 8]> {
        pairs.iter().map(|&(a, b)| (self.nodes[a], self.nodes[b])).collect()
    }

    /// Adds to `literals` the assertions that put the terms of each pair in one class.
    pub fn explain(&mut self, pairs: &[(Term, Term)], literals: &mut Vec<Lit>) {
        self.explain_equalities(&self.node_pairs(pairs), literals);
    }

    /// Reports that asserted `literals` contradict the equality of the pairs, each within a class.
    pub fn refute(&mut self, literals: Vec<Lit>, pairs: &[(Term, Term)]) {
        self.fail(literals, &self.node_pairs(pairs));
    }

    /// Equality atoms that are false, with their positive literals. The rest of the false ones are
    /// between the same classes as one of these, or between different heads.
    pub fn false_equalities(&self) -> impl Iterator<Item = (Term, Term, Lit)> {
        let ids = (0..self.atoms.count() as AtomId).filter(|&id| match self.atoms[id].refutation {
            Some(Refutation::Atom { witness, .. }) => witness == id,
            refutation => matches!(refutation, Some(Refutation::Mask(_))),
        });
        let atoms = ids.map(|id| self.atoms[id]).filter(|atom| atom.right != Node::TRUE);
        atoms.map(|atom| (self.term(atom.left), self.term(atom.right), atom.lit))
    }
}
