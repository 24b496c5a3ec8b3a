//! Branch and prune.
//!
//! The search goes depth first, which takes little memory and soon reaches any box that it cannot refute.
//! From then on only a solution can settle the problem, so it spends a little more on the largest boxes.
//!
//! A quantifier is a search of its own, in which the outer variables are parameters that range over their
//! box (Ratschan). It is false if it is for all their values, and true if it has a solution for all.

mod split;

use std::collections::VecDeque;

use quilt_term::TermStore;
use quilt_theory::{Monitor, Reason};

use crate::event::{Event, describe};
use crate::function::Completion;
use crate::interval::Interval;
use crate::problem::Problem;
use crate::prune::{Cell, Pruner};
use crate::tape::Id;
use crate::witness::{Seeker, Witness};

/// How many more boxes a search looks at once one is left: the outermost search, and an inner one.
const PATIENCE: [usize; 2] = [400, 8];
/// The local search gets one step in this many.
const SEEKING_SHARE: u64 = 8;
/// So many local searches keep within the domains of the functions, before any leaves them.
const STRICT_ATTEMPTS: u64 = 8;

/// What the searches of one check share.
#[derive(Debug)]
pub(crate) struct Run<'a> {
    pub terms: &'a TermStore,
    pub monitor: &'a mut Monitor,
    pub precision: f64,
    pub random: fastrand::Rng,
    /// How many quantifiers are being decided.
    pub depth: usize,
    pub boxes: u64,
    pub local_searches: u64,
}

#[derive(Debug)]
pub(crate) enum Finding {
    Solution(Witness),
    Refuted,
    /// This box is too small to split, and no solution was verified.
    Left(Vec<Interval>),
}

impl Run<'_> {
    /// Refutes for any values outside the domains, and verifies for one choice of them.
    pub(crate) fn solve(&mut self, problem: &Problem) -> Result<Finding, Reason> {
        let domain = problem.domain(std::iter::empty());
        Search::new(problem, domain, [Completion::Any, Completion::Zero]).run(self)
    }

    /// Whether `problem` has a solution, over these ranges of its parameters.
    pub(crate) fn quantifier(
        &mut self,
        problem: &Problem,
        parameters: impl Iterator<Item = Interval>,
        completion: Completion,
    ) -> Result<Interval, Reason> {
        self.depth += 1;
        let finding = Search::new(problem, problem.domain(parameters), [completion; 2]).run(self);
        self.depth -= 1;
        Ok(match finding? {
            Finding::Solution(_) => Interval::TRUE,
            Finding::Refuted => Interval::FALSE,
            Finding::Left(_) => Interval::UNDECIDED,
        })
    }

    fn emit(&mut self, event: impl FnOnce(&TermStore) -> Event) {
        if self.depth == 0 {
            self.monitor.tracer.emit(crate::PROCEDURE, || event(self.terms));
        }
    }
}

enum Cut {
    /// By the truth value of a formula.
    Case(Id),
    /// By the parts of one side, in the order of the search.
    Side(usize, [Interval; 2]),
}

struct Search<'a> {
    problem: &'a Problem,
    domain: Vec<Interval>,
    pruner: Pruner<'a>,
    seeker: Seeker<'a>,
    /// What a solution may rely on.
    completion: Completion,
    attempts: u64,
    /// The local search waits until the budget has taken this many steps.
    next_attempt: u64,
}

impl<'a> Search<'a> {
    fn new(
        problem: &'a Problem,
        domain: Vec<Interval>,
        completions: [Completion; 2],
    ) -> Search<'a> {
        let (pruner, seeker) = (Pruner::new(problem, completions[0]), Seeker::new(problem));
        let completion = completions[1];
        Search { problem, domain, pruner, seeker, completion, attempts: 0, next_attempt: 0 }
    }

    fn run(mut self, run: &mut Run) -> Result<Finding, Reason> {
        let problem = self.problem;
        let mut cells = VecDeque::from([Cell { sides: self.domain.clone(), ..Cell::default() }]);
        let (mut left, mut patience) = (None, PATIENCE[run.depth.min(1)]);
        while let Some(mut cell) = if left.is_none() { cells.pop_back() } else { cells.pop_front() }
        {
            if left.is_some() && patience == 0 {
                break;
            }
            patience -= usize::from(left.is_some());
            run.boxes += 1;
            run.emit(|terms| Event::Visit { sides: describe(terms, problem, &cell.sides) });
            if let Some(by) = self.pruner.prune(&mut cell, run)? {
                run.emit(|_| Event::Refute { by });
                continue;
            }
            run.emit(|terms| Event::Prune { sides: describe(terms, problem, &cell.sides) });
            let cut = self.cut(&cell, run)?;
            let is_urgent = cut.is_none() || left.is_some();
            if let Some(witness) = self.seek(&cell, is_urgent, run)? {
                run.emit(|terms| Event::verify(terms, problem, &witness));
                return Ok(Finding::Solution(witness));
            }
            let Some(cut) = cut else {
                run.emit(|_| Event::Leave);
                left.get_or_insert(cell.sides);
                continue;
            };
            cell.depth += 1;
            let mut second = cell.clone();
            match cut {
                Cut::Case(id) => {
                    run.emit(|terms| Event::case(terms, problem, id));
                    cell.cases.push((id, false));
                    second.cases.push((id, true));
                }
                Cut::Side(at, parts) => {
                    run.emit(|terms| Event::split(terms, &problem.variables[at], parts));
                    [cell.sides[at], second.sides[at]] = parts;
                }
            }
            cells.extend([second, cell]);
        }
        Ok(left.map_or(Finding::Refuted, Finding::Left))
    }

    /// How to split a cell that was just pruned, unless that is of no use.
    fn cut(&mut self, cell: &Cell, run: &mut Run) -> Result<Option<Cut>, Reason> {
        let side = split::choose(self.problem, &cell.sides, self.pruner.smears(), run.precision);
        // Cases and sides take turns: either alone can take exponentially many splits where the other
        // takes few.
        let case = self.pruner.open_case().filter(|_| side.is_none() || cell.depth % 2 == 1);
        Ok(match (case, side) {
            (Some(id), _) => Some(Cut::Case(id)),
            (None, Some(_)) if run.depth > 0 && self.is_blurred(cell, run)? => None,
            (None, side) => side.map(|(at, parts)| Cut::Side(at, parts)),
        })
    }

    /// Whether the parameters are too wide to refute even one point of the cell.
    fn is_blurred(&mut self, cell: &Cell, run: &mut Run) -> Result<bool, Reason> {
        let mut centre = Cell { sides: self.point(&cell.sides, Interval::middle), ..cell.clone() };
        Ok(self.pruner.prune(&mut centre, run)?.is_none())
    }

    /// The parameters, and a point for each other variable.
    fn point(&self, sides: &[Interval], mut pick: impl FnMut(Interval) -> f64) -> Vec<Interval> {
        let coordinates = self.problem.variables.iter().enumerate().map(|(at, variable)| {
            let point = sides[at].clamp(pick(sides[at]));
            match variable.is_discrete {
                _ if variable.is_parameter => self.domain[at],
                true => Interval::at(variable.admissible(point.round())),
                false => Interval::at(variable.admissible(point)),
            }
        });
        coordinates.collect()
    }

    /// A local search, if it is its turn. It starts by turns from the cell and from anywhere.
    fn seek(
        &mut self,
        cell: &Cell,
        is_urgent: bool,
        run: &mut Run,
    ) -> Result<Option<Witness>, Reason> {
        let start = run.monitor.budget.steps();
        if start < self.next_attempt && !is_urgent {
            return Ok(None);
        }
        let is_strict = self.attempts < STRICT_ATTEMPTS && !is_urgent && run.depth == 0;
        let defined = is_strict.then(|| self.pruner.within_domains(&cell.sides, run)).flatten();
        let sides = defined.as_ref().unwrap_or(&cell.sides);
        let anywhere = |side: Interval| match side.width() < 1e6 {
            true => side.lo + run.random.f64() * side.width(),
            false => side.clamp(0.0) + 8.0 * (run.random.f64() - 0.5),
        };
        let point = match self.attempts % 3 {
            1 if !is_urgent => self.point(&self.domain, anywhere),
            2 => self.point(sides, anywhere),
            _ => self.point(sides, split::inside),
        };
        let completion = if is_strict { Completion::Any } else { self.completion };
        (self.attempts, run.local_searches) = (self.attempts + 1, run.local_searches + 1);
        let witness = self.seeker.seek(point, completion, run)?;
        self.next_attempt = start + SEEKING_SHARE * (run.monitor.budget.steps() - start);
        Ok(witness)
    }
}
