//! Connectives in normal form: `not`, sorted `and` and `or`, binary `=`, and `ite`.

use quilt_term::{Op, Sort, Term, TermStore};
use rustc_hash::FxHashSet;

pub(crate) fn signed(terms: &mut TermStore, formula: Term, positive: bool) -> Term {
    if positive { formula } else { terms.negate(formula) }
}

/// The `and` or the `or` of `parts`, which are used up.
pub(crate) fn junction(terms: &mut TermStore, op: Op, parts: &mut Vec<Term>) -> Term {
    let (neutral, absorbing) = (Term::from(op == Op::And), Term::from(op != Op::And));
    parts.retain(|&part| part != neutral);
    parts.sort_unstable_by_key(|&part| terms.strip_negations(part));
    parts.dedup();
    let atom = |part| terms.strip_negations(part).0;
    match parts[..] {
        [] => neutral,
        [only] => only,
        [first, ..] if first == absorbing => absorbing,
        _ if parts.windows(2).any(|pair| atom(pair[0]) == atom(pair[1])) => absorbing,
        _ => terms.build(op, parts),
    }
}

pub(crate) fn and(terms: &mut TermStore, a: Term, b: Term) -> Term {
    junction(terms, Op::And, &mut vec![a, b])
}

pub(crate) fn or(terms: &mut TermStore, a: Term, b: Term) -> Term {
    junction(terms, Op::Or, &mut vec![a, b])
}

pub(crate) fn iff(terms: &mut TermStore, a: Term, b: Term) -> Term {
    let ((a, a_sign), (b, b_sign)) = (terms.strip_negations(a), terms.strip_negations(b));
    let same = match (a.min(b), a.max(b)) {
        _ if a == b => Term::TRUE,
        (Term::TRUE, other) => other,
        (Term::FALSE, other) => terms.negate(other),
        _ => terms.equality(a, b),
    };
    signed(terms, same, a_sign == b_sign)
}

/// An `ite` of any sort, whose condition is not a negation.
pub(crate) fn ite(terms: &mut TermStore, condition: Term, then: Term, otherwise: Term) -> Term {
    let (condition, positive) = terms.strip_negations(condition);
    let (then, otherwise) = if positive { (then, otherwise) } else { (otherwise, then) };
    let given = |branch: Term, holds: bool| match (terms.op(branch), terms.args(branch)) {
        (Op::Ite, &[inner, then, otherwise]) if inner == condition => {
            if holds {
                then
            } else {
                otherwise
            }
        }
        _ => match terms.strip_negations(branch) {
            (atom, positive) if atom == condition => Term::from(positive == holds),
            _ => branch,
        },
    };
    match condition {
        Term::TRUE => return then,
        Term::FALSE => return otherwise,
        _ => {}
    }
    match (given(then, true), given(otherwise, false)) {
        (then, otherwise) if then == otherwise => then,
        (Term::TRUE, otherwise) => or(terms, condition, otherwise),
        (then, Term::FALSE) => and(terms, condition, then),
        (Term::FALSE, otherwise) => {
            let fails = terms.negate(condition);
            and(terms, fails, otherwise)
        }
        (then, Term::TRUE) => {
            let fails = terms.negate(condition);
            or(terms, fails, then)
        }
        (then, otherwise)
            if terms.strip_negations(then).0 == terms.strip_negations(otherwise).0 =>
        {
            iff(terms, condition, then)
        }
        (then, otherwise) => terms.build(Op::Ite, &[condition, then, otherwise]),
    }
}

/// The equality of two terms that are not numbers.
pub(crate) fn equal(terms: &mut TermStore, a: Term, b: Term) -> Term {
    match terms.sort(a) {
        Sort::BOOL => iff(terms, a, b),
        _ if a == b => Term::TRUE,
        _ if terms.is_literal(a) && terms.is_literal(b) => Term::FALSE,
        _ => terms.equality(a, b),
    }
}

/// `and` or `or` if `formula` is one of those, or an implication, once it has the sign `positive`.
pub(crate) fn junction_kind(terms: &TermStore, formula: Term, positive: bool) -> Option<Op> {
    match (terms.op(formula), positive) {
        (Op::And, true) | (Op::Or | Op::Implies, false) => Some(Op::And),
        (Op::And, false) | (Op::Or | Op::Implies, true) => Some(Op::Or),
        _ => None,
    }
}

/// The parts of such a junction, each without negations and with its sign.
pub(crate) fn junction_parts(
    terms: &TermStore,
    formula: Term,
    positive: bool,
) -> impl DoubleEndedIterator<Item = (Term, bool)> {
    let args = terms.args(formula);
    let hypotheses = if terms.op(formula) == Op::Implies { args.len() - 1 } else { 0 };
    args.iter().enumerate().map(move |(index, &arg)| {
        let (part, even) = terms.strip_negations(arg);
        (part, (positive == even) != (index < hypotheses))
    })
}

/// The different conjuncts of `formulas`, in order, without `true`.
pub(crate) fn conjuncts(terms: &mut TermStore, formulas: &[Term]) -> Vec<Term> {
    let mut stack: Vec<_> =
        formulas.iter().rev().map(|&formula| terms.strip_negations(formula)).collect();
    let (mut seen, mut conjuncts) = (FxHashSet::from_iter([(Term::TRUE, true)]), Vec::new());
    while let Some((formula, positive)) = stack.pop() {
        if !seen.insert((formula, positive)) {
            continue;
        }
        if junction_kind(terms, formula, positive) == Some(Op::And) {
            stack.extend(junction_parts(terms, formula, positive).rev());
        } else {
            conjuncts.push(signed(terms, formula, positive));
        }
    }
    conjuncts
}
