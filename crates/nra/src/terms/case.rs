//! Arithmetic on the cases into which `ite` and `abs` split a number.

use quilt_num::Integer;
use quilt_num::internals::Meter;
use quilt_term::Op;

use crate::Polynomial;
use crate::work::Metered;

/// The place of `true` in the formula.
pub(super) const ALWAYS: usize = 0;

/// The value of a number where `guard` holds. The guards of a term's cases exclude each other.
#[derive(Clone)]
pub(super) struct Case {
    pub guard: usize,
    pub numerator: Polynomial,
    /// Positive.
    pub denominator: Integer,
}

/// A numerator and a positive denominator for `a op b`, if that is a polynomial.
pub(super) fn apply(
    op: Op,
    a: &Case,
    b: &Case,
    meter: &mut dyn Meter,
) -> Metered<Option<(Polynomial, Integer)>> {
    meter.spend(20)?;
    let mut scaled = |case: &Case, by: Integer| case.numerator.metered_product(&by.into(), meter);
    Ok(Some(match (op, b.numerator.as_constant()) {
        (Op::Add | Op::Sub, _) => {
            let common = a.denominator.lcm(&b.denominator);
            let first = scaled(a, common.div_trunc(&a.denominator))?;
            let second = scaled(b, common.div_trunc(&b.denominator))?;
            (if op == Op::Add { first + second } else { first - second }, common)
        }
        (Op::Mul, _) => {
            (a.numerator.metered_product(&b.numerator, meter)?, &a.denominator * &b.denominator)
        }
        (Op::Div, Some(divisor)) if !divisor.is_zero() => {
            let factor = &b.denominator * Integer::from(divisor.signum() as i64);
            (scaled(a, factor)?, &a.denominator * divisor.abs())
        }
        (Op::Power, Some(exponent)) if exponent.is_multiple_of(&b.denominator) => {
            let Some(exponent) = exponent.div_trunc(&b.denominator).to_i64() else {
                return Ok(None);
            };
            let mut power = Case { guard: ALWAYS, numerator: 1.into(), denominator: Integer::ONE };
            for _ in 0..exponent.unsigned_abs() {
                let step = apply(if exponent < 0 { Op::Div } else { Op::Mul }, &power, a, meter)?;
                let Some(step) = step else { return Ok(None) };
                (power.numerator, power.denominator) = step;
            }
            (power.numerator, power.denominator)
        }
        _ => return Ok(None),
    }))
}
