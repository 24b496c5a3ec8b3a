//! Integers of any size.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Shl, Shr, Sub};

use crate::big::{self, Big};
use crate::word;

/// An integer of any size.
///
/// There is no `/`, since the rounding must be chosen: see [`div_floor`](Self::div_floor) and its
/// neighbours. All of them panic on a zero divisor.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(pub(crate) Repr);

/// A value that fits a word is always `Word`, so the derived equality and hash are right.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Repr {
    Word(i64),
    Heap(Box<Big>),
}

use Repr::{Heap, Word};

/// Defines the slow path of an operator, kept out of line so that the fast path inlines.
macro_rules! on_heap {
    ($name:ident, $op:tt) => {
        #[cold]
        fn $name(a: &Integer, b: &Integer) -> Integer {
            match (&a.0, &b.0) {
                (Word(a), Word(b)) => (i128::from(*a) $op i128::from(*b)).into(),
                (Word(a), Heap(b)) => Integer::from_big(Big::from(*a) $op &**b),
                (Heap(a), Word(b)) => Integer::from_big(&**a $op *b),
                (Heap(a), Heap(b)) => Integer::from_big(&**a $op &**b),
            }
        }
    };
}

on_heap!(add_on_heap, +);
on_heap!(subtract_on_heap, -);
on_heap!(multiply_on_heap, *);
on_heap!(divide_on_heap, /);
on_heap!(remainder_on_heap, %);

impl Integer {
    /// The number 0.
    pub const ZERO: Integer = Integer(Word(0));
    /// The number 1.
    pub const ONE: Integer = Integer(Word(1));

    pub(crate) fn from_big(value: impl Into<Big>) -> Integer {
        let value = value.into();
        Integer(big::to_word(&value).map_or_else(|| Heap(Box::new(value)), Word))
    }

    /// The value as a word, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Word(value) => Some(value),
            Heap(_) => None,
        }
    }

    /// The value of `limbs` in two's complement, the least significant first.
    #[inline]
    pub fn from_limbs(limbs: &[u64]) -> Integer {
        let Some((&low, high)) = limbs.split_first() else { return Integer::ZERO };
        match high.iter().all(|&limb| limb as i64 == low as i64 >> 63) {
            true => Integer(Word(low as i64)),
            false => Integer::from_big(big::from_limbs(limbs)),
        }
    }

    /// Fills `limbs` with the low part of the value in two's complement, the least significant first.
    #[inline]
    pub fn write_limbs(&self, limbs: &mut [u64]) {
        match &self.0 {
            Word(value) => {
                let mut rest = *value;
                limbs.iter_mut().for_each(|limb| (*limb, rest) = (rest as u64, rest >> 63));
            }
            Heap(value) => big::write_limbs(value, limbs),
        }
    }

    /// An approximation, for heuristics.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Word(value) => *value as f64,
            Heap(value) => big::to_f64(value),
        }
    }

    /// The number of bits in the absolute value.
    #[inline]
    pub fn bits(&self) -> usize {
        match &self.0 {
            Word(value) => (u64::BITS - value.unsigned_abs().leading_zeros()) as usize,
            Heap(value) => big::bits(value),
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Word(0))
    }

    /// Whether this is 1.
    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Word(1))
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Word(value) => *value < 0,
            Heap(value) => big::is_negative(value),
        }
    }

    /// Whether this is above 0.
    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    /// How this compares with 0.
    #[inline]
    pub fn signum(&self) -> Ordering {
        self.cmp(&Integer::ZERO)
    }

    /// The square root, rounded down.
    ///
    /// # Panics
    /// If this is negative.
    pub fn sqrt(&self) -> Integer {
        assert!(!self.is_negative(), "the square root of a negative number");
        match &self.0 {
            Word(value) => value.isqrt().into(),
            Heap(value) => Integer::from_big(big::sqrt(value)),
        }
    }

    /// The absolute value.
    #[inline]
    pub fn abs(&self) -> Integer {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The greatest common divisor, which is never negative.
    #[inline]
    pub fn gcd(&self, other: &Integer) -> Integer {
        match (&self.0, &other.0) {
            (Word(a), Word(b)) => word::gcd(a.unsigned_abs(), b.unsigned_abs()).into(),
            (Word(0), Heap(_)) => other.abs(),
            (Heap(_), Word(0)) => self.abs(),
            (Word(a), Heap(b)) | (Heap(b), Word(a)) => big::gcd_with_word(b, *a).into(),
            (Heap(a), Heap(b)) => Integer::from_big(big::gcd(a, b)),
        }
    }

    /// The least common multiple, which is never negative.
    pub fn lcm(&self, other: &Integer) -> Integer {
        if self.is_zero() {
            return Integer::ZERO;
        }
        (self.div_trunc(&self.gcd(other)) * other).abs()
    }

    /// This number to the power `exponent`.
    pub fn pow(&self, exponent: u32) -> Integer {
        match &self.0 {
            Word(base) => base.checked_pow(exponent).map_or_else(
                || Integer::from_big(big::pow(&Big::from(*base), exponent)),
                Integer::from,
            ),
            Heap(base) => Integer::from_big(big::pow(base, exponent)),
        }
    }

    /// The quotient rounded towards zero. It is the cheapest, so use it when the division is exact.
    #[inline]
    pub fn div_trunc(&self, divisor: &Integer) -> Integer {
        if divisor.is_one() {
            return self.clone();
        }
        self.combine(divisor, i64::checked_div, divide_on_heap)
    }

    fn rem_trunc(&self, divisor: &Integer) -> Integer {
        self.combine(divisor, i64::checked_rem, remainder_on_heap)
    }

    /// The quotient rounded down.
    pub fn div_floor(&self, divisor: &Integer) -> Integer {
        let quotient = self.div_trunc(divisor);
        let was_rounded_up =
            self.is_negative() != divisor.is_negative() && !self.is_multiple_of(divisor);
        if was_rounded_up { quotient - Integer::ONE } else { quotient }
    }

    /// The quotient rounded up.
    pub fn div_ceil(&self, divisor: &Integer) -> Integer {
        -(-self).div_floor(divisor)
    }

    /// The quotient that leaves a remainder in `0..|divisor|`: SMT-LIB's `div`.
    pub fn div_euclid(&self, divisor: &Integer) -> Integer {
        if divisor.is_negative() { self.div_ceil(divisor) } else { self.div_floor(divisor) }
    }

    /// The remainder in `0..|divisor|`: SMT-LIB's `mod`.
    pub fn rem_euclid(&self, divisor: &Integer) -> Integer {
        let remainder = self.rem_trunc(divisor);
        if remainder.is_negative() { remainder + divisor.abs() } else { remainder }
    }

    /// Whether `divisor` divides this number. Zero divides only itself.
    pub fn is_multiple_of(&self, divisor: &Integer) -> bool {
        if divisor.is_zero() { self.is_zero() } else { self.rem_trunc(divisor).is_zero() }
    }

    #[inline(always)]
    fn combine(
        &self,
        other: &Integer,
        on_words: impl Fn(i64, i64) -> Option<i64>,
        on_heap: impl Fn(&Integer, &Integer) -> Integer,
    ) -> Integer {
        if let (Word(a), Word(b)) = (&self.0, &other.0)
            && let Some(result) = on_words(*a, *b)
        {
            return Integer(Word(result));
        }
        on_heap(self, other)
    }
}

impl From<i64> for Integer {
    #[inline]
    fn from(value: i64) -> Integer {
        Integer(Word(value))
    }
}

impl From<u64> for Integer {
    #[inline]
    fn from(value: u64) -> Integer {
        i128::from(value).into()
    }
}

impl From<i128> for Integer {
    #[inline]
    fn from(value: i128) -> Integer {
        i64::try_from(value).map_or_else(|_| Integer::from_big(value), Integer::from)
    }
}

impl Add for &Integer {
    type Output = Integer;
    #[inline]
    fn add(self, other: &Integer) -> Integer {
        self.combine(other, i64::checked_add, add_on_heap)
    }
}

impl Sub for &Integer {
    type Output = Integer;
    #[inline]
    fn sub(self, other: &Integer) -> Integer {
        self.combine(other, i64::checked_sub, subtract_on_heap)
    }
}

impl Mul for &Integer {
    type Output = Integer;
    #[inline]
    fn mul(self, other: &Integer) -> Integer {
        self.combine(other, i64::checked_mul, multiply_on_heap)
    }
}

impl Neg for &Integer {
    type Output = Integer;
    #[inline]
    fn neg(self) -> Integer {
        &Integer::ZERO - self
    }
}

impl Shl<usize> for &Integer {
    type Output = Integer;
    #[inline]
    fn shl(self, places: usize) -> Integer {
        match &self.0 {
            Word(0) => Integer::ZERO,
            Word(value) if places < 64 => (i128::from(*value) << places).into(),
            Word(value) => Integer::from_big(big::shift_left(&Big::from(*value), places)),
            Heap(value) => Integer::from_big(big::shift_left(value, places)),
        }
    }
}

/// Rounds down.
impl Shr<usize> for &Integer {
    type Output = Integer;
    #[inline]
    fn shr(self, places: usize) -> Integer {
        match &self.0 {
            Word(value) => Integer(Word(value >> places.min(63))),
            Heap(value) => Integer::from_big(big::shift_right(value, places)),
        }
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Integer) -> Ordering {
        let beyond_words =
            |value| if big::is_negative(value) { Ordering::Less } else { Ordering::Greater };
        match (&self.0, &other.0) {
            (Word(a), Word(b)) => a.cmp(b),
            (Heap(a), Word(_)) => beyond_words(a),
            (Word(_), Heap(b)) => beyond_words(b).reverse(),
            (Heap(a), Heap(b)) => a.cmp(b),
        }
    }
}
