//! Judges a theory's claims by the meaning of its atoms.

use quilt_term::{Evaluator, Model, PostOrder, Term, TermMap, Value};

use super::{Coverage, Oracle, farkas};
use crate::{Certificate, Context, Lit};

pub(super) struct Judge<'a> {
    oracle: &'a Oracle,
    /// Every model accepted so far: none may satisfy a conflict. Each has the number of terms that there
    /// were, since it says nothing of a witness that a later lemma declares.
    models: Vec<(Model, usize)>,
    pub coverage: Coverage,
}

fn atoms_of(cx: &Context, literals: &[Lit]) -> Option<Vec<(Term, bool)>> {
    literals.iter().map(|lit| Some((cx.formula(lit.var())?, lit.is_positive()))).collect()
}

pub(super) fn show(cx: &Context, literals: &[Lit]) -> String {
    literals.iter().map(|&lit| cx.display(lit).to_string()).collect::<Vec<_>>().join(", ")
}

fn holds(cx: &Context, model: &Model, (atom, value): (Term, bool)) -> bool {
    model.evaluate(&cx.terms, atom) == Value::Bool(value)
}

fn newest_constant(cx: &Context, atom: Term) -> usize {
    let (mut walk, mut seen) = (PostOrder::new(atom), TermMap::default());
    while let Some(term) = walk.next(&cx.terms, |term| seen.contains(term)) {
        seen.insert(term, ());
    }
    let constants = seen.keys().iter().filter(|&&term| cx.terms.is_constant(term));
    constants.map(|constant| constant.index()).max().unwrap_or(0)
}

impl<'a> Judge<'a> {
    pub(super) fn new(oracle: &'a Oracle) -> Judge<'a> {
        Judge { oracle, models: Vec::new(), coverage: Coverage::default() }
    }

    pub(super) fn model(
        &mut self,
        cx: &Context,
        values: &TermMap<Value>,
        asserted: &[Lit],
        shared: &[Term],
    ) -> Result<(), String> {
        let (model, mut evaluator) = (Model::from_values(&cx.terms, values), Evaluator::default());
        for &term in shared {
            if values.get(term) != Some(evaluator.evaluate(&cx.terms, &model, term)) {
                let (value, term) = (values.get(term), cx.terms.display(term));
                return Err(format!("the shared term {term} has the value {value:?} in {model:?}"));
            }
            self.coverage.shared_values += 1;
        }
        for &lit in asserted.iter().filter(|lit| !cx.is_auxiliary(lit.var())) {
            let value = cx.formula(lit.var()).map(|atom| evaluator.holds(&cx.terms, &model, atom));
            if value == Some(!lit.is_positive()) {
                return Err(format!("the model falsifies {}: {model:?}", cx.display(lit)));
            }
        }
        if let Some(term) = evaluator.fractional_integer(&cx.terms) {
            return Err(format!("the model makes {} fractional", cx.terms.display(term)));
        }
        self.models.push((model, cx.terms.term_count()));
        self.coverage.models += 1;
        Ok(())
    }

    /// Checks the claim that `literals` cannot all hold.
    pub(super) fn contradiction(
        &mut self,
        cx: &Context,
        literals: &[Lit],
        certificate: Option<&Certificate>,
    ) -> Result<(), String> {
        let Some(atoms) = atoms_of(cx, literals) else { return Ok(()) };
        if let Some(Certificate::Farkas(multipliers)) = certificate {
            if !farkas::refutes(&cx.terms, &atoms, multipliers) {
                return Err(format!("{multipliers:?} does not refute {}", show(cx, literals)));
            }
            self.coverage.certificates += 1;
        }
        let newest = atoms.iter().map(|atom| newest_constant(cx, atom.0)).max().unwrap_or(0);
        let satisfies = |(model, terms): &(Model, usize)| {
            newest < *terms && atoms.iter().all(|&literal| holds(cx, model, literal))
        };
        if self.models.iter().any(satisfies) || (self.oracle)(&cx.terms, &atoms) == Some(true) {
            return Err(format!(
                "these are said to conflict, but can hold: {}",
                show(cx, literals)
            ));
        }
        Ok(())
    }
}
