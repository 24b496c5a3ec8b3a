//! The axioms of sets and bags at one element. None is instantiated twice.

use quilt_term::{Op, SetOp, Term};
use quilt_theory::{Context, Lit};
use rustc_hash::FxHashSet;

use crate::event::{self, Event};
use crate::formula::{add_lemma, at_most, empty, equal, is_present, operator, read};
use crate::rule::{Rule, is_within};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Instance {
    /// An element and a term.
    Definition(Term, Term),
    Difference([Term; 2]),
    Excess(Term),
}

#[derive(Debug, Default)]
pub(crate) struct Lemmas {
    known: FxHashSet<Instance>,
    trail: Vec<Instance>,
    pub count: u64,
}

impl Lemmas {
    fn is_new(&mut self, instance: Instance) -> bool {
        let is_new = self.known.insert(instance);
        self.trail.extend(is_new.then_some(instance));
        self.count += u64::from(is_new);
        is_new
    }

    pub(crate) fn mark(&self) -> usize {
        self.trail.len()
    }

    pub(crate) fn truncate(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|instance| _ = self.known.remove(&instance));
    }

    /// Says what the operator at the root of `term`, a collection or an inclusion, means for
    /// `element`. The new reads of its operands get their turn when they enter the graph.
    pub(crate) fn define(&mut self, cx: &mut Context, element: Term, term: Term) {
        use SetOp::*;
        let Some(op) = operator(&cx.terms, term) else { return };
        if matches!(op, Insert | Choose | BagChoose)
            || !self.is_new(Instance::Definition(element, term))
        {
            return;
        }
        event::emit(cx, |name| Event::Instance { element: name(element), term: name(term) });
        let terms = &mut cx.terms;
        let clauses = if matches!(op, Subset | Subbag) {
            let reads = [0, 1].map(|at| read(terms, element, terms.args(term)[at]));
            vec![[vec![terms.negate(term)], is_within(terms, reads)].concat()]
        } else if let Some((rule, operands)) = Rule::of(terms, term) {
            let reads = operands.map(|operand| read(terms, element, operand));
            let result = read(terms, element, term);
            rule.clauses(terms, result, reads)
        } else {
            let result = read(terms, element, term);
            let present = is_present(terms, result);
            let absent = terms.negate(present);
            let same = match terms.args(term).first() {
                Some(&only) => equal(terms, element, only),
                None => Term::FALSE,
            };
            let other = terms.negate(same);
            match *terms.args(term) {
                [_, copies] => vec![
                    vec![absent, same],
                    vec![absent, at_most(terms, result, copies)],
                    vec![other, at_most(terms, copies, result)],
                ],
                _ => vec![vec![absent, same], vec![other, present]],
            }
        };
        clauses.iter().for_each(|clause| add_lemma(cx, &[], clause));
    }

    /// Two collections are equal, or differ at a new element.
    pub(crate) fn extensionality(&mut self, cx: &mut Context, sides: [Term; 2], are_equal: Lit) {
        if self.is_new(Instance::Difference(sides)) {
            let [a, b] = witness(cx, sides, false);
            let cases = [[a, b], [b, a]].map(|reads| exceeds(cx, reads));
            add_lemma(cx, &[!are_equal], &cases);
        }
    }

    /// An inclusion holds, or fails at a new element.
    pub(crate) fn excess(&mut self, cx: &mut Context, inclusion: Term) {
        if self.is_new(Instance::Excess(inclusion)) {
            let reads = witness(cx, [0, 1].map(|at| cx.terms.args(inclusion)[at]), true);
            let fails = exceeds(cx, reads);
            add_lemma(cx, &[], &[inclusion, fails]);
        }
    }
}

/// The reads of both sides at a new element.
fn witness(cx: &mut Context, sides: [Term; 2], is_inclusion: bool) -> [Term; 2] {
    let sort = cx.terms.member_sort(cx.terms.sort(sides[0])).expect("they are collections");
    let witness = cx.terms.fresh_constant("w", sort);
    event::emit(cx, |name| {
        let [left, right] = sides.map(name);
        Event::Witness { left, right, is_inclusion, witness: name(witness) }
    });
    sides.map(|side| read(&mut cx.terms, witness, side))
}

fn exceeds(cx: &mut Context, reads: [Term; 2]) -> Term {
    let within = is_within(&mut cx.terms, reads);
    let within = if let [only] = within[..] { only } else { cx.terms.build(Op::Or, &within) };
    cx.terms.negate(within)
}

/// What is chosen from a collection is in it, unless that is empty.
pub(crate) fn choice(cx: &mut Context, chosen: Term) {
    let terms = &mut cx.terms;
    let collection = terms.args(chosen)[0];
    let (nothing, count) = (empty(terms, terms.sort(collection)), read(terms, chosen, collection));
    let cases = [equal(terms, collection, nothing), is_present(terms, count)];
    add_lemma(cx, &[], &cases);
}
