//! Polynomials as the user writes them: sparse, and in no order of variables.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fmt::{self, Display};
use std::ops::{Add, Mul, Neg, Sub};

use quilt_num::internals::{Meter, product_cost, unmetered};
use quilt_num::{Algebraic, Integer, Rational};

use crate::work::Metered;

/// A variable that ranges over the reals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(usize);

impl Variable {
    /// The variable with this number.
    pub fn new(index: usize) -> Variable {
        Variable(index)
    }

    /// Its number.
    pub fn index(self) -> usize {
        self.0
    }

    /// This variable to the power `exponent`.
    pub fn pow(self, exponent: u32) -> Polynomial {
        let powers = if exponent == 0 { Vec::new() } else { vec![(self, exponent)] };
        Polynomial(BTreeMap::from([(powers, Integer::ONE)]))
    }

    /// Its entry in `names`, or else one made from its number.
    pub(crate) fn name(self, names: &[String]) -> String {
        names.get(self.0).cloned().unwrap_or_else(|| format!("x{}", self.0))
    }
}

/// Distinct variables in ascending order, each with a positive exponent.
pub(crate) type Monomial = Vec<(Variable, u32)>;

pub(crate) fn total_degree(monomial: &[(Variable, u32)]) -> u64 {
    monomial.iter().map(|power| u64::from(power.1)).sum()
}

/// A polynomial with integer coefficients. Make one from variables and integers by `+`, `-`, `*` and
/// `pow`. The default is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(BTreeMap<Monomial, Integer>);

impl Polynomial {
    /// This polynomial to the power `exponent`.
    pub fn pow(&self, exponent: u32) -> Polynomial {
        (0..exponent).fold(1.into(), |power: Polynomial, _| power.times(self))
    }

    /// The value where each variable has its entry in `values`.
    ///
    /// # Panics
    /// If a variable has no entry.
    pub fn value(&self, values: &[Algebraic]) -> Algebraic {
        self.terms().fold(Rational::ZERO.into(), |sum, (monomial, coefficient)| {
            let powers = monomial.iter().map(|&(variable, power)| values[variable.0].pow(power));
            &sum + &powers.fold(Rational::from(coefficient).into(), |a: Algebraic, b| &a * &b)
        })
    }

    /// The terms whose coefficients are not zero.
    pub(crate) fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, &Integer)> + Clone {
        self.0.iter()
    }

    /// The terms as one writes them: by falling degree, then by variable.
    pub(crate) fn written_terms(&self) -> Vec<(&Monomial, &Integer)> {
        let mut terms: Vec<_> = self.terms().collect();
        terms.sort_by_cached_key(|(monomial, _)| {
            let powers: Vec<_> = monomial.iter().map(|&(it, power)| (it, !power)).collect();
            (!total_degree(monomial), powers)
        });
        terms
    }

    /// Each occurrence of a variable, with its exponent.
    pub(crate) fn powers(&self) -> impl Iterator<Item = (Variable, u32)> {
        self.0.keys().flatten().copied()
    }

    /// The variables, in ascending order.
    pub(crate) fn variables(&self) -> Vec<Variable> {
        let mut variables: Vec<_> = self.powers().map(|power| power.0).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    pub(crate) fn as_constant(&self) -> Option<Integer> {
        match self.0.last_key_value() {
            None => Some(Integer::ZERO),
            Some((monomial, value)) => monomial.is_empty().then(|| value.clone()),
        }
    }

    pub(crate) fn add_term(&mut self, monomial: Monomial, coefficient: Integer) {
        match self.0.entry(monomial) {
            _ if coefficient.is_zero() => {}
            Entry::Vacant(entry) => drop(entry.insert(coefficient)),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += coefficient;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }

    /// Adds `factor · monomial · other`.
    fn add_multiple(&mut self, monomial: &Monomial, factor: &Integer, other: &Self) {
        for (powers, coefficient) in other.terms() {
            let mut powers = [&monomial[..], powers].concat();
            powers.sort_unstable();
            powers.dedup_by(|next, kept| {
                kept.1 = kept.1.saturating_add(if next.0 == kept.0 { next.1 } else { 0 });
                next.0 == kept.0
            });
            self.add_term(powers, factor * coefficient);
        }
    }

    fn times(&self, other: &Polynomial) -> Polynomial {
        unmetered(|meter| self.metered_product(other, meter))
    }

    pub(crate) fn metered_product(&self, other: &Self, meter: &mut dyn Meter) -> Metered<Self> {
        let bits = other.0.values().map(Integer::bits).max().unwrap_or(0);
        let mut product = Polynomial::default();
        for (monomial, factor) in self.terms() {
            let cost = 20 + monomial.len() as u64 + product_cost(factor.bits(), bits);
            meter.spend(cost * other.0.len() as u64)?;
            product.add_multiple(monomial, factor, other);
        }
        Ok(product)
    }

    /// The positive multiple whose coefficients are coprime.
    pub(crate) fn primitive(mut self) -> Polynomial {
        let content = self.0.values().fold(Integer::ZERO, |content, next| content.gcd(next));
        self.0.values_mut().for_each(|coefficient| *coefficient = coefficient.div_trunc(&content));
        self
    }

    pub(crate) fn display<'a>(&'a self, names: &'a [String]) -> impl Display + 'a {
        fmt::from_fn(move |f| {
            for (at, (monomial, coefficient)) in self.written_terms().into_iter().enumerate() {
                let signs = if at == 0 { ["", "-"] } else { [" + ", " - "] };
                f.write_str(signs[usize::from(coefficient.is_negative())])?;
                if monomial.is_empty() || !coefficient.abs().is_one() {
                    write!(f, "{}", coefficient.abs())?;
                }
                for (at, &(variable, power)) in monomial.iter().enumerate() {
                    write!(f, "{}{}", if at == 0 { "" } else { "*" }, variable.name(names))?;
                    if power > 1 {
                        write!(f, "^{power}")?;
                    }
                }
            }
            f.write_str(if self.0.is_empty() { "0" } else { "" })
        })
    }
}

impl From<Integer> for Polynomial {
    fn from(value: Integer) -> Polynomial {
        let mut constant = Polynomial::default();
        constant.add_term(Vec::new(), value);
        constant
    }
}

impl From<i64> for Polynomial {
    fn from(value: i64) -> Polynomial {
        Integer::from(value).into()
    }
}

impl From<Variable> for Polynomial {
    fn from(variable: Variable) -> Polynomial {
        variable.pow(1)
    }
}

impl From<&Polynomial> for Polynomial {
    fn from(polynomial: &Polynomial) -> Polynomial {
        polynomial.clone()
    }
}

fn sum(a: Polynomial, b: Polynomial) -> Polynomial {
    let (mut long, short) = if a.0.len() < b.0.len() { (b, a) } else { (a, b) };
    short.0.into_iter().for_each(|(monomial, coefficient)| long.add_term(monomial, coefficient));
    long
}

fn negation(mut polynomial: Polynomial) -> Polynomial {
    polynomial.0.values_mut().for_each(|coefficient| *coefficient = -&*coefficient);
    polynomial
}

macro_rules! operators {
    ($($operand:ty),*) => {$(
        operators!(@ $operand, Add add sum);
        operators!(@ $operand, Sub sub |a, b| sum(a, negation(b)));
        operators!(@ $operand, Mul mul |a: Polynomial, b| a.times(&b));
        impl Neg for $operand {
            type Output = Polynomial;
            fn neg(self) -> Polynomial {
                negation(self.into())
            }
        }
    )*};
    (@ $operand:ty, $operator:ident $method:ident $apply:expr) => {
        impl<T: Into<Polynomial>> $operator<T> for $operand {
            type Output = Polynomial;
            fn $method(self, other: T) -> Polynomial {
                $apply(self.into(), other.into())
            }
        }
        impl $operator<$operand> for i64 {
            type Output = Polynomial;
            fn $method(self, other: $operand) -> Polynomial {
                $apply(self.into(), other.into())
            }
        }
    };
}

operators!(Polynomial, &Polynomial, Variable);
