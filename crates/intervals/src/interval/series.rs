//! Enclosures of the elementary functions at a float, from their Taylor series.
//!
//! The argument is reduced in interval arithmetic, and the series is summed in floats by Horner's rule.
//! With `u = 2⁻⁵³`, the term `cᵢtⁱ` then meets `2i + 1` roundings, one more in its coefficient, and `i`
//! in the power of a rounded `t`. So the sum is off by about `u·Σ(3i + 2)|cᵢtⁱ|` at most, which is below
//! `5u` for each series here on its range. The terms that are left out add up to less than `u`.

use super::Interval;
use super::rounding::power_of_two;

/// `8u`
const SERIES_ERROR: f64 = 4.0 * f64::EPSILON;

/// A constant as two floats of 26 bits, whose small multiples are exact, and the float nearest to the rest.
type Parts = [f64; 3];

const HALF_PI: Parts = [1.5707963109016418, 1.5893254712295857e-8, 6.123233995736766e-17];
const LOG_TWO: Parts = [0.6931471675634384, 1.2996506759677118e-8, 1.3421277060097865e-16];

/// `eᵗ` for `|t| ≤ 0.35`.
const EXP: [f64; 15] = over_factorials(0, 1, 1.0);
/// `sin(r)/r` and `cos(r)` in `t = r²`, for `|r| ≤ 0.8`.
const SINE: [f64; 9] = over_factorials(1, 2, -1.0);
const COSINE: [f64; 9] = over_factorials(0, 2, -1.0);
/// `arctan(r)/r` in `t = r²`, for `|r| ≤ 0.42`.
const ARCTAN: [f64; 20] = over_odd_numbers(-1.0);
/// `artanh(r)/r` in `t = r²`, for `|r| ≤ 0.18`.
const ARTANH: [f64; 11] = over_odd_numbers(1.0);

/// `signⁱ / (first + i·step)!`. The factorials are exact up to 22!.
const fn over_factorials<const N: usize>(first: usize, step: usize, sign: f64) -> [f64; N] {
    let (mut coefficients, mut factorial, mut n, mut i) = ([0.0; N], 1.0, 0, 0);
    while i < N {
        while n < first + i * step {
            n += 1;
            factorial *= n as f64;
        }
        coefficients[i] = if i % 2 == 1 { sign } else { 1.0 } / factorial;
        i += 1;
    }
    coefficients
}

/// `signⁱ / (2i + 1)`
const fn over_odd_numbers<const N: usize>(sign: f64) -> [f64; N] {
    let (mut coefficients, mut i) = ([0.0; N], 0);
    while i < N {
        coefficients[i] = if i % 2 == 1 { sign } else { 1.0 } / (2 * i + 1) as f64;
        i += 1;
    }
    coefficients
}

/// The series at `t`, which stands for the lower end of `r`. Its slope in `r` is below 2.
#[inline]
fn sum(coefficients: &[f64], t: f64, r: Interval) -> Interval {
    let value = coefficients.iter().rev().fold(0.0, |value, coefficient| value * t + coefficient);
    Interval::at(value).widened(SERIES_ERROR + 2.0 * r.width())
}

#[inline]
fn sum_in_square(coefficients: &[f64], r: Interval) -> Interval {
    if r == Interval::ZERO { Interval::ONE } else { sum(coefficients, r.lo * r.lo, r) }
}

/// `x - count * constant`
fn reduce(x: Interval, count: f64, [high, low, rest]: Parts) -> Interval {
    let (count, rest) = (Interval::at(count), Interval::of(rest.next_down(), rest.next_up()));
    x - count * Interval::at(high) - count * Interval::at(low) - count * rest
}

/// `x` may be infinite.
pub(super) fn exp(x: f64) -> Interval {
    if x == 0.0 {
        return Interval::ONE;
    } else if x > 710.0 {
        return Interval::of(f64::MAX, f64::INFINITY);
    } else if x < -746.0 {
        return Interval::of(0.0, 0.0_f64.next_up());
    }
    let twos = (x * std::f64::consts::LOG2_E).round();
    let r = reduce(Interval::at(x), twos, LOG_TWO);
    sum(&EXP, r.lo, r).times_power_of_two(twos as i64)
}

/// `x` is positive and finite.
pub(super) fn log(x: f64) -> Interval {
    let (normal, shift) = if x.is_normal() { (x, 0) } else { (x * power_of_two(64), 64) };
    let mut twos = (normal.to_bits() >> 52) as i64 - 1023 - shift;
    let mut mantissa = f64::from_bits(normal.to_bits() & ((1 << 52) - 1) | 1.0_f64.to_bits());
    if mantissa > std::f64::consts::SQRT_2 {
        (mantissa, twos) = (mantissa / 2.0, twos + 1);
    }
    let r = (Interval::at(mantissa) - Interval::ONE) / (Interval::at(mantissa) + Interval::ONE);
    reduce((r + r) * sum_in_square(&ARTANH, r), -twos as f64, LOG_TWO)
}

/// The sine of `x` plus `quarters` quarter turns. `x` is finite.
pub(super) fn sine(x: f64, quarters: i64) -> Interval {
    let count = (x * std::f64::consts::FRAC_2_PI).round();
    let r = reduce(Interval::at(x), count, HALF_PI);
    if r.magnitude() > 0.8 || count.abs() > 1e15 {
        return Interval::UNIT;
    }
    let quadrant = (count as i64 + quarters).rem_euclid(4);
    let at_most_one = |series| sum_in_square(series, r).tightened(Interval::UNIT);
    let value = if quadrant % 2 == 0 { r * at_most_one(&SINE) } else { at_most_one(&COSINE) };
    if quadrant < 2 { value } else { -value }
}

/// `x` may be infinite.
pub(super) fn arctan(x: f64) -> Interval {
    let near_zero = |r: Interval| r * sum_in_square(&ARCTAN, r);
    let size = Interval::at(x.abs().min(f64::MAX));
    let angle = if x.is_infinite() {
        Interval::HALF_PI
    } else if size.lo > 2.4 {
        Interval::HALF_PI - near_zero(Interval::ONE / size)
    } else if size.lo > 0.414 {
        let eighth_turn = Interval::HALF_PI * Interval::at(0.5);
        eighth_turn + near_zero((size - Interval::ONE) / (size + Interval::ONE))
    } else {
        near_zero(size)
    };
    if x < 0.0 { -angle } else { angle }
}
