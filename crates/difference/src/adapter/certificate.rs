//! Farkas certificates for negative cycles.

use quilt_num::Rational;
use quilt_theory::{Certificate, Context, Lit};

use super::recognize::Inequality;
use crate::bound::Bound;

/// The multipliers that add `cycle` up to a contradiction. There are none if the cycle is negative
/// only because its bounds were rounded to integers.
pub(super) fn farkas(cx: &Context, cycle: impl Iterator<Item = Lit>) -> Option<Certificate> {
    let mut total = Bound { constant: Rational::ZERO, is_strict: false };
    let mut multipliers = Vec::new();
    for lit in cycle {
        let atom = cx.formula(lit.var())?;
        let &[left, right] = cx.terms.args(atom) else { return None };
        let Inequality { bound, divisor, .. } =
            Inequality::new(&cx.terms, cx.terms.op(atom), left, right).ok()?;
        total.constant += if lit.is_positive() { bound.constant } else { -bound.constant };
        total.is_strict |= bound.is_strict == lit.is_positive();
        multipliers.push(divisor.recip());
    }
    (!total.admits_zero()).then_some(Certificate::Farkas(multipliers))
}
