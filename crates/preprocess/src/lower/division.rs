//! Rounding and division by zero.

use quilt_term::{Integer, Model, Op, Sort, Term, TermStore, Value};
use quilt_theory::Reason;

use super::Lowering;
use crate::{arithmetic, boolean};

/// A division by zero, which the standard leaves open but makes a function of the dividend.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ZeroDivision {
    op: Op,
    dividend: Term,
    name: Term,
}

impl ZeroDivision {
    pub(crate) fn extend_model(&self, terms: &TermStore, model: &mut Model) {
        let args = vec![model.evaluate(terms, self.dividend), Value::Number(0.into())];
        model.define(self.op, args, model.evaluate(terms, self.name));
    }
}

impl Lowering<'_> {
    /// The image of a `/`, `div`, `mod` or `to_int` whose arguments are lowered. One whose divisor is
    /// not constant stays, and the theory refuses it.
    pub(super) fn division(&mut self, term: Term) -> Result<Term, Reason> {
        let (op, dividend) = (self.terms.op(term), self.terms.args(term)[0]);
        let Some(&divisor) = self.terms.args(term).get(1) else {
            return Ok(self.rounded_quotient(dividend, Integer::ONE));
        };
        match arithmetic::constant(self.terms, divisor) {
            Some(value) if value.is_zero() => {
                self.divide_by_zero(op, dividend, self.terms.sort(term))
            }
            Some(value) if op == Op::IntDiv && value.is_positive() => {
                Ok(self.rounded_quotient(dividend, value.numerator()))
            }
            _ => Ok(term),
        }
    }

    /// `image`, made fit to stand for a term of `sort`. An `ite` of whole numbers has a real as its
    /// name if it came before any integer did.
    pub(super) fn with_sort(&mut self, image: Term, sort: Sort) -> Term {
        match (self.terms.sort(image), sort) {
            (Sort::REAL, Sort::INT) if self.has_integers => {
                self.rounded_quotient(image, Integer::ONE)
            }
            _ => image,
        }
    }

    /// The integer `q` with `divisor · q <= dividend < divisor · q + divisor`.
    fn rounded_quotient(&mut self, dividend: Term, divisor: Integer) -> Term {
        let (quotient, divisor) =
            (self.terms.fresh_constant("floor", Sort::INT), self.terms.integer(divisor));
        let multiple = self.terms.build(Op::Mul, &[divisor, quotient]);
        let next_multiple = self.terms.build(Op::Add, &[multiple, divisor]);
        let bounds =
            [self.relate(Op::Le, multiple, dividend), self.relate(Op::Lt, dividend, next_multiple)];
        self.definitions.extend(bounds);
        quotient
    }

    fn divide_by_zero(&mut self, op: Op, dividend: Term, sort: Sort) -> Result<Term, Reason> {
        let name = self.terms.fresh_constant("undefined", sort);
        for at in 0..self.lowered.zero_divisions.len() {
            self.budget.poll()?;
            let other = self.lowered.zero_divisions[at];
            if other.op == op {
                let same_dividend = self.relate(Op::Eq, dividend, other.dividend);
                let same_result = self.relate(Op::Eq, name, other.name);
                self.definitions.push(boolean::ite(
                    self.terms,
                    same_dividend,
                    same_result,
                    Term::TRUE,
                ));
            }
        }
        self.lowered.zero_divisions.push(ZeroDivision { op, dividend, name });
        Ok(name)
    }
}
