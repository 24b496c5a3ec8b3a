//! The reduced decision diagram of a bound on a sum (Abío, Nieuwenhuis, Oliveras and
//! Rodríguez-Carbonell).
//!
//! A node says that the leaves from its level on stay within some slack. It serves a whole interval
//! of slacks, which is how equal nodes are found without being built twice.

use std::collections::BTreeMap;
use std::ops::Range;

use quilt_term::{Op, Term, TermStore};

use super::Step;
use crate::boolean;

/// Nodes are numbered from 2, after these.
const FAILS: u32 = 0;
const HOLDS: u32 = 1;

#[derive(Debug, Default)]
pub(super) struct Diagram {
    /// The steps of each node's leaf. Children come before parents, and the root is last.
    nodes: Vec<Range<usize>>,
    /// For each node in turn, the child if no step is taken, then the child after each step.
    children: Vec<u32>,
}

/// A node, with the least and the greatest slack that it serves.
type Served = (u32, i64, i64);

#[derive(Default)]
struct Level {
    steps: Range<usize>,
    /// The most that this leaf and the later ones can add.
    reach: i64,
    by_least_slack: BTreeMap<i64, Served>,
}

impl Level {
    fn find(&self, slack: i64) -> Option<Served> {
        if slack < 0 {
            return Some((FAILS, i64::MIN, -1));
        } else if slack >= self.reach {
            return Some((HOLDS, self.reach, i64::MAX));
        }
        let (_, &served) = self.by_least_slack.range(..=slack).next_back()?;
        (slack <= served.2).then_some(served)
    }
}

/// A level for each leaf, and an empty one to end with.
fn levels(steps: &[Step]) -> Vec<Level> {
    let (mut levels, mut end, mut reach) = (vec![Level::default()], steps.len(), 0);
    for leaf in steps.chunk_by(|a, b| a.leaf == b.leaf).rev() {
        reach += leaf[leaf.len() - 1].weight;
        levels.push(Level { steps: end - leaf.len()..end, reach, ..Level::default() });
        end -= leaf.len();
    }
    levels.reverse();
    levels
}

impl Diagram {
    /// The diagram of a bound that can both hold and fail, unless its size exceeds `allowance`.
    pub(super) fn new(steps: &[Step], bound: i64, allowance: usize) -> Option<Diagram> {
        let (mut diagram, mut levels) = (Diagram::default(), levels(steps));
        let mut stack = vec![(0, bound)];
        'nodes: while let Some(&(depth, slack)) = stack.last() {
            let (own, start) = (levels[depth].steps.clone(), diagram.size());
            let (mut least, mut greatest) = (i64::MIN, i64::MAX);
            for weight in [0].into_iter().chain(steps[own.clone()].iter().map(|step| step.weight)) {
                let Some((child, from, to)) = levels[depth + 1].find(slack - weight) else {
                    diagram.children.truncate(start);
                    stack.push((depth + 1, slack - weight));
                    continue 'nodes;
                };
                diagram.children.push(child);
                least = least.max(from.saturating_add(weight));
                greatest = greatest.min(to.saturating_add(weight));
            }
            if diagram.size() > allowance {
                return None;
            }
            let node = HOLDS + 1 + diagram.nodes.len() as u32;
            levels[depth].by_least_slack.insert(least, (node, least, greatest));
            diagram.nodes.push(own);
            stack.pop();
        }
        Some(diagram)
    }

    pub(super) fn size(&self) -> usize {
        self.children.len()
    }

    /// The root's formula, given for each step the formula that says that it is not taken.
    ///
    /// Each child implies those before it, so a node needs no case for a step not being taken.
    pub(super) fn formula(&self, terms: &mut TermStore, spared: &[Term]) -> Term {
        let (mut formulas, mut parts) = (vec![Term::FALSE, Term::TRUE], Vec::new());
        let mut rest = &self.children[..];
        for steps in &self.nodes {
            let children;
            (children, rest) = rest.split_at(steps.len() + 1);
            parts.clear();
            parts.push(formulas[children[0] as usize]);
            for (pair, &spared) in children.windows(2).zip(&spared[steps.clone()]) {
                if pair[0] != pair[1] {
                    parts.push(boolean::or(terms, spared, formulas[pair[1] as usize]));
                }
            }
            formulas.push(boolean::junction(terms, Op::And, &mut parts));
        }
        formulas[formulas.len() - 1]
    }
}
