//! A model of the linear abstraction, in which a monomial may differ from the product of its factors.

use quilt_num::Rational;
use quilt_term::{LinearSum, Op, Term, TermMap, TermStore, Value};

#[derive(Debug)]
pub(super) struct Point(pub TermMap<Value>);

impl Point {
    /// The value that the simplex gave. Where it has none, a variable is 0 and a monomial is right.
    pub(super) fn claimed(&self, terms: &TermStore, monomial: Term) -> Rational {
        match self.0.get(monomial).and_then(Value::as_number) {
            Some(value) => value.clone(),
            None if terms.op(monomial) == Op::Mul => self.actual(terms, monomial),
            None => Rational::ZERO,
        }
    }

    /// The product of the values of the variables.
    pub(super) fn actual(&self, terms: &TermStore, monomial: Term) -> Rational {
        let values = terms.factors(&monomial).iter().map(|&each| self.claimed(terms, each));
        values.fold(Rational::ONE, |product, value| product * value)
    }

    pub(super) fn claimed_sum(&self, terms: &TermStore, sum: &LinearSum) -> Rational {
        total(sum, |monomial| self.claimed(terms, monomial))
    }

    pub(super) fn actual_sum(&self, terms: &TermStore, sum: &LinearSum) -> Rational {
        total(sum, |monomial| self.actual(terms, monomial))
    }
}

fn total(sum: &LinearSum, value: impl Fn(Term) -> Rational) -> Rational {
    let mut total = sum.constant().clone();
    sum.monomials()
        .iter()
        .for_each(|(monomial, factor)| total.add_product(factor, &value(*monomial)));
    total
}
