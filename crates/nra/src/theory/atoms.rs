//! The comparisons that a model must satisfy, as opposed to those that only lemmas mention.

use std::cmp::Ordering::{Equal, Greater, Less};

use quilt_num::Rational;
use quilt_term::{LinearSum, Op, Term, TermStore};
use quilt_theory::Lit;

use crate::Relation;

/// `sum relation 0`.
#[derive(Clone, Debug)]
pub(super) struct Comparison {
    pub sum: LinearSum,
    relation: Relation,
}

impl Comparison {
    pub(super) fn of(terms: &TermStore, atom: Term) -> Option<Comparison> {
        let relation = match terms.op(atom) {
            Op::Lt => Relation::Lt,
            Op::Le => Relation::Le,
            Op::Eq => Relation::Eq,
            Op::Ge => Relation::Ge,
            Op::Gt => Relation::Gt,
            _ => return None,
        };
        match *terms.args(atom) {
            [left, right] if terms.sort(left).is_numeric() => {
                Some(Comparison { sum: LinearSum::difference(terms, left, right), relation })
            }
            _ => None,
        }
    }
}

/// An asserted comparison: `sum relation 0`, because of `lit`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fact<'a> {
    pub sum: &'a LinearSum,
    pub relation: Relation,
    pub lit: Lit,
}

impl Fact<'_> {
    /// Whether the sum may be negative, zero and positive.
    pub(super) fn signs(&self) -> [bool; 3] {
        [Less, Equal, Greater].map(|sign| self.relation.admits(sign))
    }

    pub(super) fn holds_at(&self, value: &Rational) -> bool {
        self.relation.admits(value.cmp(&Rational::ZERO))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    variables: usize,
    asserted: usize,
}

#[derive(Debug, Default)]
pub(super) struct Atoms {
    /// By variable. An atom of a lemma has none.
    comparisons: Vec<Option<Comparison>>,
    asserted: Vec<Lit>,
    levels: Vec<usize>,
}

impl Atoms {
    pub(super) fn add(&mut self, lit: Lit, comparison: Option<Comparison>) {
        let at = lit.var().index();
        self.comparisons.resize(self.comparisons.len().max(at + 1), None);
        self.comparisons[at] = comparison;
    }

    pub(super) fn assert(&mut self, lit: Lit) {
        if self.comparisons.get(lit.var().index()).is_some_and(Option::is_some) {
            self.asserted.push(lit);
        }
    }

    pub(super) fn facts(&self) -> impl Iterator<Item = Fact<'_>> {
        self.asserted.iter().filter_map(|&lit| {
            let Comparison { sum, relation } = self.comparisons[lit.var().index()].as_ref()?;
            let relation = if lit.is_positive() { *relation } else { relation.negated() };
            Some(Fact { sum, relation, lit })
        })
    }

    pub(super) fn push(&mut self) {
        self.levels.push(self.asserted.len());
    }

    pub(super) fn pop(&mut self, levels: usize) {
        if let Some(count) = self.levels.drain(self.levels.len() - levels..).next() {
            self.asserted.truncate(count);
        }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { variables: self.comparisons.len(), asserted: self.asserted.len() }
    }

    pub(super) fn truncate(&mut self, mark: Mark) {
        self.comparisons.truncate(mark.variables);
        self.asserted.truncate(mark.asserted);
    }
}

/// `sum <= 0` as a truth value, or as a bound on a primitive sum.
pub(super) fn at_most_zero(terms: &mut TermStore, sum: &LinearSum) -> Term {
    if sum.monomials().is_empty() {
        return Term::from(!sum.constant().is_positive());
    }
    let mut sum = sum.clone();
    let op = if sum.make_primitive().is_positive() { Op::Le } else { Op::Ge };
    let limit = LinearSum::from(-sum.take_constant());
    let sides = [sum, limit].map(|side| side.to_term(terms));
    terms.build(op, &sides)
}
