//! Conflict-driven cylindrical algebraic coverings (Ábrahám, Davenport, England and Kremer).
//!
//! The order of the variables can decide between a millisecond and an hour, so searches under
//! several orders take turns, along with searches that follow numerical guesses.

mod characterize;
mod condition;
mod equations;
mod guess;
mod interval;
mod learn;
mod level;
pub(crate) mod order;
mod search;

use quilt_num::{Algebraic, Rational};
use quilt_theory::{Monitor, Reason};

use crate::poly::Order;
use crate::work::{Metered, Work};
use crate::{Constraint, Variable, real};
use equations::Problem;
use guess::Guesser;
use search::{Ending, Search};

const NAME: &str = "coverings";
/// The effort of each order's first turn. It doubles with each round.
const FIRST_TURN: u64 = 2_000;

#[derive(Debug)]
pub(crate) enum Covered {
    /// A value for each variable.
    Sat(Vec<Algebraic>),
    /// The indices of constraints that cannot all hold, in ascending order.
    Unsat(Vec<usize>),
    OutOfEffort,
}

/// Decides a conjunction, unless that takes more than `effort`, in units of about a microsecond.
/// `hints` has values to try first, and `names` what a trace calls each, by variable.
pub(crate) fn cover(
    constraints: &[Constraint],
    hints: &[Option<Rational>],
    names: &[String],
    effort: u64,
    monitor: &mut Monitor,
) -> Result<Covered, Reason> {
    let work = &mut Work::new(monitor);
    match work.within(effort, |work| decide(&Problem::new(constraints, hints, names, work)?, work))
    {
        Ok(covered) => Ok(covered.unwrap_or(Covered::OutOfEffort)),
        // What is too large to be tried is beyond any limited effort.
        Err(_) if effort < u64::MAX && !work.is_exhausted() => Ok(Covered::OutOfEffort),
        Err(_) => Err(work.reason()),
    }
}

fn decide(problem: &Problem, work: &mut Work) -> Metered<Covered> {
    let (order, mut point) = match take_turns(problem, work)? {
        Ending::Refuted(origins) => return Ok(Covered::Unsat(origins)),
        Ending::Solved(order, point) => (order, point),
    };
    let hints = (0..problem.variable_count).map(|index| problem.hint(Variable::new(index)));
    let mut values: Vec<_> = hints.map(|hint| hint.cloned().unwrap_or_default().into()).collect();
    for (variable, value) in order.variables.iter().zip(real::export(&mut point, work)?) {
        values[variable.index()] = value;
    }
    Ok(Covered::Sat(values))
}

fn take_turns(problem: &Problem, work: &mut Work) -> Metered<Ending> {
    if let Some(origins) = &problem.contradiction {
        return Ok(Ending::Refuted(origins.clone()));
    }
    let census = order::Census::new(problem.premises.iter().map(|it| &it.constraint), work)?;
    let complete =
        |constrained: Vec<_>| Order::new([constrained, problem.dependent.clone()].concat());
    let mut searches: Vec<Search> = Vec::new();
    for order in census.promising_orders(work)?.into_iter().map(complete) {
        if searches.iter().all(|search| search.order != order) {
            searches.push(Search::new(problem, order));
        }
    }
    let (lasting, mut turn) = (searches.len(), FIRST_TURN);
    let mut guesser = Guesser::new(problem);
    for round in 0.. {
        // Those go on where they stopped. One more is drawn for each round but the first two.
        searches.truncate(lasting);
        if round >= 2 {
            let order = complete(census.shuffled(round));
            if searches.iter().all(|search| search.order != order) {
                searches.push(Search::new(problem, order));
            }
        }
        for search in &mut searches {
            if let Some(ending) = work.within(turn, |work| search.run(work))? {
                return Ok(ending);
            }
        }
        let follow_guesses = |work: &mut Work| loop {
            let mut search = Search::new(problem, searches[0].order.clone());
            search.guess = guesser.guess(work)?;
            if let Some(ending) = work.within(turn / 4 + FIRST_TURN, |work| search.run(work))? {
                return Ok(ending);
            }
        };
        if let Some(ending) = work.within(turn, follow_guesses)? {
            return Ok(ending);
        }
        turn = turn.saturating_mul(2);
    }
    unreachable!("a search ends")
}

/// Sorts, and drops what is repeated.
fn make_set<T: Ord>(items: &mut Vec<T>) {
    items.sort();
    items.dedup();
}
