//! The edges that may come to be implied, by node.

use quilt_theory::Lit;

use super::network::{Direction, Edge};

/// The edge of a literal, as its source sees it.
#[derive(Clone, Copy, Debug)]
struct Watch {
    target: u32,
    lit: Lit,
    weight: i64,
}

/// By source, oldest first. An atom is here in both signs, so it is seen from both of its nodes.
#[derive(Debug, Default)]
pub(super) struct Watches(Vec<Vec<Watch>>);

impl Watches {
    pub(super) fn resize(&mut self, nodes: usize) {
        self.0.resize_with(nodes, Vec::new);
    }

    pub(super) fn push(&mut self, Edge { source, target, weight }: Edge, lit: Lit) {
        self.0[source as usize].push(Watch { target, lit, weight });
    }

    /// Removes the latest watch from the source of `edge`.
    pub(super) fn pop(&mut self, edge: Edge) {
        self.0[edge.source as usize].pop();
    }

    /// The number of atoms that mention `node`.
    pub(super) fn count(&self, node: u32) -> usize {
        self.0[node as usize].len()
    }

    /// Reports the literals that are implied by paths from `node`, or backwards to it, given the
    /// length of such a path for each other end.
    #[inline]
    pub(super) fn report_implied(
        &self,
        node: u32,
        direction: Direction,
        length: impl Fn(u32) -> Option<i64>,
        mut report: impl FnMut(Lit),
    ) {
        for &Watch { target, lit, weight } in &self.0[node as usize] {
            let (lit, weight) = match direction {
                Direction::Forward => (lit, weight),
                Direction::Backward => (!lit, -weight - 1),
            };
            if length(target).is_some_and(|length| length <= weight) {
                report(lit);
            }
        }
    }
}
