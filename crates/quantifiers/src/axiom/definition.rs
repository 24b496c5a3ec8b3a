//! Axioms that say what a function is: everywhere (macros), or under a condition (hints).

use quilt_term::{Function, Op, Sort, Term, TermStore};

use super::{Axiom, MOST_TOLD_APART, NESTED};
use crate::simplify::{self, signed};

/// `function(parameters) = body` says all that its axiom does.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub function: Function,
    pub parameters: Vec<Term>,
    pub body: Term,
}

/// An axiom holds if a function follows `definition` where `condition`, over its parameters, holds.
#[derive(Clone, Debug)]
pub(crate) struct Hint {
    pub definition: Definition,
    pub condition: Term,
}

/// The functions with arguments that `term` applies.
pub(crate) fn callees(terms: &TermStore, term: Term) -> Vec<Function> {
    let callee = |part| match terms.op(part) {
        Op::Apply(function) if !terms.args(part).is_empty() => Some(function),
        _ => None,
    };
    let mut functions: Vec<_> = terms.subterms(&[term]).into_iter().filter_map(callee).collect();
    functions.sort_unstable();
    functions.dedup();
    functions
}

/// Applications, each with a value of it that makes `literal` true, and whether no other does.
fn remedies(terms: &mut TermStore, literal: Term) -> Vec<(Term, Term, bool)> {
    let (atom, positive) = terms.strip_negations(literal);
    let (op, mut found) = (terms.op(atom), vec![(atom, positive.into(), true)]);
    if let &[left, right] = terms.args(atom) {
        for (side, other, is_left) in [(left, right, true), (right, left, false)] {
            let value = match (op, positive) {
                (Op::Eq, _) if terms.sort(side) == Sort::BOOL => signed(terms, other, positive),
                (Op::Eq | Op::Le | Op::Ge, true) | (Op::Lt | Op::Gt, false) => other,
                (Op::Lt | Op::Gt, true) | (Op::Le | Op::Ge, false) => {
                    let is_below = (matches!(op, Op::Lt | Op::Le) == positive) == is_left;
                    let one = terms.integer(1);
                    simplify::build(terms, if is_below { Op::Sub } else { Op::Add }, &[other, one])
                }
                _ => continue,
            };
            if terms.sort(side) == terms.sort(value) || terms.sort(side) == Sort::REAL {
                found.push((side, value, op == Op::Eq));
            }
        }
    }
    found.retain(|it| matches!(terms.op(it.0), Op::Apply(_)) && !terms.args(it.0).is_empty());
    found
}

impl Axiom {
    /// The ways to read the axiom as a definition.
    pub(crate) fn definitions(&self, terms: &mut TermStore) -> Vec<Definition> {
        let [literal] = self.literals[..] else { return Vec::new() };
        let remedies = remedies(terms, literal);
        let read = |(call, body, is_exact): (Term, Term, bool)| {
            let (Op::Apply(function), args) = (terms.op(call), terms.args(call)) else {
                return None;
            };
            let is_plain = args.len() == self.variables.len()
                && self.variables.iter().all(|variable| args.contains(variable));
            (is_exact && is_plain).then(|| Definition { function, parameters: args.to_vec(), body })
        };

        remedies.into_iter().filter_map(read).collect()
    }

    pub(crate) fn hints(&self, terms: &mut TermStore) -> Vec<Hint> {
        const MOST_LITERALS: usize = 64;
        let mut hints = Vec::new();
        if self.variables.len() > MOST_TOLD_APART || self.literals.len() > MOST_LITERALS {
            return hints;
        }
        for &literal in self.literals.iter().rev() {
            let parts = match terms.op(literal) {
                Op::And => terms.args(literal).to_vec(),
                _ => vec![literal],
            };
            for part in parts {
                for (call, value, _) in remedies(terms, part) {
                    hints.extend(self.hint(terms, literal, call, value));
                }
            }
        }
        hints
    }

    fn hint(&self, terms: &mut TermStore, literal: Term, call: Term, value: Term) -> Option<Hint> {
        let Op::Apply(function) = terms.op(call) else { return None };
        let (args, mut parameters) = (terms.args(call).to_vec(), Vec::new());
        for &arg in &args {
            let is_new = self.variables.contains(&arg) && !parameters.contains(&arg);
            parameters.push(if is_new { arg } else { terms.fresh_constant("x", terms.sort(arg)) });
        }
        let known = parameters.iter().fold(0, |mask, &each| mask | self.occurrences.mask(each));
        let is_usable = |terms: &TermStore, term: Term| {
            let mask = super::Occurrences::new(terms, &self.variables, &[term]).mask(term);
            mask & (!known | NESTED) == 0 && !callees(terms, term).contains(&function)
        };
        if known == 0 || !is_usable(terms, value) {
            return None;
        }
        let others = self.literals.iter().filter(|&&other| other != literal);
        let mut conditions: Vec<Term> = others.map(|&other| terms.negate(other)).collect();
        conditions.retain(|&each| is_usable(terms, each));
        for (&parameter, &arg) in parameters.iter().zip(&args) {
            if is_usable(terms, arg) {
                conditions.push(simplify::build(terms, Op::Eq, &[parameter, arg]));
            }
        }
        let condition = simplify::build(terms, Op::And, &conditions);
        Some(Hint { definition: Definition { function, parameters, body: value }, condition })
    }
}
