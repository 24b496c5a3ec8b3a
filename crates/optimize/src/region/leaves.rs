//! The terms that are no linear operations, and the rows that tie them to their arguments.

use quilt_term::{BvOp, Integer, LinearSum, Op, Rational, Sort, Term};

use super::implicant::Implicant;
use super::{Form, Variable};
use crate::Relation::{self, AtMost, Below, Equal};
use crate::switch::Switch;

impl Implicant<'_> {
    /// The variable of a numeric leaf, as a form with no value.
    pub(super) fn shift(&mut self, leaf: Term) -> Form {
        Form { sum: vec![(self.variable(leaf), Rational::ONE)], value: Rational::ZERO }
    }

    fn variable(&mut self, leaf: Term) -> usize {
        if !self.numbers.contains(leaf) {
            self.numbers.insert(leaf, self.variables.len());
            self.variables.push(Variable {
                constant: self.terms.is_constant(leaf).then_some(leaf),
                is_integer: self.terms.sort(leaf) == Sort::INT,
            });
            self.keep(leaf);
        }
        self.numbers[leaf]
    }

    /// A Boolean constant that only switches numbers is a variable, which is 1 where it holds.
    fn switch_variable(&mut self, constant: Term) -> usize {
        if !self.numbers.contains(constant) {
            let (variable, value) = (self.variables.len(), i64::from(self.holds(constant)).into());
            self.numbers.insert(constant, variable);
            self.variables.push(Variable { constant: Some(constant), is_integer: true });
            self.confine(Form { sum: vec![(variable, Rational::ONE)], value }, AtMost, &2.into());
        }
        self.numbers[constant]
    }

    /// Pins the switches whose values were needed after all.
    pub(super) fn pin_switches(&mut self) {
        for constant in self.numbers.keys().to_vec() {
            if self.terms.sort(constant) == Sort::BOOL && self.kept.contains(constant) {
                let shift = self.shift(constant);
                self.pin(shift);
            }
        }
    }

    fn form_of(&mut self, sum: &LinearSum, value: Rational) -> Form {
        let terms = self.terms;
        let monomial = |(leaf, factor): &(Term, Rational)| match Switch::of(terms, *leaf)
            .filter(|it| terms.is_constant(it.formula))
        {
            Some(switch) => (self.switch_variable(switch.formula), switch.gain * factor),
            None => (self.variable(*leaf), factor.clone()),
        };
        Form { sum: sum.monomials().iter().map(monomial).collect(), value }
    }

    pub(super) fn form(&mut self, term: Term) -> Form {
        let value = self.value(term);
        self.form_of(&LinearSum::of(self.terms, term), value)
    }

    pub(super) fn compare(&mut self, left: Term, relation: Relation, right: Term) {
        let value = self.value(left) - self.value(right);
        let form = self.form_of(&LinearSum::difference(self.terms, left, right), value);
        self.rows.push((form, relation));
    }

    fn pin(&mut self, form: Form) {
        self.rows.push((Form { value: Rational::ZERO, ..form }, Equal));
    }

    /// Pins a form for want of a way to let it move.
    pub(super) fn hold_still(&mut self, form: Form) {
        self.is_partial |= !form.sum.is_empty();
        self.pin(form);
    }

    /// `0 <= form < limit`, or with `Below` also `0 < form`.
    fn confine(&mut self, form: Form, above_zero: Relation, limit: &Rational) {
        self.rows.push((form.clone().negated(), above_zero));
        self.rows.push((Form { value: form.value - limit, ..form }, Below));
    }

    /// What is left of `term` by a positive `modulus`, with a new variable for the quotient.
    fn remainder(&mut self, term: Term, modulus: &Rational) -> Form {
        let mut form = self.form(term);
        form.sum.push((self.variables.len(), -modulus));
        self.variables.push(Variable { constant: None, is_integer: true });
        form.value -= modulus * Rational::from((&form.value / modulus).floor());
        form
    }

    fn keep_divisibility(&mut self, term: Term, modulus: &Rational) {
        let remainder = self.remainder(term, modulus);
        if remainder.value.is_zero() {
            self.pin(remainder);
        } else {
            self.confine(remainder, Below, modulus);
        }
    }

    /// The divisor of a `div` or `mod`, if it is a number other than zero.
    fn divisor(&self, term: Term) -> Option<Rational> {
        let (Op::IntDiv | Op::Mod, &[_, divisor]) = (self.terms.op(term), self.terms.args(term))
        else {
            return None;
        };
        let mut sum = LinearSum::of(self.terms, divisor);
        Some(sum.take_constant()).filter(|it| sum.monomials().is_empty() && !it.is_zero())
    }

    pub(super) fn keep_application(&mut self, term: Term) {
        let (terms, args) = (self.terms, self.terms.args(term));
        match (terms.op(term), self.divisor(term)) {
            (Op::IntDiv, Some(divisor)) => {
                let remainder = self.form(args[0]).minus(self.form(term).times(&divisor));
                self.confine(remainder, AtMost, &divisor.abs());
            }
            (_, Some(divisor)) => {
                let (remainder, own) = (self.remainder(args[0], &divisor.abs()), self.form(term));
                self.pin(remainder.minus(own.clone()));
                self.confine(own, AtMost, &divisor.abs());
            }
            (
                Op::Mul | Op::Div | Op::IntDiv | Op::Mod | Op::Power | Op::Root | Op::Elementary(_),
                _,
            ) => {
                for &part in args.iter().chain([&term]) {
                    let form = self.form(part);
                    self.hold_still(form);
                }
            }
            (Op::Abs, _) => {
                let (form, own) = (self.form(args[0]), self.form(term));
                let size = if form.value.is_negative() { form.negated() } else { form };
                self.pin(size.minus(own.clone()));
                self.rows.push((own.negated(), AtMost));
            }
            (Op::ToInt, _) => {
                let fraction = self.form(args[0]).minus(self.form(term));
                self.confine(fraction, AtMost, &Rational::ONE);
            }
            (Op::IsInt, _) => self.keep_divisibility(args[0], &Rational::ONE),
            (Op::Divisible, _) => {
                let modulus = self.value(args[0]);
                self.keep_divisibility(args[1], &modulus);
            }
            (Op::BitVec(BvOp::FromInteger(width)), _) => {
                let remainder = self.remainder(args[0], &Integer::from(2i64).pow(width).into());
                self.pin(remainder);
            }
            (Op::BitVec(_), _) if terms.sort(term).is_numeric() => {
                let shift = self.shift(term);
                self.pin(shift);
                self.keep(args[0]);
            }
            (op, _) => {
                self.is_rigid |= !sees_only_equality(op);
                for &part in args.iter().chain([&term]) {
                    if !terms.sort(part).is_numeric() {
                        self.keep(part);
                    } else if !self.shared.contains(part) {
                        let form = self.form(part);
                        self.shared.insert(part, form);
                    }
                }
            }
        }
    }

    /// Keeps the shared numbers in their order. Functions, arrays and datatypes only tell equal
    /// numbers from different ones, so their tables can then be renamed to fit any point.
    pub(super) fn arrange_shared(&mut self) {
        let shared = self.shared.keys().iter().map(|&term| self.shared[term].clone());
        let mut forms: Vec<Form> = shared.collect();
        if self.is_rigid {
            return forms.into_iter().for_each(|form| self.hold_still(form));
        }
        forms.sort_by(|a, b| a.value.cmp(&b.value));
        for pair in forms.windows(2) {
            let gap = pair[0].clone().minus(pair[1].clone());
            let relation = if gap.value.is_zero() { Equal } else { Below };
            self.rows.push((gap, relation));
        }
    }
}

/// Whether `op` tells no more of numbers than which are equal. Sets, for one, also count them.
fn sees_only_equality(op: Op) -> bool {
    use Op::*;
    matches!(op, Not | And | Or | Xor | Implies | Eq | Distinct | BitVec(_))
        || matches!(op, Apply(_) | Select | Store | ConstArray(_))
        || matches!(op, Construct(_) | Field(_) | Is(_) | Lisp(..))
}
