//! Which technique to try when.

use quilt_theory::{Reason, Statistics};

use super::node::{Node, Step};

#[derive(Debug, Default)]
pub(super) struct Strategy {
    branches: u64,
}

impl Strategy {
    pub(super) fn step(&mut self, node: &mut Node) -> Result<Step, Reason> {
        let fractional = node.fractional_unknowns();
        if fractional.is_empty() {
            return Ok(Step::Solved);
        }
        self.branches += 1;
        Ok(node.branch_on(fractional[self.branches as usize % fractional.len()].into()))
    }

    pub(super) fn statistics(&self, statistics: &mut Statistics) {
        statistics.add("branches", self.branches);
    }
}
