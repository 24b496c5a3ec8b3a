//! Rationals of any size.
//!
//! Sums and products cancel common factors before they multiply (Knuth, volume 2, 4.5.1), so
//! intermediate values stay small.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::num::NonZeroI64;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::{Integer, word};

/// A rational number of any size, in lowest terms. Division by zero panics.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// Numerator and positive denominator. If both fit a word the value is always `Words`, so the
/// derived equality and hash are right.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Words(i64, NonZeroI64),
    Heap(Box<(Integer, Integer)>),
}

use Repr::{Heap, Words};

const UNIT: NonZeroI64 = NonZeroI64::new(1).unwrap();

impl Rational {
    /// The number 0.
    pub const ZERO: Rational = Rational(Words(0, UNIT));
    /// The number 1.
    pub const ONE: Rational = Rational(Words(1, UNIT));

    /// The quotient of two integers.
    ///
    /// # Panics
    /// If `denominator` is zero.
    pub fn new(numerator: impl Into<Integer>, denominator: impl Into<Integer>) -> Rational {
        let (numerator, denominator) = (numerator.into(), denominator.into());
        assert!(!denominator.is_zero(), "division by zero");
        let common = numerator.gcd(&denominator);
        let common = if denominator.is_negative() { -common } else { common };
        Rational::from_coprime(numerator.div_trunc(&common), denominator.div_trunc(&common))
    }

    #[inline]
    fn from_coprime(numerator: Integer, denominator: Integer) -> Rational {
        match (numerator.to_i64(), denominator.to_i64().and_then(NonZeroI64::new)) {
            (Some(numerator), Some(denominator)) => Rational(Words(numerator, denominator)),
            _ => Rational(Heap(Box::new((numerator, denominator)))),
        }
    }

    #[inline]
    fn from_wide(numerator: i128, denominator: i128) -> Rational {
        Rational::from_coprime(numerator.into(), denominator.into())
    }

    fn parts(&self) -> Cow<'_, (Integer, Integer)> {
        match &self.0 {
            Words(n, d) => Cow::Owned(((*n).into(), d.get().into())),
            Heap(parts) => Cow::Borrowed(parts),
        }
    }

    /// The numerator, which carries the sign.
    #[inline]
    pub fn numerator(&self) -> Integer {
        match &self.0 {
            Words(numerator, _) => (*numerator).into(),
            Heap(parts) => parts.0.clone(),
        }
    }

    /// The denominator, which is positive.
    #[inline]
    pub fn denominator(&self) -> Integer {
        match &self.0 {
            Words(_, denominator) => denominator.get().into(),
            Heap(parts) => parts.1.clone(),
        }
    }

    /// The value as a word, if it is an integer that fits one.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Words(value, UNIT) => Some(value),
            _ => None,
        }
    }

    /// An approximation, for heuristics. It is not finite for values with over 300 digits.
    pub fn to_f64(&self) -> f64 {
        let (numerator, denominator) = &*self.parts();
        numerator.to_f64() / denominator.to_f64()
    }

    /// Whether the denominator is 1.
    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Words(_, denominator) => *denominator == UNIT,
            Heap(parts) => parts.1.is_one(),
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Words(0, UNIT))
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Words(1, UNIT))
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Words(numerator, _) => *numerator < 0,
            Heap(parts) => parts.0.is_negative(),
        }
    }

    /// Whether this is above 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    /// How this compares with 0.
    pub fn signum(&self) -> Ordering {
        self.cmp(&Rational::ZERO)
    }

    /// This number to the power `exponent`.
    pub fn pow(&self, exponent: u32) -> Rational {
        let (numerator, denominator) = &*self.parts();
        Rational::from_coprime(numerator.pow(exponent), denominator.pow(exponent))
    }

    /// The absolute value.
    pub fn abs(&self) -> Rational {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// One divided by this number.
    pub fn recip(&self) -> Rational {
        assert!(!self.is_zero(), "division by zero");
        let (numerator, denominator) = &*self.parts();
        let signed = if self.is_negative() { -denominator } else { denominator.clone() };
        Rational::from_coprime(signed, numerator.abs())
    }

    /// The greatest integer that is not above this number.
    pub fn floor(&self) -> Integer {
        let (numerator, denominator) = &*self.parts();
        numerator.div_floor(denominator)
    }

    /// The least integer that is not below this number.
    pub fn ceil(&self) -> Integer {
        let (numerator, denominator) = &*self.parts();
        numerator.div_ceil(denominator)
    }

    /// Adds `a · b`.
    #[inline(always)]
    pub fn add_product(&mut self, a: &Rational, b: &Rational) {
        if let (Words(sum, UNIT), Words(a, UNIT), Words(b, UNIT)) = (&mut self.0, &a.0, &b.0)
            && let Some(result) = a.checked_mul(*b).and_then(|product| product.checked_add(*sum))
        {
            *sum = result;
        } else if !b.is_zero() {
            self.add_product_of_fractions(a, b);
        }
    }

    #[inline(never)]
    fn add_product_of_fractions(&mut self, a: &Rational, b: &Rational) {
        match a.to_i64() {
            Some(1) => *self += b,
            Some(-1) => *self -= b,
            _ if self.is_zero() => *self = a * b,
            _ => *self += a * b,
        }
    }

    #[inline(never)]
    fn add_fractions(&self, other: &Rational) -> Rational {
        if let (Words(a, b), Words(c, d)) = (&self.0, &other.0) {
            return add_words((*a, b.get()), (*c, d.get()));
        }
        let ((a, b), (c, d)) = (&*self.parts(), &*other.parts());
        let common = b.gcd(d);
        if common.is_one() {
            return Rational::from_coprime(a * d + c * b, b * d);
        }
        let b_alone = b.div_trunc(&common);
        let numerator = a * d.div_trunc(&common) + c * &b_alone;
        let cancelled = numerator.gcd(&common);
        Rational::from_coprime(numerator.div_trunc(&cancelled), b_alone * d.div_trunc(&cancelled))
    }

    #[inline(never)]
    fn multiply_fractions(&self, other: &Rational) -> Rational {
        if let (Words(a, b), Words(c, d)) = (&self.0, &other.0) {
            return multiply_words((*a, b.get()), (*c, d.get()));
        }
        let ((a, b), (c, d)) = (&*self.parts(), &*other.parts());
        let (ad, cb) = (a.gcd(d), c.gcd(b));
        Rational::from_coprime(
            a.div_trunc(&ad) * c.div_trunc(&cb),
            b.div_trunc(&cb) * d.div_trunc(&ad),
        )
    }

    #[cold]
    fn compare_on_heap(&self, other: &Rational) -> Ordering {
        let ((a, b), (c, d)) = (&*self.parts(), &*other.parts());
        let by_sign = a.cmp(&Integer::ZERO).cmp(&c.cmp(&Integer::ZERO));
        by_sign.then_with(|| (a * d).cmp(&(c * b)))
    }
}

/// Divides a word and a positive word by their greatest common divisor, which comes last.
#[inline]
fn cancel(value: i64, positive: i64) -> (i64, i64, i64) {
    match word::gcd(value.unsigned_abs(), positive as u64) as i64 {
        1 => (value, positive, 1),
        common => (value / common, positive / common, common),
    }
}

#[inline]
fn add_words((a, b): (i64, i64), (c, d): (i64, i64)) -> Rational {
    let (b_alone, d_alone, common) = if b == d { (1, 1, b) } else { cancel(b, d) };
    let sum = wide_product(a, d_alone) + wide_product(c, b_alone);
    let (numerator, common) = match i64::try_from(sum) {
        Ok(sum) => {
            let (numerator, common, _) = cancel(sum, common);
            (numerator.into(), common)
        }
        Err(_) => {
            let (_, common, cancelled) = cancel((sum % i128::from(common)) as i64, common);
            (sum / i128::from(cancelled), common)
        }
    };
    Rational::from_wide(numerator, wide_product(b_alone * common, d_alone))
}

#[inline]
fn multiply_words((a, b): (i64, i64), (c, d): (i64, i64)) -> Rational {
    let ((a, d, _), (c, b, _)) = (cancel(a, d), cancel(c, b));
    Rational::from_wide(wide_product(a, c), wide_product(b, d))
}

#[inline]
fn wide_product(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

impl From<i64> for Rational {
    #[inline]
    fn from(value: i64) -> Rational {
        Rational(Words(value, UNIT))
    }
}

impl From<Integer> for Rational {
    #[inline]
    fn from(value: Integer) -> Rational {
        match value.to_i64() {
            Some(word) => word.into(),
            None => Rational::from_coprime(value, Integer::ONE),
        }
    }
}

impl From<&Integer> for Rational {
    #[inline]
    fn from(value: &Integer) -> Rational {
        value.clone().into()
    }
}

impl Add for &Rational {
    type Output = Rational;
    #[inline]
    fn add(self, other: &Rational) -> Rational {
        let on_words = self.to_i64().zip(other.to_i64()).and_then(|(a, b)| a.checked_add(b));
        on_words.map_or_else(|| self.add_fractions(other), Rational::from)
    }
}

impl Sub for &Rational {
    type Output = Rational;
    #[inline]
    fn sub(self, other: &Rational) -> Rational {
        let on_words = self.to_i64().zip(other.to_i64()).and_then(|(a, b)| a.checked_sub(b));
        on_words.map_or_else(|| self.add_fractions(&-other), Rational::from)
    }
}

impl Mul for &Rational {
    type Output = Rational;
    #[inline]
    fn mul(self, other: &Rational) -> Rational {
        let on_words = self.to_i64().zip(other.to_i64()).and_then(|(a, b)| a.checked_mul(b));
        on_words.map_or_else(|| self.multiply_fractions(other), Rational::from)
    }
}

impl Div for &Rational {
    type Output = Rational;
    #[inline]
    fn div(self, other: &Rational) -> Rational {
        if other.is_one() { self.clone() } else { self.multiply_fractions(&other.recip()) }
    }
}

impl Neg for &Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        match self.0 {
            Words(numerator, denominator) if numerator != i64::MIN => {
                Rational(Words(-numerator, denominator))
            }
            _ => Rational::from_coprime(-self.numerator(), self.denominator()),
        }
    }
}

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Rational) -> Ordering {
        match (&self.0, &other.0) {
            (&Words(a, b), &Words(c, d)) if b == d => a.cmp(&c),
            (&Words(a, b), &Words(c, d)) => wide_product(a, d.get()).cmp(&wide_product(c, b.get())),
            _ => self.compare_on_heap(other),
        }
    }
}
