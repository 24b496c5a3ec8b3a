//! Substitution that folds what has become constant, and leaves the shape of the rest for triggers.

use quilt_term::{Evaluator, Model, Op, PostOrder, Term, TermStore};
use rustc_hash::{FxHashMap, FxHashSet};

/// `term` with the first of each pair replaced by the second, wherever it stands.
pub(crate) fn substitute(terms: &mut TermStore, term: Term, pairs: &[(Term, Term)]) -> Term {
    replace(terms, term, pairs, pairs.iter().copied().collect())
}

/// Like [`substitute`], but within a quantifier it only replaces constants, and folds nothing. So the
/// quantifiers in the result are those of the plain instance, which is what a proof has.
pub(crate) fn instantiate(terms: &mut TermStore, term: Term, pairs: &[(Term, Term)]) -> Term {
    let mut images: FxHashMap<Term, Term> = pairs.iter().copied().collect();
    if terms.is_quantified(term) {
        let constants: Vec<_> =
            pairs.iter().copied().filter(|it| terms.is_constant(it.0)).collect();
        let (mut pending, mut seen) = (vec![term], FxHashSet::default());
        while let Some(part) = pending.pop() {
            if !terms.is_quantified(part) || !seen.insert(part) {
            } else if terms.quantifier(part).is_some() {
                images.insert(part, terms.substitute(part, &constants));
            } else {
                pending.extend(terms.args(part));
            }
        }
    }
    replace(terms, term, pairs, images)
}

/// `images` has `pairs`, and perhaps more terms whose images are known.
fn replace(
    terms: &mut TermStore,
    term: Term,
    pairs: &[(Term, Term)],
    mut images: FxHashMap<Term, Term>,
) -> Term {
    let Some(oldest) = pairs.iter().map(|pair| pair.0).min() else { return term };
    let (mut walk, mut args) = (PostOrder::new(term), Vec::new());
    while let Some(next) = walk.next(terms, |t| t < oldest || images.contains_key(&t)) {
        args.clear();
        args.extend(terms.args(next).iter().map(|arg| *images.get(arg).unwrap_or(arg)));
        let image = if args.is_empty() { next } else { build(terms, terms.op(next), &args) };
        images.insert(next, image);
    }
    *images.get(&term).unwrap_or(&term)
}

/// `term` with new variables for all its quantifiers, so that it may stand within any other.
pub(crate) fn freshen(terms: &mut TermStore, term: Term) -> Term {
    if !terms.is_quantified(term) {
        return term;
    }
    let variables = bound_variables(terms, &[term]);
    let pairs: Vec<_> = variables.iter().map(|&old| (old, copy_of(terms, old))).collect();
    substitute(terms, term, &pairs)
}

/// The variables that quantifiers within `roots` bind, in order.
pub(crate) fn bound_variables(terms: &TermStore, roots: &[Term]) -> Vec<Term> {
    let quantifiers = terms.subterms(roots).into_iter().filter_map(|t| terms.quantifier(t));
    let mut variables: Vec<Term> = quantifiers.flat_map(|each| each.variables).copied().collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// The variables of a quantifier, each with a new constant like it.
pub(crate) fn copied_variables(terms: &mut TermStore, formula: Term) -> Vec<(Term, Term)> {
    let variables = terms.quantifier(formula).map_or(Vec::new(), |it| it.variables.to_vec());
    variables.into_iter().map(|variable| (variable, copy_of(terms, variable))).collect()
}

/// A new constant with the sort of `variable` and a name like its own.
pub(crate) fn copy_of(terms: &mut TermStore, variable: Term) -> Term {
    let Op::Apply(function) = terms.op(variable) else { unreachable!("it is a constant") };
    let name = terms.name(function).split('!').next().unwrap_or_default().to_owned();
    terms.fresh_constant(&name, terms.sort(variable))
}

pub(crate) fn signed(terms: &mut TermStore, formula: Term, positive: bool) -> Term {
    if positive { formula } else { terms.negate(formula) }
}

/// A term that equals `op(args)`.
pub(crate) fn build(terms: &mut TermStore, op: Op, args: &[Term]) -> Term {
    let is_truth = |term: Term| term == Term::TRUE || term == Term::FALSE;
    match (op, args) {
        (Op::Not, &[formula]) => terms.negate(formula),
        (Op::And | Op::Or, _) => junction(terms, op, args),
        (Op::Implies, [premises @ .., conclusion]) if args.iter().any(|&arg| is_truth(arg)) => {
            let mut parts: Vec<Term> = premises.iter().map(|&each| terms.negate(each)).collect();
            parts.push(*conclusion);
            junction(terms, Op::Or, &parts)
        }
        (Op::Ite, &[condition, then, otherwise]) if is_truth(condition) || then == otherwise => {
            if condition == Term::FALSE {
                otherwise
            } else {
                then
            }
        }
        (Op::Ite, &[condition, then, otherwise]) if is_truth(then) && is_truth(otherwise) => {
            signed(terms, condition, then == Term::TRUE)
        }
        (Op::Eq, &[left, right]) if left == right => Term::TRUE,
        (Op::Eq, &[truth, other] | &[other, truth]) if is_truth(truth) => {
            signed(terms, other, truth == Term::TRUE)
        }
        (Op::Forall(count) | Op::Exists(count), _) if is_truth(args[count as usize]) => {
            args[count as usize]
        }
        (Op::Is(wanted), &[tree]) if matches!(terms.op(tree), Op::Construct(_)) => {
            (terms.op(tree) == Op::Construct(wanted)).into()
        }
        (Op::Field(selector), &[tree])
            if terms.op(tree) == Op::Construct(terms.selector_place(selector).0) =>
        {
            terms.args(tree)[terms.selector_place(selector).1]
        }
        _ => {
            let term = terms.build(op, args);
            fold(terms, term).unwrap_or(term)
        }
    }
}

fn junction(terms: &mut TermStore, op: Op, args: &[Term]) -> Term {
    let (neutral, absorbing) = (Term::from(op == Op::And), Term::from(op != Op::And));
    let parts: Vec<Term> = args.iter().copied().filter(|&part| part != neutral).collect();
    match parts[..] {
        _ if parts.contains(&absorbing) => absorbing,
        [] => neutral,
        [only] => only,
        _ => terms.build(op, &parts),
    }
}

/// The value of an operation on literals, if it is the same in every model.
fn fold(terms: &mut TermStore, term: Term) -> Option<Term> {
    use Op::*;
    let args = terms.args(term);
    let is_zero = |&arg: &Term| terms.number(arg).is_some_and(|value| value.is_zero());
    let is_fixed = match terms.op(term) {
        Div | IntDiv | Mod => !args[1..].iter().any(is_zero),
        Eq | Distinct | Xor | Add | Sub | Mul | Abs | Le | Lt | Ge | Gt => true,
        ToReal | ToInt | IsInt | Divisible | BitVec(_) => true,
        _ => false,
    };
    if !is_fixed || !args.iter().all(|&arg| terms.is_literal(arg)) {
        return None;
    }
    let value = Evaluator::default().evaluate_under(terms, &Model::new(), term, &[])?;
    terms.value_term(&value, terms.sort(term))
}
