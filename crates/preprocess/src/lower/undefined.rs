//! Division by zero and roots of negative numbers, which are left open but are functions.

use quilt_term::{Model, Op, Term, TermStore, Value};
use quilt_theory::Reason;

use super::Lowering;
use crate::boolean;

/// Where `is_open` holds, `name` is the value that the model gives to `term`. There, the second
/// argument is a zero divisor or a literal exponent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Undefined {
    term: Term,
    is_open: Term,
    name: Term,
}

impl Undefined {
    pub(crate) fn extend_model(&self, terms: &TermStore, model: &mut Model) {
        if model.evaluate(terms, self.is_open) == Value::Bool(true) {
            let args = terms.args(self.term).iter().map(|&arg| model.evaluate(terms, arg));
            model.define(terms.op(self.term), args.collect(), model.evaluate(terms, self.name));
        }
    }
}

impl Lowering<'_> {
    /// Makes `name` agree with the names of the terms that are open at the same arguments.
    pub(super) fn leave_open(
        &mut self,
        term: Term,
        is_open: Term,
        name: Term,
    ) -> Result<(), Reason> {
        for at in 0..self.lowered.undefined.len() {
            self.budget.poll()?;
            let other = self.lowered.undefined[at];
            if other.name == name {
                return Ok(());
            } else if function(self.terms, term) == function(self.terms, other.term) {
                let [first, other_first] = [term, other.term].map(|it| self.terms.args(it)[0]);
                let mut premises =
                    vec![is_open, other.is_open, self.relate(Op::Eq, first, other_first)];
                let same_case = boolean::junction(self.terms, Op::And, &mut premises);
                let same_result = self.relate(Op::Eq, name, other.name);
                self.definitions.push(boolean::ite(self.terms, same_case, same_result, Term::TRUE));
            }
        }
        self.lowered.undefined.push(Undefined { term, is_open, name });
        Ok(())
    }
}

/// What tells the open functions of one argument apart.
fn function(terms: &TermStore, term: Term) -> (Op, Option<Term>) {
    let op = terms.op(term);
    (op, (op == Op::Power).then(|| terms.args(term)[1]))
}
