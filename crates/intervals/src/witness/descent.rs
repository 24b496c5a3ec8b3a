//! Local search: Newton's method on the comparisons that are nearest to making the formulas true.

use quilt_theory::Reason;

use super::Seeker;
use super::matrix::{dot, shortest_solution};
use crate::interval::Interval;
use crate::search::Run;
use crate::tape::{Id, Kind, Relation};

/// The matrices are dense, so a larger system gets no step.
pub(super) const MOST_EQUATIONS: usize = 400;
const MOST_ENTRIES: usize = 1 << 22;
const MOST_ITERATIONS: usize = 40;
const MOST_SLOW_ITERATIONS: usize = 3;
const MOST_HALVINGS: usize = 8;
/// The cost of a formula that fails by no distance.
const TINY: f64 = 1e-30;
/// The cost of a Boolean variable that has the wrong value, which the search leaves alone.
pub(super) const HUGE: f64 = 1e30;

/// A comparison that is to have a truth value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Goal {
    pub atom: Id,
    pub truth: bool,
    pub is_equation: bool,
    /// Whether its left side has to rise, as 1, or to fall, as -1.
    sign: f64,
    /// How far the left side has to move. It is negative if there is room.
    pub gap: f64,
    /// About the rounding error in the gap.
    pub noise: f64,
}

impl Seeker<'_> {
    fn goal(&self, atom: Id, truth: bool) -> Option<Goal> {
        let node = &self.problem.nodes[atom];
        let Kind::Compare(relation, bound) = &node.kind else { return None };
        let (value, is_equation) =
            (self.ranges[node.args[0]], *relation == Relation::Equal && truth);
        let rises = match relation {
            Relation::Equal => (value.middle() < bound.range.middle()) == truth,
            _ => (*relation == Relation::AtLeast) == truth,
        };
        let gap = match rises {
            _ if is_equation && value.is_bounded() => (value.middle() - bound.range.middle()).abs(),
            true => bound.range.hi - value.lo,
            false => value.hi - bound.range.lo,
        };
        let (sign, noise) =
            (if rises { 1.0 } else { -1.0 }, 1e-13 * (1.0 + bound.range.magnitude()));
        Some(Goal { atom, truth, is_equation, sign, gap, noise })
    }

    /// Evaluates at `point`, and returns how far the roots are from holding. Quantifiers cost nothing.
    fn measure(&mut self, point: &[Interval], run: &mut Run) -> Result<f64, Reason> {
        self.evaluate(point, run)?;
        for (id, node) in self.problem.nodes.iter().enumerate() {
            let parts = |truth: usize| node.args.iter().map(move |&arg| (arg, truth));
            let cost = |(arg, truth): (Id, usize)| self.costs[arg][truth];
            let own = |truth: bool| match self.ranges[id] == Interval::truth(truth) {
                true => 0.0,
                false => self.goal(id, truth).map_or(HUGE, |goal| goal.gap.max(TINY)),
            };
            self.costs[id] = match node.kind {
                Kind::Not => [self.costs[node.args[0]][1], self.costs[node.args[0]][0]],
                Kind::And => {
                    [parts(0).map(cost).fold(f64::INFINITY, f64::min), parts(1).map(cost).sum()]
                }
                Kind::Compare(..) | Kind::Variable(_) | Kind::Constant(_) => [false, true].map(own),
                _ => [0.0; 2],
            };
        }
        Ok(self.problem.roots.iter().map(|&(id, truth)| self.costs[id][usize::from(truth)]).sum())
    }

    /// The comparisons that would make the roots true, by the cheapest side of each disjunction.
    pub(super) fn goals(&self) -> Vec<Goal> {
        let (mut pending, mut goals) = (self.problem.roots.clone(), Vec::new());
        let mut is_seen = vec![[false; 2]; self.problem.nodes.len()];
        while let Some((id, truth)) = pending.pop() {
            let node = &self.problem.nodes[id];
            let args = node.args.iter().copied();
            match node.kind {
                _ if std::mem::replace(&mut is_seen[id][usize::from(truth)], true) => {}
                Kind::Not => pending.push((node.args[0], !truth)),
                Kind::And if truth => pending.extend(args.map(|arg| (arg, true))),
                Kind::And => {
                    let best = args.min_by(|&a, &b| self.costs[a][0].total_cmp(&self.costs[b][0]));
                    pending.extend(best.map(|arg| (arg, false)));
                }
                _ if self.problem.is_bound[id] => {}
                _ => goals.extend(self.goal(id, truth)),
            }
        }
        goals
    }

    /// Moves the real variables of `point` while that helps, and returns how far from a solution it ends.
    pub(super) fn descend(
        &mut self,
        point: &mut Vec<Interval>,
        run: &mut Run,
    ) -> Result<f64, Reason> {
        let (mut cost, mut slow_iterations) = (self.measure(point, run)?, 0);
        for _ in 0..MOST_ITERATIONS {
            if cost == 0.0 || cost >= HUGE || slow_iterations == MOST_SLOW_ITERATIONS {
                break;
            }
            let (mut step, before) = (self.newton_step(point, run)?, cost);
            for _ in 0..MOST_HALVINGS {
                let trial = self.moved(point, &step);
                if trial == *point {
                    break;
                }
                let trial_cost = self.measure(&trial, run)?;
                if trial_cost < cost {
                    (*point, cost) = (trial, trial_cost);
                    break;
                }
                step.iter_mut().for_each(|each| *each *= 0.4);
            }
            if cost == before {
                return self.measure(point, run);
            }
            slow_iterations += usize::from(cost > 0.95 * before);
        }
        Ok(cost)
    }

    fn moved(&self, point: &[Interval], step: &[f64]) -> Vec<Interval> {
        let side = |at: usize| match step[at] != 0.0 && step[at].is_finite() {
            true => Interval::at(self.problem.variables[at].admissible(point[at].lo + step[at])),
            false => point[at],
        };
        (0..point.len()).map(side).collect()
    }

    /// The shortest step that meets the linearised goals. A goal joins the equations once the step would
    /// miss it, and a variable is pinned once the step would take it past a bound.
    fn newton_step(&mut self, point: &[Interval], run: &mut Run) -> Result<Vec<f64>, Reason> {
        let variables = &self.problem.variables;
        let mut is_free: Vec<_> = variables.iter().map(|it| it.is_movable()).collect();
        let mut rows = Vec::new();
        let goals = self.goals();
        let count = goals.iter().filter(|goal| goal.is_equation || goal.gap >= 0.0).count();
        if count > MOST_EQUATIONS || goals.len() * point.len() > MOST_ENTRIES {
            return Ok(vec![0.0; point.len()]);
        }
        for goal in goals {
            run.monitor.budget.spend(1 + point.len() as u64 / 16)?;
            let row: Vec<_> = self.slopes(goal.atom).into_iter().map(|it| goal.sign * it).collect();
            let margin = if goal.is_equation { 0.0 } else { 0.1 * goal.gap.abs() + goal.noise };
            rows.push((row, goal.gap + margin, goal.is_equation || goal.gap >= 0.0));
        }
        let (mut pinned, mut step) = (vec![0.0; point.len()], Vec::new());
        for _ in 0..8 {
            let restrict = |(row, target, _): &(Vec<f64>, f64, bool)| {
                let free = row.iter().zip(&is_free).map(|(&it, &is_free)| it * f64::from(is_free));
                let free: Vec<_> = free.collect();
                let length = dot(&free, &free).sqrt();
                let rest = (target - dot(row, &pinned)) / length;
                rest.is_finite().then(|| (free.iter().map(|it| it / length).collect(), rest))
            };
            let equations: Vec<_> =
                rows.iter().filter(|it| it.2).filter_map(restrict).take(MOST_EQUATIONS).collect();
            let work = (equations.len().pow(2) + rows.len()) * (equations.len() + point.len());
            run.monitor.budget.spend(1 + work as u64 / 256)?;
            step = shortest_solution(&equations, point.len());
            let mut has_changed = false;
            for (at, variable) in variables.iter().enumerate() {
                let wanted = point[at].middle() + step[at];
                if is_free[at] && variable.admissible(wanted) != wanted {
                    pinned[at] = variable.admissible(wanted) - point[at].lo;
                    (is_free[at], has_changed) = (false, true);
                }
                if !is_free[at] {
                    step[at] = pinned[at];
                }
            }
            for (row, target, is_active) in rows.iter_mut().filter(|it| !it.2) {
                *is_active = dot(row, &step) < *target;
                has_changed |= *is_active;
            }
            if !has_changed {
                break;
            }
        }
        Ok(step)
    }

    /// The gradient of the left side of a comparison in floats, with zero where there is none.
    pub(super) fn slopes(&mut self, atom: Id) -> Vec<f64> {
        let left = self.problem.nodes[atom].args[0];
        let slopes = self.gradient.of(left, self.problem.tape(), &self.ranges);
        slopes.iter().map(|slope| slope.middle()).collect()
    }
}
