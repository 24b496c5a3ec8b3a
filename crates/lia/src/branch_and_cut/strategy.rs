//! Which technique to try when.

use std::ops::ControlFlow;

use quilt_lra::Linear;
use quilt_lra::internals::Row;
use quilt_theory::{Reason, Statistics};

use super::lattice::Lattice;
use super::node::{Attempt, Node, Step, is_integral};
use super::ration::{Rations, Technique};

/// Cuts make rows dense, so they come only in one of this many rounds.
const ROUNDS_PER_CUT: u64 = 4;
/// In a run of branches, one of this many is on a row.
const BRANCHES_PER_ROW: u64 = 5;
/// A basis is reduced if that takes no longer than the other work so far, and this many steps, for
/// each round that has not found the answer.
const STEPS_FOR_A_BASIS: u64 = 1000;

#[derive(Debug, Default)]
pub(super) struct Strategy {
    rations: Rations,
    /// The sums to branch on, from the last reduced basis. They stay valid when bounds change.
    directions: Vec<Linear>,
    reductions: usize,
    rounds: u64,
    /// The branches since the last node that was settled.
    run: u64,
    branches: u64,
    cuts: u64,
    conflicts: u64,
}

impl Strategy {
    /// Forgets all that names variables of the tableau.
    pub(super) fn forget_variables(&mut self) {
        self.directions.clear();
    }

    /// What to do about a node that is not solved.
    pub(super) fn step(&mut self, node: &mut Node) -> Result<Step, Reason> {
        self.rounds += 1;
        node.monitor.budget.spend(4 + node.tableau.variable_count() as u64 / 32)?;
        node.round_nonbasic()?;
        let step = match self.try_techniques(node)? {
            Some(step) => step,
            None => self.branch(node),
        };
        self.run = match step {
            Step::Solved | Step::Conflict(_) => 0,
            Step::Cuts(_) => self.run,
            Step::Branch(_) => self.run + 1,
        };
        match &step {
            Step::Solved => {}
            Step::Conflict(_) => self.conflicts += 1,
            Step::Cuts(cuts) => self.cuts += cuts.len() as u64,
            Step::Branch(_) => self.branches += 1,
        }
        Ok(step)
    }

    fn try_techniques(&mut self, node: &mut Node) -> Attempt {
        if let Some(step) = self.rations.run(Technique::Rows, node, test_and_patch_rows)?.flatten()
        {
            return Ok(Some(step));
        }
        let mut lattice = Lattice::new(node.tableau.variable_count());
        let solve = |node: &mut Node| node.solve_equations(&mut lattice);
        match self.rations.run(Technique::Equations, node, solve)? {
            None => {}
            Some(Some(step)) => return Ok(Some(step)),
            Some(None) => {
                if let Some(step) = self.try_within(lattice, node)? {
                    return Ok(Some(step));
                }
            }
        }
        if node.only_branches || !self.rounds.is_multiple_of(ROUNDS_PER_CUT) {
            return Ok(None);
        }
        Ok(self.rations.run(Technique::Gomory, node, |node| node.gomory_cuts())?.flatten())
    }

    /// The techniques that work within the solutions of the equations.
    fn try_within(&mut self, lattice: Lattice, node: &mut Node) -> Attempt {
        let steps = (STEPS_FOR_A_BASIS + self.rations.now(node)).saturating_mul(self.rounds);
        let reduce = |node: &mut Node| {
            self.directions.clear();
            self.reductions += 1;
            Ok(match node.reduce_basis(&lattice, steps, self.reductions - 1)? {
                ControlFlow::Break(step) => Some(step),
                ControlFlow::Continue(directions) => {
                    self.directions = directions;
                    None
                }
            })
        };
        if let Some(step) = self.rations.run(Technique::Basis, node, reduce)?.flatten() {
            return Ok(Some(step));
        }
        let cube =
            self.rations.run(Technique::Cube, node, |node| node.cube_test(&lattice))?.flatten();
        // A reduced basis gives better branches than a proof does.
        if cube.is_some() || !self.directions.is_empty() || self.rounds < ROUNDS_PER_CUT {
            return Ok(cube);
        }
        Ok(self
            .rations
            .run(Technique::Proofs, node, |node| node.cut_from_proof(lattice))?
            .flatten())
    }

    fn branch(&self, node: &mut Node) -> Step {
        if (self.run + 1).is_multiple_of(BRANCHES_PER_ROW)
            && let Some(sum) =
                node.choose_unknown(self.rounds).and_then(|it| node.whole_part_of_row(it))
        {
            return node.branch_on(sum);
        }
        let direction = self.directions.iter().find(|sum| !is_integral(&node.evaluate(sum)));
        match direction.cloned().or_else(|| node.choose_unknown(self.rounds).map(Linear::from)) {
            Some(sum) => node.branch_on(sum),
            None => Step::Solved,
        }
    }

    pub(super) fn statistics(&self, statistics: &mut Statistics) {
        statistics.add("integer-branches", self.branches);
        statistics.add("integer-cuts", self.cuts);
        statistics.add("integer-conflicts", self.conflicts);
    }
}

pub(super) fn test_and_patch_rows(node: &mut Node) -> Attempt {
    // Patching goes on for as long as it works about as often as not.
    let (mut row, mut credit) = (Row::default(), 3);
    for basic in node.fractional_unknowns() {
        if node.is_fractional(basic) {
            node.tableau.load_row(basic, &mut row);
            node.monitor.budget.spend(1 + row.entries.len() as u64 / 8)?;
            if let Some(conflict) = node.gcd_test(basic, &row) {
                return Ok(Some(conflict));
            } else if credit > 0 {
                credit += if node.patch(basic, &row)? { 1 } else { -1 };
            }
        }
    }
    Ok(node.is_solved().then_some(Step::Solved))
}
