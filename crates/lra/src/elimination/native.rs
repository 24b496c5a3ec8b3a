//! What the two methods share above their eliminations: input checks, irreducible conflicts, and
//! the cases of a projection.

use quilt_theory::{Monitor, Outcome, Reason};

use super::event::Event;
use super::rows::{Row, Rows, Stop};
use crate::{Assignment, Constraint, ConstraintId, Projection, System, Variable};

/// A way to eliminate real variables.
pub(super) trait Method {
    const NAME: &str;

    /// A model of the given rows.
    fn model(rows: &mut Rows<'_>) -> Result<Assignment, Stop>;

    /// Replaces one case of a projection by at most one that has no `eliminable` variable, and by
    /// `other_cases`, which may have some.
    fn reduce_case(
        rows: &mut Rows<'_>,
        case: Vec<Row>,
        eliminable: &[bool],
        other_cases: &mut Vec<Vec<Row>>,
    ) -> Result<Option<Vec<Row>>, Stop>;
}

/// Decides `constraints` over the reals. A conflict has positions in them.
pub(super) fn decide<M: Method>(
    system: &System,
    constraints: &[Constraint],
    monitor: &mut Monitor,
) -> Outcome<Assignment, Vec<usize>> {
    let mut rows = Rows::new(M::NAME, system, constraints, monitor);
    match M::model(&mut rows) {
        Ok(model) if constraints.iter().all(|each| model.satisfies(each)) => Outcome::Sat(model),
        Ok(_) => Outcome::Unknown(Reason::Internal(format!("{} built a false model", M::NAME))),
        Err(Stop::Contradiction(culprits)) => Outcome::Unsat(rows.sources(culprits)),
        Err(Stop::Unknown(reason)) => Outcome::Unknown(reason),
    }
}

pub(super) fn solve<M: Method>(
    system: &System,
    monitor: &mut Monitor,
) -> Outcome<Assignment, Vec<ConstraintId>> {
    let monomials = system.constraints().iter().flat_map(|each| each.expression().monomials());
    if let Err(reason) = require_real::<M>(system, monomials.map(|monomial| monomial.0)) {
        return Outcome::Unknown(reason);
    }
    decide::<M>(system, system.constraints(), monitor).map(
        |model| model,
        |conflict| {
            let conflict = monitor.untraced(|monitor| reduce::<M>(system, conflict, monitor));
            conflict.into_iter().map(ConstraintId::from_index).collect()
        },
    )
}

/// Tries the sorted `conflict` without each of its members. A needed member is in every smaller
/// conflict too, so the first `needed` members never change.
fn reduce<M: Method>(
    system: &System,
    mut conflict: Vec<usize>,
    monitor: &mut Monitor,
) -> Vec<usize> {
    let mut needed = 0;
    while needed < conflict.len() {
        let others = [&conflict[..needed], &conflict[needed + 1..]].concat();
        let constraints: Vec<_> =
            others.iter().map(|&at| system.constraints()[at].clone()).collect();
        match decide::<M>(system, &constraints, monitor) {
            Outcome::Sat(_) => needed += 1,
            Outcome::Unsat(smaller) => conflict = smaller.iter().map(|&at| others[at]).collect(),
            Outcome::Unknown(_) => break,
        }
    }
    conflict
}

pub(super) fn project<M: Method>(
    system: &System,
    eliminated: &[Variable],
    monitor: &mut Monitor,
) -> Result<Projection, Reason> {
    let eliminable = eliminable::<M>(system, eliminated)?;
    let mut rows = Rows::new(M::NAME, system, system.constraints(), monitor);
    let (mut pending, mut cases) = (vec![rows.given()], Vec::new());
    let mut is_first = true;
    while let Some(case) = pending.pop() {
        if !std::mem::take(&mut is_first) {
            rows.trace(|rows| Event::Case { constraints: rows.show_all(&case) });
        }
        match M::reduce_case(&mut rows, case, &eliminable, &mut pending) {
            Ok(finished) => cases.extend(finished.map(|case| rows.constraints(&case))),
            Err(Stop::Contradiction(_)) => {}
            Err(Stop::Unknown(reason)) => return Err(reason),
        }
    }
    monitor.untraced(|monitor| {
        Projection::simplified(cases, |case| match decide::<M>(system, case, monitor) {
            Outcome::Unknown(reason) => Err(reason),
            decided => Ok(decided.is_sat()),
        })
    })
}

/// For each variable of `system`, whether it is among `eliminated`.
pub(super) fn eliminable<M: Method>(
    system: &System,
    eliminated: &[Variable],
) -> Result<Vec<bool>, Reason> {
    let mut eliminable = vec![false; system.variable_count()];
    for variable in eliminated {
        let foreign = || Reason::Incomplete(format!("{variable:?} belongs to another system"));
        *eliminable.get_mut(variable.index()).ok_or_else(foreign)? = true;
    }
    require_real::<M>(system, eliminated.iter().copied()).and(Ok(eliminable))
}

fn require_real<M: Method>(
    system: &System,
    mut variables: impl Iterator<Item = Variable>,
) -> Result<(), Reason> {
    variables.find(|&variable| system.is_integer(variable)).map_or(Ok(()), |integer| {
        let (procedure, name) = (M::NAME, system.name(integer));
        Err(Reason::Incomplete(format!("{procedure} cannot eliminate the integer variable {name}")))
    })
}
