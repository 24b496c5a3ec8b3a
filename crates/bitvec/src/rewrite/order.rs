//! Rules for `bvult` and `bvslt`.

use quilt_term::{BvOp, Op, Term, TermStore};

use super::slices::leading_zeros;
use super::sums::offset;
use crate::build::Build;
use crate::word::{self, Word};

pub(super) fn less(terms: &mut TermStore, a: Term, b: Term) -> Option<Term> {
    use BvOp::*;
    let width = terms.width_of(a);
    let (a_length, b_length) = (width - leading_zeros(terms, a), width - leading_zeros(terms, b));
    if let (Some(a), Some(b)) = (terms.bits(a), terms.bits(b)) {
        return Some((a < b).into());
    } else if a == b || b_length == 0 || terms.is(a, Word::is_ones) {
        return Some(Term::FALSE);
    } else if a_length == 0 || terms.is(b, Word::is_ones) {
        let equal = terms.equality(a, b);
        return Some(terms.negate(equal));
    } else if a_length != b_length && terms.is_literal(if a_length < b_length { b } else { a }) {
        return Some((a_length < b_length).into());
    } else if let Some(exponent) = terms.bits(b).and_then(Word::logarithm) {
        let high = terms.slice(a, exponent, width - exponent);
        return Some(terms.is_zero(high));
    } else if terms.is(a, |a| a.plus(&word::small(width, 1)).logarithm().is_some()) {
        let high = terms.slice(b, a_length, width - a_length);
        let is_small = terms.is_zero(high);
        return Some(terms.negate(is_small));
    } else if a_length.max(b_length) < width {
        let sides = [a, b].map(|side| terms.slice(side, 0, a_length.max(b_length)));
        return Some(terms.make(Ult, &sides));
    } else if let Some((base, _)) =
        offset(terms, b).filter(|it| it.1.is_one() && !terms.is_literal(a))
    {
        let failures = [terms.is_ones(base), terms.make(Ult, &[base, a])];
        let fails = terms.build(Op::Or, &failures);
        return Some(terms.negate(fails));
    }
    // This is how C programs test a product for overflow.
    if let Some((Udiv, &[dividend, factor])) = terms.view(a)
        && terms.is(dividend, Word::is_ones)
    {
        return Some(terms.make(Umulo, &[factor, b]));
    }
    match (terms.view(a)?, terms.view(b)?) {
        ((Not, &[a]), (Not, &[b])) => Some(terms.make(Ult, &[b, a])),
        ((Concat, one), (Concat, other)) if one[0] == other[0] => {
            let rest = width - terms.width_of(one[0]);
            let sides = [a, b].map(|side| terms.slice(side, 0, rest));
            Some(terms.make(Ult, &sides))
        }
        _ => None,
    }
}

/// The width of the shortest word whose sign extension `term` plainly is.
fn signed_length(terms: &TermStore, term: Term) -> u32 {
    match (terms.bits(term), terms.view(term)) {
        (Some(value), _) if value.is_negative() => value.complement().length() + 1,
        (_, Some((BvOp::SignExtend(_), args))) => terms.width_of(args[0]),
        _ => terms.width_of(term) - leading_zeros(terms, term).saturating_sub(1),
    }
}

pub(super) fn signed_less(terms: &mut TermStore, a: Term, b: Term) -> Option<Term> {
    let width = terms.width_of(a);
    let least = word::power_of_two(width, width - 1);
    let rank = |side| terms.bits(side).map(|value| value.plus(&least));
    Some(match (rank(a), rank(b)) {
        (Some(a), Some(b)) => (a < b).into(),
        _ if a == b => Term::FALSE,
        (Some(a), _) if a.is_ones() => Term::FALSE,
        (_, Some(b)) if b.is_zero() => Term::FALSE,
        _ if terms.is(b, Word::is_zero) => terms.is_negative(a),
        _ if terms.is(a, Word::is_ones) => {
            let is_negative = terms.is_negative(b);
            terms.negate(is_negative)
        }
        _ if leading_zeros(terms, a).min(leading_zeros(terms, b)) > 0 => {
            terms.make(BvOp::Ult, &[a, b])
        }
        _ => {
            let length = signed_length(terms, a).max(signed_length(terms, b));
            let sides = [a, b].map(|side| terms.slice(side, 0, length));
            terms.make(BvOp::Slt, &sides)
        }
    })
}
