//! Algebraic numbers against Sturm's count, planted factors and values of a few hundred bits.

use std::collections::HashSet;

use fastrand::Rng;
use quilt_num::internals::{Univariate, unmetered};
use quilt_num::{Algebraic, Integer, Rational};

fn integers(values: &[i64]) -> Vec<Integer> {
    values.iter().map(|&value| value.into()).collect()
}

fn product(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    let mut product = vec![Integer::ZERO; a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        b.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
    }
    product
}

fn random_polynomial(rng: &mut Rng, degree: usize, size: i64) -> Vec<Integer> {
    let lower: Vec<_> = (0..degree).map(|_| rng.i64(-size..=size)).collect();
    integers(&[&lower[..], &[rng.i64(1..=size)]].concat())
}

fn value_at(polynomial: &[Integer], point: &Rational) -> Rational {
    polynomial.iter().rev().fold(Rational::ZERO, |value, c| value * point + Rational::from(c))
}

/// The number of distinct real roots.
fn sturm_count(polynomial: &[Integer]) -> usize {
    let mut a: Vec<Rational> = polynomial.iter().map(Rational::from).collect();
    let mut b: Vec<_> = a.iter().zip(0i64..).skip(1).map(|(c, i)| c * Rational::from(i)).collect();
    let mut count = 0i64;
    while let (Some(first), Some(second)) = (a.last(), b.last()) {
        let differ = first.is_negative() != second.is_negative();
        count += i64::from(differ != ((a.len() - b.len()) % 2 == 1)) - i64::from(differ);
        while a.len() >= b.len() {
            let (digit, shift) = (&a[a.len() - 1] / second, a.len() - b.len());
            a[shift..].iter_mut().zip(&b).for_each(|(c, d)| *c -= &digit * d);
            while a.pop_if(|last| last.is_zero()).is_some() {}
        }
        (a, b) = (b, a.iter().map(|c| -c).collect());
    }
    count as usize
}

#[test]
fn isolation_finds_every_root_once() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..150 {
        let mut polynomial = integers(&[rng.i64(1..4)]);
        for _ in 0..rng.usize(1..4) {
            let (degree, size) = (rng.usize(1..4), [2, 9, 1 << 30][rng.usize(..3)]);
            let factor = random_polynomial(rng, degree, size);
            (0..1 + rng.usize(..4) / 3).for_each(|_| polynomial = product(&polynomial, &factor));
        }
        let roots = Algebraic::roots(&polynomial);
        assert_eq!(roots.len(), sturm_count(&polynomial), "{polynomial:?}");
        let bounds: Vec<_> = roots.iter().map(|root| root.enclosure(90)).collect();
        assert!(bounds.windows(2).all(|pair| pair[0].1 < pair[1].0));
        for (root, (low, high)) in roots.iter().zip(&bounds) {
            let minimal = root.coefficients();
            assert!(!(value_at(&minimal, low) * value_at(&minimal, high)).is_positive());
            assert!(high - low <= Rational::new(1, 2).pow(90));
            assert_eq!(Algebraic::roots(&minimal)[root.root_index() - 1], *root);
            let [whole, part] = [polynomial.clone(), minimal].map(Univariate::new);
            assert!(unmetered(|meter| whole.divide(&part, meter)).is_some());
        }
    }
}

#[test]
fn planted_irreducible_factors_are_found() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..100 {
        let (mut whole, mut planted) = (integers(&[-6]), Vec::new());
        for _ in 0..rng.usize(1..5) {
            // Irreducible by Eisenstein's criterion at 2.
            let (degree, size) = (rng.usize(1..7), [50, 1 << 40][rng.usize(..2)]);
            let mut factor: Vec<_> = (0..=degree).map(|_| 2 * rng.i64(-size..size)).collect();
            (factor[0], factor[degree]) = (2 * factor[0] + 2, factor[degree] + 1);
            let multiplicity = 1 + rng.u32(..4) / 3;
            (0..multiplicity).for_each(|_| whole = product(&whole, &integers(&factor)));
            planted.push((Univariate::new(integers(&factor)).primitive(), multiplicity));
        }
        let mut found = unmetered(|meter| Univariate::new(whole).factors(meter));
        found.sort();
        planted.sort();
        assert_eq!(found, planted);
    }
}

#[test]
fn a_planted_divisor_of_long_coefficients_is_found() {
    let rng = &mut Rng::with_seed(6);
    for places in [10, 40_000] {
        let mut common = random_polynomial(rng, 4, 1 << 60);
        common[1] = -(&Integer::from(rng.i64(1..)) << 300);
        // The cofactors differ by a constant, so they are coprime.
        let [a, b] = [1, 1_048_574].map(|constant| {
            let cofactor = [constant.into(), &Integer::from(3) << places, 5.into(), 7.into()];
            Univariate::new(product(&common, &cofactor))
        });
        assert_eq!(unmetered(|meter| a.gcd(&b, meter)), Univariate::new(common).primitive());
    }
}

const PLACES: usize = 300;

/// A number of the form `a + b·√c`, and its value by integer square roots.
fn random_surd(rng: &mut Rng) -> (Algebraic, Rational) {
    let [a, b] = [(); 2].map(|()| Rational::new(rng.i64(-9..10), rng.i64(1..5)));
    let c = Integer::from(rng.i64(0..13));
    let root = Rational::new((&c << (2 * PLACES)).sqrt(), &Integer::ONE << PLACES);
    let [exact_a, exact_b, exact_c] = [a.clone(), b.clone(), c.into()].map(Algebraic::from);
    (&exact_a + &(&exact_b * &exact_c.root(2)), a + b * root)
}

#[test]
fn arithmetic_agrees_with_high_precision() {
    let rng = &mut Rng::with_seed(3);
    let tolerance = Rational::new(1, 2).pow(100);
    for _ in 0..120 {
        let (mut exact, mut close) = random_surd(rng);
        for _ in 0..2 {
            let (other, other_close) = random_surd(rng);
            if (&close - &other_close).abs() > tolerance {
                assert_eq!(exact.cmp(&other), close.cmp(&other_close));
            }
            (exact, close) = match rng.u8(..5) {
                0 => (&exact + &other, close + other_close),
                1 => (&exact - &other, close - other_close),
                2 if other.signum().is_ne() => (&exact / &other, close / other_close),
                3 => (exact.pow(3), close.pow(3)),
                _ => (&exact * &other, close * other_close),
            };
            assert!((exact.enclosure(110).0 - &close).abs() < tolerance, "{exact}");
            let settled = &Algebraic::roots(&exact.coefficients())[exact.root_index() - 1];
            assert_eq!(*settled, exact);
            assert_eq!(exact.floor(), (&close + &tolerance).floor());
        }
    }
}

#[test]
fn equal_numbers_have_one_form() {
    let rng = &mut Rng::with_seed(4);
    for _ in 0..30 {
        let cubic = Algebraic::roots(&random_polynomial(rng, 3, 6)).remove(0);
        let surd = random_surd(rng).0;
        let mut forms = HashSet::from([cubic.clone(), &(&cubic + &surd) - &surd, -(-&cubic)]);
        forms.extend(surd.signum().is_ne().then(|| &(&cubic * &surd) / &surd));
        forms.extend(cubic.signum().is_ge().then(|| cubic.root(3).pow(3)));
        assert_eq!(forms.len(), 1, "{forms:?}");
    }
}

#[test]
fn a_polynomial_that_splits_modulo_every_prime_stays_whole() {
    let roots = [2, 3, 5, 7].map(|n| Algebraic::from(Rational::from(n)).root(2));
    let sum = roots.iter().fold(Algebraic::from(Rational::ZERO), |sum, root| &sum + root);
    assert_eq!((sum.degree(), sum.root_index(), sum.floor()), (16, 16, 8.into()));
}

/// The minimal polynomial of such a sum has degree 128, and is hard to tell from a product.
#[test]
fn comparisons_need_no_minimal_polynomial() {
    let root = |n: i64| Algebraic::from(Rational::from(n)).root(2);
    let sum = |of: [i64; 7]| of.iter().fold(root(0), |sum, &n| &sum + &root(n));
    let (primes, larger) = (sum([2, 3, 5, 7, 11, 13, 17]), sum([2, 3, 5, 7, 11, 13, 18]));
    assert_eq!((primes.floor(), primes < larger), (19.into(), true));
    let [small, large] = [&root(2) * &(&root(3) + &root(5)), &root(6) + &root(10)];
    assert_eq!((&small - &large).as_rational(), Some(&Rational::ZERO));
    // These differ by less than 2^-1000, and the difference is no rational.
    let huge = Rational::from(4).pow(1000);
    let [near, far] = [2, 3].map(|n| Algebraic::from(&huge + Rational::from(n)).root(2));
    assert!((&far - &near).as_rational().is_none() && &near * &root(4) < &far + &near);
}

#[test]
fn shifts_and_accumulation_agree_with_multiplication() {
    let rng = &mut Rng::with_seed(5);
    let mut random = || {
        let limbs = [rng.i64(..) >> rng.u32(..64), rng.i64(-1..2), rng.i64(..)].map(|l| l as u64);
        Integer::from_limbs(&limbs[..rng.usize(..4)])
    };
    for places in (0..2000).map(|round| round % 200) {
        let (a, b, c, power) = (random(), random(), random(), Integer::from(2).pow(places as u32));
        assert_eq!((&a << places, &a >> places), (&a * &power, a.div_floor(&power)));
        let mut sum = c.clone();
        sum.add_product(&a, &b);
        assert_eq!(sum, &c + &a * &b);
        sum.add_product(&-&a, &b);
        assert_eq!(sum, c);
        let root = a.abs().sqrt();
        assert!(root.pow(2) <= a.abs() && a.abs() < (root + Integer::ONE).pow(2));
    }
}
