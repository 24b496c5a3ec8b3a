//! Polynomials under an order of variables, as projection and lifting need them.
//!
//! A variable is known by its *level*, its place in the order. The operations recurse once for each
//! variable of a polynomial, of which there are at most [`MOST_VARIABLES`].

mod convert;
mod divide;
mod factor;
mod gcd;
mod lift;
mod packing;
mod subresultant;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::{mem, slice};

use quilt_num::Integer;
use quilt_num::internals::{Meter, product_cost};

use crate::work::Metered;
pub(crate) use convert::Order;
pub(crate) use gcd::scramble;

pub(crate) const MOST_VARIABLES: usize = 200;

/// An integer, or a polynomial in its highest variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Poly {
    Constant(Integer),
    /// At least two coefficients in lower variables, the constant first. The last is not zero.
    Over(usize, Vec<Poly>),
}

use Poly::{Constant, Over};

impl Poly {
    pub(crate) const ZERO: Poly = Constant(Integer::ZERO);
    pub(crate) const ONE: Poly = Constant(Integer::ONE);

    pub(crate) fn new(level: usize, mut coefficients: Vec<Poly>) -> Poly {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        match coefficients.len() {
            0 | 1 => coefficients.pop().unwrap_or(Poly::ZERO),
            _ => Over(level, coefficients),
        }
    }

    pub(crate) fn variable(level: usize) -> Poly {
        Over(level, vec![Poly::ZERO, Poly::ONE])
    }

    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Constant(value) if value.is_zero())
    }

    /// The level of the highest variable.
    pub(crate) fn level(&self) -> Option<usize> {
        if let Over(level, _) = self { Some(*level) } else { None }
    }

    /// The coefficients in a variable that is not below the highest.
    pub(crate) fn coefficients_in(&self, level: usize) -> &[Poly] {
        match self {
            Over(own, coefficients) if *own == level => coefficients,
            _ => slice::from_ref(self),
        }
    }

    pub(crate) fn coefficients(&self) -> &[Poly] {
        self.coefficients_in(self.level().unwrap_or(0))
    }

    /// The degree in the highest variable.
    pub(crate) fn degree(&self) -> usize {
        self.coefficients().len() - 1
    }

    pub(crate) fn leading(&self) -> &Poly {
        &self.coefficients()[self.degree()]
    }

    /// The coefficient of the lexicographically highest term.
    fn leading_integer(&self) -> &Integer {
        match self {
            Constant(value) => value,
            Over(..) => self.leading().leading_integer(),
        }
    }

    fn visit(&self, see: &mut impl FnMut(&Poly)) {
        see(self);
        if let Over(_, coefficients) = self {
            coefficients.iter().for_each(|coefficient| coefficient.visit(see));
        }
    }

    fn fold_integers<T>(&self, start: T, step: &impl Fn(T, &Integer) -> T) -> T {
        match self {
            Constant(value) => step(start, value),
            Over(_, parts) => parts.iter().fold(start, |so_far, c| c.fold_integers(so_far, step)),
        }
    }

    /// The levels of the variables in ascending order, each with its degree.
    pub(crate) fn degrees(&self) -> Vec<(usize, usize)> {
        let mut degrees: Vec<(usize, usize)> = Vec::new();
        self.visit(&mut |part| {
            let Some(level) = part.level() else { return };
            match degrees.binary_search_by_key(&level, |entry| entry.0) {
                Ok(at) => degrees[at].1 = degrees[at].1.max(part.degree()),
                Err(at) => degrees.insert(at, (level, part.degree())),
            }
        });
        degrees
    }

    /// The number of terms.
    pub(crate) fn size(&self) -> usize {
        self.fold_integers(0, &|count, value| count + usize::from(!value.is_zero()))
    }

    /// The bits of the sum of the absolute values of the coefficients.
    pub(crate) fn norm_bits(&self) -> usize {
        self.fold_integers(Integer::ZERO, &|sum, value| sum + value.abs()).bits()
    }

    /// Changes the coefficients in the highest variable, which must stay below it.
    pub(crate) fn map(&self, change: impl FnMut(&Poly) -> Metered<Poly>) -> Metered<Poly> {
        let coefficients = self.coefficients().iter().map(change).collect::<Metered<_>>()?;
        Ok(Poly::new(self.level().unwrap_or(0), coefficients))
    }

    /// Changes the integers by a function that keeps zero, and only zero, at zero.
    fn map_integers(&self, change: &impl Fn(&Integer) -> Integer) -> Poly {
        match self {
            Constant(value) => Constant(change(value)),
            Over(level, parts) => {
                Over(*level, parts.iter().map(|c| c.map_integers(change)).collect())
            }
        }
    }

    pub(crate) fn negated(&self) -> Poly {
        self.map_integers(&|value| -value)
    }

    /// Adds `a · b`.
    pub(crate) fn add_product(&mut self, a: &Poly, b: &Poly, meter: &mut dyn Meter) -> Metered<()> {
        if a.is_zero() || b.is_zero() {
            return Ok(());
        }
        let top = a.level().max(b.level());
        let level = match (&mut *self, top) {
            (Over(own, sum), _) if Some(*own) > top => return sum[0].add_product(a, b, meter),
            (Constant(sum), None) => {
                let (a, b) = (a.leading_integer(), b.leading_integer());
                meter.spend(product_cost(a.bits(), b.bits()))?;
                sum.add_product(a, b);
                return Ok(());
            }
            _ => top.expect("what is not constant has a level"),
        };
        let (a, b) = (a.coefficients_in(level), b.coefficients_in(level));
        let length = a.len() + b.len() - 1;
        meter.spend(4 + (a.len() * b.len()) as u64 / 4)?;
        let mut sum = match mem::replace(self, Poly::ZERO) {
            Over(own, sum) if own == level => sum,
            lower => {
                let mut sum = Vec::with_capacity(length);
                sum.push(lower);
                sum
            }
        };
        sum.resize_with(sum.len().max(length), || Poly::ZERO);
        for (shift, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            sum[shift..].iter_mut().zip(b).try_for_each(|(c, b)| c.add_product(a, b, meter))?;
        }
        *self = Poly::new(level, sum);
        Ok(())
    }

    pub(crate) fn times(&self, other: &Poly, meter: &mut dyn Meter) -> Metered<Poly> {
        let mut product = Poly::ZERO;
        product.add_product(self, other, meter)?;
        Ok(product)
    }

    fn pow(&self, exponent: usize, meter: &mut dyn Meter) -> Metered<Poly> {
        (0..exponent).try_fold(Poly::ONE, |power, _| power.times(self, meter))
    }

    /// The partial derivative by the variable at `level`.
    pub(crate) fn derivative(&self, level: usize, meter: &mut dyn Meter) -> Metered<Poly> {
        match self.level().cmp(&Some(level)) {
            Ordering::Less => Ok(Poly::ZERO),
            Ordering::Greater => self.map(|coefficient| coefficient.derivative(level, meter)),
            Ordering::Equal => {
                let terms = self.coefficients().iter().zip(0i64..).skip(1);
                let slopes = terms.map(|(c, power)| c.times(&Constant(power.into()), meter));
                Ok(Poly::new(level, slopes.collect::<Metered<_>>()?))
            }
        }
    }
}
