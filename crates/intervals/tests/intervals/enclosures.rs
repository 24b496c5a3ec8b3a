//! Intervals contain the true values, and little else.

use fastrand::Rng;
use quilt_intervals::{Interval, Rational};

use crate::precise::{self, exactly};

fn at(x: f64) -> Interval {
    Interval::new(x, x)
}

fn has(interval: Interval, value: &Rational) -> bool {
    let (lower, upper) = (interval.lower(), interval.upper());
    (lower.is_infinite() || exactly(lower) <= *value)
        && (upper.is_infinite() || *value <= exactly(upper))
}

fn assert_tight(interval: Interval, floor: f64, about: &str) {
    let size = interval.abs().upper().max(floor);
    assert!(interval.width() <= 4e-14 * size, "{about} is only known to be in {interval}");
}

/// A float of either sign with its binary exponent in the range, and often with few bits.
fn float(rng: &mut Rng, exponents: std::ops::Range<i32>) -> f64 {
    let mantissa = if rng.bool() { 1.0 + rng.f64() } else { f64::from(rng.u8(4..8)) / 4.0 };
    let exponent = rng.i32(exponents);
    let size = mantissa * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2);
    if rng.bool() { size } else { -size }
}

/// Random floats, and the neighbours of `special` ones.
fn samples(exponents: std::ops::Range<i32>, special: &[f64]) -> Vec<f64> {
    let mut rng = Rng::with_seed(1);
    let near = special.iter().flat_map(|&x| [x.next_down(), x, x.next_up(), -x]);
    (0..120).map(|_| float(&mut rng, exponents.clone())).chain(near).collect()
}

#[test]
fn arithmetic_contains_the_exact_results() {
    let mut rng = Rng::with_seed(2);
    for round in 0..1500 {
        let exponents = if round % 8 == 0 { -1074..1023 } else { -3..3 };
        let mut ends = || {
            [(); 2]
                .map(|()| if rng.u8(..8) == 0 { 0.0 } else { float(&mut rng, exponents.clone()) })
        };
        let (xs, ys) = (ends(), ends());
        let [a, b] = [xs, ys].map(|ends| at(ends[0]).hull(at(ends[1])));
        let (x, y) = (exactly(xs[0]), exactly(ys[0]));
        assert!(has(a + b, &(&x + &y)) && has(a - b, &(&x - &y)), "{a} ± {b}");
        assert!(has(a * b, &(&x * &y)), "{a} * {b}");
        assert!(
            if y.is_zero() { a / b == Interval::ALL } else { has(a / b, &(&x / &y)) },
            "{a} / {b}"
        );
        assert!(has(a.powi(2), &(&x * &x)) && has(a.powi(3), &(&x * &x * &x)), "powers of {a}");
        let root = at(xs[0].abs()).sqrt();
        let [lower, upper] = [root.lower(), root.upper()].map(exactly);
        assert!(&lower * &lower <= x.abs() && x.abs() <= &upper * &upper, "the root of {x}");
    }
}

#[test]
fn rationals_lie_between_neighbouring_floats() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..300 {
        let [a, b] = [(); 2].map(|()| float(&mut rng, -700..700));
        assert_eq!(Interval::from(&exactly(a)), at(a));
        let ratio = exactly(a) / exactly(b);
        let range = Interval::from(&ratio);
        assert!(has(range, &ratio), "{a} / {b} is not in {range}");
        assert!(!(a / b).is_normal() || range.upper() <= range.lower().next_up());
    }
}

#[test]
fn pi_lies_between_its_floats() {
    assert!(has(Interval::PI, &precise::pi()));
}

#[test]
fn exponentials_and_logarithms() {
    for x in samples(-40..9, &[0.3465735902799726, 709.78, 709.79, 744.0, 746.5]) {
        let range = at(x).exp();
        assert!(has(range, &precise::exp(&exactly(x))), "exp {x} is not in {range}");
        if x.abs() < 700.0 {
            assert_tight(range, 0.0, "an exponential");
        }
    }
    let special = [1.0, std::f64::consts::SQRT_2, f64::MIN_POSITIVE, 1e-320, 1e308];
    for x in samples(-3..3, &special).into_iter().chain(samples(-1070..1020, &[])).map(f64::abs) {
        let range = at(x).log();
        let [lower, upper] = [range.lower(), range.upper()].map(|end| precise::exp(&exactly(end)));
        assert!(lower <= exactly(x) && exactly(x) <= upper, "log {x} is not in {range}");
        assert_tight(range, 0.0, "a logarithm");
    }
}

#[test]
fn sines_cosines_and_tangents() {
    let eighths = [1.0, 2.0, 3.0, 4.0, 8.0, 4e6].map(|n| n * std::f64::consts::FRAC_PI_4);
    for x in [samples(-30..5, &eighths), samples(0..60, &[])].concat() {
        let (sine, cosine) = (precise::sin(&exactly(x)), precise::cos(&exactly(x)));
        assert!(has(at(x).sin(), &sine) && has(at(x).cos(), &cosine), "at {x}");
        assert!(has(at(x).tan(), &(sine / cosine)), "tan {x}");
        if x.abs() < 1e7 {
            assert_tight(at(x).sin(), 1e-9, "a sine");
            assert_tight(at(x).cos(), 1e-9, "a cosine");
        }
    }
}

#[test]
fn inverse_functions() {
    for x in [samples(-4..4, &[0.414, 1.0, 2.4]), samples(-40..70, &[])].concat() {
        let range = at(x).arctan();
        assert!(has(range, &precise::arctan(&exactly(x))), "arctan {x} is not in {range}");
        assert_tight(range, 0.0, "an inverse tangent");
    }
    for x in samples(-6..0, &[0.999999999999, 1e-10]) {
        let (sine, cosine) = (at(x).arcsin(), at(x).arccos());
        let [low, high] = [sine.lower(), sine.upper()].map(|end| precise::sin(&exactly(end)));
        assert!(low <= exactly(x) && exactly(x) <= high, "arcsin {x} is not in {sine}");
        let [high, low] = [cosine.lower(), cosine.upper()].map(|end| precise::cos(&exactly(end)));
        assert!(low <= exactly(x) && exactly(x) <= high, "arccos {x} is not in {cosine}");
        assert_tight(sine, 0.0, "an inverse sine");
        assert_tight(cosine, 0.0, "an inverse cosine");
    }
    assert!(has(at(-1.0).arccos(), &precise::pi()));
    assert!(has(at(1.0).arcsin(), &(precise::pi() / Rational::from(2))));
}

#[test]
fn angles_of_points() {
    for (y, x) in [-2, -1, 0, 3].into_iter().flat_map(|y| [-3, 0, 1].map(|x| (y, x))) {
        let half_turn = precise::pi() * Rational::from(if y < 0 { -1 } else { 1 });
        let range = at(y.into()).arctan2(at(x.into()));
        match (y, x) {
            (0, 0) => assert_eq!(range, Interval::ALL),
            (_, 0) => assert!(has(range, &(half_turn / Rational::from(2)))),
            (_, 1..) => assert!(has(range, &precise::arctan(&Rational::new(y, x)))),
            _ => assert!(has(range, &(precise::arctan(&Rational::new(y, x)) + half_turn))),
        }
    }
}

#[test]
fn a_range_meets_the_enclosure_at_each_of_its_points() {
    use Interval as I;
    let functions =
        [I::exp, I::log, I::sqrt, I::sin, I::cos, I::tan, I::arcsin, I::arccos, I::arctan];
    let mut rng = Rng::with_seed(4);
    for _ in 0..4000 {
        let mut side = || {
            let (start, length) = (float(&mut rng, -4..4), float(&mut rng, -4..3).abs());
            let point = at(start + length * rng.f64());
            (Interval::new(start, start + length), point)
        };
        let ((a, x), (b, y)) = (side(), side());
        for (index, function) in functions.iter().enumerate() {
            assert!(function(a).meet(function(x)).is_some(), "function {index} on {a} at {x}");
        }
        assert!(a.arctan2(b).meet(x.arctan2(y)).is_some(), "arctan2 on {a} and {b}");
    }
}
