//! Polynomials in one variable over the integers.

mod bracket;
mod factor;
mod gcd;
mod hensel;
mod isolate;
mod modular;

use std::cmp::Ordering;
use std::ops::Deref;

use crate::meter::{Meter, Stopped, product_cost, unmetered};
use crate::{Integer, Rational};
pub use bracket::Bracket;
pub use isolate::{Isolation, isolate};
pub use modular::PrimeField;

/// The coefficients, with the constant first. The last is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Univariate(Vec<Integer>);

impl Deref for Univariate {
    type Target = [Integer];
    fn deref(&self) -> &[Integer] {
        &self.0
    }
}

impl FromIterator<Integer> for Univariate {
    fn from_iter<I: IntoIterator<Item = Integer>>(coefficients: I) -> Univariate {
        Univariate::new(coefficients.into_iter().collect())
    }
}

impl Univariate {
    /// The polynomial with these coefficients, the constant first.
    pub fn new(mut coefficients: Vec<Integer>) -> Univariate {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Univariate(coefficients)
    }

    /// The primitive linear polynomial that vanishes at `root`.
    pub fn vanishing_at(root: &Rational) -> Univariate {
        Univariate(vec![-root.numerator(), root.denominator()])
    }

    /// The degree, which is 0 for every constant.
    pub fn degree(&self) -> usize {
        self.len().saturating_sub(1)
    }

    pub(crate) fn leading(&self) -> &Integer {
        self.last().expect("the polynomial is not zero")
    }

    /// The bits of the largest coefficient.
    pub fn height(&self) -> usize {
        self.iter().map(Integer::bits).max().unwrap_or(0)
    }

    /// The multiple with coprime coefficients, of which the leading one is positive.
    pub fn primitive(self) -> Univariate {
        let content = self.iter().fold(Integer::ZERO, |content, next| content.gcd(next));
        let is_negative = self.last().is_some_and(Integer::is_negative);
        let content = if is_negative { -content } else { content };
        if content.is_one() { self } else { self.iter().map(|c| c.div_trunc(&content)).collect() }
    }

    pub(crate) fn derivative(&self) -> Univariate {
        self.iter().zip(0i64..).skip(1).map(|(c, power)| c * Integer::from(power)).collect()
    }

    /// Adds `factor · other`.
    pub(crate) fn plus_multiple(mut self, factor: i32, other: &Univariate) -> Univariate {
        self.0.resize(self.len().max(other.len()), Integer::ZERO);
        self.0.iter_mut().zip(other.iter()).for_each(|(sum, c)| sum.add_product(c, &factor.into()));
        Univariate::new(self.0)
    }

    pub(crate) fn times(
        &self,
        other: &Univariate,
        meter: &mut dyn Meter,
    ) -> Result<Univariate, Stopped> {
        let row_cost = other.len() as u64 * product_cost(self.height(), other.height());
        let mut product = vec![Integer::ZERO; self.len() + other.len()];
        for (shift, a) in self.iter().enumerate() {
            meter.spend(row_cost)?;
            product[shift..].iter_mut().zip(other.iter()).for_each(|(c, b)| c.add_product(a, b));
        }
        Ok(Univariate::new(product))
    }

    /// The quotient, if the division is exact over the integers.
    pub fn divide(
        &self,
        divisor: &Univariate,
        meter: &mut dyn Meter,
    ) -> Result<Option<Univariate>, Stopped> {
        let (mut rest, mut quotient) = (self.0.clone(), Vec::new());
        let height = divisor.height();
        while rest.len() >= divisor.len() {
            let top = rest.pop().expect("the divisor is not zero");
            if !top.is_multiple_of(divisor.leading()) {
                return Ok(None);
            }
            let digit = top.div_trunc(divisor.leading());
            meter.spend((divisor.len() as u64 + 2) * product_cost(digit.bits(), height))?;
            let (negated, shift) = (-&digit, rest.len() - divisor.degree());
            let aligned = rest[shift..].iter_mut().zip(divisor.iter());
            aligned.for_each(|(c, d)| c.add_product(&negated, d));
            quotient.push(digit);
        }
        Ok(rest.iter().all(Integer::is_zero).then(|| quotient.into_iter().rev().collect()))
    }

    /// The sign of the value at `point`.
    pub fn sign_at(&self, point: &Rational) -> Ordering {
        let (numerator, denominator) = (point.numerator(), point.denominator());
        let (mut value, mut scale) = (Integer::ZERO, Integer::ONE);
        for coefficient in self.iter().rev() {
            value *= &numerator;
            value.add_product(coefficient, &scale);
            scale *= &denominator;
        }
        value.signum()
    }

    /// A multiple of `p(factor · x)`.
    pub(crate) fn scaled(&self, factor: &Rational) -> Univariate {
        let (up, down, degree) = (factor.numerator(), factor.denominator(), self.degree() as u32);
        self.iter()
            .zip(0..)
            .map(|(c, power)| c * up.pow(power) * down.pow(degree - power))
            .collect()
    }

    /// A multiple of `p(x + offset)`.
    pub(crate) fn shifted(&self, offset: &Rational) -> Univariate {
        let denominator = Rational::from(offset.denominator());
        let mut stretched = self.scaled(&denominator.recip());
        unmetered(|meter| taylor_shift(&mut stretched.0, &offset.numerator(), meter));
        stretched.scaled(&denominator)
    }
}

/// Turns the coefficients of `p(x)` into those of `p(x + offset)`.
fn taylor_shift(
    coefficients: &mut [Integer],
    offset: &Integer,
    meter: &mut dyn Meter,
) -> Result<(), Stopped> {
    let bits = coefficients.iter().map(Integer::bits).max().unwrap_or(0) + coefficients.len();
    let cost = product_cost(bits, offset.bits());
    for done in 1..coefficients.len() {
        meter.spend(2 + (coefficients.len() - done) as u64 * cost * 2 / 5)?;
        for at in (done..coefficients.len()).rev() {
            let (low, high) = coefficients.split_at_mut(at);
            low[at - 1].add_product(&high[0], offset);
        }
    }
    Ok(())
}
