//! Real variables: Fourier-Motzkin eliminates them first, and values them last.

use quilt_lra::{
    Assignment, Constraint, ConstraintId, FourierMotzkin, Linear, Relation, System, Variable,
};
use quilt_num::Rational;
use quilt_theory::{Monitor, Outcome, Reason};

use super::search;

/// What a system comes to when its disequalities may be passed over.
pub(super) enum Relaxed {
    /// A model of all of it.
    Model(Assignment),
    /// The rest has a model, but this disequality stood in its way.
    Violates(ConstraintId),
    Conflict(Vec<ConstraintId>),
}

pub(super) fn decide(system: &System, monitor: &mut Monitor) -> Result<Relaxed, Reason> {
    let monomials = system.constraints().iter().flat_map(|each| each.expression().monomials());
    let reals: Vec<Variable> =
        monomials.map(|each| each.0).filter(|&x| !system.is_integer(x)).collect();
    let outcome = if reals.is_empty() {
        search::decide(system, system.constraints(), monitor).map(
            |model| model,
            |conflict| conflict.into_iter().map(ConstraintId::from_index).collect(),
        )
    } else {
        decide_shadow(system, &reals, monitor)?
    };
    let mut model = match outcome {
        Outcome::Sat(model) => Assignment::from(model.values()[..system.variable_count()].to_vec()),
        Outcome::Unsat(conflict) => return Ok(Relaxed::Conflict(conflict)),
        Outcome::Unknown(reason) => return Err(reason),
    };
    if !reals.is_empty() {
        match FourierMotzkin::new().solve(&with_integers_fixed(system, &model), monitor) {
            Outcome::Sat(values) => reals.iter().for_each(|&x| model[x] = values[x].clone()),
            Outcome::Unsat(conflict) => return blame(system, conflict),
            Outcome::Unknown(reason) => return Err(reason),
        }
    }
    let ids = (0..system.constraints().len()).map(ConstraintId::from_index);
    let violated: Vec<_> = ids.filter(|&id| !model.satisfies(&system[id])).collect();
    if violated.is_empty() { Ok(Relaxed::Model(model)) } else { blame(system, violated) }
}

fn decide_shadow(
    system: &System,
    reals: &[Variable],
    monitor: &mut Monitor,
) -> Result<Outcome<Assignment, Vec<ConstraintId>>, Reason> {
    let shadow = FourierMotzkin::new().consequences(system, reals, monitor)?;
    let (constraints, sources): (Vec<_>, Vec<_>) =
        shadow.into_iter().map(|each| (each.constraint, each.sources)).unzip();
    let sources_of =
        |conflict: Vec<usize>| conflict.iter().flat_map(|&at| &sources[at]).copied().collect();
    Ok(search::decide(system, &constraints, monitor).map(|model| model, sources_of))
}

fn with_integers_fixed(system: &System, model: &Assignment) -> System {
    let mut fixed = system.clone();
    fixed.truncate(0);
    for constraint in system.constraints() {
        let form = constraint.expression();
        let (integers, reals): (Vec<_>, Vec<_>) =
            form.monomials().iter().cloned().partition(|(x, _)| system.is_integer(*x));
        let value: Rational = integers.iter().map(|(x, a)| a * &model[*x]).sum();
        fixed.add(Constraint::new(
            Linear::new(reals, value + form.constant()),
            constraint.relation(),
        ));
    }
    fixed
}

/// Only a disequality can fail where the shadows have a model.
fn blame(system: &System, suspects: Vec<ConstraintId>) -> Result<Relaxed, Reason> {
    let culprit = suspects.into_iter().find(|&id| system[id].relation() == Relation::Ne);
    culprit
        .map(Relaxed::Violates)
        .ok_or_else(|| Reason::Internal("omega built a false model".into()))
}
