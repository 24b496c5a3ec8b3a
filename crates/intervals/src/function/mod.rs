//! The functions of the tape. Each has a range, derivatives, a preimage and some exact values.

mod binary;
mod unary;

use quilt_num::Rational;

use crate::interval::Interval;
pub(crate) use binary::Binary;
pub(crate) use unary::Unary;

/// An exact value with more bits than this gives way to an interval.
const MOST_BITS: usize = 1 << 13;

/// What a function is outside its domain, where SMT-LIB leaves it to the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Completion {
    /// Anything. What is refuted so is refuted in every model.
    Any,
    /// Zero, as in the models that are given out.
    Zero,
}

impl Completion {
    /// The range over a box that leaves the domain, from the range over its part within.
    fn extend(self, within: impl FnOnce() -> Option<Interval>) -> Interval {
        match self {
            Completion::Any => Interval::ALL,
            Completion::Zero => within().unwrap_or(Interval::ZERO).hull(Interval::ZERO),
        }
    }
}

fn bits(value: &Rational) -> usize {
    value.numerator().bits().max(value.denominator().bits())
}

pub(crate) fn is_small(value: &Rational) -> bool {
    bits(value) <= MOST_BITS
}

/// `base` to the `exponent`, unless that is too long.
fn exact_power(base: &Rational, exponent: u32) -> Option<Rational> {
    (bits(base).saturating_sub(1).saturating_mul(exponent as usize) <= MOST_BITS)
        .then(|| Rational::new(base.numerator().pow(exponent), base.denominator().pow(exponent)))
}

/// The `degree`th root of `value`, if it is a rational whose parts floats can find.
fn exact_root(value: &Rational, degree: u32) -> Option<Rational> {
    let root = |whole| {
        let whole = Rational::from(whole);
        let guess = Interval::from(&whole).root(degree).integers()?.middle();
        let guess = crate::interval::exactly(guess);
        (exact_power(&guess, degree)? == whole).then_some(guess)
    };
    if value.is_negative() {
        return None;
    }
    Some(root(value.numerator())? / root(value.denominator())?)
}
