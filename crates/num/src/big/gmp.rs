//! Big integers on rug.

use rug::integer::Order;
use rug::ops::Pow;

pub(crate) type Big = rug::Integer;

pub(crate) fn to_word(value: &Big) -> Option<i64> {
    value.to_i64()
}

pub(crate) fn to_f64(value: &Big) -> f64 {
    value.to_f64()
}

pub(crate) fn is_negative(value: &Big) -> bool {
    value.cmp0().is_lt()
}

pub(crate) fn bits(value: &Big) -> usize {
    value.significant_digits::<bool>()
}

pub(crate) fn gcd(a: &Big, b: &Big) -> Big {
    a.gcd_ref(b).into()
}

/// The greatest common divisor with a word that is not zero.
pub(crate) fn gcd_with_word(a: &Big, b: i64) -> u64 {
    let remainder = Big::from(a % b).to_i64_wrapping();
    crate::word::gcd(remainder.unsigned_abs(), b.unsigned_abs())
}

pub(crate) fn pow(base: &Big, exponent: u32) -> Big {
    base.pow(exponent).into()
}

pub(crate) fn from_limbs(limbs: &[u64]) -> Big {
    let value = Big::from_digits(limbs, Order::Lsf);
    value.keep_signed_bits(64 * limbs.len() as u32)
}

pub(crate) fn write_limbs(value: &Big, limbs: &mut [u64]) {
    if value.significant_digits::<u64>() > limbs.len() {
        return Big::from(value.keep_bits_ref(64 * limbs.len() as u32))
            .write_digits(limbs, Order::Lsf);
    }
    value.write_digits(limbs, Order::Lsf);
    if is_negative(value) {
        let mut carry = true;
        limbs.iter_mut().for_each(|limb| (*limb, carry) = (!*limb).overflowing_add(carry.into()));
    }
}

pub(crate) fn sqrt(value: &Big) -> Big {
    value.sqrt_ref().into()
}

pub(crate) fn shift_left(value: &Big, places: usize) -> Big {
    (value << places).into()
}

pub(crate) fn shift_right(value: &Big, places: usize) -> Big {
    (value >> places).into()
}
