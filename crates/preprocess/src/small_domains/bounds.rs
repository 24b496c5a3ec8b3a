//! The constants that top-level formulas confine to a few numbers.

use quilt_term::{Op, Rational, Sort, Term, TermStore};
use rustc_hash::FxHashMap;

/// The most values that a range may have, or a disjunction may list.
const MOST_VALUES: usize = 128;

/// For each confined constant, the values that it may have, in ascending order.
pub(super) type Domains = FxHashMap<Term, Vec<Rational>>;

/// The domains that `formulas`, which are in normal form, give to constants that are `free`.
pub(super) fn find(
    terms: &TermStore,
    formulas: &[Term],
    is_free: impl Fn(Term) -> bool,
) -> Domains {
    let comparison = |atom: Term, op: Op| match *terms.args(atom) {
        [side, limit] if terms.op(atom) == op && terms.is_constant(side) && is_free(side) => {
            Some((side, terms.number(limit)?))
        }
        _ => None,
    };
    let as_list = |formula: Term| {
        let (constant, _) = comparison(*terms.args(formula).first()?, Op::Eq)?;
        let value =
            |&atom: &Term| Some(comparison(atom, Op::Eq).filter(|it| it.0 == constant)?.1.clone());
        let mut values = terms.args(formula).iter().map(value).collect::<Option<Vec<_>>>()?;
        values.sort();
        values.dedup();
        (values.len() <= MOST_VALUES).then_some((constant, values))
    };
    // A constant is above the first number and at most the second.
    let mut ranges = FxHashMap::<Term, (i64, i64)>::default();
    let mut domains = Domains::default();
    for &formula in formulas {
        let (atom, positive) = terms.strip_negations(formula);
        if terms.op(formula) == Op::Or {
            domains.extend(as_list(formula));
        } else if let Some((constant, limit)) = comparison(atom, Op::Le)
            && let Some(limit) =
                limit.to_i64().filter(|&limit| i64::MIN < limit && limit < i64::MAX)
            && terms.sort(constant) == Sort::INT
        {
            let (below, top) = ranges.entry(constant).or_insert((i64::MIN, i64::MAX));
            if positive { *top = limit.min(*top) } else { *below = limit.max(*below) }
        }
    }
    for (constant, (below, top)) in ranges {
        if below > i64::MIN
            && top < i64::MAX
            && (1..=MOST_VALUES as i64).contains(&top.saturating_sub(below))
        {
            domains
                .entry(constant)
                .or_insert_with(|| (below + 1..=top).map(Rational::from).collect());
        }
    }
    domains
}
