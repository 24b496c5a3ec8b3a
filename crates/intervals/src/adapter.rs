//! The procedure as a theory.

use quilt_term::{Op, Sort, Term, TermStore, Value};
use quilt_theory::{Batch, Context, Outcome, Procedure, Properties, Reason, Unsupported};

use crate::problem::is_interpreted;
use crate::{BranchAndPrune, PROCEDURE, Reading};

/// Branch-and-prune as a [`Theory`](quilt_theory::Theory). Its models are exact, so it answers unknown
/// where it can only enclose a solution.
pub type Intervals = Batch<BranchAndPrune>;

impl Reading {
    /// The value for a term of `sort`, if it is known exactly.
    pub fn value(&self, sort: Sort) -> Option<Value> {
        let number = self.exact()?;
        Some(if sort == Sort::BOOL {
            Value::Bool(number.is_one())
        } else {
            Value::Number(number.clone())
        })
    }
}

impl Procedure for BranchAndPrune {
    fn name(&self) -> &'static str {
        PROCEDURE
    }

    fn properties(&self) -> Properties {
        Properties::default().stably_infinite()
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        let is_logic = terms.is_connective(term) || terms.quantifier(term).is_some();
        let is_generic = matches!(terms.op(term), Op::Eq | Op::Distinct | Op::Ite);
        is_interpreted(terms, term) && !is_logic && !is_generic
    }

    fn claims_sort(&self, _: &TermStore, sort: Sort) -> bool {
        sort == Sort::INT || sort == Sort::REAL
    }

    fn admit(&mut self, cx: &mut Context, atom: Term) -> Result<(), Unsupported> {
        let is_foreign = |&part: &Term| {
            cx.terms.sort(part) == Sort::BOOL && part != atom && !cx.terms.is_quantified(atom)
        };
        let why = if !is_interpreted(&cx.terms, atom) {
            "it is not a comparison of numbers"
        } else if cx.terms.subterms(&[atom]).iter().any(is_foreign) {
            // Its truth value is the caller's to choose.
            "a formula is within it"
        } else {
            return Ok(());
        };
        Err(Unsupported::new(PROCEDURE, &cx.terms, atom, why))
    }

    fn decide(
        &mut self,
        cx: &mut Context,
        literals: &[(Term, bool)],
    ) -> Outcome<Vec<(Term, Value)>, Vec<usize>> {
        let terms = &cx.terms;
        let shared = literals.iter().filter_map(|&(atom, _)| match terms.args(atom) {
            &[left, right] if left == right && terms.op(atom) == Op::Eq => Some(left),
            _ => None,
        });
        let shared: Vec<_> = shared.collect();
        let value =
            |(term, reading): (Term, Reading)| Some((term, reading.value(terms.sort(term))?));
        match self.decide_for(terms, &mut cx.monitor, [&[], literals], &shared) {
            Outcome::Sat(model) => match model.into_iter().map(value).collect() {
                Some(model) => Outcome::Sat(model),
                None => Outcome::Unknown(Reason::Incomplete("a value is not known exactly".into())),
            },
            Outcome::Unsat(conflict) => Outcome::Unsat(conflict),
            Outcome::Unknown(reason) => Outcome::Unknown(reason),
        }
    }
}
