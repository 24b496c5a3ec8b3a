//! Big integers on dashu.

use dashu_int::Sign;
use dashu_int::ops::{BitTest, Gcd, SquareRoot, UnsignedAbs};

pub(crate) type Big = dashu_int::IBig;

pub(crate) fn to_word(value: &Big) -> Option<i64> {
    value.try_into().ok()
}

pub(crate) fn to_f64(value: &Big) -> f64 {
    value.to_f64().value()
}

pub(crate) fn is_negative(value: &Big) -> bool {
    value.sign() == Sign::Negative
}

pub(crate) fn bits(value: &Big) -> usize {
    value.unsigned_abs().bit_len()
}

pub(crate) fn gcd(a: &Big, b: &Big) -> Big {
    a.gcd(b).into()
}

/// The greatest common divisor with a word that is not zero.
pub(crate) fn gcd_with_word(a: &Big, b: i64) -> u64 {
    crate::word::gcd((a % b).unsigned_abs(), b.unsigned_abs())
}

pub(crate) fn pow(base: &Big, exponent: u32) -> Big {
    base.pow(exponent as usize)
}

pub(crate) fn from_limbs(limbs: &[u64]) -> Big {
    let Some((&high, low)) = limbs.split_last() else { return Big::ZERO };
    low.iter().rev().fold(Big::from(high as i64), |value, &limb| (value << 64) + limb)
}

pub(crate) fn write_limbs(value: &Big, limbs: &mut [u64]) {
    let mut rest = value.clone();
    for limb in limbs {
        *limb = &rest & u64::MAX;
        rest >>= 64;
    }
}

pub(crate) fn sqrt(value: &Big) -> Big {
    value.sqrt().into()
}

pub(crate) fn shift_left(value: &Big, places: usize) -> Big {
    value << places
}

pub(crate) fn shift_right(value: &Big, places: usize) -> Big {
    value >> places
}
