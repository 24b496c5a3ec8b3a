//! What each operator becomes, once its arguments are in normal form.

use quilt_term::{LinearSum, Op, Rational, Sort, Term, TermStore};
use quilt_theory::{Budget, Reason};

use crate::{Style, arithmetic, boolean, census};

/// Whether `op` is neither Boolean nor arithmetic.
pub(crate) fn is_foreign(op: Op) -> bool {
    use Op::*;
    matches!(
        op,
        Apply(_)
            | BitVec(_)
            | Select
            | Store
            | ConstArray(_)
            | Construct(_)
            | Field(_)
            | Is(_)
            | Lisp(..)
            | Set(..)
    )
}

fn sorts_at_root(terms: &TermStore, term: Term) -> impl Iterator<Item = Sort> {
    terms.args(term).iter().copied().chain([term]).map(|part| terms.sort(part))
}

pub(super) fn needs_integers(terms: &TermStore, term: Term) -> bool {
    match terms.op(term) {
        op if is_foreign(op) => sorts_at_root(terms, term).any(|sort| sort == Sort::INT),
        op => matches!(op, Op::IntDiv | Op::Mod | Op::ToInt | Op::IsInt | Op::Divisible),
    }
}

pub(crate) fn shares_numbers(terms: &TermStore, term: Term) -> bool {
    is_foreign(terms.op(term))
        && !terms.is_constant(term)
        && sorts_at_root(terms, term).any(Sort::is_numeric)
}

pub(crate) struct Rules<'a> {
    pub terms: &'a mut TermStore,
    pub style: Style,
}

impl Rules<'_> {
    pub(crate) fn apply(
        &mut self,
        op: Op,
        args: &mut Vec<Term>,
        budget: &mut Budget,
    ) -> Result<Term, Reason> {
        let (first, rest) = (args[0], &args[1..]);
        Ok(match op {
            Op::Not => self.terms.negate(first),
            Op::Ite => boolean::ite(self.terms, first, rest[0], rest[1]),
            Op::Xor => rest.iter().fold(first, |sum, &arg| {
                let agree = boolean::iff(self.terms, sum, arg);
                self.terms.negate(agree)
            }),
            Op::Eq | Op::Le | Op::Lt | Op::Ge | Op::Gt => {
                for at in 1..args.len() {
                    args[at - 1] = self.relate(op, args[at - 1], args[at]);
                }
                args.pop();
                boolean::junction(self.terms, Op::And, args)
            }
            Op::Distinct => self.distinct(args, budget)?,
            Op::Div => {
                rest.iter().fold(first, |quotient, &divisor| self.sum(op, &[quotient, divisor]))
            }
            Op::IntDiv => {
                rest.iter().fold(first, |quotient, &divisor| self.divide(quotient, divisor))
            }
            Op::Mod => self.remainder(first, rest[0]),
            Op::Divisible => {
                let (remainder, zero) = (self.remainder(rest[0], first), self.terms.integer(0));
                self.relate(Op::Eq, remainder, zero)
            }
            Op::Abs => {
                let (zero, negated) = (self.terms.integer(0), self.sum(Op::Sub, &[first]));
                let is_natural = self.relate(Op::Ge, first, zero);
                boolean::ite(self.terms, is_natural, first, negated)
            }
            Op::ToInt => self.floor(first),
            Op::IsInt => {
                let floor = self.floor(first);
                self.relate(Op::Le, first, floor)
            }
            _ if census::is_sum(op) => self.sum(op, args),
            _ => self.terms.build(op, args),
        })
    }

    fn relate(&mut self, op: Op, left: Term, right: Term) -> Term {
        if !self.terms.sort(left).is_numeric() {
            return boolean::equal(self.terms, left, right);
        }
        match self.style {
            Style::AsWritten => self.terms.build(op, &[left, right]),
            Style::Simplified => {
                arithmetic::compare(self.terms, op, LinearSum::difference(self.terms, left, right))
            }
        }
    }

    fn sum(&mut self, op: Op, args: &[Term]) -> Term {
        let term = self.terms.build(op, args);
        match self.style {
            Style::AsWritten => term,
            Style::Simplified => LinearSum::of(self.terms, term).to_term(self.terms),
        }
    }

    fn distinct(&mut self, args: &mut [Term], budget: &mut Budget) -> Result<Term, Reason> {
        let sort = self.terms.sort(args[0]);
        if args.len() > 2 && !sort.is_numeric() {
            args.sort_unstable();
            let has_repeat = sort == Sort::BOOL || args.windows(2).any(|pair| pair[0] == pair[1]);
            return Ok(if has_repeat { Term::FALSE } else { self.terms.build(Op::Distinct, args) });
        }
        let mut differences = Vec::new();
        for (index, &later) in args.iter().enumerate() {
            budget.spend(index as u64)?;
            for &earlier in &args[..index] {
                let equal = self.relate(Op::Eq, earlier, later);
                differences.push(self.terms.negate(equal));
            }
        }
        Ok(boolean::junction(self.terms, Op::And, &mut differences))
    }

    /// `div`, with a divisor that is a positive number, zero, or not constant.
    fn divide(&mut self, dividend: Term, divisor: Term) -> Term {
        let Some(value) = arithmetic::constant(self.terms, divisor) else {
            return self.terms.build(Op::IntDiv, &[dividend, divisor]);
        };
        let size = self.terms.integer(value.numerator().abs());
        let mut exact = LinearSum::of(self.terms, dividend);
        let quotient = if value.is_zero() {
            self.terms.build(Op::IntDiv, &[dividend, size])
        } else {
            exact.scale(&value.abs().recip());
            self.floor_if_plain(exact)
                .unwrap_or_else(|| self.terms.build(Op::IntDiv, &[dividend, size]))
        };
        if value.is_negative() { self.sum(Op::Sub, &[quotient]) } else { quotient }
    }

    fn remainder(&mut self, dividend: Term, divisor: Term) -> Term {
        match arithmetic::constant(self.terms, divisor) {
            None => self.terms.build(Op::Mod, &[dividend, divisor]),
            Some(value) => {
                let size = self.terms.integer(value.numerator().abs());
                if value.is_zero() {
                    return self.terms.build(Op::Mod, &[dividend, size]);
                }
                let quotient = self.divide(dividend, size);
                let multiple = self.terms.build(Op::Mul, &[size, quotient]);
                self.sum(Op::Sub, &[dividend, multiple])
            }
        }
    }

    fn floor(&mut self, term: Term) -> Term {
        let sum = LinearSum::of(self.terms, term);
        self.floor_if_plain(sum).unwrap_or_else(|| self.terms.build(Op::ToInt, &[term]))
    }

    /// The floor of a sum that is an integer but for its constant.
    fn floor_if_plain(&mut self, mut sum: LinearSum) -> Option<Term> {
        let constant = Rational::from(sum.take_constant().floor());
        sum.is_integral(self.terms)
            .then(|| LinearSum::new(sum.monomials().to_vec(), constant).to_term(self.terms))
    }
}
