//! Shrinking a box without losing its last solution.

mod affine;
mod hull;
mod relaxation;
mod survey;

use quilt_theory::Reason;

use crate::event::Method;
use crate::function::Completion;
use crate::interval::Interval;
use crate::problem::Problem;
use crate::search::Run;
use crate::tape::{Id, Kind, Node};
use affine::Affine;
use hull::{Hull, is_progress};
use relaxation::Relaxation;
use survey::Survey;
pub(crate) use survey::relative_width;

const MOST_ROUNDS: usize = 8;
/// The end of a ray is not pruned past this, or it could be driven to where every enclosure overflows.
const FARTHEST_END: f64 = 1e15;

/// A part of the search space.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    /// The box: a range for each variable.
    pub sides: Vec<Interval>,
    /// Formulas that are taken to have these truth values.
    pub cases: Vec<(Id, bool)>,
    /// How many splits made it.
    pub depth: usize,
}

#[derive(Debug)]
pub(crate) struct Pruner<'a> {
    problem: &'a Problem,
    completion: Completion,
    /// The range of each node over the box, solutions or not.
    ranges: Vec<Interval>,
    affine: Affine,
    hull: Hull,
    relaxation: Relaxation,
    survey: Survey,
}

impl<'a> Pruner<'a> {
    pub(crate) fn new(problem: &'a Problem, completion: Completion) -> Pruner<'a> {
        let affine = Affine::new(problem.nodes.len(), problem.variables.len());
        let (ranges, hull, relaxation) = Default::default();
        Pruner {
            problem,
            completion,
            ranges,
            affine,
            hull,
            relaxation,
            survey: Survey::new(problem),
        }
    }

    /// Shrinks `cell`, or says what refuted it.
    pub(crate) fn prune(
        &mut self,
        cell: &mut Cell,
        run: &mut Run,
    ) -> Result<Option<Method>, Reason> {
        let (problem, mut before) = (self.problem, Vec::new());
        for _ in 0..MOST_ROUNDS {
            run.monitor.budget.spend(2 * problem.steps())?;
            before.clone_from(&cell.sides);
            self.evaluate(&before, run)?;
            let literals = || problem.roots.iter().chain(&cell.cases).copied();
            if literals().any(|(id, truth)| self.ranges[id] == Interval::truth(!truth)) {
                return Ok(Some(Method::Evaluation));
            }
            let requirements = literals().map(|(id, truth)| (id, Interval::truth(truth)));
            if self.propagate(requirements, &mut cell.sides, run).is_none() {
                return Ok(Some(Method::Propagation));
            }
            if self.relax(&before, &mut cell.sides).is_none() {
                return Ok(Some(Method::Relaxation));
            }
            let gradients = self.survey.take(problem, &self.ranges, literals(), &cell.sides);
            let cells = gradients * cell.sides.len() + self.relaxation.size();
            run.monitor.budget.spend(cells as u64 / 16)?;
            for (index, side) in cell.sides.iter_mut().enumerate() {
                *side = self.survey.face(index, &problem.variables[index], *side);
            }
            if !before.iter().zip(&cell.sides).any(|(&old, &new)| is_worth_a_round(old, new)) {
                break;
            }
        }
        Ok(None)
    }

    fn propagate(
        &mut self,
        requirements: impl Iterator<Item = (Id, Interval)>,
        sides: &mut [Interval],
        run: &mut Run,
    ) -> Option<()> {
        let may_continue = || run.monitor.budget.spend(self.problem.steps()).is_ok();
        self.hull.narrow(self.problem, &self.ranges, requirements, may_continue)?;
        for (id, (node, &range)) in self.problem.nodes.iter().zip(&self.hull.ranges).enumerate() {
            if let Kind::Variable(index) = node.kind {
                sides[index] = within_reach(self.ranges[id], range);
            }
        }
        Some(())
    }

    /// The part of the box that was last pruned, `sides`, where all functions may be within their domains.
    pub(crate) fn within_domains(
        &mut self,
        sides: &[Interval],
        run: &mut Run,
    ) -> Option<Vec<Interval>> {
        let domain = |node: &Node| match node.kind {
            Kind::Unary(function) => Some((node.args[0], function.domain())),
            _ => None,
        };
        let mut part = sides.to_vec();
        self.propagate(self.problem.nodes.iter().filter_map(domain), &mut part, run)?;
        part.into_iter().zip(sides).map(|(part, &side)| part.meet(side)).collect()
    }

    fn evaluate(&mut self, sides: &[Interval], run: &mut Run) -> Result<(), Reason> {
        let Problem { nodes, first_varying, inner, .. } = self.problem;
        self.ranges.truncate(*first_varying);
        for (id, node) in nodes.iter().enumerate().skip(self.ranges.len()) {
            let range = match node.kind {
                Kind::Exists(index) => {
                    let parameters = node.args.iter().map(|&arg| self.ranges[arg]);
                    run.quantifier(&inner[index], parameters, self.completion)?
                }
                _ => node.range(&self.ranges, sides, self.completion),
            };
            self.ranges.push(self.affine.evaluate(id, nodes, &self.ranges, range));
        }
        Ok(())
    }

    /// Narrows `sides` by the affine forms, which are over the box `whole`.
    fn relax(&mut self, whole: &[Interval], sides: &mut [Interval]) -> Option<()> {
        let scales = || whole[..self.affine.columns].iter().map(|&side| Affine::scale(side));
        let column = |((middle, radius), &side): ((f64, f64), &Interval)| match radius < f64::MAX {
            true => {
                ((side - Interval::at(middle)) / Interval::at(radius)).tightened(Interval::UNIT)
            }
            false => Interval::UNIT,
        };
        self.relaxation.restart(scales().zip(&*sides).map(column));
        for (id, node) in self.problem.nodes.iter().enumerate() {
            let Kind::Compare(relation, bound) = &node.kind else { continue };
            let truth = self.hull.ranges[id];
            if truth.is_point() && truth != self.ranges[id] && !self.problem.is_bound[id] {
                let (row, rest) = self.affine.parts(node.args[0]);
                self.relaxation
                    .add(row, relation.solutions(bound.range, !truth.is_zero()) - rest)?;
            }
        }
        for (index, (middle, radius)) in scales().enumerate().filter(|it| it.1.1 < f64::MAX) {
            let offset = Interval::at(radius) * self.relaxation.ranges[index];
            sides[index] = sides[index].meet(Interval::at(middle) + offset)?;
            if self.problem.variables[index].is_discrete {
                sides[index] = sides[index].integers()?;
            }
        }
        (!self.relaxation.is_infeasible()).then_some(())
    }

    /// By variable, how much splitting it promises for the cell that was last pruned.
    pub(crate) fn smears(&self) -> &[f64] {
        &self.survey.smears
    }

    /// A formula that is undecided in the cell that was last pruned, and that a disjunction or an `ite`
    /// waits for.
    pub(crate) fn open_case(&self) -> Option<Id> {
        let ranges = &self.hull.ranges;
        let mut nodes = self.problem.nodes.iter().enumerate().rev();
        nodes.find_map(|(id, node)| {
            let waits_for = match node.kind {
                Kind::And if ranges[id].is_zero() => &node.args[..],
                Kind::Ite => &node.args[..1],
                _ => return None,
            };
            let is_met = waits_for.iter().any(|&arg| ranges[arg].is_zero());
            waits_for.iter().copied().find(|&arg| !is_met && !ranges[arg].is_point())
        })
    }
}

fn is_worth_a_round(old: Interval, new: Interval) -> bool {
    is_progress(old, new) && new.width() <= 0.5 * old.width()
}

fn within_reach(old: Interval, new: Interval) -> Interval {
    match new {
        Interval { lo, hi: f64::INFINITY } => {
            Interval::of(lo.min(FARTHEST_END).max(old.lo), new.hi)
        }
        Interval { lo: f64::NEG_INFINITY, .. } => -within_reach(-old, -new),
        _ => new,
    }
}
