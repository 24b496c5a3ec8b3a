//! The two forms of a quantifier, and its instances.

use quilt_term::{Op, Term, TermStore};
use rustc_hash::FxHashSet;

/// A `forall` itself, or the `forall` that denies an `exists`.
pub fn universal(terms: &mut TermStore, formula: Term) -> Option<Term> {
    let parts = terms.quantifier(formula)?;
    if parts.is_universal {
        return Some(formula);
    }
    let variables = parts.variables.to_vec();
    let denial = terms.build(Op::Not, &[parts.body]);
    Some(terms.forall(&variables, denial))
}

/// The body of a `forall` at `values`, if those have the sorts of its variables and none is captured.
pub fn body_at(terms: &mut TermStore, formula: Term, values: &[Term]) -> Option<Term> {
    let parts = terms.quantifier(formula).filter(|parts| parts.is_universal)?;
    let sorts = |all: &[Term]| all.iter().map(|&each| terms.sort(each)).collect::<Vec<_>>();
    if sorts(parts.variables) != sorts(values) || captures(terms, parts.body, values) {
        return None;
    }
    let pairs: Vec<_> = parts.variables.iter().copied().zip(values.iter().copied()).collect();
    Some(terms.substitute(parts.body, &pairs))
}

/// Whether `body` binds a variable that `values` mention.
fn captures(terms: &TermStore, body: Term, values: &[Term]) -> bool {
    if !terms.is_quantified(body) {
        return false;
    }
    let mentioned = FxHashSet::from_iter(terms.subterms(values));
    let (mut pending, mut searched) = (vec![body], FxHashSet::default());
    while let Some(part) = pending.pop() {
        if terms.is_quantified(part) && searched.insert(part) {
            let mut bound = terms.quantifier(part).into_iter().flat_map(|each| each.variables);
            if bound.any(|variable| mentioned.contains(variable)) {
                return true;
            }
            pending.extend(terms.args(part));
        }
    }
    false
}
