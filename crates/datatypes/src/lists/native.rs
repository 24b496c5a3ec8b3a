//! Lisp lists without terms, sorts or literals.

use std::fmt::Display;

use quilt_euf::{Fact, Facts};
use quilt_term::{Function, LispOp, Op, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{Monitor, Outcome};
use rustc_hash::FxHashMap;

use super::{ListAxioms, Lists};
use crate::expr::{Expr, terms_of};

/// The axioms that a [`ListSolver`] adds to those of cyclic lists. The default adds none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ListVariant {
    is_acyclic: bool,
    has_only_nil: bool,
}

impl ListVariant {
    /// This variant, and no `cons` can be reached from its own `car` or `cdr`.
    pub fn acyclic(self) -> ListVariant {
        ListVariant { is_acyclic: true, ..self }
    }

    /// This variant, and the constant named `nil` is the only atom.
    pub fn only_nil(self) -> ListVariant {
        ListVariant { has_only_nil: true, ..self }
    }
}

/// A model: an address for each expression of the facts, and the cells at those addresses.
#[derive(Clone, Debug)]
pub struct Heap {
    addresses: TermMap<u32>,
    cells: FxHashMap<u32, [u32; 2]>,
}

impl Heap {
    fn new(terms: &TermStore, values: &TermMap<Value>) -> Heap {
        let (mut addresses, mut cells) = (TermMap::default(), FxHashMap::default());
        for &term in values.keys() {
            if let Value::Element(address) = values[term] {
                addresses.insert(term, address);
            }
        }
        for &term in addresses.keys() {
            if let (Op::Lisp(LispOp::Cons, _), &[car, cdr]) = (terms.op(term), terms.args(term)) {
                cells.insert(addresses[term], [addresses[car], addresses[cdr]]);
            }
        }
        Heap { addresses, cells }
    }

    /// The address of `expr`, if it is part of a fact. Expressions are equal exactly if these are.
    pub fn address(&self, expr: Expr) -> Option<u32> {
        self.addresses.get(expr.0).copied()
    }

    /// The addresses of the `car` and the `cdr` of the cell at `address`. If there is none, it is an
    /// atom; or, where `nil` is the only atom, `nil` or a list that no fact looks into.
    pub fn cell(&self, address: u32) -> Option<[u32; 2]> {
        self.cells.get(&address).copied()
    }
}

/// Decides conjunctions of equalities, disequalities and `atom` over lists and unknown functions.
#[derive(Debug)]
pub struct ListSolver {
    facts: Facts<Lists>,
    universe: Sort,
    nil: Term,
    functions: FxHashMap<(String, usize), Function>,
}

impl Default for ListSolver {
    fn default() -> ListSolver {
        ListSolver::new(ListVariant::default())
    }
}

impl ListSolver {
    /// A solver with no facts.
    pub fn new(variant: ListVariant) -> ListSolver {
        let mut terms = TermStore::new();
        let universe = terms.declare_sort("U");
        let nil = terms.declare_constant("nil", universe);
        let axioms = ListAxioms {
            is_acyclic: variant.is_acyclic,
            nil: variant.has_only_nil.then_some(nil),
            ..ListAxioms::default()
        };
        let (facts, functions) = (Facts::new(Lists::new(axioms), terms), FxHashMap::default());
        ListSolver { facts, universe, nil, functions }
    }

    /// The constant `name`.
    pub fn constant(&mut self, name: &str) -> Expr {
        self.apply(name, &[])
    }

    /// The unknown function `name` applied to `args`. A name means a different one at each arity.
    pub fn apply(&mut self, name: &str, args: &[Expr]) -> Expr {
        if name == "nil" && args.is_empty() {
            return Expr(self.nil);
        }
        let (terms, domain) = (self.facts.terms_mut(), vec![self.universe; args.len()]);
        let known = self.functions.entry((name.to_owned(), args.len()));
        let function =
            *known.or_insert_with(|| terms.declare_function(name, &domain, self.universe));
        Expr(terms.build(Op::Apply(function), &terms_of(args)))
    }

    fn build(&mut self, op: LispOp, args: &[Term]) -> Expr {
        Expr(self.facts.terms_mut().build(Op::Lisp(op, self.universe), args))
    }

    /// The cell of `car` and `cdr`.
    pub fn cons(&mut self, car: Expr, cdr: Expr) -> Expr {
        self.build(LispOp::Cons, &[car.0, cdr.0])
    }

    /// The first part of `list`. That of an atom is unknown.
    pub fn car(&mut self, list: Expr) -> Expr {
        self.build(LispOp::Car, &[list.0])
    }

    /// The second part of `list`. That of an atom is unknown.
    pub fn cdr(&mut self, list: Expr) -> Expr {
        self.build(LispOp::Cdr, &[list.0])
    }

    fn assert(&mut self, op: Op, args: &[Expr], holds: bool) -> Fact {
        let atom = self.facts.terms_mut().build(op, &terms_of(args));
        self.facts.assert(atom, holds)
    }

    /// Asserts `left = right`.
    pub fn assert_equal(&mut self, left: Expr, right: Expr) -> Fact {
        self.assert(Op::Eq, &[left, right], true)
    }

    /// Asserts `left ≠ right`.
    pub fn assert_different(&mut self, left: Expr, right: Expr) -> Fact {
        self.assert(Op::Eq, &[left, right], false)
    }

    /// Asserts that `expr` is an atom if `holds`, and otherwise that it is a cell.
    pub fn assert_atom(&mut self, expr: Expr, holds: bool) -> Fact {
        self.assert(Op::Lisp(LispOp::Atom, self.universe), &[expr], holds)
    }

    /// A model, or some facts that contradict each other.
    pub fn check(&mut self) -> Outcome<Heap, Vec<Fact>> {
        self.facts.check_with(Heap::new)
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.facts.push();
    }

    /// Takes back the facts since the matching [`push`](Self::push).
    ///
    /// # Panics
    /// If there is none.
    pub fn pop(&mut self) {
        self.facts.pop();
    }

    /// `fact` in prefix notation.
    pub fn display_fact(&self, fact: Fact) -> impl Display + '_ {
        self.facts.display(fact)
    }

    /// The budget and the tracer.
    pub fn monitor(&mut self) -> &mut Monitor {
        self.facts.monitor()
    }
}
