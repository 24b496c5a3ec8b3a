//! Congruence closure without terms, sorts or literals.

use std::fmt::{self, Display};

use quilt_term::{Function, Op, Sort, Term, TermStore};
use quilt_theory::{Lit, Monitor, Outcome, Var};
use rustc_hash::FxHashMap;

use super::event::Event;
use super::merge::MOST_ACTIVE_DISTINCTS;
use super::{Assertion, Graph, NAME, Node};
use crate::Fact;

/// A constant or an application in a [`CongruenceClosure`]. It stays valid across `pop`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Expr(Term);

/// A model: expressions are equal in it exactly when they are in one class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition(Vec<Vec<Expr>>);

impl Partition {
    /// The classes of the expressions that were asserted or asked about, and of their parts.
    pub fn classes(&self) -> impl Iterator<Item = &[Expr]> {
        self.0.iter().map(Vec::as_slice)
    }
}

/// Decides conjunctions of equalities and disequalities over uninterpreted functions.
#[derive(Debug)]
pub struct CongruenceClosure {
    graph: Graph,
    terms: TermStore,
    universe: Sort,
    functions: FxHashMap<(String, usize), Function>,
    /// Each fact as a formula. Its position is the variable of its literal.
    facts: Vec<Term>,
    scopes: Vec<usize>,
    monitor: Monitor,
}

impl Default for CongruenceClosure {
    fn default() -> Self {
        Self::new()
    }
}

impl CongruenceClosure {
    /// A closure with no facts.
    pub fn new() -> CongruenceClosure {
        let mut terms = TermStore::new();
        let universe = terms.declare_sort("U");
        let (functions, facts, scopes, monitor) = Default::default();
        CongruenceClosure {
            graph: Graph::new(),
            terms,
            universe,
            functions,
            facts,
            scopes,
            monitor,
        }
    }

    /// The constant `name`.
    pub fn constant(&mut self, name: &str) -> Expr {
        self.apply(name, &[])
    }

    /// The function `name` applied to `args`. A name means a different function at each arity.
    pub fn apply(&mut self, name: &str, args: &[Expr]) -> Expr {
        let declare =
            || self.terms.declare_function(name, &vec![self.universe; args.len()], self.universe);
        let function = *self.functions.entry((name.to_owned(), args.len())).or_insert_with(declare);
        let args: Vec<Term> = args.iter().map(|arg| arg.0).collect();
        Expr(self.terms.build(Op::Apply(function), &args))
    }

    fn node(&mut self, expr: Expr) -> Node {
        let node = self.graph.node_of(&self.terms, expr.0, &(), &mut Vec::new());
        node.expect("an expression has only uninterpreted symbols")
    }

    fn add_fact(&mut self, formula: Term) -> (Fact, Lit) {
        self.facts.push(formula);
        (Fact(self.facts.len() - 1), Var::from_index(self.facts.len() - 1).literal(true))
    }

    fn assert_pair(&mut self, left: Node, right: Node, lit: Lit, equal: bool) {
        let atom = self.graph.atoms.add(left, right, lit.signed(equal));
        self.graph.assertions.push(Assertion::Atom(atom, equal));
    }

    /// Asserts `left = right`.
    pub fn assert_equal(&mut self, left: Expr, right: Expr) -> Fact {
        let formula = self.terms.build(Op::Eq, &[left.0, right.0]);
        let ((fact, lit), left, right) =
            (self.add_fact(formula), self.node(left), self.node(right));
        self.assert_pair(left, right, lit, true);
        fact
    }

    /// Asserts that no two of `exprs` are equal.
    pub fn assert_distinct(&mut self, exprs: &[Expr]) -> Fact {
        let args: Vec<Term> = exprs.iter().map(|expr| expr.0).collect();
        let formula = self.terms.apply(Op::Distinct, &args).unwrap_or(Term::TRUE);
        let (fact, lit) = self.add_fact(formula);
        let members: Box<[Node]> = exprs.iter().map(|&expr| self.node(expr)).collect();
        if members.len() > 2 && self.graph.distincts.len() < MOST_ACTIVE_DISTINCTS {
            let id = self.graph.add_distinct(members, lit);
            self.graph.assertions.push(Assertion::Distinct(id));
        } else {
            for (index, &later) in members.iter().enumerate() {
                members[..index]
                    .iter()
                    .for_each(|&earlier| self.assert_pair(earlier, later, lit, false));
            }
        }
        fact
    }

    /// Brings the closure up to date, in time that depends on what changed. `Sat` has no model:
    /// that is what [`check`](Self::check) adds.
    fn close(&mut self) -> Outcome<(), Vec<Fact>> {
        self.monitor.budget.restart();
        let outcome = match self.graph.close(&self.terms, &mut self.monitor) {
            Ok(None) => Outcome::Sat(()),
            Ok(Some(conflict)) => Outcome::Unsat(facts_of(conflict)),
            Err(reason) => Outcome::Unknown(reason),
        };
        self.graph.atoms.implied.clear();
        outcome
    }

    /// The partition that the facts give, or some facts that contradict each other.
    pub fn check(&mut self) -> Outcome<Partition, Vec<Fact>> {
        let outcome = self.close();
        let CongruenceClosure { graph, terms, facts, monitor, .. } = self;
        match &outcome {
            Outcome::Sat(()) => graph.trace_partition(terms, &mut monitor.tracer),
            Outcome::Unsat(conflict) => monitor.tracer.emit(NAME, || Event::Conflict {
                literals: conflict
                    .iter()
                    .map(|fact| terms.display(facts[fact.0]).to_string())
                    .collect(),
            }),
            Outcome::Unknown(_) => {}
        }
        let exprs = |class: Vec<Node>| {
            class.iter().filter_map(|node| graph.terms[node.index()].map(Expr)).collect()
        };
        outcome.map(
            |()| Partition(graph.partition().into_iter().map(exprs).collect()),
            |conflict| conflict,
        )
    }

    /// Whether the facts allow `left` and `right` to differ. If not, `Unsat` has the facts that
    /// make them equal, or that contradict each other.
    pub fn can_differ(&mut self, left: Expr, right: Expr) -> Outcome<(), Vec<Fact>> {
        let (left, right) = (self.node(left), self.node(right));
        let outcome = self.close();
        if !outcome.is_sat() || self.graph.classes.root(left) != self.graph.classes.root(right) {
            return outcome;
        }
        let mut literals = Vec::new();
        self.graph.explain_equalities(&[(left, right)], &mut literals);
        Outcome::Unsat(facts_of(&literals))
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.graph.open_scope();
        self.scopes.push(self.facts.len());
    }

    /// Takes back the facts since the matching [`push`](Self::push).
    ///
    /// # Panics
    /// If there is none.
    pub fn pop(&mut self) {
        self.facts.truncate(self.scopes.pop().expect("pop without push"));
        self.graph.close_scope();
    }

    /// `expr` in prefix notation.
    pub fn display(&self, expr: Expr) -> impl Display + '_ {
        self.terms.display(expr.0)
    }

    /// `fact` in prefix notation.
    pub fn display_fact(&self, fact: Fact) -> impl Display + '_ {
        self.terms.display(self.facts[fact.0])
    }

    /// `partition` as a list of sets.
    pub fn display_partition<'a>(&'a self, partition: &'a Partition) -> impl Display + 'a {
        let names = |class: &[Expr]| {
            class.iter().map(|&expr| self.display(expr).to_string()).collect::<Vec<_>>()
        };
        let sets = partition.classes().map(|class| format!("{{{}}}", names(class).join(", ")));
        let text = sets.collect::<Vec<_>>().join(" ");
        fmt::from_fn(move |f| f.write_str(&text))
    }

    /// The budget and the tracer.
    pub fn monitor(&mut self) -> &mut Monitor {
        &mut self.monitor
    }
}

fn facts_of(literals: &[Lit]) -> Vec<Fact> {
    let mut facts: Vec<Fact> = literals.iter().map(|lit| Fact(lit.var().index())).collect();
    facts.sort_unstable();
    facts.dedup();
    facts
}
