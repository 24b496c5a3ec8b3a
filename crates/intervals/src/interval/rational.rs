//! Between floats and rationals.

use quilt_num::{Integer, Rational};
use quilt_term::Enclosure;

use super::Interval;

fn two_to_the(exponent: i64) -> Rational {
    let power = Rational::from(Integer::from(2).pow(exponent.unsigned_abs() as u32));
    if exponent < 0 { power.recip() } else { power }
}

/// The value of a finite float.
pub(crate) fn exactly(float: f64) -> Rational {
    debug_assert!(float.is_finite());
    if float.abs() < 1e18 && float == float.floor() {
        return (float as i64).into();
    }
    let (field, fraction) = (float.abs().to_bits() as i64 >> 52, float.to_bits() % (1 << 52));
    let mantissa = if field == 0 { 2 * fraction } else { fraction + (1 << 52) } as i64;
    Rational::from(if float < 0.0 { -mantissa } else { mantissa }) * two_to_the(field - 1075)
}

/// The number with the least denominator from `lower` to `upper`, by continued fractions.
pub(crate) fn simplest_between(mut lower: Rational, mut upper: Rational) -> Rational {
    if upper.is_negative() {
        return -simplest_between(-upper, -lower);
    } else if !lower.is_positive() {
        return Rational::ZERO;
    }
    let mut wholes = Vec::new();
    while Rational::from(lower.ceil()) > upper {
        let whole = Rational::from(lower.floor());
        (lower, upper) = ((upper - &whole).recip(), (lower - &whole).recip());
        wholes.push(whole);
    }
    wholes.iter().rev().fold(lower.ceil().into(), |rest: Rational, whole| whole + rest.recip())
}

/// The floats on either side of a rational, or the float that it is.
impl From<&Rational> for Interval {
    fn from(value: &Rational) -> Interval {
        const MANTISSA: i64 = 1 << 53;
        let is_float = |whole: &i64| (-MANTISSA..=MANTISSA).contains(whole);
        if let Some(whole) = value.to_i64().filter(is_float) {
            return Interval::at(whole as f64);
        }
        let size = value.numerator().abs().bits() as i64 - value.denominator().bits() as i64;
        let mut exponent = size - 53;
        let mut scaled = value.abs() * two_to_the(-exponent);
        if scaled > MANTISSA.into() {
            (scaled, exponent) = (scaled / Rational::from(2), exponent + 1);
        }
        let end = |whole: Integer| whole.to_i64().expect("it was scaled to 53 bits") as f64;
        let size = Interval::of(end(scaled.floor()), end(scaled.ceil()));
        (if value.is_negative() { -size } else { size }).times_power_of_two(exponent)
    }
}

impl From<Interval> for Enclosure {
    fn from(interval: Interval) -> Enclosure {
        let end = |end: f64| end.is_finite().then(|| exactly(end));
        Enclosure { lower: end(interval.lo), upper: end(interval.hi) }
    }
}

impl From<&Enclosure> for Interval {
    fn from(Enclosure { lower, upper }: &Enclosure) -> Interval {
        let end = |end: &Option<Rational>| end.as_ref().map_or(Interval::ALL, Interval::from);
        Interval::new(end(lower).lo, end(upper).hi)
    }
}
