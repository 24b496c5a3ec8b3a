//! What the outermost conjunction of a problem says about its variables.

use quilt_num::Rational;
use quilt_term::{LinearSum, Op, Sort, Term, TermStore};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Debug, Default)]
pub(super) struct Outline {
    /// Formulas and their truth values, with no outermost existential quantifier.
    pub conjuncts: Vec<(Term, bool)>,
    /// The variables of the quantifiers that were taken off.
    pub bound: FxHashSet<Term>,
}

impl Outline {
    pub(super) fn add(&mut self, terms: &TermStore, formulas: &[(Term, bool)]) {
        let mut pending: Vec<_> = formulas.iter().rev().copied().collect();
        let mut seen = FxHashSet::default();
        while let Some((formula, truth)) = pending.pop() {
            let args = terms.args(formula);
            let quantifier = terms.quantifier(formula).filter(|it| {
                // Quantifiers side by side may share a variable, and need a value each.
                it.is_universal != truth && !it.variables.iter().any(|x| self.bound.contains(x))
            });
            match (terms.op(formula), truth, quantifier) {
                _ if !seen.insert((formula, truth)) => {}
                (Op::Not, ..) => pending.push((args[0], !truth)),
                (Op::And, true, _) | (Op::Or, false, _) => {
                    pending.extend(args.iter().rev().map(|&arg| (arg, truth)));
                }
                (Op::Implies, false, _) => {
                    pending.extend(args.iter().rev().enumerate().map(|(at, &arg)| (arg, at > 0)));
                }
                (.., Some(quantifier)) => {
                    self.bound.extend(quantifier.variables);
                    pending.push((quantifier.body, truth));
                }
                _ => self.conjuncts.push((formula, truth)),
            }
        }
    }

    /// Solves each equation for a variable that `is_own`. A solution may lead back to its variable.
    pub(super) fn definitions(
        &self,
        terms: &TermStore,
        is_own: impl Fn(Term) -> bool,
    ) -> FxHashMap<Term, LinearSum> {
        let mut bounded = FxHashSet::default();
        for &(formula, _) in &self.conjuncts {
            if matches!(terms.op(formula), Op::Le | Op::Lt | Op::Ge | Op::Gt) {
                bounded.extend(terms.args(formula).iter().copied());
            }
        }
        let mut definitions = FxHashMap::default();
        for &(formula, truth) in &self.conjuncts {
            let (Op::Eq, true, &[left, right]) = (terms.op(formula), truth, terms.args(formula))
            else {
                continue;
            };
            if ![Sort::REAL, Sort::INT].contains(&terms.sort(left)) {
                continue;
            }
            let is_side = |x: Term| x == left || x == right;
            let is_integral = terms.sort(left) == Sort::INT && terms.sort(right) == Sort::INT;
            let can_define = |x: Term| {
                let fits = terms.sort(x) == Sort::REAL || is_integral && is_side(x);
                terms.is_constant(x) && fits && is_own(x) && !definitions.contains_key(&x)
            };
            let difference = LinearSum::difference(terms, left, right);
            let candidates = difference.monomials().iter().filter(|(x, weight)| {
                can_define(*x) && (terms.sort(*x) == Sort::REAL || weight.abs().is_one())
            });
            // The variables that stay are the sides of the box, which is better bounded.
            let best = candidates.min_by_key(|(x, _)| (bounded.contains(x), !is_side(*x)));
            let Some((variable, weight)) = best else { continue };
            let others = difference.monomials().iter().filter(|it| it.0 != *variable);
            let mut solution =
                LinearSum::new(others.cloned().collect(), difference.constant().clone());
            solution.scale(&(-Rational::ONE / weight));
            if terms.sort(*variable) == Sort::REAL || solution.is_integral(terms) {
                definitions.insert(*variable, solution);
            }
        }
        definitions
    }
}
