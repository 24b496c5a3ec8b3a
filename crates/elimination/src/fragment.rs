//! Where bound variables may occur. A term without any is a parameter, of whatever theory.

use quilt_term::{BvOp, LinearSum, Op, PostOrder, Rational, Sort, Term, TermStore};
use quilt_theory::Unsupported;
use rustc_hash::FxHashSet;

use crate::event::NAME;
use crate::scope::Scope;

/// Whether the bound variables of `formulas` occur only in linear arithmetic, bit-vector operations
/// and connectives, so that this crate can decide them and eliminate their quantifiers.
pub fn admit(terms: &TermStore, formulas: &[Term]) -> Result<(), Unsupported> {
    let (mut scope, mut seen) = (Scope::default(), FxHashSet::default());
    let mut walk = PostOrder::default();
    for &formula in formulas {
        if terms.may_be_irrational(formula) {
            return Err(Unsupported::new(NAME, terms, formula, "its numbers may be irrational"));
        }
        walk.restart(formula);
        while let Some(term) = walk.next(terms, |t| !terms.is_quantified(t) || seen.contains(&t)) {
            seen.insert(term);
            terms.quantifier(term).iter().for_each(|parts| scope.bind(parts.variables));
        }
    }
    seen.clear();
    let mut pending = formulas.to_vec();
    while let Some(term) = pending.pop() {
        if scope.is_outer(terms, term) || !seen.insert(term) {
            continue;
        }
        if let Some(why) = objection(terms, term) {
            return Err(Unsupported::new(NAME, terms, term, why));
        }
        match terms.quantifier(term) {
            Some(parts) => pending.extend(parts.variables.iter().chain([&parts.body])),
            None => pending.extend(terms.args(term)),
        }
    }
    Ok(())
}

/// The value of a term that is made of numbers alone.
pub(crate) fn constant(terms: &TermStore, term: Term) -> Option<Rational> {
    let mut sum = LinearSum::of(terms, term);
    sum.monomials().is_empty().then(|| sum.take_constant())
}

/// Why `term`, which has a bound variable in it, is outside the fragment.
fn objection(terms: &TermStore, term: Term) -> Option<&'static str> {
    use Op::*;
    let (sort, args) = (terms.sort(term), terms.args(term));
    if sort != Sort::BOOL && !sort.is_numeric() && terms.width(sort).is_none() {
        return Some("it depends on a bound variable, and is no number, bit-vector or formula");
    }
    let is_divisor = |&arg: &Term| constant(terms, arg).is_some_and(|value| !value.is_zero());
    match terms.op(term) {
        Mul if args.len() == 2 && terms.number(args[0]).is_some() => None,
        // Only a product or a quotient that is not linear is a leaf of its own sum.
        Mul | Div => (LinearSum::of(terms, term).monomials().iter())
            .any(|monomial| monomial.0 == term)
            .then_some("it is not linear"),
        IntDiv | Mod => {
            (!args[1..].iter().all(is_divisor)).then_some("its divisor is zero or not constant")
        }
        BitVec(BvOp::FromInteger(_)) => Some("it turns a bound number into a bit-vector"),
        Not | And | Or | Xor | Implies | Ite | Eq | Distinct | Forall(_) | Exists(_) => None,
        Add | Sub | Abs | Le | Lt | Ge | Gt | ToReal | ToInt | IsInt | Divisible => None,
        BitVec(_) => None,
        Apply(_) if args.is_empty() => None,
        _ => Some("a bound variable is under a function of another theory"),
    }
}
