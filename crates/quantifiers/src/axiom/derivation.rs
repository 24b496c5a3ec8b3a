//! How an axiom follows from the formula that it is a part of.

use quilt_term::{Term, TermStore};
use quilt_theory::Grounding;

use crate::simplify::copied_variables;

/// A quantifier that was opened. Its terms are over the variables of the axiom.
#[derive(Clone, Debug)]
struct Opening {
    formula: Term,
    /// Without these, it was opened by witnesses that its body does not mention.
    values: Option<Vec<Term>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Derivation(Vec<Opening>);

impl Derivation {
    pub(super) fn open(&mut self, formula: Term, values: Option<Vec<Term>>) {
        self.0.push(Opening { formula, values });
    }

    /// Follows the axiom when its variables are replaced.
    pub(super) fn substitute(&mut self, terms: &mut TermStore, pairs: &[(Term, Term)]) {
        for (at, Opening { formula, values }) in self.0.iter_mut().enumerate() {
            // The first formula is closed, and binds those very variables.
            for term in values.iter_mut().flatten().chain((at > 0).then_some(formula)) {
                *term = terms.substitute(*term, pairs);
            }
        }
    }

    /// The steps to the instance that has these values for the variables.
    pub(crate) fn at(&self, terms: &mut TermStore, pairs: &[(Term, Term)]) -> Vec<Grounding> {
        let mut instance = self.clone();
        instance.substitute(terms, pairs);
        let step = |Opening { formula, values }| match values {
            Some(values) => Grounding::Instance { formula, values },
            None => Grounding::Skolem { formula, witnesses: new_constants(terms, formula) },
        };
        instance.0.into_iter().map(step).collect()
    }
}

/// One for each variable of a quantifier.
pub(crate) fn new_constants(terms: &mut TermStore, formula: Term) -> Vec<Term> {
    copied_variables(terms, formula).into_iter().map(|pair| pair.1).collect()
}
