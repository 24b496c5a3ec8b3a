//! Terms for bit-vector variables. Any term is sound, so guesses are tried in the model, and the
//! variable's own value is the one that never fails.

use quilt_term::{BitVector, BvOp, Op, Term};
use quilt_theory::Reason;

use super::Projector;
use crate::scope::Scope;

/// The most literals that are solved for one variable, and the most terms of equal value tried.
const MOST_GUESSES: usize = 4;

impl Projector<'_> {
    /// Replaces the bound bit-vectors in `literals`, which stay true, and returns the replacements.
    pub(super) fn replace_words(
        &mut self,
        literals: &mut [Term],
    ) -> Result<Vec<(Term, Term)>, Reason> {
        let mut words = self.terms.subterms(literals);
        words.retain(|&term| self.terms.width(self.terms.sort(term)).is_some());
        let (outer, mut variables): (Vec<_>, Vec<_>) =
            words.into_iter().partition(|&word| self.scope.is_outer(self.terms, word));
        variables.retain(|&word| self.terms.is_constant(word));
        let mut replacements: Vec<(Term, Term)> = Vec::new();
        // A variable that an equation defines goes first, so that it is not fixed to a value.
        let is_side = |variable: &Term| {
            let mut equations = literals.iter().filter(|&&each| self.terms.op(each) == Op::Eq);
            equations.any(|&each| self.terms.args(each).contains(variable))
        };
        variables.sort_by_cached_key(|variable| !is_side(variable));
        for variable in variables {
            self.budget.spend(literals.len() as u64)?;
            let mut own = Scope::default();
            own.bind(&[variable]);
            let mut places: Vec<usize> =
                (0..literals.len()).filter(|&at| !own.is_outer(self.terms, literals[at])).collect();
            places.sort_by_key(|&at| self.terms.op(literals[at]) != Op::Eq);
            let relevant: Vec<Term> = places.iter().map(|&at| literals[at]).collect();
            let pair = [(variable, self.choose_word(variable, &relevant, &outer, &mut own))];
            for at in places {
                literals[at] = self.terms.substitute(literals[at], &pair);
            }
            replacements.extend(pair);
        }
        // Each replacement may mention the later variables.
        for at in (0..replacements.len()).rev() {
            replacements[at].1 = self.terms.substitute(replacements[at].1, &replacements[at + 1..]);
        }
        Ok(replacements)
    }

    fn choose_word(
        &mut self,
        variable: Term,
        literals: &[Term],
        outer: &[Term],
        own: &mut Scope,
    ) -> Term {
        let value = self.point.value_term(self.terms, variable);
        let width = self.terms.width(self.terms.sort(variable)).expect("it is a bit-vector");
        let mut guesses = Vec::new();
        let mut distant_guesses = Vec::new();
        if self.inverts {
            for &literal in literals.iter().take(MOST_GUESSES) {
                for (side, target, is_near) in self.equations(literal, own) {
                    let guess = self.solve(variable, side, target, own);
                    if is_near { guesses.extend(guess) } else { distant_guesses.extend(guess) }
                }
            }
            let is_twin = |word: &&Term| {
                self.terms.bits(**word).is_none()
                    && self.point.value_term(self.terms, **word) == value
            };
            guesses.extend(outer.iter().filter(is_twin).take(1));
        }
        let extremes = [(false, false), (true, true), (true, false), (false, true)];
        guesses.extend(extremes.map(|(sign, rest)| {
            let bit = |at| if at + 1 == width { sign } else { rest };
            self.terms.bit_vector(BitVector::from_fn(width, bit))
        }));
        let fits = |&guess: &Term| {
            self.point.value_term(self.terms, guess) == value
                || literals.iter().all(|&literal| {
                    let instance = self.terms.substitute(literal, &[(variable, guess)]);
                    self.point.holds(self.terms, instance)
                })
        };
        guesses.into_iter().chain(distant_guesses).find(fits).unwrap_or(value)
    }

    /// Equations that would make `literal` true: a side with the variable, a term for it to equal, and
    /// whether that is at the edge of what the literal allows and not just where the model is.
    fn equations(&mut self, literal: Term, own: &mut Scope) -> Vec<(Term, Term, bool)> {
        let atom = self.terms.strip_negations(literal).0;
        let &[left, right] = self.terms.args(atom) else { return Vec::new() };
        let Some(width) = self.terms.width(self.terms.sort(left)) else { return Vec::new() };
        let (side, other) =
            if own.is_outer(self.terms, left) { (right, left) } else { (left, right) };
        let mut equations = vec![(side, other, true)];
        if self.terms.op(literal) != Op::Eq {
            let one = self.terms.bit_vector(BitVector::from_words(width, [1]));
            let distance = self.word(BvOp::Sub, &[side, other]);
            let distance = self.point.value_term(self.terms, distance);
            equations.extend([
                (side, self.word(BvOp::Add, &[other, one]), true),
                (side, self.word(BvOp::Sub, &[other, one]), true),
                (side, self.word(BvOp::Add, &[other, distance]), false),
            ]);
        }
        equations
    }

    pub(super) fn word(&mut self, op: BvOp, args: &[Term]) -> Term {
        self.terms.build(Op::BitVec(op), args)
    }
}
