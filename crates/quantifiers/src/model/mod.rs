//! Model-based instantiation (Ge and de Moura): complete the ground model, and look for values at which
//! an axiom fails in it.

mod candidate;
mod counterexample;
mod encode;
mod search;
mod values;

use quilt_term::{Evaluator, Model, Term, TermStore, Value};
use quilt_theory::{Monitor, Outcome, Reason, Subsolver};

use crate::Env;
pub(crate) use candidate::{Candidate, Completion, Material};
pub(crate) use counterexample::{Finding, refute};
use encode::Encoder;
pub(crate) use search::{Coverage, Domains, Goal, search};

/// Decides `formulas` with a new solver, within `steps`. It is an error if the whole budget has run out.
pub(crate) fn ask(
    env: &mut Env<'_>,
    solver: &dyn Subsolver,
    formulas: &[Term],
    steps: u64,
) -> Result<Outcome<Model, Vec<Term>>, Reason> {
    const STEPS_TO_START: u64 = 50;
    let mut solver = solver.sibling();
    formulas.iter().for_each(|&formula| solver.assert(formula));
    let check = |monitor: &mut Monitor| solver.check(env.terms, monitor, &[]);
    let outcome = env.monitor.within_steps(steps, |monitor| monitor.untraced(check));
    env.monitor.budget.spend(STEPS_TO_START)?;
    Ok(outcome)
}

/// The value of any closed term in `model`. The quantifiers that have too many cases to try are decided
/// by solvers like `solver`.
///
/// # Errors
/// If one of those gives up, or a recursive function takes too long.
pub fn evaluate(
    terms: &mut TermStore,
    monitor: &mut Monitor,
    solver: &dyn Subsolver,
    model: &Model,
    term: Term,
) -> Result<Value, Reason> {
    const MOST_STEPS: u64 = 1 << 22;
    if let Some(value) = Evaluator::default().try_evaluate(terms, model, term) {
        return Ok(value);
    }
    let (mut env, mut encoder) = (Env { terms, monitor }, Encoder::new(model));
    let lost = || Reason::Incomplete("a quantifier or a recursion was not decided".into());
    let image = encoder.encode(&mut env, term, &[])?.ok_or_else(lost)?;
    let result = env.terms.fresh_constant("value", env.terms.sort(term));
    let mut formulas = vec![env.terms.equality(result, image)];
    formulas.extend(encoder.constraints(env.terms));
    let Outcome::Sat(solution) = ask(&mut env, solver, &formulas, MOST_STEPS)? else {
        return Err(lost());
    };
    // The encoding leaves open what it cannot express, so the value counts only if it is the only one.
    let (value, sort) = (solution.evaluate(env.terms, result), env.terms.sort(term));
    let value = match value {
        Value::Element(_) => {
            Value::Element(encoder.element(env.terms, &solution, sort, &value).ok_or_else(lost)?)
        }
        _ => env.terms.value_term(&value, sort).map(|_| value).ok_or_else(lost)?,
    };
    let literal = encoder.literal(env.terms, &value, sort);
    let same = env.terms.equality(result, literal);
    formulas.push(env.terms.negate(same));
    ask(&mut env, solver, &formulas, MOST_STEPS)?.is_unsat().then_some(value).ok_or_else(lost)
}
