//! The operators.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::expression::Expression;
use super::{Algebraic, Repr};
use crate::{Integer, Rational};

impl Algebraic {
    /// One divided by this number.
    pub fn recip(&self) -> Algebraic {
        match &self.0 {
            Repr::Rational(value) => value.recip().into(),
            Repr::Irrational(root) => root.recip(),
            Repr::Deferred(expression) => expression.settle().recip(),
        }
    }

    /// This number to the power `exponent`.
    pub fn pow(&self, exponent: u32) -> Algebraic {
        match (&self.0, exponent) {
            (Repr::Rational(value), _) => value.pow(exponent).into(),
            (_, 0) => Rational::ONE.into(),
            _ => (0..exponent.ilog2()).rev().fold(self.clone(), |power, bit| {
                let square = &power * &power;
                if exponent >> bit & 1 == 1 { &square * self } else { square }
            }),
        }
    }

    /// The number, not negative, whose power `n` this is.
    ///
    /// # Panics
    /// If this is negative or `n` is 0.
    pub fn root(&self, n: u32) -> Algebraic {
        assert!(n > 0 && self.signum().is_ge(), "no such root");
        let (polynomial, index) = self.minimal();
        let mut spread = vec![Integer::ZERO; polynomial.degree() * n as usize + 1];
        spread
            .iter_mut()
            .step_by(n as usize)
            .zip(polynomial.iter())
            .for_each(|(to, c)| *to = c.clone());
        // Taking roots keeps the order of the conjugates that are not negative.
        let above = Algebraic::roots(&polynomial).len() - index;
        Algebraic::roots(&spread).into_iter().nth_back(above).expect("each has its root")
    }
}

impl Add for &Algebraic {
    type Output = Algebraic;
    fn add(self, other: &Algebraic) -> Algebraic {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => (a + b).into(),
            _ => Expression::sum(self, other),
        }
    }
}

impl Mul for &Algebraic {
    type Output = Algebraic;
    fn mul(self, other: &Algebraic) -> Algebraic {
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => (a * b).into(),
            _ => Expression::product(self, other),
        }
    }
}

impl Neg for &Algebraic {
    type Output = Algebraic;
    fn neg(self) -> Algebraic {
        self * &Algebraic::from(-Rational::ONE)
    }
}

impl Neg for Algebraic {
    type Output = Algebraic;
    fn neg(self) -> Algebraic {
        -&self
    }
}

impl Sub for &Algebraic {
    type Output = Algebraic;
    fn sub(self, other: &Algebraic) -> Algebraic {
        self + &-other
    }
}

impl Div for &Algebraic {
    type Output = Algebraic;
    fn div(self, other: &Algebraic) -> Algebraic {
        Mul::mul(self, &other.recip())
    }
}
