//! Fourier-Motzkin elimination as a decision procedure and as projection.

use quilt_num::Rational;
use quilt_theory::{Monitor, Outcome, Reason};

use super::event::Event;
use super::native::{self, Method};
use super::rows::{Row, Rows, Stop};
use crate::{Assignment, Constraint, ConstraintId, Linear, Projection, Relation, System, Variable};

/// Fourier-Motzkin elimination: a variable goes when each of its lower bounds has been compared
/// with each of its upper bounds. The number of constraints can grow exponentially.
///
/// ```
/// use quilt_lra::{FourierMotzkin, Monitor, System};
///
/// let mut system = System::new();
/// let [x, y, z] = ["x", "y", "z"].map(|name| system.real(name));
/// system.add(x.lt(y));
/// system.add((2 * y).le(z));
///
/// let monitor = &mut Monitor::default();
/// assert!(FourierMotzkin::new().solve(&system, monitor).is_sat());
/// let shadow = FourierMotzkin::new().project(&system, &[y], monitor)?;
/// assert_eq!(shadow.display(&system).to_string(), "2x - z < 0");
/// # Ok::<(), quilt_lra::Reason>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FourierMotzkin {}

/// A constraint that follows from some of those of a system.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Consequence {
    /// What follows.
    pub constraint: Constraint,
    /// What it follows from, in order.
    pub sources: Vec<ConstraintId>,
}

impl FourierMotzkin {
    /// The procedure. It keeps nothing between calls.
    pub fn new() -> FourierMotzkin {
        FourierMotzkin {}
    }

    /// Decides `system`. No constraint can be left out of a conflict, unless the budget ran out
    /// while it was being reduced. A constraint on an integer variable makes the answer unknown.
    pub fn solve(
        &self,
        system: &System,
        monitor: &mut Monitor,
    ) -> Outcome<Assignment, Vec<ConstraintId>> {
        native::solve::<Self>(system, monitor)
    }

    /// What `system` says of its other variables once the `eliminated` ones, which must be real,
    /// are existentially quantified. Only disequalities can make it more than one case.
    pub fn project(
        &self,
        system: &System,
        eliminated: &[Variable],
        monitor: &mut Monitor,
    ) -> Result<Projection, Reason> {
        native::project::<Self>(system, eliminated, monitor)
    }

    /// Like [`project`](Self::project), but one conjunction, not simplified, with the sources of
    /// each constraint. It implies the projection of the equations and inequalities, and may leave
    /// out what the disequalities add.
    #[doc(hidden)]
    pub fn consequences(
        &self,
        system: &System,
        eliminated: &[Variable],
        monitor: &mut Monitor,
    ) -> Result<Vec<Consequence>, Reason> {
        let eliminable = native::eliminable::<Self>(system, eliminated)?;
        let mut rows = Rows::new(Self::NAME, system, system.constraints(), monitor);
        let found = match rows.shadow(rows.given(), &eliminable, None) {
            Ok(shadow) => shadow.live.iter().map(|&row| (rows[row].clone(), vec![row])).collect(),
            Err(Stop::Contradiction(culprits)) => vec![(Linear::default().lt(0), culprits)],
            Err(Stop::Unknown(reason)) => return Err(reason),
        };
        let with_sources = |(constraint, premises)| {
            let sources = rows.sources(premises);
            rows.monitor.budget.spend(sources.len() as u64)?;
            let sources = sources.into_iter().map(ConstraintId::from_index).collect();
            Ok(Consequence { constraint, sources })
        };
        found.into_iter().map(with_sources).collect()
    }
}

impl Method for FourierMotzkin {
    const NAME: &str = "fourier-motzkin";

    /// A convex set that lies in none of finitely many hyperplanes does not lie in their union, so
    /// each disequality is dealt with alone.
    fn model(rows: &mut Rows<'_>) -> Result<Assignment, Stop> {
        let mut point = convex_model(rows, rows.given())?;
        let mut disequalities = rows.given();
        disequalities.retain(|&row| rows[row].relation() == Relation::Ne);
        for (position, &disequality) in disequalities.iter().enumerate() {
            if !point.satisfies(&rows[disequality]) {
                let target = model_beside(rows, disequality)?;
                point = approach(rows, &point, &target, &disequalities[..=position])?;
            }
        }
        Ok(point)
    }

    fn reduce_case(
        rows: &mut Rows<'_>,
        case: Vec<Row>,
        eliminable: &[bool],
        other_cases: &mut Vec<Vec<Row>>,
    ) -> Result<Option<Vec<Row>>, Stop> {
        Ok(Some(rows.shadow(case, eliminable, Some(other_cases))?.live))
    }
}

/// A model of the equations and inequalities. It satisfies disequalities where that is easy.
fn convex_model(rows: &mut Rows<'_>, live: Vec<Row>) -> Result<Assignment, Stop> {
    let mark = rows.mark();
    let result = match rows.shadow(live, &vec![true; rows.system.variable_count()], None) {
        Ok(shadow) => Ok(rows.back_substitute(&shadow.eliminated)?),
        Err(Stop::Contradiction(culprits)) => {
            Err(Stop::Contradiction(rows.support(culprits, mark)))
        }
        Err(unknown) => Err(unknown),
    };
    rows.truncate(mark);
    result
}

/// A convex model on either side of the hyperplane that `disequality` forbids.
fn model_beside(rows: &mut Rows<'_>, disequality: Row) -> Result<Assignment, Stop> {
    let form = rows[disequality].expression().clone();
    let mut culprits = Vec::new();
    for side in [form.clone(), -form] {
        let case = rows.derive(side, Relation::Lt, [disequality; 2]);
        rows.trace(|rows| Event::Case { constraints: vec![rows.show(case)] });
        match convex_model(rows, [rows.given(), vec![case]].concat()) {
            Err(Stop::Contradiction(more)) => culprits.extend(more),
            result => return result,
        }
    }
    Err(Stop::Contradiction(culprits))
}

/// A point between `start` and `target` that satisfies `disequalities`. Each holds at one end, so
/// it fails at no more than one point of the segment.
fn approach(
    rows: &mut Rows<'_>,
    start: &Assignment,
    target: &Assignment,
    disequalities: &[Row],
) -> Result<Assignment, Reason> {
    for parts in (1..=disequalities.len() as i64 + 1).map(Rational::from) {
        rows.monitor.budget.spend(disequalities.len() as u64)?;
        let ends = start.values().iter().zip(target.values());
        let point = Assignment::from(
            ends.map(|(from, to)| from + (to - from) / &parts).collect::<Vec<_>>(),
        );
        if disequalities.iter().all(|&row| point.satisfies(&rows[row])) {
            rows.trace(|rows| Event::Move {
                point: rows.system.display_assignment(&point).to_string(),
            });
            return Ok(point);
        }
    }
    Err(Reason::Internal("a disequality fails on a whole segment".into()))
}
