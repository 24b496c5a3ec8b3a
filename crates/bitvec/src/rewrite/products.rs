//! Rules for products, quotients and remainders.

use quilt_term::{BvOp, Term, TermStore};

use super::slices::leading_zeros;
use super::{shifts, sums};
use crate::build::Build;
use crate::word::Word;

pub(super) fn product(terms: &mut TermStore, args: &[Term]) -> Option<Term> {
    use BvOp::*;
    let &[a, b] = args else {
        return Some(args[1..].iter().fold(args[0], |all, &arg| terms.make(Mul, &[all, arg])));
    };
    if terms.is_literal(a) || terms.is_literal(b) {
        return sums::sum(terms, Mul, args);
    } else if terms.width_of(a) == 1 {
        return Some(terms.make(And, args));
    }
    for (one, other) in [(a, b), (b, a)] {
        match terms.view(one) {
            Some((Mul, &[factor, rest])) if terms.is_literal(factor) => {
                let inner = terms.make(Mul, &[rest, other]);
                return Some(terms.make(Mul, &[factor, inner]));
            }
            Some((Shl, &[rest, distance])) => {
                let inner = terms.make(Mul, &[rest, other]);
                return Some(terms.make(Shl, &[inner, distance]));
            }
            Some((Udiv, &[dividend, divisor])) if divisor == other => {
                let remainder = terms.make(Urem, &[dividend, divisor]);
                return Some(terms.make(Sub, &[dividend, remainder]));
            }
            _ => {}
        }
    }
    Some(terms.make(Mul, &[a.min(b), a.max(b)]))
}

pub(super) fn division(terms: &mut TermStore, op: BvOp, a: Term, b: Term) -> Option<Term> {
    let (width, is_quotient) = (terms.width_of(a), op == BvOp::Udiv);
    if let Some(divisor) = terms.bits(b) {
        return Some(match (terms.bits(a), divisor.logarithm()) {
            (Some(dividend), _) => {
                let (quotient, remainder) = dividend.divided_by(divisor);
                terms.bit_vector(if is_quotient { quotient } else { remainder })
            }
            (_, Some(exponent)) if is_quotient => shifts::shifted_right(terms, a, exponent),
            (_, Some(_)) => {
                let mask = terms.bit_vector(divisor.negated().complement());
                terms.make(BvOp::And, &[a, mask])
            }
            _ if divisor.is_zero() && is_quotient => terms.ones(width),
            _ if divisor.is_zero() => a,
            _ if divisor.length() + leading_zeros(terms, a) <= width => return None,
            _ if is_quotient => terms.small(width, 0),
            _ => a,
        });
    } else if a == b || terms.is(a, Word::is_zero) {
        let result = terms.small(width, u64::from(is_quotient && a == b));
        let (is_by_zero, ones) = (terms.is_zero(b), terms.ones(width));
        return Some(if is_quotient { terms.ite(is_by_zero, ones, result) } else { result });
    }
    matches!(terms.view(a), Some((BvOp::Urem, &[_, inner])) if inner == b && !is_quotient)
        .then_some(a)
}

/// That a product of two factors of `half` bits fits in as many, if `term` is one. The test for overflow
/// needs a multiplier of only half the width.
pub(super) fn high_half_is_zero(terms: &mut TermStore, term: Term, half: u32) -> Option<Term> {
    let (BvOp::Mul, &[a, b]) = terms.view(term)? else { return None };
    let is_short = |factor| leading_zeros(terms, factor) + half >= terms.width_of(term);
    (half > 0 && is_short(a) && is_short(b)).then(|| {
        let factors = [a, b].map(|factor| terms.slice(factor, 0, half));
        let overflows = terms.make(BvOp::Umulo, &factors);
        terms.negate(overflows)
    })
}

pub(super) fn overflow(terms: &mut TermStore, op: BvOp, a: Term, b: Term) -> Option<Term> {
    let (width, is_signed) = (terms.width_of(a), op == BvOp::Smulo);
    let zeros = leading_zeros(terms, a) + leading_zeros(terms, b);
    if zeros >= width + u32::from(is_signed) {
        return Some(Term::FALSE);
    } else if !terms.is_literal(a) || !terms.is_literal(b) {
        return Some(terms.make(op, &[a.min(b), a.max(b)]));
    }
    let extend = if is_signed { BvOp::SignExtend(width) } else { BvOp::ZeroExtend(width) };
    let [wide_a, wide_b, wrapped] =
        [a, b, terms.make(BvOp::Mul, &[a, b])].map(|it| terms.make(extend, &[it]));
    let exact = terms.make(BvOp::Mul, &[wide_a, wide_b]);
    let fits = terms.equality(exact, wrapped);
    Some(terms.negate(fits))
}
