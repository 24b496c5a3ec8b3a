//! Building formulas with their truth values folded away.
//!
//! No fold gives a subformula a polarity that it did not have.

use quilt_term::{Op, Term, TermStore};

fn is_truth_value(formula: &Term) -> bool {
    matches!(*formula, Term::TRUE | Term::FALSE)
}

/// A formula that is equivalent to the connective `op` applied to `args`.
pub(crate) fn connect(terms: &mut TermStore, op: Op, args: &[Term]) -> Term {
    match (op, args) {
        (Op::Not, &[formula]) => terms.negate(formula),
        (Op::And | Op::Or, _) => junction(terms, op, args),
        (Op::Implies, [premises @ .., conclusion]) if args.iter().any(is_truth_value) => {
            let negated = premises.iter().map(|&premise| terms.negate(premise));
            let cases: Vec<Term> = negated.chain([*conclusion]).collect();
            junction(terms, Op::Or, &cases)
        }
        (Op::Ite, &[Term::TRUE, branch, _] | &[Term::FALSE, _, branch]) => branch,
        (Op::Ite, &[_, then, otherwise]) if then == otherwise => then,
        (Op::Ite, &[condition, then, otherwise]) if args.iter().any(is_truth_value) => {
            let negated = terms.negate(condition);
            match (then, otherwise) {
                (Term::TRUE, _) => junction(terms, Op::Or, &[condition, otherwise]),
                (Term::FALSE, _) => junction(terms, Op::And, &[negated, otherwise]),
                (_, Term::TRUE) => junction(terms, Op::Or, &[negated, then]),
                _ => junction(terms, Op::And, &[condition, then]),
            }
        }
        (Op::Eq | Op::Xor | Op::Distinct, &[left, right]) if left == right => (op == Op::Eq).into(),
        (Op::Eq | Op::Xor | Op::Distinct, &[truth, other] | &[other, truth])
            if is_truth_value(&truth) =>
        {
            if truth == Term::from(op == Op::Eq) {
                other
            } else {
                terms.negate(other)
            }
        }
        _ => terms.build(op, args),
    }
}

fn junction(terms: &mut TermStore, op: Op, args: &[Term]) -> Term {
    let (neutral, absorbing) = (Term::from(op == Op::And), Term::from(op == Op::Or));
    if args.contains(&absorbing) {
        return absorbing;
    }
    let rest: Vec<Term> = args.iter().copied().filter(|&arg| arg != neutral).collect();
    match rest[..] {
        [] => neutral,
        [only] => only,
        _ => terms.build(op, &rest),
    }
}
