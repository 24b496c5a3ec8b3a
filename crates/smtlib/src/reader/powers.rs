//! Powers, and Z3's remainder.

use quilt_num::Rational;
use quilt_term::{LinearSum, Op, Sort, Term};

use super::{Name, Reader};
use crate::Error;
use crate::error::Result;
use crate::vocabulary::Derived;

/// The largest numerator or denominator of an exponent that is read as a literal.
const LARGEST_EXPONENT: i64 = 1 << 16;

impl Reader<'_, '_> {
    pub(super) fn derive(&mut self, name: Name, derived: Derived, first: usize) -> Result<Term> {
        let args = &self.stacks.operands[first..];
        self.check_arity(name, 2, args.len())?;
        let [left, right] = [args[0], args[1]];
        let fits =
            |sort: Sort| sort == Sort::INT || sort == Sort::REAL && derived == Derived::Power;
        if !fits(self.terms.sort(left)) || !fits(self.terms.sort(right)) {
            let wanted = if derived == Derived::Power { "numbers" } else { "integers" };
            return Err(self.ill_sorted(name, &format!("needs two {wanted}")));
        } else if derived == Derived::Remainder {
            return Ok(self.remainder(left, right));
        }
        match (self.constant_exponent(name, right)?, derived) {
            (Some(exponent), Derived::IntegerPower) => {
                let size = self.terms.integer(exponent.abs().numerator());
                let power = self.terms.build(Op::Power, &[left, size]);
                let one = self.terms.integer(1);
                let is_inverse = exponent.is_negative();
                Ok(if is_inverse { self.terms.build(Op::IntDiv, &[one, power]) } else { power })
            }
            // As a quotient it is left to intervals, and no polynomial of that degree is made.
            (Some(exponent), _) if is_large(&exponent) => {
                let parts =
                    [exponent.numerator(), exponent.denominator()].map(|it| self.terms.real(it));
                let quotient = self.terms.build(Op::Div, &parts);
                Ok(self.terms.build(Op::Power, &[left, quotient]))
            }
            (Some(exponent), _) => {
                let literal = match self.terms.sort(right) {
                    Sort::INT => self.terms.integer(exponent.numerator()),
                    _ => self.terms.real(exponent),
                };
                Ok(self.terms.build(Op::Power, &[left, literal]))
            }
            (None, Derived::Power) => Ok(self.terms.build(Op::Power, &[left, right])),
            (None, _) => {
                Err(Error::unsupported(name.position, "integer powers with a variable exponent"))
            }
        }
    }

    /// The value of an exponent that is made of numbers alone.
    fn constant_exponent(&self, name: Name, exponent: Term) -> Result<Option<Rational>> {
        let mut sum = LinearSum::of(self.terms, exponent);
        let value = sum.monomials().is_empty().then(|| sum.take_constant());
        match value {
            Some(value) if value.is_integer() && is_large(&value) => {
                Err(self
                    .misused(name, &format!("takes no whole exponent above {LARGEST_EXPONENT}")))
            }
            _ => Ok(value),
        }
    }

    fn remainder(&mut self, dividend: Term, divisor: Term) -> Term {
        let (modulo, zero) =
            (self.terms.build(Op::Mod, &[dividend, divisor]), self.terms.integer(0));
        let is_negative = self.terms.build(Op::Lt, &[divisor, zero]);
        let negated = self.terms.build(Op::Sub, &[modulo]);
        self.terms.build(Op::Ite, &[is_negative, negated, modulo])
    }
}

fn is_large(exponent: &Rational) -> bool {
    exponent.numerator().abs().max(exponent.denominator()) > LARGEST_EXPONENT.into()
}
