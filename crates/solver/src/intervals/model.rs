//! From a verified point to a model.

use std::collections::BTreeSet;

use quilt_intervals::Reading;
use quilt_term::{Elementary, Evaluator, Model, Op, Otherwise, Sort, Term, TermStore, Value};
use quilt_theory::{Outcome, Reason, Subsolver};

use super::{Check, FIRST_STEPS, Literal};

/// The operators that a solver of other theories may give values outside their domains.
const PARTIAL: [Op; 5] =
    [Op::Div, Op::IntDiv, Op::Mod, Op::Power, Op::Elementary(Elementary::Sqrt)];

impl Check<'_> {
    /// The model of `formulas` that has these `readings`. If the other theories cannot have those, it
    /// tries the values that they have in `guide`.
    pub(super) fn model(
        &mut self,
        formulas: &[Literal],
        readings: &[(Term, Reading)],
        guide: Option<&Model>,
    ) -> Result<Model, Reason> {
        let shared = shared_terms(&self.cx.terms, readings);
        let terms = &self.cx.terms;
        let values = shared.iter().map(|&at| readings[at].1.value(terms.sort(readings[at].0)));
        let pins = shared.iter().map(|&at| readings[at].0).zip(values).collect();
        let pins = pin(&mut self.cx.terms, pins);
        let mut model = match (self.other_theories(pins)?, guide) {
            (Some(model), _) => model,
            (None, Some(guide)) => {
                let value = |term| Evaluator::default().try_evaluate(&self.cx.terms, guide, term);
                let pins =
                    shared.iter().map(|&at| (readings[at].0, value(readings[at].0))).collect();
                let pins = pin(&mut self.cx.terms, pins).ok_or_else(disagreement)?;
                let pins: Vec<_> = pins.into_iter().map(|pin| (pin, true)).collect();
                let outcome = self.search([&[formulas, &pins].concat(), &[]], FIRST_STEPS, None);
                return outcome.model().ok_or_else(disagreement);
            }
            (None, None) => return Err(disagreement()),
        };
        let terms = &self.cx.terms;
        for (term, reading) in readings.iter().filter(|it| terms.is_constant(it.0)) {
            match (reading.value(terms.sort(*term)), terms.op(*term)) {
                (None, Op::Apply(constant)) => {
                    model.complete(constant, Otherwise::Within(reading.range().into()));
                }
                (value, op) => value.into_iter().for_each(|it| model.define(op, Vec::new(), it)),
            }
        }
        // The evaluator has no value for a transcendental term, but checks all that it can.
        let mut evaluator = Evaluator::default();
        for &(formula, truth) in formulas {
            if evaluator.try_evaluate(terms, &model, formula) == Some(Value::Bool(!truth)) {
                let formula = terms.display(formula);
                return Err(Reason::Internal(format!("the model is wrong about {formula}")));
            }
        }
        Ok(model)
    }

    /// A model of `pins` that is zero outside the domains of functions, as the verified point assumes.
    fn other_theories(&mut self, pins: Option<Vec<Term>>) -> Result<Option<Model>, Reason> {
        let pins = match pins {
            Some(pins) if pins.is_empty() => return Ok(Some(Model::new())),
            Some(pins) => pins,
            None => return Ok(None),
        };
        let (mut helper, cx) = (self.helper(), &mut *self.cx);
        pins.into_iter().for_each(|pin| helper.assert(pin));
        let is_zero = |value: &Value| value.as_number().is_some_and(|it| it.is_zero());
        match cx.monitor.untraced(|monitor| helper.check(&mut cx.terms, monitor, &[])) {
            Outcome::Sat(model) => {
                let fits = PARTIAL.iter().flat_map(|&op| model.rows(op)).all(|row| is_zero(row.1));
                Ok(fits.then_some(model))
            }
            Outcome::Unsat(_) => Ok(None),
            Outcome::Unknown(reason) => Err(reason),
        }
    }
}

fn disagreement() -> Reason {
    Reason::Incomplete("intervals and the other theories did not agree on a model".into())
}

/// The places in `readings` of the terms of other theories, and of the constants within those.
fn shared_terms(terms: &TermStore, readings: &[(Term, Reading)]) -> Vec<usize> {
    let foreign: Vec<_> =
        readings.iter().map(|it| it.0).filter(|&it| !terms.is_constant(it)).collect();
    let within = BTreeSet::from_iter(terms.subterms(&foreign));
    (0..readings.len()).filter(|&at| within.contains(&readings[at].0)).collect()
}

/// Formulas that give the terms their values, if those are rational and no term is transcendental.
fn pin(terms: &mut TermStore, values: Vec<(Term, Option<Value>)>) -> Option<Vec<Term>> {
    let equation = |(term, value): (Term, Option<Value>)| {
        let literal = match value.filter(|_| !terms.is_transcendental(term))? {
            Value::Bool(truth) => return Some(if truth { term } else { terms.negate(term) }),
            Value::Number(it) if terms.sort(term) == Sort::INT => terms.integer(it.floor()),
            Value::Number(it) => terms.real(it),
            _ => return None,
        };
        Some(terms.equality(term, literal))
    };
    values.into_iter().map(equation).collect()
}
