//! Rules for `=` and `distinct`.

use quilt_term::{BitVector, BvOp, Op, Term, TermStore};

use super::bitwise::complemented;
use super::products;
use super::slices::{MOST_PARTS, parts};
use super::sums::{FUEL, multiple, offset};
use crate::build::Build;
use crate::polynomial::{Depth, Polynomial};
use crate::word::{WIDEST_ARITHMETIC, Word};

/// How many operands are looked at to prove an identity. Most attempts fail at their first leaf.
const IDENTITY_FUEL: usize = 20_000;

pub(super) fn distinct(terms: &mut TermStore, args: &[Term]) -> Option<Term> {
    if let &[a, b] = args {
        let equal = terms.equality(a, b);
        return Some(terms.negate(equal));
    }
    let values = 1u64 << terms.width_of(args[0]).min(32);
    (args.len() as u64 > values).then_some(Term::FALSE)
}

pub(super) fn equal(terms: &mut TermStore, a: Term, b: Term) -> Option<Term> {
    if a == b || (terms.is_literal(a) && terms.is_literal(b)) {
        return Some((a == b).into());
    }
    let (a, b) = if terms.is_literal(a) { (b, a) } else { (a, b) };
    let result = arithmetic(terms, a, b).or_else(|| match terms.bits(b).cloned() {
        Some(value) => with_value(terms, a, value),
        None => alike(terms, a, b).or_else(|| within(terms, a.min(b), a.max(b))),
    });
    result.or_else(|| Some(terms.equality(a, b)))
}

fn with_value(terms: &mut TermStore, a: Term, value: BitVector) -> Option<Term> {
    use BvOp::*;
    let width = value.width();
    if let Some([condition, then, otherwise]) = terms.choice(a)
        && (terms.is_literal(then) || terms.is_literal(otherwise))
    {
        let [then, otherwise] = [then, otherwise].map(|it| terms.has_value(it, value.clone()));
        return Some(terms.ite(condition, then, otherwise));
    } else if width == 1 && value.is_zero() {
        let is_set = terms.is_ones(a);
        return Some(terms.negate(is_set));
    } else if let Some((base, literal)) = offset(terms, a) {
        return Some(terms.has_value(base, value.minus(literal)));
    } else if let Some((factor, rest)) = multiple(terms, a).filter(|_| width <= WIDEST_ARITHMETIC) {
        let zeros = (0..width).find(|&at| factor.bit(at))?;
        if !value.slice(0, zeros).is_zero() {
            return Some(Term::FALSE);
        }
        let [factor, value] = [factor, &value].map(|it| it.slice(zeros, width - zeros));
        let low = terms.slice(rest, 0, width - zeros);
        return Some(terms.has_value(low, value.times(&factor.inverse())));
    }
    match terms.view(a)? {
        (Not, &[inner]) => Some(terms.has_value(inner, value.complement())),
        (Xor, &[left, right]) if value.is_zero() => Some(terms.equality(left, right)),
        (Xor, &[left, right]) => {
            let flipped = terms.bits(right)?.bitwise(&value, |a, b| a ^ b);
            Some(terms.has_value(left, flipped))
        }
        (Extract { high, low }, &[whole]) if value.is_zero() && high + 1 >= 2 * low => {
            products::high_half_is_zero(terms, whole, low)
        }
        (Concat, _) => {
            let starts = parts(terms, a).map(|part| part.1.start).collect();
            let literal = terms.bit_vector(value);
            Some(piecewise(terms, [a, literal], starts))
        }
        (SignExtend(more), &[short]) => {
            let top = value.slice(width - more - 1, more + 1);
            let fits = top.is_zero() || top.is_ones();
            Some(if fits {
                terms.has_value(short, value.slice(0, width - more))
            } else {
                Term::FALSE
            })
        }
        _ => None,
    }
}

/// The equality of each of the slices that begin at `starts`.
fn piecewise(terms: &mut TermStore, sides: [Term; 2], starts: Vec<u32>) -> Term {
    let mut end = terms.width_of(sides[0]);
    let mut equalities = Vec::new();
    for start in starts.into_iter().rev() {
        let [a, b] = sides.map(|side| terms.slice(side, start, end - start));
        equalities.push(terms.equality(a, b));
        end = start;
    }
    terms.build(Op::And, &equalities)
}

/// Sides with the same operator.
fn alike(terms: &mut TermStore, a: Term, b: Term) -> Option<Term> {
    use BvOp::*;
    if terms.width_of(a) == 1 && (terms.choice(a).is_some() || terms.choice(b).is_some()) {
        let bits = [a, b].map(|bit| terms.is_ones(bit));
        return Some(terms.build(Op::Eq, &bits));
    } else if terms.op(a) != terms.op(b) {
        return None;
    } else if let (Some(one), Some(other)) = (terms.choice(a), terms.choice(b)) {
        let shares_branch = one[0] == other[0] && (one[1] == other[1] || one[2] == other[2]);
        return shares_branch.then(|| {
            let [then, otherwise] = [1, 2].map(|at| terms.equality(one[at], other[at]));
            terms.ite(one[0], then, otherwise)
        });
    }
    match (terms.view(a)?, terms.args(b)) {
        ((Not | SignExtend(_), &[a]), &[b]) => Some(terms.equality(a, b)),
        ((Xor, &[p, q] | &[q, p]), &[r, s] | &[s, r]) if p == r => Some(terms.equality(q, s)),
        ((Concat, one), other) if one.len().max(other.len()) <= MOST_PARTS => {
            let mut starts: Vec<u32> = parts(terms, a).map(|part| part.1.start).collect();
            starts.retain(|&start| parts(terms, b).any(|part| part.1.start == start));
            (starts.len() > 1).then(|| piecewise(terms, [a, b], starts))
        }
        _ => None,
    }
}

/// One side is an argument of the other.
fn within(terms: &mut TermStore, inner: Term, outer: Term) -> Option<Term> {
    if let Some([condition, then, otherwise]) = terms.choice(outer)
        && (inner == then || inner == otherwise)
    {
        let [then, otherwise] = [then, otherwise].map(|branch| terms.equality(branch, inner));
        return Some(terms.ite(condition, then, otherwise));
    }
    match terms.view(outer)? {
        (BvOp::Xor, &[one, other] | &[other, one]) if one == inner => Some(terms.is_zero(other)),
        _ => (complemented(terms, outer) == Some(inner)).then_some(Term::FALSE),
    }
}

/// About how many adders the top of `side` takes.
fn written_weight(terms: &TermStore, side: Term) -> u32 {
    let weight = |&addend: &Term| multiple(terms, addend).map_or(1, |it| it.0.weight());
    let (base, constants) = offset(terms, side).map_or((side, 0), |it| (it.0, 1));
    match terms.view(base) {
        Some((BvOp::Add, addends)) => constants + addends.iter().map(weight).sum::<u32>(),
        _ => constants + u32::from(!terms.is(base, Word::is_zero)) * weight(&base),
    }
}

/// Decides a polynomial identity, or cancels what two sums have in common.
fn arithmetic(terms: &mut TermStore, a: Term, b: Term) -> Option<Term> {
    let width = terms.width_of(a);
    let is_arithmetic = |side| matches!(terms.view(side), Some((BvOp::Add | BvOp::Mul, _)));
    if width > WIDEST_ARITHMETIC || !(is_arithmetic(a) || is_arithmetic(b)) {
        return None;
    }
    let difference = Polynomial::difference(terms, &[a, b]);
    if let Some(value) = difference.clone().value(terms, IDENTITY_FUEL) {
        return Some(value.is_zero().into());
    }
    let mut difference = difference.expanded(terms, Depth::Linear, FUEL)?;
    let (before, after) =
        (written_weight(terms, a) + written_weight(terms, b), difference.weight());
    let constant = difference.take_constant();
    let [mut left, mut right] = [(); 2].map(|()| Polynomial::zero(width));
    for (monomial, coefficient) in difference.monomials {
        match coefficient.negated() {
            negated if negated < coefficient => right.add(monomial, negated),
            _ => left.add(monomial, coefficient),
        }
    }
    let has_two_sides = !left.monomials.is_empty() && !right.monomials.is_empty();
    if after >= before + u32::from(has_two_sides && terms.is(b, Word::is_zero)) {
        return None;
    } else if left.monomials.len() < right.monomials.len() {
        left.add(Default::default(), constant);
    } else {
        right.add(Default::default(), constant.negated());
    }
    let [left, right] = [left, right].map(|side| side.into_term(terms));
    Some(terms.equality(left, right))
}
