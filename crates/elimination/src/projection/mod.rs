//! Model-based projection: of all the cases that eliminating variables would give, the one that holds
//! in a model. A conjunction has finitely many such cases, which is why the callers' loops end.

mod bounds;
mod integers;
mod inverses;
mod numbers;
mod words;

use quilt_term::{Term, TermStore};
use quilt_theory::{Budget, Reason};

use crate::leaves::Leaves;
use crate::point::Point;
use crate::scope::Scope;

/// What a projection is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// A lemma, which should be small.
    Deciding,
    /// Part of a result, which should have few cases and plain atoms.
    Reading,
}

pub(crate) struct Projector<'a> {
    pub terms: &'a mut TermStore,
    pub budget: &'a mut Budget,
    pub leaves: &'a mut Leaves,
    pub scope: &'a mut Scope,
    pub point: &'a mut Point,
    pub purpose: Purpose,
    /// Whether a bit-vector variable may be replaced by a term that is not constant.
    pub inverts: bool,
}

pub(crate) struct Projected {
    /// Outer formulas that hold at the point, and imply that the literals hold for some values.
    pub literals: Vec<Term>,
    /// The outer terms that were put for bit-vector variables.
    pub words: Vec<(Term, Term)>,
}

impl Projector<'_> {
    /// Eliminates all bound variables from the literals of an implicant.
    pub(crate) fn project(&mut self, literals: &[Term]) -> Result<Projected, Reason> {
        let mut literals = literals.to_vec();
        let words = self.replace_words(&mut literals)?;
        let (mut kept, mut conditions) = (Vec::new(), Vec::new());
        for literal in literals {
            match self.scope.is_outer(self.terms, literal) {
                true => kept.push(literal),
                // What is no comparison is a Boolean variable, which is free to take its value.
                false => conditions.extend(self.leaves.condition(self.terms, literal)),
            }
        }
        kept.extend(self.eliminate_numbers(conditions)?);
        if !kept.iter().all(|&literal| self.point.holds(self.terms, literal)) {
            return Err(Reason::Internal("a projection is false in its own model".into()));
        }
        Ok(Projected { literals: kept, words })
    }
}
