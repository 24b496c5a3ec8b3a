//! Rounding and division.

use quilt_term::{Integer, LinearSum, Op, Sort, Term};
use quilt_theory::Reason;

use super::Lowering;
use crate::{arithmetic, boolean};

impl Lowering<'_> {
    /// The image of a `/`, `div`, `mod` or `to_int` whose arguments are lowered.
    pub(super) fn division(&mut self, term: Term) -> Result<Term, Reason> {
        let (op, dividend) = (self.terms.op(term), self.terms.args(term)[0]);
        let Some(&divisor) = self.terms.args(term).get(1) else {
            return Ok(self.rounded_quotient(dividend, Integer::ONE));
        };
        match arithmetic::constant(self.terms, divisor) {
            Some(value) if value.is_zero() => {
                let name = self.terms.fresh_constant("undefined", self.terms.sort(term));
                self.leave_open(term, Term::TRUE, name)?;
                Ok(name)
            }
            Some(value) if op == Op::IntDiv && value.is_positive() => {
                Ok(self.rounded_quotient(dividend, value.numerator()))
            }
            Some(_) if op == Op::Div && self.terms.number(divisor).is_some() => Ok(term),
            Some(value) if op == Op::Div => {
                let divisor = arithmetic::number(self.terms, value);
                Ok(self.terms.build(op, &[dividend, divisor]))
            }
            _ => self.divide_by_term(term, dividend, divisor),
        }
    }

    fn divide_by_term(
        &mut self,
        term: Term,
        dividend: Term,
        divisor: Term,
    ) -> Result<Term, Reason> {
        let zero = self.terms.integer(0);
        let is_open = self.relate(Op::Eq, divisor, zero);
        if !self.lowered.names.contains(term) {
            let meaning = match self.terms.op(term) {
                Op::Div => {
                    let quotient = self.name_as(term, "quotient", Sort::REAL);
                    let multiple = self.multiply(quotient, divisor)?;
                    self.relate(Op::Eq, multiple, dividend)
                }
                _ => self.euclidean_division(dividend, divisor)?,
            };
            self.definitions.push(boolean::or(self.terms, is_open, meaning));
        }
        let name = self.lowered.names[term];
        self.leave_open(term, is_open, name)?;
        Ok(name)
    }

    /// Names both `div` and `mod`, and says what they are unless the divisor is zero.
    fn euclidean_division(&mut self, dividend: Term, divisor: Term) -> Result<Term, Reason> {
        let [quotient, remainder] =
            [(Op::IntDiv, "quotient"), (Op::Mod, "remainder")].map(|(op, stem)| {
                let term = self.terms.build(op, &[dividend, divisor]);
                self.name_as(term, stem, Sort::INT)
            });
        let multiple = self.multiply(quotient, divisor)?;
        let (sum, zero) =
            (self.terms.build(Op::Add, &[multiple, remainder]), self.terms.integer(0));
        let negated = LinearSum::difference(self.terms, zero, divisor).to_term(self.terms);
        let [below, below_negated] =
            [divisor, negated].map(|it| self.relate(Op::Lt, remainder, it));
        let mut parts = vec![
            self.relate(Op::Eq, sum, dividend),
            self.relate(Op::Ge, remainder, zero),
            boolean::or(self.terms, below, below_negated),
        ];
        Ok(boolean::junction(self.terms, Op::And, &mut parts))
    }

    /// A fresh constant that stands for `term` from now on.
    pub(super) fn name_as(&mut self, term: Term, stem: &str, sort: Sort) -> Term {
        let name = self.terms.fresh_constant(stem, sort);
        self.lowered.names.insert(term, name);
        name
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
}
