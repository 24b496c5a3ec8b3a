//! The lazy loop. A solver for the [abstraction](super::abstraction) proposes literals that would make the
//! formulas true, and branch-and-prune finds a point for them, or some that conflict.

use std::collections::BTreeSet;

use quilt_term::{Evaluator, Model, Op, Term, TermStore};
use quilt_theory::{Outcome, Reason, Subsolver};

use super::abstraction::{fact, images};
use super::{Check, Literal};

/// After so many proposals that are left undecided, the loop gives up looking for a model.
const MOST_UNDECIDED: usize = 16;

impl Check<'_> {
    /// `reason` is why the search of the whole problem ended.
    pub(super) fn search_lazily(
        &mut self,
        formulas @ [asserted, tracked]: [&[Literal]; 2],
        reason: Reason,
    ) -> Outcome<Model, Vec<usize>> {
        let all: Vec<_> = asserted.iter().chain(tracked).map(|it| it.0).collect();
        let (images, mut skeleton) = (images(&mut self.cx.terms, &all), self.helper());
        asserted.iter().for_each(|it| skeleton.assert(images[&it.0]));
        let facts =
            images.iter().filter_map(|(&term, &image)| fact(&mut self.cx.terms, term, image));
        facts.for_each(|fact| skeleton.assert(fact));
        let assumed: Vec<_> = tracked.iter().map(|it| images[&it.0]).collect();
        let (mut undecided, mut lemmas) = (Vec::new(), BTreeSet::new());
        while undecided.len() < MOST_UNDECIDED {
            let cx = &mut *self.cx;
            let check = |it: &mut _| skeleton.check(&mut cx.terms, it, &assumed);
            let guide = match cx.monitor.untraced(check) {
                Outcome::Sat(model) => model,
                Outcome::Unsat(_) if !undecided.is_empty() => break,
                Outcome::Unsat(failed) => {
                    let failed = BTreeSet::from_iter(failed);
                    let places = (0..assumed.len()).filter(|&at| failed.contains(&assumed[at]));
                    return Outcome::Unsat(places.collect());
                }
                Outcome::Unknown(Reason::Incomplete(_)) if reason == Reason::Steps => {
                    return self.search(formulas, u64::MAX, None);
                }
                Outcome::Unknown(Reason::Incomplete(_)) => break,
                Outcome::Unknown(reason) => return Outcome::Unknown(reason),
            };
            let mut evaluator = Evaluator::default();
            let holds = |formula| evaluator.holds(&cx.terms, &guide, images[&formula]);
            let [forced, chosen] = implicant(&cx.terms, formulas, holds);
            let conflict = match self.search([&forced, &chosen], u64::MAX, Some(&guide)) {
                Outcome::Sat(model) => return Outcome::Sat(model),
                Outcome::Unsat(conflict) => conflict.into_iter().map(|at| chosen[at]).collect(),
                Outcome::Unknown(reason @ Reason::Incomplete(_)) => {
                    undecided.push(reason);
                    chosen
                }
                Outcome::Unknown(reason) => return Outcome::Unknown(reason),
            };
            let terms = &mut self.cx.terms;
            let opposite = |(atom, truth): Literal| match truth {
                true => terms.negate(images[&atom]),
                false => images[&atom],
            };
            let clause: Vec<_> =
                conflict.into_iter().map(opposite).chain([Term::FALSE; 2]).collect();
            let lemma = terms.build(Op::Or, &clause);
            // The evaluator may have had no value for a quantifier, and then the lemma blocks nothing.
            if !lemmas.insert(lemma) {
                break;
            }
            skeleton.assert(lemma);
        }
        Outcome::Unknown(undecided.into_iter().next().unwrap_or(reason))
    }
}

/// Literals that imply the formulas, with the truth values that `holds` gives wherever there is a choice.
/// First come those that the untracked formulas imply in turn, then the others.
fn implicant(
    terms: &TermStore,
    [asserted, tracked]: [&[Literal]; 2],
    mut holds: impl FnMut(Term) -> bool,
) -> [Vec<Literal>; 2] {
    let (mut pending, mut seen) = ([asserted.to_vec(), tracked.to_vec()], BTreeSet::new());
    let mut literals = [Vec::new(), Vec::new()];
    for level in 0..2 {
        while let Some((formula, truth)) = pending[level].pop() {
            let (op, args) = (terms.op(formula), terms.args(formula));
            // The truth value of an argument that makes a conjunction true, or a disjunction false.
            let neutral = |at: usize| op == Op::And || op == Op::Implies && at + 1 < args.len();
            match op {
                _ if !seen.insert((formula, truth)) => {}
                Op::Not => pending[level].push((args[0], !truth)),
                Op::And | Op::Or | Op::Implies if truth == (op == Op::And) => {
                    pending[level].extend((0..args.len()).map(|at| (args[at], neutral(at))));
                }
                Op::And | Op::Or | Op::Implies => {
                    // Whichever argument it is, it implies the formula.
                    let last = args.len() - 1;
                    let at = (0..last).find(|&at| holds(args[at]) != neutral(at)).unwrap_or(last);
                    pending[1].push((args[at], !neutral(at)));
                }
                Op::Ite => {
                    let condition = (args[0], holds(args[0]));
                    pending[1].extend([condition, (args[if condition.1 { 1 } else { 2 }], truth)]);
                }
                // `holds` may not know a quantifier, so a choice above may have been a wrong one.
                Op::Xor | Op::Eq | Op::Distinct
                    if terms.is_connective(formula)
                        && !terms.is_quantified(formula)
                        && holds(formula) == truth =>
                {
                    pending[1].extend(args.iter().map(|&arg| (arg, holds(arg))));
                }
                _ => literals[level].push((formula, truth)),
            }
        }
    }
    literals
}
