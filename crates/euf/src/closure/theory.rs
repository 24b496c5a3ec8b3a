//! Congruence closure behind the theory trait.

use quilt_term::{Op, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{
    Context, Effort, Explanation, Lit, Properties, Retention, Statistics, Theory, Unsupported,
    Verdict,
};

use super::event::Event;
use super::merge::MOST_ACTIVE_DISTINCTS;
use super::{Assertion, AtomId, EGraph, NAME, Node};
use crate::fragment;

/// A `distinct` with more arguments than this is not written out pair by pair.
const MOST_PAIRED: usize = 100;

#[derive(Clone, Copy, Debug)]
enum Meaning {
    Atom(AtomId),
    Distinct(u32),
    /// Clauses say all there is to say of it.
    Defined,
}

/// The theory of equality with uninterpreted functions, by incremental congruence closure.
///
/// Its atoms are binary equalities and `distinct` over uninterpreted sorts, and applications of
/// predicates. Arguments may be formulas, but no other term may be an `ite` or a number.
#[derive(Debug)]
pub struct Euf {
    graph: EGraph,
    /// By variable.
    meanings: Vec<Meaning>,
    /// The false distincts that have their clause.
    split_distincts: TermMap<()>,
    scopes: Vec<usize>,
}

impl Default for Euf {
    fn default() -> Euf {
        let (meanings, split_distincts, scopes) = Default::default();
        Euf { graph: EGraph::new(), meanings, split_distincts, scopes }
    }
}

/// The literals of the equalities between each two arguments of `distinct`.
fn pairwise_equalities(cx: &mut Context, distinct: Term) -> Vec<Lit> {
    let args = cx.terms.args(distinct).to_vec();
    let pairs = (1..args.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
    let literal = |(earlier, later): (usize, usize)| {
        let equality = cx.terms.equality(args[earlier], args[later]);
        cx.literal(equality)
    };
    pairs.map(literal).collect()
}

/// The formula that two arguments of `distinct` equal a fresh constant. Its size is linear.
fn repetition(terms: &mut TermStore, distinct: Term) -> Term {
    let args = terms.args(distinct).to_vec();
    let witness = terms.fresh_constant("repeated", terms.sort(args[0]));
    let (mut earlier, mut repeats) = (terms.equality(witness, args[0]), Vec::new());
    for &arg in &args[1..] {
        let here = terms.equality(witness, arg);
        repeats.push(terms.build(Op::And, &[earlier, here]));
        earlier = terms.build(Op::Or, &[earlier, here]);
    }
    terms.build(Op::Or, &repeats)
}

/// The formula that fresh predicates spell out the position of each argument of `distinct` in binary.
/// They can exactly if the arguments differ.
fn numbering(terms: &mut TermStore, distinct: Term) -> Term {
    let (args, mut digits) = (terms.args(distinct).to_vec(), Vec::new());
    for place in 0..args.len().next_power_of_two().ilog2() {
        let name = format!("digit!{}", terms.term_count());
        let predicate = terms.declare_function(&name, &[terms.sort(args[0])], Sort::BOOL);
        for (position, &arg) in args.iter().enumerate() {
            let is_one = terms.build(Op::Apply(predicate), &[arg]);
            digits.push(if position >> place & 1 == 1 { is_one } else { terms.negate(is_one) });
        }
    }
    terms.build(Op::And, &digits)
}

impl Euf {
    fn node(&mut self, cx: &mut Context, term: Term) -> Result<Node, Unsupported> {
        let mut formulas = Vec::new();
        let node = self.graph.node_of(&cx.terms, term, &mut formulas);
        formulas.into_iter().for_each(|formula| cx.watch(formula));
        node.map_err(|foreign| {
            Unsupported::new(NAME, &cx.terms, foreign, "it is not a term of an uninterpreted sort")
        })
    }

    fn meaning(&mut self, cx: &mut Context, atom: Term, lit: Lit) -> Result<Meaning, Unsupported> {
        let is_uninterpreted = |&term: &Term| cx.terms.is_uninterpreted(cx.terms.sort(term));
        let (left, right) = match (cx.terms.op(atom), cx.terms.args(atom)) {
            (Op::Apply(_), _) => (atom, Term::TRUE),
            (Op::Eq, &[left, right]) if right == Term::TRUE || is_uninterpreted(&left) => {
                (left, right)
            }
            (Op::Distinct, args) if args.iter().all(is_uninterpreted) => {
                return self.distinct(cx, atom, lit);
            }
            _ => {
                let why = "it is not an equality over an uninterpreted sort";
                return Err(Unsupported::new(NAME, &cx.terms, atom, why));
            }
        };
        let (left, right) = (self.node(cx, left)?, self.node(cx, right)?);
        Ok(Meaning::Atom(self.graph.atoms.add(left, right, lit)))
    }

    fn distinct(&mut self, cx: &mut Context, atom: Term, lit: Lit) -> Result<Meaning, Unsupported> {
        let args = cx.terms.args(atom).to_vec();
        let members = args.iter().map(|&arg| self.node(cx, arg)).collect::<Result<_, _>>()?;
        if self.graph.distincts.len() < MOST_ACTIVE_DISTINCTS {
            return Ok(Meaning::Distinct(self.graph.add_distinct(members, lit)));
        } else if args.len() > MOST_PAIRED {
            let formulas = [numbering(&mut cx.terms, atom), repetition(&mut cx.terms, atom)];
            cx.add_formula(lit, formulas[0]);
            cx.add_formula(!lit, formulas[1]);
            return Ok(Meaning::Defined);
        }
        let mut equalities = pairwise_equalities(cx, atom);
        equalities.iter().for_each(|&equal| cx.add_clause(&[!lit, !equal], Retention::Permanent));
        equalities.push(lit);
        cx.add_clause(&equalities, Retention::Permanent);
        Ok(Meaning::Defined)
    }

    /// A false `distinct` is a disjunction. It is long, so it is written only when needed.
    fn split_distinct(&mut self, cx: &mut Context, lit: Lit) {
        let atom = cx.formula(lit.var()).expect("an asserted literal has an atom");
        if self.split_distincts.contains(atom) {
            return;
        }
        self.split_distincts.insert(atom, ());
        if cx.terms.args(atom).len() > MOST_PAIRED {
            let repetition = repetition(&mut cx.terms, atom);
            cx.add_formula(!lit, repetition);
        } else {
            let mut clause = pairwise_equalities(cx, atom);
            clause.push(lit);
            cx.add_clause(&clause, Retention::Permanent);
        }
    }
}

impl Theory for Euf {
    fn name(&self) -> &'static str {
        NAME
    }

    fn properties(&self) -> Properties {
        fragment::properties()
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        fragment::claims(terms, term)
    }

    fn claims_sort(&self, terms: &TermStore, sort: Sort) -> bool {
        terms.is_uninterpreted(sort)
    }

    fn register(&mut self, cx: &mut Context, atom: Term, lit: Lit) -> Result<(), Unsupported> {
        let meaning = self.meaning(cx, atom, lit)?;
        self.meanings.resize(self.meanings.len().max(cx.var_count()), Meaning::Defined);
        self.meanings[lit.var().index()] = meaning;
        Ok(())
    }

    fn share(&mut self, cx: &mut Context, term: Term) -> Result<(), Unsupported> {
        if cx.terms.sort(term) == Sort::BOOL {
            cx.watch(term);
        }
        self.node(cx, term).map(drop)
    }

    #[inline]
    fn assert(&mut self, cx: &mut Context, lit: Lit) {
        match (self.meanings[lit.var().index()], lit.is_positive()) {
            (Meaning::Atom(atom), false) if self.graph.atoms[atom].refutation.is_some() => {}
            (Meaning::Atom(atom), value) => {
                self.graph.assertions.push(Assertion::Atom(atom, value));
            }
            (Meaning::Distinct(id), true) => self.graph.assertions.push(Assertion::Distinct(id)),
            (Meaning::Distinct(_), false) => self.split_distinct(cx, !lit),
            (Meaning::Defined, _) => {}
        }
    }

    fn check(&mut self, cx: &mut Context, effort: Effort) -> Verdict {
        match self.graph.close(&cx.terms, &mut cx.monitor) {
            Err(reason) => Verdict::Unknown(reason),
            Ok(Some(conflict)) => {
                if cx.monitor.tracer.is_on() {
                    let literals =
                        conflict.iter().map(|&lit| cx.display(lit).to_string()).collect();
                    cx.monitor.tracer.emit(NAME, || Event::Conflict { literals });
                }
                Verdict::Conflict(conflict.to_vec().into())
            }
            Ok(None) => {
                self.graph.atoms.implied.drain(..).for_each(|(lit, atom)| cx.propagate(lit, atom));
                self.graph.recurring.add_lemmas(cx, &self.graph.terms);
                if effort == Effort::Final {
                    self.graph.trace_partition(&cx.terms, &mut cx.monitor.tracer);
                }
                Verdict::Consistent
            }
        }
    }

    fn explain(&mut self, _: &mut Context, lit: Lit, atom: u32, explanation: &mut Explanation) {
        self.graph.explain_atom(atom, lit.is_positive(), &mut explanation.literals);
    }

    fn push(&mut self) {
        self.graph.push();
    }

    fn pop(&mut self, levels: usize) {
        self.graph.pop(levels);
    }

    fn open_scope(&mut self) {
        self.graph.open_scope();
        self.scopes.push(self.split_distincts.keys().len());
    }

    fn close_scope(&mut self) {
        self.graph.close_scope();
        self.split_distincts.truncate(self.scopes.pop().expect("a scope is open"));
    }

    fn model(&mut self, cx: &mut Context, values: &mut TermMap<Value>) {
        let mut supply = fragment::Elements::default();
        let mut elements = vec![None; self.graph.terms.len()];
        for &term in self.graph.nodes.keys() {
            let root = self.graph.classes.root(self.graph.nodes[term]);
            let value = match cx.terms.sort(term) {
                Sort::BOOL => Value::Bool(root == Node::TRUE),
                sort => elements[root.index()].get_or_insert_with(|| supply.fresh(sort)).clone(),
            };
            values.insert(term, value);
        }
    }

    fn statistics(&self, statistics: &mut Statistics) {
        statistics.add("euf-nodes", self.graph.terms.len() as u64);
        statistics.add("euf-merges", self.graph.merges);
        statistics.add("euf-ackermann-lemmas", self.graph.recurring.lemmas);
    }
}
