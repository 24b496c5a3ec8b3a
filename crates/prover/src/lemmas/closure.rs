//! Congruence closure that writes its proof as it goes.
//!
//! Each edge of the proof forest has an equality that follows, by unit propagation, from the hypotheses
//! and the steps so far. So nothing is ever explained afterwards.

use std::ops::Range;

use quilt_proof::{Rule, StepId};
use quilt_term::{Op, PostOrder, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Attempt;
use crate::census::is_structural;
use crate::literal::Literal;
use crate::steps::Steps;

#[derive(Debug)]
pub(super) struct Node {
    pub term: Term,
    /// The leader of its class.
    pub root: usize,
    /// The next of its class, in a ring. A leader also knows how many there are.
    next: usize,
    size: usize,
    edge: Option<(usize, Term)>,
    pub args: Range<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Closure {
    pub nodes: Vec<Node>,
    pub args: Vec<usize>,
    places: FxHashMap<Term, usize>,
    pub truths: FxHashMap<Term, bool>,
    /// The equalities that are false.
    pub denied: Vec<Term>,
    /// The nodes that their operator alone may tell apart from another.
    pub values: Vec<usize>,
    pub premises: Vec<StepId>,
    signatures: FxHashMap<(Op, SmallVec<[usize; 4]>), usize>,
    /// The pairs of nodes that have had their instance of an axiom.
    pub instances: FxHashSet<(usize, usize)>,
    /// The reads that only the axioms of stores have made. Each could be carried past every other
    /// store, so they wait until nothing else is left to do.
    pub own_reads: FxHashSet<usize>,
    /// An equality that would let an axiom apply, were it decided.
    pub wanted: Option<Term>,
}

impl Closure {
    pub(super) fn attempt(&mut self, steps: &mut Steps<'_>, hypotheses: &[Literal]) -> Attempt {
        self.nodes.clear();
        self.args.clear();
        self.places.clear();
        self.truths.clear();
        self.denied.clear();
        self.values.clear();
        self.instances.clear();
        self.own_reads.clear();
        let mut is_refuted = !self.assume(steps, hypotheses);
        while !is_refuted {
            if steps.cx.monitor.budget.heed(self.nodes.len() as u64).is_err() {
                self.premises.clear();
                return Attempt::GivenUp;
            }
            is_refuted = self.has_conflict(steps);
            if !is_refuted && !self.merge_congruent(steps) && !self.apply_axioms(steps) {
                if !self.has_cycle(steps) {
                    self.premises.clear();
                    return self.cases(steps);
                }
                break;
            }
        }
        Attempt::Refuted(std::mem::take(&mut self.premises))
    }

    /// Says whether the hypotheses are consistent as propositions.
    fn assume(&mut self, steps: &mut Steps<'_>, hypotheses: &[Literal]) -> bool {
        let mut literals = SmallVec::<[Literal; 16]>::new();
        for mut literal in hypotheses.iter().copied() {
            loop {
                if self.truths.insert(literal.atom, literal.holds) == Some(!literal.holds) {
                    return false;
                }
                // This is how a theory hears of a formula that is an argument.
                let terms = &steps.cx.terms;
                let (Op::Eq, &[formula, Term::TRUE]) =
                    (terms.op(literal.atom), terms.args(literal.atom))
                else {
                    break literals.push(literal);
                };
                steps.define_gate(literal.atom, &mut self.premises);
                literal = Literal::of(&steps.cx.terms, formula).signed(literal.holds);
            }
        }
        for Literal { atom, holds } in literals {
            match (steps.cx.terms.op(atom), steps.cx.terms.args(atom)) {
                (Op::Eq, [_, _]) if holds => self.merge(steps, atom),
                (Op::Eq, [_, _]) => {
                    self.sides(steps, atom);
                    self.denied.push(atom);
                }
                (Op::True | Op::False, _) if holds != (atom == Term::TRUE) => return false,
                (op, [_, ..]) if is_structural(op) => drop(self.node(steps, atom)),
                _ => {}
            }
        }
        true
    }

    pub(super) fn sides(&mut self, steps: &mut Steps<'_>, equality: Term) -> [usize; 2] {
        [0, 1].map(|at| self.node(steps, steps.cx.terms.args(equality)[at]))
    }

    /// Only the closure's own operators are taken apart.
    pub(super) fn node(&mut self, steps: &mut Steps<'_>, root: Term) -> usize {
        if let Some(&place) = self.places.get(&root) {
            return place;
        }
        let mut walk = PostOrder::new(root);
        while let Some(term) = walk.next(&steps.cx.terms, |term| {
            let terms = &steps.cx.terms;
            self.places.contains_key(&term)
                || terms.args(term).is_empty()
                || !is_structural(terms.op(term))
        }) {
            let args = SmallVec::<[Term; 4]>::from_slice(steps.cx.terms.args(term));
            let args: SmallVec<[usize; 4]> =
                args.iter().map(|&arg| self.add(steps, arg, &[])).collect();
            self.add(steps, term, &args);
        }
        self.add(steps, root, &[])
    }

    fn add(&mut self, steps: &mut Steps<'_>, term: Term, args: &[usize]) -> usize {
        let (place, terms) = (self.nodes.len(), &mut steps.cx.terms);
        if *self.places.entry(term).or_insert(place) != place {
            return self.places[&term];
        }
        let range = self.args.len()..self.args.len() + args.len();
        self.args.extend_from_slice(args);
        self.nodes.push(Node { term, root: place, next: place, size: 1, edge: None, args: range });
        if terms.is_literal(term) || matches!(terms.op(term), Op::Construct(_) | Op::Add | Op::Sub)
        {
            self.values.push(place);
        } else if terms.sort(term) == Sort::BOOL
            && let Some(value) = self.truth(Literal::of(terms, term))
        {
            let equality = terms.build(Op::Eq, &[term, value.into()]);
            self.premises.push(steps.gate_clause(!Literal::plain(equality), usize::from(!value)));
            self.merge(steps, equality);
        }
        place
    }

    pub(super) fn truth(&self, literal: Literal) -> Option<bool> {
        let value = match literal.atom {
            Term::TRUE | Term::FALSE => literal.atom == Term::TRUE,
            atom => *self.truths.get(&atom)?,
        };
        Some(value == literal.holds)
    }

    pub(super) fn are_equal(&self, a: usize, b: usize) -> bool {
        self.nodes[a].root == self.nodes[b].root
    }

    /// The [`values`](Self::values) in the class of `node`, in order.
    pub(super) fn values_of(&self, node: usize) -> Vec<usize> {
        let onward = |&at: &usize| Some(self.nodes[at].next).filter(|&next| next != node);
        let mut values: Vec<usize> = std::iter::successors(Some(node), onward).collect();
        values.retain(|member| self.values.binary_search(member).is_ok());
        values.sort_unstable();
        values
    }

    /// Joins the sides of an equality that is known to hold.
    pub(super) fn merge(&mut self, steps: &mut Steps<'_>, equality: Term) {
        let mut sides = self.sides(steps, equality);
        sides.sort_by_key(|&side| self.nodes[self.nodes[side].root].size);
        let ([small, large], [old, new]) = (sides, sides.map(|side| self.nodes[side].root));
        if old == new {
            return;
        }
        let (mut node, mut edge) = (small, (large, equality));
        while let Some((next, label)) = self.nodes[node].edge.replace(edge) {
            (node, edge) = (next, (node, label));
        }
        node = old;
        while std::mem::replace(&mut self.nodes[node].root, new) == old {
            node = self.nodes[node].next;
        }
        self.nodes[new].size += self.nodes[old].size;
        (self.nodes[old].next, self.nodes[new].next) = (self.nodes[new].next, self.nodes[old].next);
    }

    /// The equalities that lead from one node to another of its class.
    pub(super) fn path(&self, from: usize, to: usize) -> SmallVec<[Term; 8]> {
        let [mut up, mut down] = [from, to].map(|node| {
            let edges =
                std::iter::successors(self.nodes[node].edge, |edge| self.nodes[edge.0].edge);
            edges.map(|edge| edge.1).collect::<SmallVec<[Term; 8]>>()
        });
        while !up.is_empty() && up.last() == down.last() {
            up.pop();
            down.pop();
        }
        up.extend(down.into_iter().rev());
        up
    }

    /// Adds that `links`, which lead from the left side of `goal` to its right, imply it.
    pub(super) fn chain(&mut self, steps: &mut Steps<'_>, links: &[Term], goal: Term) {
        match *links {
            [] => self.premises.push(steps.axiom(Rule::EqReflexive, &[goal], &[])),
            [link] if link == goal => {}
            [link] => {
                let (turn, step) = steps.equation(Rule::EqSymmetric, [link, goal]);
                self.premises.extend([step, steps.gate_clause(Literal::plain(turn), 0)]);
            }
            _ => self.imply(steps, Rule::EqTransitive, links, goal),
        }
    }

    fn imply(&mut self, steps: &mut Steps<'_>, rule: Rule, hypotheses: &[Term], goal: Term) {
        let denials = hypotheses.iter().map(|&hypothesis| steps.signed(hypothesis, false));
        let clause: SmallVec<[Term; 8]> = denials.chain([goal]).collect();
        self.premises.push(steps.axiom(rule, &clause, &[]));
    }

    /// Derives an equality whose sides are of one class.
    pub(super) fn derive(&mut self, steps: &mut Steps<'_>, equality: Term) {
        let [a, b] = self.sides(steps, equality);
        self.chain(steps, &self.path(a, b), equality);
    }

    /// An equality of two nodes, the way round that the hypotheses have it if they do.
    fn equality(&self, steps: &mut Steps<'_>, a: usize, b: usize) -> Term {
        let (terms, [a, b]) = (&mut steps.cx.terms, [a, b].map(|node| self.nodes[node].term));
        let turned = terms.find(Op::Eq, &[a.max(b), a.min(b)]);
        turned.filter(|it| self.truths.contains_key(it)).unwrap_or_else(|| terms.equality(a, b))
    }

    /// Says whether it merged any.
    fn merge_congruent(&mut self, steps: &mut Steps<'_>) -> bool {
        self.signatures.clear();
        let mut has_merged = false;
        for node in 0..self.nodes.len() {
            let Node { term, ref args, .. } = self.nodes[node];
            if args.is_empty() {
                continue;
            }
            let roots = self.args[args.clone()].iter().map(|&arg| self.nodes[arg].root).collect();
            let other = *self.signatures.entry((steps.cx.terms.op(term), roots)).or_insert(node);
            if self.are_equal(node, other) {
                continue;
            }
            let mut hypotheses = SmallVec::<[Term; 4]>::new();
            for (a, b) in self.nodes[node].args.clone().zip(self.nodes[other].args.clone()) {
                let (a, b) = (self.args[a], self.args[b]);
                hypotheses.push(if let [link] = self.path(a, b)[..] {
                    link
                } else {
                    let equality = self.equality(steps, a, b);
                    self.derive(steps, equality);
                    equality
                });
            }
            let goal = self.equality(steps, node, other);
            self.imply(steps, Rule::EqCongruent, &hypotheses, goal);
            self.merge(steps, goal);
            has_merged = true;
        }
        has_merged
    }

    fn has_conflict(&mut self, steps: &mut Steps<'_>) -> bool {
        for at in 0..self.denied.len() {
            let [a, b] = self.sides(steps, self.denied[at]);
            if self.are_equal(a, b) {
                self.derive(steps, self.denied[at]);
                return true;
            }
        }
        let mut by_class = FxHashMap::<usize, SmallVec<[usize; 2]>>::default();
        for at in 0..self.values.len() {
            let value = self.values[at];
            let earlier = by_class.entry(self.nodes[value].root).or_default();
            if let Some(equality) = earlier.iter().find_map(|&it| self.tell_apart(steps, it, value))
            {
                self.derive(steps, equality);
                return true;
            }
            earlier.push(value);
        }
        false
    }

    /// An equality of two nodes that is false in every model, with the step that says so added.
    pub(super) fn tell_apart(&mut self, steps: &mut Steps<'_>, a: usize, b: usize) -> Option<Term> {
        let (terms, [a, b]) = (&mut steps.cx.terms, [a, b].map(|node| self.nodes[node].term));
        let equality = (terms.sort(a) == terms.sort(b) && a != b).then(|| terms.equality(a, b))?;
        let step = match (terms.op(a), terms.op(b)) {
            (Op::True | Op::False, Op::True | Op::False) => {
                steps.gate_clause(Literal::plain(equality), 0)
            }
            (Op::Construct(c), Op::Construct(d)) if c != d => {
                let denial = steps.signed(equality, false);
                steps.axiom(Rule::DataClash, &[denial], &[])
            }
            _ if terms.sort(a).is_numeric() => super::arithmetic::deny_outright(steps, equality)?,
            _ => return None,
        };
        self.premises.push(step);
        Some(equality)
    }
}
