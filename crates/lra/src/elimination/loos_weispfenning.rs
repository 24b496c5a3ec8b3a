//! The method of Loos and Weispfenning as a decision procedure and as projection.

use std::collections::BTreeSet;

use quilt_theory::{Monitor, Outcome, Reason};

use super::event::Event;
use super::native::{self, Method};
use super::occurrences::{Occurrences, Tally};
use super::rows::{Row, Rows, Stop};
use super::test_points::TestSet;
use crate::{Assignment, ConstraintId, Projection, Relation, System, Variable};

/// The method of Loos and Weispfenning: a variable goes when finitely many test points, taken from
/// its lower or its upper bounds, whichever are fewer, have been put in its place. Deciding never
/// increases the number of constraints, but can take exponential time.
///
/// ```
/// use quilt_lra::{LoosWeispfenning, Monitor, System};
///
/// let mut system = System::new();
/// let (x, y) = (system.real("x"), system.real("y"));
/// let ids = [x.le(y), x.ge(0), y.le(x), x.differs(y)].map(|each| system.add(each));
///
/// let outcome = LoosWeispfenning::new().solve(&system, &mut Monitor::default());
/// assert_eq!(outcome.conflict(), Some(vec![ids[0], ids[2], ids[3]]));
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LoosWeispfenning {}

impl LoosWeispfenning {
    /// The procedure. It keeps nothing between calls.
    pub fn new() -> LoosWeispfenning {
        LoosWeispfenning {}
    }

    /// Decides `system`, as [`FourierMotzkin::solve`](crate::FourierMotzkin::solve) does.
    pub fn solve(
        &self,
        system: &System,
        monitor: &mut Monitor,
    ) -> Outcome<Assignment, Vec<ConstraintId>> {
        native::solve::<Self>(system, monitor)
    }

    /// What `system` says of its other variables once the `eliminated` ones, which must be real,
    /// are existentially quantified. Each choice of test points gives a case, and cases are merged
    /// where two make one conjunction.
    pub fn project(
        &self,
        system: &System,
        eliminated: &[Variable],
        monitor: &mut Monitor,
    ) -> Result<Projection, Reason> {
        native::project::<Self>(system, eliminated, monitor)
    }
}

impl Method for LoosWeispfenning {
    const NAME: &str = "loos-weispfenning";

    fn model(rows: &mut Rows<'_>) -> Result<Assignment, Stop> {
        let eliminable = vec![true; rows.system.variable_count()];
        let (mut search, mut live) = (Search::default(), rows.given());
        loop {
            live = match rows.tighten(live, |_, _, _| {}) {
                Ok(mut live) => match rows.take_cheapest(&mut live, &eliminable, point_count) {
                    Some(taken) => search.descend(rows, taken, live)?,
                    None => return Ok(rows.back_substitute(&search.eliminated)?),
                },
                Err(Stop::Contradiction(culprits)) => search.backtrack(rows, culprits)?,
                Err(unknown) => return Err(unknown),
            };
        }
    }

    fn reduce_case(
        rows: &mut Rows<'_>,
        case: Vec<Row>,
        eliminable: &[bool],
        other_cases: &mut Vec<Vec<Row>>,
    ) -> Result<Option<Vec<Row>>, Stop> {
        let mut live = case;
        loop {
            live = rows.tighten(live, |_, _, _| {})?;
            let Some(taken) = rows.take_cheapest(&mut live, eliminable, point_count) else {
                return Ok(Some(live));
            };
            if !rows.eliminate_directly(&taken, &mut live)? {
                let (set, first) = (rows.test_set(&taken), other_cases.len());
                for &point in &set.points {
                    other_cases.insert(first, rows.at_point(&taken, &set, point, &live)?);
                }
                return Ok(None);
            }
        }
    }
}

/// The size of the smaller test set, or 0 for an unbounded variable.
fn point_count(tally: &Tally) -> i64 {
    let unbounded = tally.lower == 0 || tally.upper == 0;
    if unbounded { 0 } else { tally.total - tally.lower.max(tally.upper) }
}

/// A depth-first search through test points.
#[derive(Default)]
struct Search {
    eliminated: Vec<Occurrences>,
    choices: Vec<Choice>,
}

/// A variable whose test points are being tried.
struct Choice {
    /// The variable's position in `eliminated`.
    depth: usize,
    /// The live rows without the variable.
    rest: Vec<Row>,
    set: TestSet,
    /// The position of the point that is being tried.
    current: usize,
    /// For each point that has failed, rows older than `mark` that cannot hold there.
    conflicts: Vec<Option<Vec<Row>>>,
    mark: Row,
}

impl Search {
    fn descend(
        &mut self,
        rows: &mut Rows<'_>,
        taken: Occurrences,
        mut rest: Vec<Row>,
    ) -> Result<Vec<Row>, Reason> {
        if rows.eliminate_directly(&taken, &mut rest)? {
            self.eliminated.push(taken);
            return Ok(rest);
        }
        let (set, mark, depth) = (rows.test_set(&taken), rows.mark(), self.eliminated.len());
        let live = rows.at_point(&taken, &set, set.points[0], &rest)?;
        let conflicts = vec![None; set.points.len()];
        self.choices.push(Choice { depth, rest, set, current: 0, conflicts, mark });
        self.eliminated.push(taken);
        Ok(live)
    }

    /// Moves to the next test point that could escape the conflict.
    fn backtrack(&mut self, rows: &mut Rows<'_>, mut conflict: Vec<Row>) -> Result<Vec<Row>, Stop> {
        while let Some(choice) = self.choices.last_mut() {
            conflict = rows.support(conflict, choice.mark);
            rows.truncate(choice.mark);
            self.eliminated.truncate(choice.depth + 1);
            let taken = &self.eliminated[choice.depth];
            let point = choice.set.points[choice.current];
            let blames_point = conflict.contains(&point);
            choice.conflicts[choice.current] = Some(conflict.clone());
            if blames_point {
                match choice.close_conflict(rows) {
                    Ok(closed) => conflict = closed,
                    Err(untried) => {
                        choice.current = untried;
                        let point = choice.set.points[untried];
                        return Ok(rows.at_point(taken, &choice.set, point, &choice.rest)?);
                    }
                }
            }
            let skipped = choice.conflicts.iter().filter(|tried| tried.is_none()).count();
            if skipped > 0 {
                rows.trace(|rows| Event::Refute { variable: rows.name(taken.variable), skipped });
            }
            self.choices.pop();
        }
        Err(Stop::Contradiction(conflict))
    }
}

impl Choice {
    /// Rows that fail at each of their own test points are contradictory, whatever the other points
    /// do. Grows the latest conflict to such a set, or gives the position of a point to try first.
    fn close_conflict(&self, rows: &Rows<'_>) -> Result<Vec<Row>, usize> {
        let points = &self.set.points;
        let mut closed = BTreeSet::from([points[self.current]]);
        // Without a bound among the rows, infinity would be one of their test points.
        if rows[points[self.current]].relation() == Relation::Ne {
            closed.insert(points[0]);
        }
        let mut is_covered = vec![false; points.len()];
        while let Some(next) =
            (0..points.len()).find(|&at| !is_covered[at] && closed.contains(&points[at]))
        {
            closed.extend(self.conflicts[next].as_ref().ok_or(next)?);
            is_covered[next] = true;
        }
        Ok(closed.into_iter().collect())
    }
}
