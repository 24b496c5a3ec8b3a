//! Each operation finds a polynomial that its result is a root of, and picks that root by interval
//! arithmetic on the operands.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Algebraic, Repr, conjugates, power_sums, select, select_root};
use crate::meter::unmetered;
use crate::univariate::Univariate;
use crate::{Integer, Rational};

type Bounds = (Rational, Rational);

fn root_within(polynomial: &Univariate, bounds: impl Fn(u32) -> Bounds) -> Algebraic {
    unmetered(|meter| select_root(polynomial, meter, |bits, _| Ok(bounds(bits))))
}

/// As [`root_within`], for a polynomial that is known to be irreducible.
fn conjugate_within(polynomial: Univariate, bounds: impl Fn(u32) -> Bounds) -> Algebraic {
    unmetered(|meter| {
        select(conjugates(polynomial.primitive(), meter)?, meter, |bits, _| Ok(bounds(bits)))
    })
}

fn hull<const N: usize>(mut points: [Rational; N]) -> Bounds {
    points.sort();
    (points[0].clone(), points[N - 1].clone())
}

impl Algebraic {
    /// One divided by this number.
    pub fn recip(&self) -> Algebraic {
        let root = match &self.0 {
            Repr::Rational(value) => return value.recip().into(),
            Repr::Irrational(root) => root,
        };
        let mut away_from_zero = root.bracket.clone();
        while away_from_zero.lower().is_zero() || away_from_zero.upper().is_zero() {
            root.narrow(&mut away_from_zero);
        }
        conjugate_within(root.polynomial.iter().rev().cloned().collect(), |bits| {
            let (low, high) = self.enclosure(bits + away_from_zero.precision.max(0) as u32);
            (high.recip(), low.recip())
        })
    }

    /// This number to the power `exponent`.
    pub fn pow(&self, exponent: u32) -> Algebraic {
        match (&self.0, exponent) {
            (Repr::Rational(value), _) => value.pow(exponent).into(),
            (_, 0) => Rational::ONE.into(),
            (_, 1) => self.clone(),
            (Repr::Irrational(root), _) => {
                root_within(&power_sums::of_powers(&root.polynomial, exponent), |bits| {
                    let (low, high) = self.enclosure(bits);
                    hull([low.pow(exponent), high.pow(exponent)])
                })
            }
        }
    }

    /// The number, not negative, whose power `n` this is.
    ///
    /// # Panics
    /// If this is negative or `n` is 0.
    pub fn root(&self, n: u32) -> Algebraic {
        assert!(n > 0 && self.signum().is_ge(), "no such root");
        let mut spread = vec![Integer::ZERO; self.degree() * n as usize + 1];
        spread.iter_mut().step_by(n as usize).zip(self.coefficients()).for_each(|(to, c)| *to = c);
        // Taking roots keeps the order of the conjugates that are not negative.
        let above = Algebraic::roots(&self.coefficients()).len() - self.root_index();
        Algebraic::roots(&spread).into_iter().nth_back(above).expect("each has its root")
    }
}

impl Add for &Algebraic {
    type Output = Algebraic;
    fn add(self, other: &Algebraic) -> Algebraic {
        let bounds = |bits| {
            let (a, b) = (self.enclosure(bits), other.enclosure(bits));
            (a.0 + b.0, a.1 + b.1)
        };
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => (a + b).into(),
            (Repr::Rational(_), _) => other + self,
            (_, Repr::Rational(b)) if b.is_zero() => self.clone(),
            (Repr::Irrational(a), Repr::Rational(b)) => {
                conjugate_within(a.polynomial.shifted(&-b), bounds)
            }
            (Repr::Irrational(a), Repr::Irrational(b)) => {
                root_within(&power_sums::of_sums(&a.polynomial, &b.polynomial), bounds)
            }
        }
    }
}

impl Mul for &Algebraic {
    type Output = Algebraic;
    fn mul(self, other: &Algebraic) -> Algebraic {
        let bounds = |bits| {
            let (a, b) = (self.enclosure(bits), other.enclosure(bits));
            hull([&a.0 * &b.0, &a.0 * &b.1, &a.1 * &b.0, &a.1 * &b.1])
        };
        match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => (a * b).into(),
            (Repr::Rational(_), _) => other * self,
            (_, Repr::Rational(b)) if b.is_zero() => other.clone(),
            (_, Repr::Rational(b)) if b.is_one() => self.clone(),
            (Repr::Irrational(a), Repr::Rational(b)) => {
                conjugate_within(a.polynomial.scaled(&b.recip()), bounds)
            }
            _ if self == other => self.pow(2),
            (Repr::Irrational(a), Repr::Irrational(b)) => {
                root_within(&power_sums::of_products(&a.polynomial, &b.polynomial), bounds)
            }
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
        if self == other { Rational::ZERO.into() } else { self + &-other }
    }
}

impl Div for &Algebraic {
    type Output = Algebraic;
    fn div(self, other: &Algebraic) -> Algebraic {
        Mul::mul(self, &other.recip())
    }
}
