//! Proving a formula, or finding where it fails.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use quilt_term::{Evaluator, Model, Op, Otherwise, Term, TermStore, Value};
use quilt_theory::Reason;

use super::{Bool, Expr, Handle};
use crate::{Answer, Solver};

/// Whether a formula follows from the assertions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Validity {
    /// It does.
    Valid,
    /// The assertions can hold without it.
    Invalid(Counterexample),
    /// Undecided.
    Unknown(Reason),
}

/// Values for the constants of a claim and of the assertions. It displays as `x = 1, p = true`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample(BTreeMap<Term, (String, Option<Value>)>);

impl Counterexample {
    fn new(terms: &TermStore, model: &Model, formulas: impl Iterator<Item = Term>) -> Self {
        let seen = terms.subterms(&Vec::from_iter(formulas));
        let quantifiers = seen.iter().filter_map(|&term| terms.quantifier(term));
        let bound: BTreeSet<_> =
            quantifiers.flat_map(|each| each.variables.iter().chain(each.annotations)).collect();
        let constants =
            seen.iter().filter(|&term| terms.is_constant(*term) && !bound.contains(term));
        let mut evaluator = Evaluator::default();
        let entry = |&term: &Term| {
            let value = evaluator.try_evaluate(terms, model, term);
            let otherwise = match terms.op(term) {
                Op::Apply(constant) => model.otherwise(constant),
                _ => None,
            };
            let shown = match (&value, otherwise) {
                (Some(Value::Number(number)), _) => number.to_string(),
                (Some(value), _) => terms.display_value(value, terms.sort(term)).to_string(),
                (None, Some(Otherwise::Within(enclosure))) => enclosure.to_string(),
                (None, _) => "?".into(),
            };
            (term, (format!("{} = {shown}", terms.display(term)), value))
        };
        Counterexample(constants.map(entry).collect())
    }

    /// The value of `constant`, if it occurs in the claim or an assertion, and is known exactly.
    pub fn value<T: Handle>(&self, constant: T) -> Option<T::Value> {
        T::read(self.0.get(&constant.into())?.1.as_ref()?)
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let equations: Vec<_> = self.0.values().map(|entry| entry.0.as_str()).collect();
        f.write_str(&equations.join(", "))
    }
}

impl Solver {
    /// Decides whether `claim` follows from the assertions, which it leaves as they are. After a
    /// counterexample, [`value`](Self::value) evaluates any expression in it.
    ///
    /// # Panics
    /// As [`define`](Self::define).
    #[track_caller]
    pub fn prove(&mut self, claim: impl Into<Expr<Bool>>) -> Validity {
        let denial = self.define(!claim.into()).into();
        match self.check_assuming(&[denial]) {
            Answer::Unsat => Validity::Valid,
            Answer::Unknown(reason) => Validity::Unknown(reason),
            Answer::Sat => {
                let model = self.model().expect("the answer was sat");
                let formulas = self.assertions().chain([denial]);
                Validity::Invalid(Counterexample::new(self.terms(), model, formulas))
            }
        }
    }
}
