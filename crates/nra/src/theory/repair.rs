//! A model near a spurious one: some variables keep their values, which makes the rest linear.

use std::hash::BuildHasher;

use quilt_lra::{Linear, Simplex};
use quilt_num::Rational;
use quilt_term::{Op, Sort, Term, TermMap};
use quilt_theory::{Context, Reason};
use rustc_hash::FxBuildHasher;

use super::NAME;
use super::atoms::Fact;
use super::complete::Values;
use super::event::Event;
use super::point::Point;
use super::products::linearizing_set;
use crate::Relation;

const MOST_STEPS: u64 = 1 << 14;

/// Values that satisfy `facts`, if keeping the variables that `round` picks allows any.
pub(super) fn repair(
    cx: &mut Context,
    facts: &[Fact<'_>],
    point: &Point,
    round: u64,
) -> Result<Option<Values>, Reason> {
    let terms = &cx.terms;
    let leaves = facts.iter().flat_map(|fact| fact.sum.monomials()).map(|each| each.0);
    let products: Vec<Term> = leaves.filter(|&leaf| terms.op(leaf) == Op::Mul).collect();
    // An integer that stays cannot turn out fractional.
    let rank = |it: Term| (terms.sort(it) == Sort::INT, FxBuildHasher.hash_one((it, round)));
    let fixed = linearizing_set(terms, &products, rank);
    let (mut simplex, mut free, mut size) = (Simplex::new(), TermMap::default(), 0);
    for fact in facts {
        let (mut monomials, mut constant) = (Vec::new(), fact.sum.constant().clone());
        for (monomial, factor) in fact.sum.monomials() {
            let (stay, moves): (Vec<Term>, Vec<Term>) =
                terms.factors(monomial).iter().partition(|&&each| fixed.contains(each));
            let times = |product: Rational, &each: &Term| product * point.claimed(terms, each);
            let factor = stay.iter().fold(factor.clone(), times);
            let Some(&variable) = moves.first() else {
                constant += factor;
                continue;
            };
            if !free.contains(variable) {
                free.insert(variable, simplex.variable(""));
            }
            monomials.push((free[variable], factor));
        }
        size += fact.sum.monomials().len() as u64;
        let linear = Linear::new(monomials, constant);
        simplex.add(match fact.relation {
            Relation::Lt => linear.lt(0),
            Relation::Le => linear.le(0),
            Relation::Eq => linear.equals(0),
            Relation::Ne => linear.differs(0),
            Relation::Ge => linear.ge(0),
            Relation::Gt => linear.gt(0),
        });
    }
    simplex.monitor().budget.set_step_limit(Some(MOST_STEPS));
    let model = simplex.check().model();
    cx.monitor.budget.spend(size + simplex.monitor().budget.steps())?;
    let Some(model) = model else { return Ok(None) };
    let values = free.keys().iter().map(|&variable| (variable, model[free[variable]].clone()));
    if values.clone().any(|(it, value)| terms.sort(it) == Sort::INT && !value.is_integer()) {
        return Ok(None);
    }
    cx.monitor.tracer.emit(NAME, || {
        let show = |&it: &Term| format!("{} = {}", terms.display(it), point.claimed(terms, it));
        Event::Repair { fixed: fixed.keys().iter().map(show).collect() }
    });
    Ok(Some(values.map(|(variable, value)| (variable, value.into())).collect()))
}
