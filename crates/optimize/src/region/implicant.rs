//! The linear constraints that are enough to keep formulas true.

use quilt_term::{Evaluator, Model, Op, PostOrder, Rational, Term, TermMap, TermStore, Value};
use quilt_theory::{Budget, Reason};
use rustc_hash::FxHashSet;

use super::{Form, Variable};
use crate::Relation;

/// How many parts of nested disjunctions are looked at for the best.
const MOST_CANDIDATES: usize = 32;

pub(super) struct Implicant<'a> {
    pub terms: &'a TermStore,
    model: &'a Model,
    evaluator: Evaluator,
    /// The terms that are taken care of, or wait to be: a numeric leaf will follow its variable, and
    /// any other term will keep its value.
    pub kept: TermMap<()>,
    pending: Vec<Term>,
    /// Disjunctions wait for all else, which may give them a part for free.
    choices: Vec<Term>,
    pub numbers: TermMap<usize>,
    pub variables: Vec<Variable>,
    pub rows: Vec<(Form, Relation)>,
    /// The numbers that functions, arrays and datatypes take or give.
    pub shared: TermMap<Form>,
    pub is_rigid: bool,
    pub is_partial: bool,
    /// The model has no known rational value for a term that was needed, so the rows mean nothing.
    pub is_lost: bool,
}

/// The formulas, with the conjunctions that have a quantifier in them taken apart.
pub(crate) fn conjuncts(terms: &TermStore, formulas: &[Term]) -> Vec<Term> {
    let (mut pending, mut parts, mut seen) = (formulas.to_vec(), Vec::new(), FxHashSet::default());
    while let Some(formula) = pending.pop() {
        if terms.op(formula) != Op::And || !terms.is_quantified(formula) {
            parts.push(formula);
        } else if seen.insert(formula) {
            pending.extend(terms.args(formula));
        }
    }
    parts
}

impl<'a> Implicant<'a> {
    pub(super) fn new(terms: &'a TermStore, model: &'a Model, is_rigid: bool) -> Implicant<'a> {
        let (evaluator, kept, pending, choices, numbers, variables, rows, shared) =
            Default::default();
        Implicant {
            terms,
            model,
            evaluator,
            kept,
            pending,
            choices,
            numbers,
            variables,
            rows,
            shared,
            is_rigid,
            is_partial: false,
            is_lost: false,
        }
    }

    fn evaluate(&mut self, term: Term) -> Option<Value> {
        let value = self.evaluator.try_evaluate(self.terms, self.model, term);
        self.is_lost |= value.is_none();
        value
    }

    pub(super) fn holds(&mut self, formula: Term) -> bool {
        self.evaluate(formula) == Some(Value::Bool(true))
    }

    pub(super) fn value(&mut self, term: Term) -> Rational {
        let value = self.evaluate(term).and_then(|value| value.as_number().cloned());
        self.is_lost |= value.is_none();
        value.unwrap_or_default()
    }

    pub(super) fn keep(&mut self, term: Term) {
        if !self.kept.contains(term) {
            self.kept.insert(term, ());
            self.pending.push(term);
        }
    }

    pub(super) fn keep_all(
        &mut self,
        formulas: &[Term],
        budget: &mut Budget,
    ) -> Result<(), Reason> {
        let (terms, mut seen) = (self.terms, TermMap::default());
        for formula in conjuncts(terms, formulas) {
            if !terms.is_quantified(formula) {
                self.keep(formula);
                continue;
            }
            self.is_rigid = true;
            let mut walk = PostOrder::new(formula);
            while let Some(term) = walk.next(terms, |term| seen.contains(term)) {
                seen.insert(term, ());
                if terms.is_constant(term) && terms.sort(term).is_numeric() {
                    let shift = self.shift(term);
                    self.hold_still(shift);
                } else if terms.is_constant(term) {
                    self.keep(term);
                }
            }
        }
        loop {
            budget.spend(1 + self.evaluator.take_steps())?;
            if self.is_lost {
                return Ok(());
            } else if let Some(term) = self.pending.pop() {
                self.visit(term);
            } else if let Some(choice) = self.choices.pop() {
                let part = self.choose(choice);
                self.keep(part);
            } else {
                self.arrange_shared();
                self.pin_switches();
                return Ok(());
            }
        }
    }

    fn visit(&mut self, term: Term) {
        let (terms, op, args) = (self.terms, self.terms.op(term), self.terms.args(term));
        let compares_numbers = args.first().is_some_and(|&first| terms.sort(first).is_numeric());
        match op {
            Op::Elementary(_) => self.keep_application(term),
            _ if args.is_empty() => {}
            _ if self.is_choice(term) => self.choices.push(term),
            Op::Ite => {
                self.keep(args[0]);
                let branch = args[if self.holds(args[0]) { 1 } else { 2 }];
                if terms.sort(term).is_numeric() {
                    self.compare(term, Relation::Equal, branch);
                } else {
                    self.keep(branch);
                }
            }
            Op::Le | Op::Lt | Op::Ge | Op::Gt | Op::Eq if compares_numbers => self.keep_chain(term),
            Op::Distinct if compares_numbers => {
                let mut sorted = args.to_vec();
                sorted.sort_by_cached_key(|&arg| self.value(arg));
                match sorted.windows(2).find(|pair| self.value(pair[0]) == self.value(pair[1])) {
                    Some(pair) => self.compare(pair[0], Relation::Equal, pair[1]),
                    None => {
                        for pair in sorted.windows(2) {
                            self.compare(pair[0], Relation::Below, pair[1]);
                        }
                    }
                }
            }
            _ => self.keep_application(term),
        }
    }

    /// Keeps all links of a true chain of comparisons, or one false link.
    fn keep_chain(&mut self, chain: Term) {
        let (op, holds) = (self.terms.op(chain), self.holds(chain));
        for pair in self.terms.args(chain).windows(2) {
            let is_reversed = matches!(op, Op::Ge | Op::Gt);
            let (low, high) = if is_reversed { (pair[1], pair[0]) } else { (pair[0], pair[1]) };
            let order = self.value(low).cmp(&self.value(high));
            match op {
                Op::Eq if holds => self.compare(low, Relation::Equal, high),
                Op::Le | Op::Ge if holds => self.compare(low, Relation::AtMost, high),
                _ if holds => self.compare(low, Relation::Below, high),
                Op::Eq if order.is_lt() => return self.compare(low, Relation::Below, high),
                Op::Lt | Op::Gt if order.is_ge() => {
                    return self.compare(high, Relation::AtMost, low);
                }
                _ if order.is_gt() => return self.compare(high, Relation::Below, low),
                _ => {}
            }
        }
    }

    /// Whether one part is enough to give `formula` its value.
    fn is_choice(&mut self, formula: Term) -> bool {
        match self.terms.op(formula) {
            Op::And => !self.holds(formula),
            Op::Or | Op::Implies => self.holds(formula),
            _ => false,
        }
    }

    /// The part that keeps `choice` as it is, and likely leaves the most room.
    fn choose(&mut self, choice: Term) -> Term {
        let terms = self.terms;
        let (mut pending, mut best) = (vec![choice], None);
        for _ in 0..MOST_CANDIDATES {
            let Some(part) = pending.pop() else { break };
            let (op, args) = (terms.op(part), terms.args(part));
            if part != choice && (self.kept.contains(part) || args.is_empty()) {
                return part;
            } else if self.is_choice(part) {
                for (at, &arg) in args.iter().enumerate().rev() {
                    let deciding = op == Op::Or || (op == Op::Implies && at + 1 == args.len());
                    pending.extend(
                        (self.holds(arg) == deciding).then(|| terms.strip_negations(arg).0),
                    );
                }
            } else {
                let room = match *args {
                    [left, right] if args.iter().all(|&arg| terms.sort(arg).is_numeric()) => {
                        Some((self.value(left) - self.value(right)).abs())
                    }
                    _ => None,
                };
                best = best.max(Some((room, part)));
            }
        }
        self.is_lost |= best.is_none() && pending.is_empty();
        best.map(|best| best.1).or(pending.pop()).unwrap_or(choice)
    }
}
