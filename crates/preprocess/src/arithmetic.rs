//! Linear atoms in normal form.
//!
//! An atom is `(<= sum c)`, `(>= sum c)` or `(= sum c)`, where the sum has coprime integer
//! coefficients, the first of them positive. A strict comparison is a negation. Over the integers
//! `c` is rounded, and `>=` is a negation too.

use quilt_term::{LinearSum, Op, Rational, Term, TermStore};

use crate::boolean;

pub(crate) fn is_comparison(terms: &TermStore, term: Term) -> bool {
    match terms.op(term) {
        Op::Eq => terms.sort(terms.args(term)[0]).is_numeric(),
        op => matches!(op, Op::Le | Op::Lt | Op::Ge | Op::Gt),
    }
}

/// Whether `term` is an `ite` of numbers.
pub(crate) fn is_choice(terms: &TermStore, term: Term) -> bool {
    terms.op(term) == Op::Ite && terms.sort(term).is_numeric()
}

/// Whether `term` is the one leaf of `sum`, its linear form, as a product of variables is.
pub(crate) fn is_own_leaf(sum: &LinearSum, term: Term) -> bool {
    matches!(sum.monomials(), [(leaf, _)] if *leaf == term)
}

/// The left side of a binary comparison, less the right.
pub(crate) fn sides(terms: &TermStore, atom: Term) -> LinearSum {
    LinearSum::difference(terms, terms.args(atom)[0], terms.args(atom)[1])
}

pub(crate) fn number(terms: &mut TermStore, value: Rational) -> Term {
    if value.is_integer() { terms.integer(value.numerator()) } else { terms.real(value) }
}

/// The value of a term that has no variables.
pub(crate) fn constant(terms: &TermStore, term: Term) -> Option<Rational> {
    let mut sum = LinearSum::of(terms, term);
    sum.monomials().is_empty().then(|| sum.take_constant())
}

/// The normal form of `sum op 0`.
pub(crate) fn compare(terms: &mut TermStore, op: Op, mut sum: LinearSum) -> Term {
    let keeps_direction = sum.make_primitive().is_positive();
    let limit = -sum.take_constant();
    let (op, positive) = match (op, keeps_direction) {
        (Op::Le, true) | (Op::Ge, false) => (Op::Le, true),
        (Op::Ge, true) | (Op::Le, false) => (Op::Ge, true),
        (Op::Gt, true) | (Op::Lt, false) => (Op::Le, false),
        (Op::Lt, true) | (Op::Gt, false) => (Op::Ge, false),
        _ => (Op::Eq, true),
    };
    if sum.monomials().is_empty() {
        let holds = limit.is_zero() || op == if limit.is_positive() { Op::Le } else { Op::Ge };
        return Term::from(holds == positive);
    }
    let (op, limit, positive) = match op {
        _ if !sum.is_integral(terms) => (op, limit, positive),
        Op::Le => (op, limit.floor().into(), positive),
        Op::Ge => (Op::Le, Rational::from(limit.ceil()) - Rational::ONE, !positive),
        _ if limit.is_integer() => (op, limit, positive),
        _ => return Term::FALSE,
    };
    let sides = [sum.to_term(terms), number(terms, limit)];
    let atom = terms.build(op, &sides);
    boolean::signed(terms, atom, positive)
}

/// What `leaf`, which is in `sum`, equals if `sum` is zero.
pub(crate) fn solve(sum: &LinearSum, leaf: Term) -> LinearSum {
    let mut others = sum.monomials().to_vec();
    let (_, factor) = others.remove(others.partition_point(|monomial| monomial.0 < leaf));
    let mut meaning = LinearSum::new(others, sum.constant().clone());
    meaning.scale(&-factor.recip());
    meaning
}

/// `sum` with each leaf replaced by the linear term `image` gives for it.
pub(crate) fn replace_leaves(
    terms: &TermStore,
    sum: LinearSum,
    image: impl Fn(Term) -> Term,
) -> LinearSum {
    if sum.monomials().iter().all(|&(leaf, _)| image(leaf) == leaf) {
        return sum;
    }
    let (mut monomials, mut constant) = (Vec::new(), sum.constant().clone());
    for (leaf, factor) in sum.monomials() {
        let part = LinearSum::of(terms, image(*leaf));
        monomials.extend(part.monomials().iter().map(|(leaf, inner)| (*leaf, inner * factor)));
        constant += part.constant() * factor;
    }
    LinearSum::new(monomials, constant)
}
