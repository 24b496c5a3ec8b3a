//! Products, powers and roots as sums of monomials.

use quilt_term::{Algebraic, Integer, LinearSum, Model, Op, Rational, Sort, Term};
use quilt_theory::Reason;

use super::Lowering;
use crate::boolean;

/// A product that would have more monomials gets names for its factors.
const MOST_MONOMIALS: usize = 1 << 12;
const HIGHEST_DEGREE: usize = 1 << 11;
/// Powers of powers reach numbers that no memory holds.
const MOST_BITS: usize = 1 << 22;

impl Lowering<'_> {
    /// The image of a `*` whose arguments are lowered.
    pub(super) fn product(&mut self, term: Term) -> Result<Term, Reason> {
        if LinearSum::of(self.terms, term) != term.into() {
            return Ok(term);
        }
        let factors = self.terms.args(term).to_vec();
        factors[1..].iter().try_fold(factors[0], |product, &next| self.multiply(product, next))
    }

    pub(super) fn multiply(&mut self, left: Term, right: Term) -> Result<Term, Reason> {
        let mut sums = [left, right].map(|side| LinearSum::of(self.terms, side));
        let size = |sum: &LinearSum| sum.monomials().len();
        let degree = |sum: &LinearSum| {
            sum.monomials().iter().map(|each| self.terms.factors(&each.0).len()).max().unwrap_or(0)
        };
        if degree(&sums[0]) + degree(&sums[1]) > HIGHEST_DEGREE {
            return Err(Reason::Incomplete(format!(
                "a product has a degree above {HIGHEST_DEGREE}"
            )));
        } else if size(&sums[0]) * size(&sums[1]) > MOST_MONOMIALS {
            sums = [left, right].map(|side| self.name_factor(side).into());
        }
        self.budget.spend((size(&sums[0]) * size(&sums[1])) as u64)?;
        let factors = sums.iter().flat_map(|sum| sum.monomials().iter().map(|each| &each.1));
        let bits = |number: &Rational| number.numerator().bits() + number.denominator().bits();
        if factors.chain(sums.iter().map(LinearSum::constant)).any(|it| bits(it) > MOST_BITS) {
            return Err(Reason::Incomplete("a product has a number of a million digits".into()));
        }
        Ok(sums[0].times(&sums[1], self.terms).to_term(self.terms))
    }

    fn name_factor(&mut self, factor: Term) -> Term {
        if self.terms.is_constant(factor) {
            return factor;
        }
        self.lowered.names.get(factor).copied().unwrap_or_else(|| {
            let name = self.name_as(factor, "factor", self.terms.sort(factor));
            let definition = self.relate(Op::Eq, name, factor);
            self.definitions.push(definition);
            name
        })
    }

    /// The image of a `^` or `sqrt` whose arguments are lowered. It stays if its exponent is no number.
    pub(super) fn power(&mut self, term: Term) -> Result<Term, Reason> {
        let exponent = match self.terms.args(term).get(1) {
            Some(&exponent) => self.terms.number(exponent).cloned(),
            None => Some(Rational::new(1, 2)),
        };
        let (base, Some(exponent)) = (self.terms.args(term)[0], exponent) else { return Ok(term) };
        let size = exponent.abs();
        let power = match self.terms.op(term) {
            _ if size.is_integer() => self.raise(base, size.numerator())?,
            Op::Power => {
                let literal = self.terms.real(size.clone());
                let radical = self.terms.build(Op::Power, &[base, literal]);
                self.radical(radical, &size)?
            }
            _ => self.radical(term, &size)?,
        };
        if !exponent.is_negative() {
            return Ok(power);
        }
        let one = self.terms.integer(1);
        let inverse = self.terms.build(Op::Div, &[one, power]);
        self.division(inverse)
    }

    /// By repeated squaring.
    fn raise(&mut self, mut base: Term, mut exponent: Integer) -> Result<Term, Reason> {
        let (mut power, two) = (self.terms.integer(1), Integer::from(2));
        while !exponent.is_zero() {
            if !exponent.is_multiple_of(&two) {
                power = self.multiply(power, base)?;
            }
            exponent = exponent.div_floor(&two);
            if !exponent.is_zero() {
                base = self.multiply(base, base)?;
            }
        }
        Ok(power)
    }

    /// The name of `term`, which raises its first argument to a positive fraction.
    fn radical(&mut self, term: Term, exponent: &Rational) -> Result<Term, Reason> {
        if let Some(&name) = self.lowered.names.get(term) {
            return Ok(name);
        }
        let (base, zero) = (self.terms.args(term)[0], self.terms.integer(0));
        let name = self.name_as(term, "root", Sort::REAL);
        let left = self.raise(name, exponent.denominator())?;
        let right = self.raise(base, exponent.numerator())?;
        let [equation, sign] = [self.relate(Op::Eq, left, right), self.relate(Op::Ge, name, zero)];
        let meaning = boolean::and(self.terms, equation, sign);
        let is_open = self.relate(Op::Lt, base, zero);
        self.definitions.push(boolean::or(self.terms, is_open, meaning));
        self.leave_open(term, is_open, name)?;
        Ok(name)
    }

    /// The name of a `root-obj`: a zero of its minimal polynomial, between bounds that admit no other.
    pub(super) fn root(&mut self, term: Term) -> Result<Term, Reason> {
        let value = Model::new().evaluate(self.terms, term).to_algebraic().expect("it is a number");
        let (name, zero) = (self.terms.fresh_constant("root", Sort::REAL), self.terms.integer(0));
        let (coefficients, mut polynomial) = (value.coefficients(), zero);
        for coefficient in coefficients.iter().rev() {
            let parts = [self.multiply(polynomial, name)?, self.terms.integer(coefficient.clone())];
            polynomial = self.terms.build(Op::Add, &parts);
        }
        let roots = Algebraic::roots(&coefficients);
        let isolates = |(low, high): &(Rational, Rational)| {
            let within = Algebraic::from(low.clone())..=Algebraic::from(high.clone());
            roots.iter().filter(|root| within.contains(root)).count() == 1
        };
        let mut enclosures = (0..).map(|doublings| value.enclosure(1 << doublings));
        let (low, high) = enclosures.find(isolates).expect("roots are apart");
        let [low, high] = [low, high].map(|bound| self.terms.real(bound));
        for (op, left, right) in
            [(Op::Eq, polynomial, zero), (Op::Le, low, name), (Op::Le, name, high)]
        {
            let definition = self.relate(op, left, right);
            self.definitions.push(definition);
        }
        Ok(name)
    }
}
