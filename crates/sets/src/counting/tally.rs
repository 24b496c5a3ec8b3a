//! What the named elements add to a cardinality. Of terms with one value, only the first counts.

use quilt_euf::Graph;
use quilt_term::{Integer, Term, TermMap, TermStore, Value};
use quilt_theory::{Context, Reason};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::event::{self, Event};
use crate::formula::{
    Sum, add_lemma, at_most, equal, fresh_natural, integer, is_bag, is_present, read,
};

/// With more earlier elements that it may equal, a repeat is defined only where a model errs.
const MOST_EAGER_EQUALITIES: usize = 8;

#[derive(Debug)]
struct Entry {
    element: Term,
    /// 1 if it equals an earlier element, and else 0. There is none if it cannot.
    repeat: Option<Term>,
}

/// A list of elements that only grows.
#[derive(Debug, Default)]
pub(super) struct Tally {
    entries: Vec<Entry>,
    listed: FxHashSet<Term>,
    /// The positions of the entries that are no literals.
    unknowns: Vec<usize>,
    /// How many entries have been given their `repeat`.
    prepared: usize,
    /// By collection, what each of the first entries adds.
    shares: FxHashMap<Term, Vec<Term>>,
}

impl Tally {
    pub(super) fn elements(&self) -> impl ExactSizeIterator<Item = Term> {
        self.entries.iter().map(|entry| entry.element)
    }

    pub(super) fn list(&mut self, terms: &TermStore, element: Term) {
        if self.listed.insert(element) {
            self.unknowns.extend((!terms.is_literal(element)).then_some(self.entries.len()));
            self.entries.push(Entry { element, repeat: None });
        }
    }

    /// The earlier elements that the one at `at` may equal. A literal equals no other literal.
    fn rivals(&self, at: usize) -> impl Iterator<Item = Term> {
        let (all, unknowns) = match self.unknowns.binary_search(&at) {
            Ok(_) => (0..at, &[][..]),
            Err(earlier) => (0..0, &self.unknowns[..earlier]),
        };
        all.chain(unknowns.iter().copied()).map(|rival| self.entries[rival].element)
    }

    /// Defines the repeats as far as it takes to make them right in the candidate model.
    pub(super) fn update(
        &mut self,
        cx: &mut Context,
        graph: &Graph,
        values: &TermMap<Value>,
    ) -> Result<(), Reason> {
        let mut firsts = FxHashMap::default();
        for at in 0..self.entries.len() {
            let element = self.entries[at].element;
            let first = *firsts.entry(graph.key(element)).or_insert(element);
            if at >= self.prepared {
                self.prepare(cx, at);
                self.prepared = at + 1;
            }
            let Some(repeat) = self.entries[at].repeat else { continue };
            match integer(values, repeat).map(|value| value.is_positive()) {
                Ok(false) if first != element => self.repeats_if_equal(cx, at, first),
                Ok(true) if first == element => {
                    cx.monitor.budget.heed(at as u64)?;
                    self.repeats_only_if_equal(cx, at);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn prepare(&mut self, cx: &mut Context, at: usize) {
        event::emit(cx, |name| Event::Count { element: name(self.entries[at].element) });
        let rivals: Vec<Term> = self.rivals(at).take(MOST_EAGER_EQUALITIES + 1).collect();
        if rivals.is_empty() {
            return;
        }
        let repeat = fresh_natural(cx, "repeat");
        let is_bit = at_most(&mut cx.terms, repeat, 1);
        add_lemma(cx, &[], &[is_bit]);
        self.entries[at].repeat = Some(repeat);
        if rivals.len() <= MOST_EAGER_EQUALITIES {
            rivals.into_iter().for_each(|rival| self.repeats_if_equal(cx, at, rival));
            self.repeats_only_if_equal(cx, at);
        }
    }

    fn is_repeat(&self, cx: &mut Context, at: usize) -> Term {
        self.entries[at].repeat.map_or(Term::FALSE, |repeat| is_present(&mut cx.terms, repeat))
    }

    fn repeats_if_equal(&self, cx: &mut Context, at: usize, earlier: Term) {
        let same = equal(&mut cx.terms, self.entries[at].element, earlier);
        let cases = [cx.terms.negate(same), self.is_repeat(cx, at)];
        add_lemma(cx, &[], &cases);
    }

    fn repeats_only_if_equal(&self, cx: &mut Context, at: usize) {
        let (mut cases, is_repeat): (Vec<_>, _) =
            (self.rivals(at).collect(), self.is_repeat(cx, at));
        cases.iter_mut().for_each(|it| *it = equal(&mut cx.terms, self.entries[at].element, *it));
        cases.push(cx.terms.negate(is_repeat));
        add_lemma(cx, &[], &cases);
    }

    /// How many different elements it lists. It must be [up to date](Self::update).
    pub(super) fn size(&self) -> Sum {
        let all = Sum::from(Integer::from(self.entries.len() as u64));
        self.entries.iter().filter_map(|entry| entry.repeat).fold(all, Sum::minus)
    }

    /// What they add to the cardinality of `collection`. It must be up to date.
    pub(super) fn total(&mut self, cx: &mut Context, collection: Term) -> Sum {
        let mut shares = self.shares.remove(&collection).unwrap_or_default();
        shares.extend((shares.len()..self.entries.len()).map(|at| self.share(cx, at, collection)));
        let total = shares.iter().copied().fold(Sum::default(), Sum::plus);
        self.shares.insert(collection, shares);
        total
    }

    fn share(&self, cx: &mut Context, at: usize, collection: Term) -> Term {
        let (is_repeat, is_bag) = (self.is_repeat(cx, at), is_bag(&cx.terms, collection));
        let count = read(&mut cx.terms, self.entries[at].element, collection);
        if is_bag && is_repeat == Term::FALSE {
            return count;
        }
        let share = fresh_natural(cx, "share");
        let terms = &mut cx.terms;
        let (is_first, is_zero) = (terms.negate(is_repeat), at_most(terms, share, 0));
        let mut clauses = vec![vec![is_first, is_zero]];
        if is_bag {
            clauses.push(vec![at_most(terms, share, count)]);
            clauses.push(vec![is_repeat, at_most(terms, count, share)]);
        } else {
            clauses.extend([vec![at_most(terms, share, 1)], vec![count, is_zero]]);
            clauses.push(vec![is_repeat, terms.negate(count), terms.negate(is_zero)]);
        }
        clauses.iter().for_each(|clause| add_lemma(cx, &[], clause));
        share
    }
}
