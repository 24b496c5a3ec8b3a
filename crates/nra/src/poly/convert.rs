//! To and from other forms of polynomials, and substitution.

use std::cmp::Ordering;

use quilt_num::internals::{Meter, Stopped, Univariate, product_cost};
use quilt_num::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::Poly::{Constant, Over};
use super::{MOST_VARIABLES, Poly};
use crate::work::Metered;
use crate::{Polynomial, Variable};

/// A polynomial has room for each power of its variable, so the powers are bounded.
const HIGHEST_DEGREE: u32 = 10_000;

/// Variables by level, the lowest first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Order {
    pub variables: Vec<Variable>,
    levels: FxHashMap<Variable, usize>,
}

impl Order {
    pub(crate) fn new(variables: Vec<Variable>) -> Order {
        Order { levels: variables.iter().copied().zip(0..).collect(), variables }
    }

    /// `polynomial` under this order, which has its variables. It stops if that is too large.
    pub(crate) fn poly(&self, polynomial: &Polynomial, meter: &mut dyn Meter) -> Metered<Poly> {
        let is_too_high = polynomial.powers().any(|power| power.1 > HIGHEST_DEGREE);
        if is_too_high || polynomial.variables().len() > MOST_VARIABLES {
            return Err(Stopped);
        }
        let mut sum = Poly::ZERO;
        for (monomial, coefficient) in polynomial.terms() {
            let powers = monomial.iter().map(|(it, power)| (self.levels[it], *power as usize));
            sum.add_term(powers.collect(), coefficient, meter)?;
        }
        Ok(sum)
    }

    pub(crate) fn polynomial(&self, poly: &Poly) -> Polynomial {
        let mut sum = Polynomial::default();
        for (powers, coefficient) in poly.terms() {
            let named = powers.iter().map(|&(level, power)| (self.variables[level], power as u32));
            let mut monomial: Vec<_> = named.collect();
            monomial.sort_unstable();
            sum.add_term(monomial, coefficient.clone());
        }
        sum
    }
}

/// Levels with their exponents.
type Powers = Vec<(usize, usize)>;

impl Poly {
    pub(super) fn terms(&self) -> Vec<(Powers, &Integer)> {
        match self {
            Constant(value) if value.is_zero() => Vec::new(),
            Constant(value) => vec![(Vec::new(), value)],
            Over(level, coefficients) => {
                let mut all = Vec::new();
                for (power, coefficient) in coefficients.iter().enumerate() {
                    for (mut powers, value) in coefficient.terms() {
                        powers.extend((power > 0).then_some((*level, power)));
                        all.push((powers, value));
                    }
                }
                all
            }
        }
    }

    pub(super) fn add_term(
        &mut self,
        mut powers: Powers,
        coefficient: &Integer,
        meter: &mut dyn Meter,
    ) -> Metered<()> {
        meter.spend(20)?;
        powers.sort_unstable();
        let term =
            powers.into_iter().fold(Constant(coefficient.clone()), |term, (level, power)| {
                let mut coefficients = vec![Poly::ZERO; power];
                coefficients.push(term);
                Poly::new(level, coefficients)
            });
        self.add_product(&term, &Poly::ONE, meter)
    }

    /// With the variable at `from` moved to the level `to`, which is unused.
    pub(crate) fn moved(&self, from: usize, to: usize, meter: &mut dyn Meter) -> Metered<Poly> {
        let mut sum = Poly::ZERO;
        for (mut powers, coefficient) in self.terms() {
            powers.iter_mut().filter(|power| power.0 == from).for_each(|power| power.0 = to);
            sum.add_term(powers, coefficient, meter)?;
        }
        Ok(sum)
    }

    pub(crate) fn from_univariate(level: usize, polynomial: &Univariate) -> Poly {
        Poly::new(level, polynomial.iter().cloned().map(Constant).collect())
    }

    /// The same polynomial, if it has at most one variable.
    pub(crate) fn univariate(&self) -> Option<Univariate> {
        let integer = |c: &Poly| if let Constant(value) = c { Some(value.clone()) } else { None };
        self.coefficients().iter().map(integer).collect()
    }

    /// A positive multiple of what is left when the variables that have values take them.
    pub(crate) fn substituted<'a>(
        &self,
        value_of: impl Fn(usize) -> Option<&'a Rational>,
        meter: &mut dyn Meter,
    ) -> Metered<Poly> {
        let mut tables = Vec::new();
        for (level, degree) in self.degrees() {
            let Some(value) = value_of(level) else { continue };
            let (numerator, denominator) = (value.numerator(), value.denominator());
            let bits = numerator.bits().max(denominator.bits());
            meter.spend(10 + 2 * degree as u64 * product_cost(degree * bits, bits))?;
            let mut weight = denominator.pow(degree as u32);
            let mut weights = Vec::with_capacity(degree + 1);
            for _ in 0..degree {
                let next = weight.div_trunc(&denominator) * &numerator;
                weights.push(Constant(std::mem::replace(&mut weight, next)));
            }
            weights.push(Constant(weight));
            tables.push((level, weights));
        }
        self.weighted(&tables, meter)
    }

    /// Replaces each power of the variables in `tables`, which ascend, by its weight.
    fn weighted(&self, tables: &[(usize, Vec<Poly>)], meter: &mut dyn Meter) -> Metered<Poly> {
        let Some(((level, weights), lower)) = tables.split_last().filter(|_| !self.is_zero())
        else {
            return Ok(self.clone());
        };
        if self.level().cmp(&Some(*level)) == Ordering::Greater {
            return self.map(|coefficient| coefficient.weighted(tables, meter));
        }
        let mut sum = Poly::ZERO;
        for (coefficient, weight) in self.coefficients_in(*level).iter().zip(weights) {
            if !weight.is_zero() {
                sum.add_product(&coefficient.weighted(lower, meter)?, weight, meter)?;
            }
        }
        Ok(sum)
    }
}
