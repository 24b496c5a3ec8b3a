//! The algebra against planted factors, and against Sylvester's determinant.

use std::collections::HashSet;

use fastrand::Rng;
use quilt_num::internals::unmetered;
use quilt_num::{Integer, Rational};

use super::Poly;

/// With the variables below `count`, each to a power of at most `degree`.
fn random(rng: &mut Rng, count: usize, degree: usize) -> Poly {
    let mut sum = Poly::ZERO;
    for _ in 0..rng.usize(2..6) {
        let powers = (0..count).map(|level| (level, rng.usize(..=degree))).collect();
        let coefficient = Integer::from(rng.i64(-9..10) << [0, 0, 0, 40][rng.usize(..4)]);
        unmetered(|meter| sum.add_term(powers, &coefficient, meter));
    }
    sum
}

fn product<'a>(factors: impl IntoIterator<Item = &'a Poly>) -> Poly {
    unmetered(|meter| factors.into_iter().try_fold(Poly::ONE, |a, b| a.times(b, meter)))
}

/// The lowest variable occurs once, and alone.
fn irreducible(rng: &mut Rng, count: usize) -> Poly {
    let mut poly = random(rng, count - 1, 2);
    for level in (0..count - 1).rev() {
        poly = unmetered(|meter| poly.moved(level, level + 1, meter));
    }
    unmetered(|meter| {
        poly.add_product(&Poly::variable(0), &Poly::ONE, meter)?;
        poly.normalized(meter)
    })
}

#[test]
fn planted_factors_are_found_and_are_the_common_divisor() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..25 {
        let count = rng.usize(2..5);
        let [a, b, c] = [(); 3].map(|()| irreducible(rng, count));
        let whole =
            product([&a, &b, [&a, &c][rng.usize(..2)], &c].into_iter().take(rng.usize(2..5)));
        let found: HashSet<_> = unmetered(|meter| whole.factors(meter)).into_iter().collect();
        let divides = |it: &Poly| unmetered(|meter| whole.divide(it, meter)).is_some();
        assert_eq!(found, [&a, &b, &c].into_iter().filter(|it| divides(it)).cloned().collect());
        if b != c {
            assert_eq!(unmetered(|meter| product([&a, &b]).gcd(&product([&c, &a]), meter)), a);
        }
    }
}

fn value(poly: &Poly, point: &[Rational]) -> Rational {
    match poly {
        Poly::Constant(value) => value.into(),
        Poly::Over(level, coefficients) => {
            let step = |sum: Rational, c| sum * &point[*level] + value(c, point);
            coefficients.iter().rev().fold(Rational::ZERO, step)
        }
    }
}

/// The absolute value of the determinant of Sylvester's matrix.
fn sylvester(a: &[Rational], b: &[Rational]) -> Rational {
    let (size, mut rows) = (a.len() + b.len() - 2, Vec::new());
    for (own, other) in [(a, b), (b, a)] {
        for shift in 0..other.len() - 1 {
            let mut row = vec![Rational::ZERO; size];
            row[shift..][..own.len()].clone_from_slice(own);
            rows.push(row);
        }
    }
    (0..size).fold(Rational::ONE, |determinant, column| {
        let Some(at) = rows.iter().position(|row| !row[column].is_zero()) else {
            return Rational::ZERO;
        };
        let pivot = rows.remove(at);
        for row in &mut rows {
            let factor = &row[column] / &pivot[column];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= &factor * above);
        }
        determinant * pivot[column].abs()
    })
}

#[test]
fn resultants_and_discriminants_are_sylvesters_determinants() {
    let (rng, mut compared) = (&mut Rng::with_seed(2), 0);
    for _ in 0..150 {
        let count = rng.usize(1..5);
        let [a, b] = [(); 2].map(|()| random(rng, count, [8, 5, 3, 2][count - 1]));
        let Some(level) = a.level().filter(|_| a.level() == b.level()) else { continue };
        let point: Vec<_> = (0..count).map(|_| Rational::from(rng.i64(-3..4))).collect();
        let at = |poly: &Poly| -> Vec<_> {
            poly.coefficients_in(level).iter().map(|c| value(c, &point)).collect()
        };
        let resultant = unmetered(|meter| a.resultant(&b, meter));
        assert_eq!(value(&resultant, &point).abs(), sylvester(&at(&a), &at(&b)), "{a:?} {b:?}");
        let [slope, discriminant] =
            unmetered(|meter| Ok([a.derivative(level, meter)?, a.discriminant(meter)?]));
        let multiple = value(&discriminant, &point) * value(a.leading(), &point);
        assert_eq!(multiple.abs(), sylvester(&at(&a), &at(&slope)), "{a:?}");
        compared += 1;
    }
    assert!(compared > 100, "{compared}");
}
