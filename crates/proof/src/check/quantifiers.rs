//! The rules for quantifiers. Each reading of a text makes new variables, so they compare formulas up to
//! the names of those.

use quilt_term::{Op, Term, TermStore};
use rustc_hash::{FxHashMap, FxHashSet};

use super::linear::constant;
use super::{Match, equation, negated, only, parts, require};
use crate::{Rule, axioms};

pub(super) fn duality(terms: &mut TermStore, clause: &[Term]) -> Match {
    let [existential, dual] = equation(terms, only(clause)?)?;
    let (rule, meaning) = axioms::definition(terms, existential)?;
    require(rule == Rule::ConnectiveDef && are_alike(terms, meaning, dual))
}

pub(super) fn instance(terms: &mut TermStore, clause: &[Term], values: &[Term]) -> Match {
    let [denial, instance] = parts(terms, Op::Or, only(clause)?)?;
    let expected = axioms::body_at(terms, negated(terms, denial)?, values)?;
    require(are_alike(terms, expected, instance))
}

/// The `forall` that, by the clause, holds just if its body does at `witnesses`.
pub(super) fn witnessed(
    terms: &mut TermStore,
    clause: &[Term],
    witnesses: &[Term],
) -> Option<Term> {
    let [formula, instance] = equation(terms, only(clause)?)?;
    let expected = axioms::body_at(terms, formula, witnesses)?;
    are_alike(terms, expected, instance).then_some(formula)
}

enum Task {
    Compare(Term, Term),
    LeaveScope,
}

/// The variables of one pair of quantifiers, and the pairs of terms met directly within it.
#[derive(Default)]
struct Scope {
    variables: Vec<(Term, Term)>,
    seen: FxHashSet<(Term, Term)>,
}

/// Whether two terms differ only in bound variables, annotations and the spelling of numbers.
pub(crate) fn are_alike(terms: &TermStore, a: Term, b: Term) -> bool {
    let (mut tasks, mut scope, mut outer) =
        (vec![Task::Compare(a, b)], Scope::default(), Vec::new());
    let (mut forth, mut back) = (FxHashMap::default(), FxHashMap::default());
    while let Some(task) = tasks.pop() {
        let Task::Compare(a, b) = task else {
            for (x, y) in std::mem::replace(&mut scope, outer.pop().unwrap_or_default()).variables {
                forth.remove(&x);
                back.remove(&y);
            }
            continue;
        };
        let (left, right) = (terms.args(a), terms.args(b));
        let is_match = if a == b && outer.is_empty() {
            true
        } else if terms.sort(a) != terms.sort(b) {
            false
        } else if forth.contains_key(&a) || back.contains_key(&b) {
            forth.get(&a) == Some(&b) && back.get(&b) == Some(&a)
        } else if terms.op(a) != terms.op(b) {
            constant(terms, a).is_some_and(|value| constant(terms, b) == Some(value))
        } else if !scope.seen.insert((a, b)) {
            true
        } else if let (Some(a), Some(b)) = (terms.quantifier(a), terms.quantifier(b)) {
            tasks.extend([Task::LeaveScope, Task::Compare(a.body, b.body)]);
            outer.push(std::mem::take(&mut scope));
            scope.variables.extend(a.variables.iter().copied().zip(b.variables.iter().copied()));
            scope.variables.iter().all(|&(x, y)| {
                let are_new = forth.insert(x, y).is_none() && back.insert(y, x).is_none();
                are_new && terms.sort(x) == terms.sort(y)
            })
        } else {
            tasks.extend(left.iter().zip(right).map(|(&a, &b)| Task::Compare(a, b)));
            left.len() == right.len()
        };
        if !is_match {
            return false;
        }
    }
    true
}
