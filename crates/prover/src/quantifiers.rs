//! Quantifiers, as atoms that steps tie to their instances. Which instances matter is found elsewhere.

use quilt_proof::{Rule, StepId, axioms};
use quilt_term::{Op, Sort, Term};
use quilt_theory::{Grounding, Reason};
use rustc_hash::FxHashSet;

use crate::literal::Literal;
use crate::steps::Steps;

/// The youngest witness. In that order, no witness occurs in the step for an earlier one.
fn age(grounding: &Grounding) -> Option<Term> {
    match grounding {
        Grounding::Skolem { witnesses, .. } => witnesses.last().copied(),
        Grounding::Difference { witness, .. } => Some(*witness),
        _ => None,
    }
}

impl Steps<'_> {
    /// The steps of `groundings`. This declares their constants that `formulas` lack.
    pub(crate) fn ground(
        &mut self,
        formulas: &[Term],
        groundings: &[Grounding],
    ) -> Result<Vec<StepId>, Reason> {
        let (mut ordered, mut made) = (Vec::from_iter(groundings), Vec::new());
        let earlier = self.proof.steps().len();
        ordered.sort_by_key(|&grounding| age(grounding));
        for grounding in ordered {
            self.cx.monitor.budget.spend(1)?;
            made.extend(self.grounding(grounding));
        }
        if !made.is_empty() {
            let terms = &self.cx.terms;
            let given = FxHashSet::from_iter(terms.subterms(formulas));
            let parts = self.proof.steps().skip(earlier).map(|each| each.1);
            let roots: Vec<Term> =
                parts.flat_map(|step| step.clause.iter().chain(step.args)).copied().collect();
            let is_new = |part: &Term| terms.is_constant(*part) && !given.contains(part);
            for constant in terms.subterms(&roots).into_iter().filter(is_new) {
                self.proof.declare_witness(constant);
            }
        }
        Ok(made)
    }

    fn grounding(&mut self, grounding: &Grounding) -> Option<StepId> {
        let terms = &mut self.cx.terms;
        match grounding {
            Grounding::Instance { formula, values } => {
                let formula = axioms::universal(terms, *formula)?;
                let variables = terms.quantifier(formula)?.variables.to_vec();
                let fit = |(&variable, &value)| match (terms.sort(variable), terms.sort(value)) {
                    (Sort::REAL, Sort::INT) => terms.build(Op::ToReal, &[value]),
                    _ => value,
                };
                let values: Vec<Term> = variables.iter().zip(values).map(fit).collect();
                let body = axioms::body_at(terms, formula, &values)?;
                let denial = terms.build(Op::Not, &[formula]);
                let implication = terms.build(Op::Or, &[denial, body]);
                Some(self.axiom(Rule::ForallInst, &[implication], &values))
            }
            Grounding::Skolem { formula, witnesses } => {
                let formula = axioms::universal(terms, *formula)?;
                let body = axioms::body_at(terms, formula, witnesses)?;
                let equation = terms.build(Op::Eq, &[formula, body]);
                let [denial, failure] = [equation, body].map(|it| self.signed(it, false));
                let premises = [
                    self.axiom(Rule::SkoForall, &[equation], witnesses),
                    self.axiom(Rule::EquivPos1, &[denial, formula, failure], &[]),
                ];
                let goal = [formula, failure].map(|it| Literal::of(&self.cx.terms, it));
                Some(self.derive(&goal, &premises, &[]))
            }
            Grounding::Difference { arrays, witness } => {
                let equality = terms.build(Op::Eq, arrays);
                Some(self.extensionality(equality, *witness).1)
            }
            _ => None,
        }
    }
}
