//! Random problems, and searches for their models that share nothing with the procedures.

pub(crate) mod heaps;
pub(crate) mod small_trees;
pub(crate) mod zoo;

use fastrand::Rng;
use quilt_term::{Term, TermStore};

/// An atom with its truth value.
pub(crate) type Literal = (Term, bool);

/// The terms within `literals`, each after its arguments.
fn subterms(terms: &TermStore, literals: &[Literal]) -> Vec<Term> {
    terms.subterms(&Vec::from_iter(literals.iter().map(|literal| literal.0)))
}

pub(crate) fn with_signs(random: &mut Rng, atoms: &[Term]) -> Vec<Literal> {
    atoms.iter().map(|&atom| (atom, random.bool())).collect()
}

pub(crate) fn formulas(terms: &mut TermStore, literals: &[Literal]) -> Vec<Term> {
    literals.iter().map(|&(atom, holds)| if holds { atom } else { terms.negate(atom) }).collect()
}
