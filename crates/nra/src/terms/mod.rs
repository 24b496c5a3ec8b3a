//! Quantifier elimination on terms, from the innermost quantifier outwards.

mod case;
mod read;
mod write;

use quilt_term::{Op, PostOrder, Term, TermMap, TermStore};
use quilt_theory::{Monitor, Reason};

use crate::work::Work;
use crate::{Quantifier, cad};
use read::Reading;

/// A formula without quantifiers that is equivalent to `formula`: `true` or `false` if that is closed.
///
/// It takes Boolean and real constants and bound variables, the connectives, comparisons, `ite`,
/// `distinct`, `abs`, `+`, `-`, `*`, division by numbers other than zero, and whole powers. For
/// anything else the error is [`Reason::Incomplete`].
pub fn eliminate(
    terms: &mut TermStore,
    monitor: &mut Monitor,
    formula: Term,
) -> Result<Term, Reason> {
    let work = &mut Work::new(monitor);
    read::check_operators(terms, formula)?;
    let (mut done, mut walk) = (TermMap::default(), PostOrder::new(formula));
    let rewritten = |done: &TermMap<Term>, term| done.get(term).copied().unwrap_or(term);
    while let Some(term) = walk.next(terms, |it| !terms.is_quantified(it) || done.contains(it)) {
        let result = if let Some(quantifier) = terms.quantifier(term) {
            let (variables, body) =
                (quantifier.variables.to_vec(), rewritten(&done, quantifier.body));
            project(terms, &variables, quantifier.is_universal, body, work)?
        } else {
            let args: Vec<_> = terms.args(term).iter().map(|&arg| rewritten(&done, arg)).collect();
            terms.build(terms.op(term), &args)
        };
        done.insert(term, result);
    }
    let result = rewritten(&done, formula);
    let truth = Reading::of(terms, result, work)?.formula.truth(|_, atom| {
        atom.polynomial.as_constant().map(|value| atom.relation.admits(value.signum()))
    });
    Ok(truth.map_or(result, |truth| write::junction(terms, Vec::new(), truth)))
}

/// `body` under one quantifier. Each decomposition gets as little as it can: an existential one
/// distributes over a disjunction, and passes the conjuncts that lack its variables.
fn project(
    terms: &mut TermStore,
    variables: &[Term],
    is_universal: bool,
    body: Term,
    work: &mut Work,
) -> Result<Term, Reason> {
    let mut cases = Vec::new();
    for case in parts(terms, body, is_universal) {
        let (mut kept, mut bound) = (Vec::new(), Vec::new());
        for part in parts(terms, case, !is_universal) {
            let constants = Reading::of(terms, part, work)?.constants;
            let is_bound = variables.iter().any(|&variable| constants.contains(variable));
            if is_bound { bound.push(part) } else { kept.push(part) }
        }
        let matrix = write::junction(terms, bound, !is_universal);
        let Reading { formula, constants } = Reading::of(terms, matrix, work)?;
        let bind = if is_universal { Quantifier::Forall } else { Quantifier::Exists };
        let prefix: Vec<_> =
            variables.iter().filter_map(|&it| constants.get(it).copied()).map(bind).collect();
        let names: Vec<_> =
            constants.keys().iter().map(|&it| terms.display(it).to_string()).collect();
        let solution =
            cad::eliminate(&prefix, &formula, &names, work).map_err(|_| work.reason())?;
        kept.push(write::formula(terms, &solution, constants.keys()));
        cases.push(write::junction(terms, kept, !is_universal));
    }
    Ok(write::junction(terms, cases, is_universal))
}

/// The distinct conjuncts of `formula`, or its disjuncts.
fn parts(terms: &mut TermStore, formula: Term, is_conjunction: bool) -> Vec<Term> {
    let (mut parts, mut seen, mut pending) = (Vec::new(), TermMap::default(), vec![formula]);
    while let Some(part) = pending.pop() {
        if seen.contains(part) {
            continue;
        }
        seen.insert(part, ());
        let (op, args) = (terms.op(part), terms.args(part));
        let (is_negated, op, args) = match op {
            Op::Not => (true, terms.op(args[0]), terms.args(args[0]).to_vec()),
            _ => (false, op, args.to_vec()),
        };
        if !matches!(op, Op::And | Op::Or | Op::Implies)
            || ((op == Op::And) != is_negated) != is_conjunction
        {
            parts.push(part);
            continue;
        }
        for (from_the_end, &arg) in args.iter().rev().enumerate() {
            let is_premise = op == Op::Implies && from_the_end > 0;
            pending.push(if is_premise != is_negated { terms.negate(arg) } else { arg });
        }
    }
    parts
}
