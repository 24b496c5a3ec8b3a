//! Quantifiers over polynomials, by cylindrical algebraic decomposition.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use quilt_term::{Evaluator, Model, Op, Sort, Term, TermStore};
use quilt_theory::{Context, Outcome, Reason, Subsolver};

use crate::formulas::Formulas;
use crate::nested::Nested;
use crate::solver::verify;
use crate::{Core, Options, Procedure, Solver};

/// Instantiation settles at once many problems with too many variables for a decomposition.
const STEPS_OF_INSTANTIATION: u64 = 100_000;

/// Whether `formulas` have only Booleans, reals and polynomials.
pub(crate) fn are_polynomial(terms: &TermStore, formulas: &[Term]) -> bool {
    use Op::*;
    let is_allowed = |term: Term| match terms.op(term) {
        Apply(_) => terms.is_constant(term) && matches!(terms.sort(term), Sort::BOOL | Sort::REAL),
        True | False | Not | And | Or | Xor | Implies | Ite | Eq | Distinct => true,
        Forall(_) | Exists(_) | Pattern | Le | Lt | Ge | Gt => true,
        op => matches!(op, Number(_) | Add | Sub | Mul | Div | Abs | Power | Root | ToReal),
    };
    let mut parts = terms.subterms(formulas);
    // The names and weights of quantifiers are constants that no formula reads.
    let quantifiers = parts.iter().filter_map(|&part| terms.quantifier(part));
    let notes: BTreeSet<Term> = quantifiers.flat_map(|it| it.annotations).copied().collect();
    parts.retain(|part| !notes.contains(part));
    parts.into_iter().all(is_allowed)
}

/// Takes the quantifiers out of formulas, and remembers what stands for each.
#[derive(Default)]
struct Images {
    /// A formula without quantifiers that is equivalent.
    eliminated: BTreeMap<Term, Term>,
    /// Quantifiers, each with its body at fresh constants and the truth value that this may show.
    witnessed: Vec<(Term, Term, bool)>,
}

impl Images {
    /// `formula` without quantifiers. What it says exists outright gets fresh constants, which spares
    /// the decomposition its widest block.
    fn ground(&mut self, cx: &mut Context, formula: Term) -> Result<Term, Reason> {
        let (mut pending, mut seen) = (vec![formula], BTreeSet::new());
        let mut conjuncts = vec![Term::TRUE];
        while let Some(part) = pending.pop() {
            let terms = &mut cx.terms;
            let (inner, holds) = terms.strip_negations(part);
            let signed = |terms: &mut TermStore, it| if holds { it } else { terms.negate(it) };
            if !seen.insert(part) {
                continue;
            } else if let Some(parts) =
                terms.quantifier(inner).filter(|it| it.is_universal != holds)
            {
                let (variables, body) = (parts.variables.to_vec(), parts.body);
                let copy = |it| (it, terms.fresh_constant("witness", terms.sort(it)));
                let witnesses: Vec<_> = variables.into_iter().map(copy).collect();
                let instance = terms.substitute(body, &witnesses);
                pending.push(signed(terms, instance));
                self.witnessed.push((inner, instance, holds));
            } else if terms.op(inner) == if holds { Op::And } else { Op::Or } {
                pending.extend(terms.args(inner).to_vec().into_iter().map(|it| signed(terms, it)));
            } else {
                conjuncts.push(self.eliminate(cx, part)?);
            }
        }
        Ok(cx.terms.build(Op::And, &conjuncts))
    }

    fn eliminate(&mut self, cx: &mut Context, formula: Term) -> Result<Term, Reason> {
        let (mut pending, mut pairs, mut seen) = (vec![formula], Vec::new(), BTreeSet::new());
        while let Some(part) = pending.pop() {
            if !cx.terms.is_quantified(part) || !seen.insert(part) {
                continue;
            } else if cx.terms.quantifier(part).is_none() {
                pending.extend(cx.terms.args(part));
                continue;
            } else if let Entry::Vacant(image) = self.eliminated.entry(part) {
                image.insert(quilt_nra::eliminate(&mut cx.terms, &mut cx.monitor, part)?);
            }
            pairs.push((part, self.eliminated[&part]));
        }
        Ok(cx.terms.substitute(formula, &pairs))
    }

    /// Tells a model of the images what the quantifiers are in it.
    fn record_verdicts(&self, terms: &TermStore, model: &mut Model) {
        let mut evaluator = Evaluator::default();
        for (&quantifier, &image) in &self.eliminated {
            model.record_verdict(quantifier, evaluator.holds(terms, model, image));
        }
        for &(quantifier, instance, holds) in self.witnessed.iter().rev() {
            if Evaluator::default().try_evaluate(terms, model, instance) == Some(holds.into()) {
                model.record_verdict(quantifier, holds);
            }
        }
    }
}

impl Solver {
    /// Decides `formulas`, if they are polynomial and instantiation is not quicker.
    pub(crate) fn decide_by_decomposition(
        &mut self,
        formulas: &Formulas,
    ) -> Option<Outcome<Model, Core>> {
        if !self.plugins.is_empty() || !are_polynomial(&self.cx.terms, &formulas.all()) {
            return None;
        } else if !self.options().procedures.contains(&Procedure::Cad) {
            let outcome = self.decide_by_instantiation(formulas, STEPS_OF_INSTANTIATION);
            if !matches!(outcome, Outcome::Unknown(_)) {
                return Some(outcome);
            }
        }
        match self.decompose(formulas) {
            Err(Reason::Incomplete(_)) => None,
            result => Some(result.unwrap_or_else(Outcome::Unknown)),
        }
    }

    fn decompose(&mut self, formulas: &Formulas) -> Result<Outcome<Model, Core>, Reason> {
        let options = Options { procedures: Vec::new(), ..self.options().clone() };
        let (mut solver, mut images) = (Nested::with_irrationals(options), Images::default());
        let cx = &mut self.cx;
        for &formula in &formulas.asserted {
            solver.assert(images.ground(cx, formula)?);
        }
        let conditions = formulas.conditions.iter().map(|&formula| images.ground(cx, formula));
        let conditions = conditions.collect::<Result<Vec<Term>, Reason>>()?;
        let outcome = solver.check(&mut cx.terms, &mut cx.monitor, &conditions);
        solver.statistics(&mut self.statistics);
        Ok(match outcome {
            Outcome::Sat(mut model) => {
                images.record_verdicts(&cx.terms, &mut model);
                verify(&cx.terms, &model, formulas.all().into_iter()).map_err(Reason::Internal)?;
                Outcome::Sat(model)
            }
            Outcome::Unsat(failed) => {
                let pairs = formulas.conditions.iter().zip(&conditions);
                let given = pairs.filter(|pair| failed.contains(pair.1)).map(|pair| *pair.0);
                Outcome::Unsat(formulas.core(given.collect()))
            }
            Outcome::Unknown(reason) => Outcome::Unknown(reason),
        })
    }
}
