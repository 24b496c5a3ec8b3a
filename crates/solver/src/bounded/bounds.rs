//! The values that each integer constant is given to choose from.

use quilt_term::{Integer, LinearSum, Op, Sort, Term, TermMap, TermStore};

use super::range::Range;

#[derive(Clone, Debug, Default)]
struct Limits {
    lower: Option<Integer>,
    upper: Option<Integer>,
}

/// The limits that top-level formulas put on single constants.
#[derive(Debug, Default)]
pub(super) struct Bounds(TermMap<Limits>);

impl Bounds {
    pub(super) fn of(terms: &TermStore, formulas: &[Term]) -> Bounds {
        let (mut bounds, mut pending) = (Bounds::default(), formulas.to_vec());
        let mut seen = TermMap::<()>::default();
        while let Some(formula) = pending.pop() {
            if seen.contains(formula) {
                continue;
            }
            seen.insert(formula, ());
            let (atom, holds) = terms.strip_negations(formula);
            match (terms.op(atom), holds) {
                (Op::And, true) => pending.extend(terms.args(atom)),
                (Op::Or, true) => bounds.add(of_list(terms, terms.args(atom))),
                (op, _) if holds || terms.args(atom).len() == 2 => {
                    for pair in terms.args(atom).windows(2) {
                        bounds.add(of_comparison(terms, (op, holds), pair));
                    }
                }
                _ => {}
            }
        }
        bounds
    }

    fn add(&mut self, found: Option<(Term, Limits)>) {
        let Some((constant, new)) = found else { return };
        let old = self.0.get(constant).cloned().unwrap_or_default();
        let upper = old.upper.into_iter().chain(new.upper).min();
        self.0.insert(constant, Limits { lower: old.lower.max(new.lower), upper });
    }

    /// All values within the limits of `constant`, if it has two.
    pub(super) fn whole(&self, constant: Term) -> Option<Range> {
        let Limits { lower, upper } = self.0.get(constant)?.clone();
        // Limits that cross make the formulas false at any value.
        Some(Range::between(lower?, upper?))
    }

    /// The 2^`bits` values nearest to 0 within the limits of `constant`, or all if they are fewer.
    pub(super) fn window(&self, constant: Term, bits: usize) -> Range {
        let Limits { lower, upper } = self.0.get(constant).cloned().unwrap_or_default();
        let span = (&Integer::ONE << bits) - Integer::ONE;
        let centred = -(&Integer::ONE << (bits - 1));
        let start = upper.iter().map(|upper| upper - &span).fold(centred, Integer::min);
        let start = lower.into_iter().fold(start, Integer::max);
        let end = upper.into_iter().fold(&start + span, Integer::min);
        Range::between(start, end)
    }
}

/// The hull of a disjunction of equations for one constant.
fn of_list(terms: &TermStore, atoms: &[Term]) -> Option<(Term, Limits)> {
    let mut cases = atoms.iter().map(|&atom| {
        let is_equation = terms.op(atom) == Op::Eq;
        is_equation.then(|| of_comparison(terms, (Op::Eq, true), terms.args(atom)))?
    });
    let first = cases.next()??;
    cases.try_fold(first, |(constant, hull), case| {
        let (_, new) = case.filter(|case| case.0 == constant)?;
        Some((
            constant,
            Limits { lower: hull.lower.min(new.lower), upper: hull.upper.max(new.upper) },
        ))
    })
}

fn of_comparison(terms: &TermStore, signed: (Op, bool), sides: &[Term]) -> Option<(Term, Limits)> {
    let &[left, right] = sides else { return None };
    let (smaller, larger, is_strict) = match signed {
        (Op::Eq | Op::Le, true) | (Op::Gt, false) => (left, right, false),
        (Op::Lt, true) | (Op::Ge, false) => (left, right, true),
        (Op::Ge, true) | (Op::Lt, false) => (right, left, false),
        (Op::Gt, true) | (Op::Le, false) => (right, left, true),
        _ => return None,
    };
    if terms.sort(left) != Sort::INT {
        return None;
    }
    let sum = LinearSum::difference(terms, smaller, larger);
    let [(constant, factor)] = sum.monomials() else { return None };
    let limit = (-sum.constant() - quilt_term::Rational::from(i64::from(is_strict))) / factor;
    let is_equation = signed.0 == Op::Eq;
    let lower = (is_equation || factor.is_negative()).then(|| limit.ceil());
    let upper = (is_equation || factor.is_positive()).then(|| limit.floor());
    Some((*constant, Limits { lower, upper }))
}
