//! Incremental congruence closure (Nieuwenhuis and Oliveras), with disequalities and propagation.
//!
//! Assertions and new nodes only queue up; [`Graph::close`] does the work. Backtracking rewinds
//! the queues along with their effects, so what was queued before a level and done within it is
//! done again.

mod atoms;
mod candidate;
mod classes;
mod distinct;
mod dynamic_ackermann;
mod event;
mod explain;
mod extension;
mod merge;
mod model;
mod native;
mod nodes;
mod table;
mod theory;
mod view;

use quilt_term::{Op, Term, TermMap, TermStore};
use quilt_theory::{Lit, Monitor, Reason};
use rustc_hash::FxHashMap;

use atoms::{AtomId, Atoms};
use classes::Classes;
use dynamic_ackermann::RecurringCongruences;
use explain::{Because, ProofForest};
pub use extension::Extension;
pub use native::{CongruenceClosure, Expr, Partition};
use nodes::{Application, Node};
use table::Table;
pub use theory::{Euf, Extended};

const NAME: &str = "congruence-closure";

#[derive(Clone, Copy, Debug)]
enum Assertion {
    Atom(AtomId, bool),
    Distinct(u32),
}

/// Nodes that differ pairwise if `lit` holds.
#[derive(Debug)]
struct Distinct {
    members: Box<[Node]>,
    lit: Lit,
}

/// The applications and equality atoms that have an argument in a class, held at its root.
#[derive(Debug, Default)]
struct Uses {
    parents: Vec<Node>,
    atoms: Vec<AtomId>,
}

/// How far the queues have been worked through.
#[derive(Clone, Copy, Debug, Default)]
struct Progress {
    nodes: usize,
    atoms: usize,
    axioms: usize,
    assertions: usize,
}

/// The length of everything that backtracking shortens.
#[derive(Debug)]
struct Frame {
    progress: Progress,
    assertions: usize,
    signatures: usize,
    grown_uses: usize,
    active_distincts: usize,
    proof: usize,
    atoms: atoms::Mark,
    had_conflict: bool,
}

/// The terms and classes of a congruence closure, as an [`Extension`] sees them.
#[derive(Debug)]
pub struct Graph {
    applications: Vec<Option<Application>>,
    /// By node, its term. The inner links of an application of three or more arguments have none.
    terms: Vec<Option<Term>>,
    nodes: TermMap<Node>,
    /// By node, the label of its operator if it is a constructor application or a literal, else 0.
    tags: Vec<u32>,
    labels: FxHashMap<Op, u32>,
    /// By node, whether another theory must hear of what congruence makes it equal to.
    is_exported: Vec<bool>,
    /// Such nodes that have been merged, for the caller to take.
    exports: Vec<(Node, Node)>,
    /// The sorts of the shared terms.
    shared_sorts: Vec<quilt_term::Sort>,
    axioms: Vec<(Node, Node)>,
    /// Axioms whose terms may have no nodes yet.
    new_axioms: Vec<(Term, Term)>,
    /// In a final check, by root, a root with the same candidate value.
    keys: Vec<Node>,
    classes: Classes,
    uses: Vec<Uses>,
    /// Earlier lengths of the lists of a root's uses.
    grown_uses: Vec<(Node, u32, u32)>,
    /// An application for each function and pair of argument roots.
    signatures: Table,
    atoms: Atoms,
    distincts: Vec<Distinct>,
    /// The asserted distincts. The one at position `i` has bit `i + 1` in the classes' masks.
    active_distincts: Vec<u32>,
    proof: ProofForest,
    recurring: RecurringCongruences,
    assertions: Vec<Assertion>,
    progress: Progress,
    pending: Vec<(Node, Node, Because)>,
    conflict: Option<Vec<Lit>>,
    frames: Vec<Frame>,
    /// The numbers of nodes, mapped terms, atoms, distincts and axioms when each scope opened.
    scopes: Vec<[usize; 5]>,
    merges: u64,
}

impl Graph {
    fn new() -> Graph {
        let mut graph = Graph {
            applications: Default::default(),
            terms: Default::default(),
            nodes: Default::default(),
            tags: Default::default(),
            labels: Default::default(),
            is_exported: Default::default(),
            exports: Default::default(),
            shared_sorts: Default::default(),
            axioms: Default::default(),
            new_axioms: Default::default(),
            keys: Default::default(),
            classes: Default::default(),
            uses: Default::default(),
            grown_uses: Default::default(),
            signatures: Default::default(),
            atoms: Default::default(),
            distincts: Default::default(),
            active_distincts: Default::default(),
            proof: Default::default(),
            recurring: Default::default(),
            assertions: Default::default(),
            progress: Default::default(),
            pending: Default::default(),
            conflict: Default::default(),
            frames: Default::default(),
            scopes: Default::default(),
            merges: Default::default(),
        };
        for value in [Term::TRUE, Term::FALSE] {
            let node = graph.add_node(Some(value), None, 0);
            graph.classes.pin_truth_value(node);
        }
        graph
    }

    fn add_distinct(&mut self, members: Box<[Node]>, lit: Lit) -> u32 {
        self.distincts.push(Distinct { members, lit });
        self.distincts.len() as u32 - 1
    }

    /// Draws the consequences of all that is queued. A conflict stays until it is popped.
    fn close(
        &mut self,
        terms: &TermStore,
        monitor: &mut Monitor,
    ) -> Result<Option<&[Lit]>, Reason> {
        while self.conflict.is_none() && self.start_next_task(terms, &mut monitor.tracer) {
            let merges = self.merges;
            while let Some((a, b, because)) = self.pending.pop() {
                self.merge(a, b, because, terms, &mut monitor.tracer);
            }
            monitor.budget.spend(self.merges - merges)?;
        }
        Ok(self.conflict.as_deref())
    }

    fn start_next_task(&mut self, terms: &TermStore, tracer: &mut quilt_theory::Tracer) -> bool {
        let Progress { nodes, atoms, axioms, assertions } = self.progress;
        if nodes < self.applications.len() {
            self.progress.nodes += 1;
            self.attach_node(Node::from_index(nodes));
        } else if atoms < self.atoms.count() {
            self.progress.atoms += 1;
            self.attach_atom(atoms as AtomId);
        } else if let Some(&(left, right)) = self.axioms.get(axioms) {
            self.progress.axioms += 1;
            self.pending.push((left, right, Because::Axiom));
        } else if let Some(&assertion) = self.assertions.get(assertions) {
            self.progress.assertions += 1;
            self.trace_assertion(assertion, terms, tracer);
            match assertion {
                Assertion::Atom(atom, value) => self.assume_atom(atom, value),
                Assertion::Distinct(distinct) => self.assume_distinct(distinct),
            }
        } else {
            return false;
        }
        true
    }

    fn push(&mut self) {
        self.classes.push();
        self.frames.push(Frame {
            progress: self.progress,
            assertions: self.assertions.len(),
            signatures: self.signatures.len(),
            grown_uses: self.grown_uses.len(),
            active_distincts: self.active_distincts.len(),
            proof: self.proof.edge_count(),
            atoms: self.atoms.mark(),
            had_conflict: self.conflict.is_some(),
        });
    }

    fn pop(&mut self, levels: usize) {
        let Some(frame) = self.frames.drain(self.frames.len() - levels..).next() else { return };
        self.classes.pop(levels);
        self.progress = frame.progress;
        self.assertions.truncate(frame.assertions);
        self.signatures.truncate(frame.signatures);
        for (root, parents, atoms) in self.grown_uses.drain(frame.grown_uses..).rev() {
            self.uses[root.index()].parents.truncate(parents as usize);
            self.uses[root.index()].atoms.truncate(atoms as usize);
        }
        self.active_distincts.truncate(frame.active_distincts);
        self.proof.truncate_edges(frame.proof);
        self.atoms.undo(frame.atoms);
        self.exports.clear();
        self.conflict.take_if(|_| !frame.had_conflict);
    }

    fn open_scope(&mut self) {
        self.push();
        let (nodes, mapped) = (self.applications.len(), self.nodes.keys().len());
        self.scopes.push([
            nodes,
            mapped,
            self.atoms.count(),
            self.distincts.len(),
            self.axioms.len(),
        ]);
    }

    fn close_scope(&mut self) {
        let [nodes, mapped, atoms, distincts, axioms] = self.scopes.pop().expect("a scope is open");
        self.pop(1);
        self.applications.truncate(nodes);
        self.terms.truncate(nodes);
        self.tags.truncate(nodes);
        self.is_exported.truncate(nodes);
        self.uses.truncate(nodes);
        self.classes.resize(nodes);
        self.proof.resize(nodes);
        self.recurring.forget();
        self.nodes.truncate(mapped);
        self.atoms.truncate(atoms);
        self.distincts.truncate(distincts);
        self.axioms.truncate(axioms);
        self.new_axioms.clear();
    }
}
