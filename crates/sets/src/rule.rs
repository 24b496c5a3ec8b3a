//! What an operator does to the multiplicities of one element.

use quilt_term::{Integer, SetOp, Sort, Term, TermStore};

use crate::formula::{Sum, at_most, operator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Max,
    Min,
    Add,
    Subtract,
    Remove,
    /// It has one operand, which stands for both.
    Support,
}

impl Rule {
    /// The rule at the root of `term`, with its operands.
    pub(crate) fn of(terms: &TermStore, term: Term) -> Option<(Rule, [Term; 2])> {
        let rule = match operator(terms, term)? {
            SetOp::Union | SetOp::UnionMax => Rule::Max,
            SetOp::Inter | SetOp::InterMin => Rule::Min,
            SetOp::UnionDisjoint => Rule::Add,
            SetOp::Minus | SetOp::DifferenceSubtract => Rule::Subtract,
            SetOp::DifferenceRemove => Rule::Remove,
            SetOp::Setof => Rule::Support,
            _ => return None,
        };
        let args = terms.args(term);
        Some((rule, [args[0], args[args.len() - 1]]))
    }

    pub(crate) fn apply(self, a: Integer, b: Integer) -> Integer {
        match self {
            Rule::Max => a.max(b),
            Rule::Min => a.min(b),
            Rule::Add => a + b,
            Rule::Subtract => (a - b).max(Integer::ZERO),
            Rule::Remove if b.is_zero() => a,
            Rule::Remove => Integer::ZERO,
            Rule::Support => a.min(Integer::ONE),
        }
    }

    /// The clauses that define `result`. The three terms are formulas, for sets, or natural numbers.
    pub(crate) fn clauses(
        self,
        terms: &mut TermStore,
        result: Term,
        [a, b]: [Term; 2],
    ) -> Vec<Vec<Term>> {
        if terms.sort(result) == Sort::BOOL {
            // Each is a conjunction, once some of the three are negated.
            let [whole, a, b] = match self {
                Rule::Max => [result, a, b].map(|formula| terms.negate(formula)),
                Rule::Min => [result, a, b],
                _ => [result, a, terms.negate(b)],
            };
            let [not_whole, not_a, not_b] = [whole, a, b].map(|formula| terms.negate(formula));
            return vec![vec![not_whole, a], vec![not_whole, b], vec![whole, not_a, not_b]];
        }
        let [r, a, b, zero, one] = [result.into(), a.into(), b.into(), 0.into(), Sum::from(1)];
        let (sum, difference) = (a.clone().plus(b.clone()), a.clone().minus(b.clone()));
        let clauses: &[&[(&Sum, &Sum)]] = match self {
            Rule::Max => &[&[(&a, &r)], &[(&b, &r)], &[(&r, &a), (&r, &b)]],
            Rule::Min => &[&[(&r, &a)], &[(&r, &b)], &[(&a, &r), (&b, &r)]],
            Rule::Add => &[&[(&r, &sum)], &[(&sum, &r)]],
            Rule::Subtract => {
                &[&[(&r, &a)], &[(&difference, &r)], &[(&r, &zero), (&r, &difference)]]
            }
            Rule::Remove => &[&[(&r, &a)], &[(&one, &b), (&a, &r)], &[(&b, &zero), (&r, &zero)]],
            Rule::Support => &[&[(&r, &a)], &[(&r, &one)], &[(&a, &zero), (&one, &r)]],
        };
        let mut compare = |&(low, high): &(&Sum, &Sum)| at_most(terms, low.clone(), high.clone());
        clauses.iter().map(|clause| clause.iter().map(&mut compare).collect()).collect()
    }
}

/// The clause that one read is at most another.
pub(crate) fn is_within(terms: &mut TermStore, [inner, outer]: [Term; 2]) -> Vec<Term> {
    match terms.sort(inner) {
        Sort::BOOL => vec![terms.negate(inner), outer],
        _ => vec![at_most(terms, inner, outer)],
    }
}
