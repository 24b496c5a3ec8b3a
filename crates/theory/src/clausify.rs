//! Polarity-aware clause form (Tseitin; Plaisted and Greenbaum).
//!
//! A connective gets a variable, and each of its two literals is defined, as an implication, only
//! once a clause uses it. The work goes top-down from a list, so depth costs no stack.

use std::convert::Infallible;

use quilt_term::{Op, Term};
use rustc_hash::FxHashSet;

use crate::{Budget, Context, Lit, Reason, Retention};

/// A formula if the flag is set, else its negation.
type Signed = (Term, bool);

#[derive(Debug, Default)]
pub(crate) struct Clausifier {
    /// Literals that must imply formulas, and do not yet.
    pending: Vec<(Lit, Signed)>,
    clause: Vec<Lit>,
}

fn always(_: &mut Budget) -> Result<(), Infallible> {
    Ok(())
}

impl Context {
    /// A literal that is equivalent to `formula`. New atoms and defining clauses wait for the caller.
    pub fn literal(&mut self, formula: Term) -> Lit {
        self.sufficient_literal((formula, false));
        let lit = self.sufficient_literal((formula, true));
        let Ok(()) = self.define_pending(always);
        lit
    }

    /// Adds clauses that make `formula` hold whenever `guard` does.
    pub fn add_formula(&mut self, guard: Lit, formula: Term) {
        let Ok(()) = self.add_formula_while(guard, formula, always);
    }

    /// As [`add_formula`](Self::add_formula), within the budget. If that runs out, some
    /// connectives are left undefined, and only the terms and the monitor are of further use.
    pub fn try_add_formula(&mut self, guard: Lit, formula: Term) -> Result<(), Reason> {
        self.add_formula_while(guard, formula, |budget| budget.heed(1))
    }

    fn add_formula_while<E>(
        &mut self,
        guard: Lit,
        formula: Term,
        go_on: impl Fn(&mut Budget) -> Result<(), E> + Copy,
    ) -> Result<(), E> {
        let mut seen = FxHashSet::default();
        let mut conjuncts = Vec::new();
        let mut next = Some(self.terms.strip_negations(formula));
        while let Some((term, positive)) = next {
            if matches!((self.terms.op(term), positive), (Op::And, true) | (Op::Or, false)) {
                let args = self.terms.args(term).iter().rev();
                let parts = args.map(|&arg| self.without_negations((arg, positive)));
                conjuncts.extend(parts.filter(|&part| seen.insert(part)));
            } else {
                self.add_implication(guard, (term, positive));
                self.define_pending(go_on)?;
            }
            next = conjuncts.pop();
        }
        Ok(())
    }

    fn without_negations(&self, (formula, positive): Signed) -> Signed {
        let (formula, even) = self.terms.strip_negations(formula);
        (formula, positive == even)
    }

    /// The literal of `formula`, which will imply it once nothing is pending.
    fn sufficient_literal(&mut self, formula: Signed) -> Lit {
        let (term, positive) = self.without_negations(formula);
        let lit = self.variable_for(term).signed(positive);
        if lit.var() != Lit::TRUE.var() && self.terms.is_connective(term) {
            let defined = &mut self.variables[lit.var().index()].defined[usize::from(!positive)];
            if !std::mem::replace(defined, true) {
                self.clausifier.pending.push((lit, (term, positive)));
            }
        }
        lit
    }

    fn define_pending<E>(&mut self, go_on: impl Fn(&mut Budget) -> Result<(), E>) -> Result<(), E> {
        loop {
            go_on(&mut self.monitor.budget)?;
            let Some((lit, formula)) = self.clausifier.pending.pop() else { return Ok(()) };
            self.add_implication(lit, formula);
        }
    }

    /// Adds the clauses of `premise → formula`, looking only at the root of the formula.
    fn add_implication(&mut self, premise: Lit, (term, positive): Signed) {
        if !self.terms.is_connective(term) || self.terms.args(term).is_empty() {
            return match self.terms.op(term) {
                Op::And => self.add_disjunction(premise, [(Term::TRUE, positive)]),
                Op::Or => self.add_disjunction(premise, [(Term::FALSE, positive)]),
                _ => self.add_disjunction(premise, [(term, positive)]),
            };
        }
        let op = self.terms.op(term);
        match (op, self.terms.args(term)) {
            (Op::Ite, &[condition, then, otherwise]) => {
                self.add_disjunction(premise, [(condition, false), (then, positive)]);
                self.add_disjunction(premise, [(condition, true), (otherwise, positive)]);
            }
            (Op::Eq | Op::Xor | Op::Distinct, &[left, right]) => {
                let agree = positive == (op == Op::Eq);
                self.add_disjunction(premise, [(left, false), (right, agree)]);
                self.add_disjunction(premise, [(left, true), (right, !agree)]);
            }
            (Op::And | Op::Or | Op::Implies, _) => self.add_junction(premise, (term, positive)),
            _ => {
                let binary = self.with_binary_operators(term);
                self.add_implication(premise, (binary, positive));
            }
        }
    }

    fn add_junction(&mut self, premise: Lit, (term, positive): Signed) {
        let (op, count) = (self.terms.op(term), self.terms.args(term).len());
        let part = |cx: &Context, index: usize| {
            let is_hypothesis = op == Op::Implies && index + 1 < count;
            (cx.terms.args(term)[index], positive != is_hypothesis)
        };
        if (op == Op::And) == positive {
            (0..count).for_each(|index| self.add_disjunction(premise, [part(self, index)]));
        } else {
            self.add_clause_of(premise, count, part);
        }
    }

    /// An equivalent of an `=`, `xor` or `distinct` of three or more formulas.
    fn with_binary_operators(&mut self, term: Term) -> Term {
        let args = self.terms.args(term).to_vec();
        let terms = &mut self.terms;
        match terms.op(term) {
            Op::Eq => {
                let links: Vec<Term> =
                    args.windows(2).map(|pair| terms.build(Op::Eq, pair)).collect();
                terms.build(Op::And, &links)
            }
            Op::Xor => {
                args[1..].iter().fold(args[0], |sum, &arg| terms.build(Op::Xor, &[sum, arg]))
            }
            _ => Term::FALSE,
        }
    }

    fn add_disjunction<const N: usize>(&mut self, premise: Lit, parts: [Signed; N]) {
        self.add_clause_of(premise, N, |_, index| parts[index]);
    }

    fn add_clause_of(
        &mut self,
        premise: Lit,
        count: usize,
        part: impl Fn(&Context, usize) -> Signed,
    ) {
        let mut clause = std::mem::take(&mut self.clausifier.clause);
        clause.clear();
        clause.extend((premise != Lit::TRUE).then_some(!premise));
        for index in 0..count {
            clause.push(self.sufficient_literal(part(self, index)));
        }
        self.add_clause(&clause, Retention::Permanent);
        self.clausifier.clause = clause;
    }
}
