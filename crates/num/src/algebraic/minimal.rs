//! Arithmetic on minimal polynomials. Each operation finds a polynomial that its result is a root of,
//! factors it, and picks the root by interval arithmetic on the operands.

use super::{Algebraic, Repr, Root, conjugates, power_sums, select, select_root};
use crate::Rational;
use crate::meter::unmetered;
use crate::univariate::Univariate;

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

impl Root {
    pub(super) fn recip(&self) -> Algebraic {
        let mut away_from_zero = self.bracket.clone();
        while away_from_zero.lower().is_zero() || away_from_zero.upper().is_zero() {
            self.narrow(&mut away_from_zero);
        }
        conjugate_within(self.polynomial.iter().rev().cloned().collect(), |bits| {
            let bracket = self.bracket_of(bits + away_from_zero.precision.max(0) as u32);
            (bracket.upper().recip(), bracket.lower().recip())
        })
    }

    pub(super) fn pow(&self, exponent: u32) -> Algebraic {
        root_within(&power_sums::of_powers(&self.polynomial, exponent), |bits| {
            let bracket = self.bracket_of(bits);
            hull([bracket.lower().pow(exponent), bracket.upper().pow(exponent)])
        })
    }
}

/// The sum of two numbers, none of the three deferred.
pub(super) fn sum(left: &Algebraic, right: &Algebraic) -> Algebraic {
    let bounds = |bits| {
        let (a, b) = (left.enclosure(bits), right.enclosure(bits));
        (a.0 + b.0, a.1 + b.1)
    };
    match (&left.0, &right.0) {
        (Repr::Irrational(a), Repr::Irrational(b)) => {
            root_within(&power_sums::of_sums(&a.polynomial, &b.polynomial), bounds)
        }
        (Repr::Irrational(a), Repr::Rational(b)) | (Repr::Rational(b), Repr::Irrational(a)) => {
            conjugate_within(a.polynomial.shifted(&-b), bounds)
        }
        _ => left + right,
    }
}

/// The product of two numbers other than zero, none of the three deferred.
pub(super) fn product(left: &Algebraic, right: &Algebraic) -> Algebraic {
    let bounds = |bits| {
        let (a, b) = (left.enclosure(bits), right.enclosure(bits));
        hull([&a.0 * &b.0, &a.0 * &b.1, &a.1 * &b.0, &a.1 * &b.1])
    };
    match (&left.0, &right.0) {
        (Repr::Irrational(a), Repr::Irrational(b)) => {
            root_within(&power_sums::of_products(&a.polynomial, &b.polynomial), bounds)
        }
        (Repr::Irrational(a), Repr::Rational(b)) | (Repr::Rational(b), Repr::Irrational(a)) => {
            conjugate_within(a.polynomial.scaled(&b.recip()), bounds)
        }
        _ => left * right,
    }
}
