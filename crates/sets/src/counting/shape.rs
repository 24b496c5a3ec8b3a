//! A component as an element that no term names sees it.

use quilt_term::{Integer, SetOp, Term, TermStore};
use quilt_theory::{Budget, Reason};

use crate::formula::{Sum, is_bag, operator};
use crate::rule::Rule;

/// By node, the multiplicities of one element.
pub(super) type Profile = Vec<Integer>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Node {
    Free,
    /// It holds no element but a named one.
    Zero,
    Derived(Rule, [usize; 2]),
}

/// `low <= high` between the multiplicities in two nodes, or `<` if it is strict. No node means 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Bound {
    pub low: Option<usize>,
    pub high: Option<usize>,
    pub is_strict: bool,
}

impl Bound {
    /// By how much it holds in all, for so many elements whose multiplicities add up to `total`.
    pub(super) fn slack(self, total: impl Fn(usize) -> Sum, elements: impl Into<Sum>) -> Sum {
        let [low, high] = [self.low, self.high].map(|node| node.map(&total).unwrap_or_default());
        high.minus(low).minus(if self.is_strict { elements.into() } else { Sum::default() })
    }

    pub(super) fn holds(self, profile: &Profile) -> bool {
        let count = |node: Option<usize>| node.map(|at| profile[at].clone()).unwrap_or_default();
        count(self.low) < count(self.high) || !self.is_strict && count(self.low) == count(self.high)
    }

    pub(super) fn negated(self) -> Bound {
        Bound { low: self.high, high: self.low, is_strict: !self.is_strict }
    }
}

#[derive(Debug)]
pub(super) struct Shape {
    /// By node. Operands come first.
    pub collections: Vec<Term>,
    pub nodes: Vec<Node>,
    pub is_of_bags: bool,
}

impl Shape {
    pub(super) fn new(terms: &TermStore, collections: &[Term]) -> Shape {
        let is_of_bags = is_bag(terms, collections[0]);
        let mut shape = Shape { collections: collections.into(), nodes: Vec::new(), is_of_bags };
        let node = |&term: &Term| match (Rule::of(terms, term), operator(terms, term)) {
            (Some((rule, operands)), _) => Node::Derived(rule, operands.map(|it| shape.node(it))),
            (_, Some(SetOp::Empty | SetOp::BagEmpty | SetOp::Singleton | SetOp::Bag)) => Node::Zero,
            _ => Node::Free,
        };
        shape.nodes = collections.iter().map(node).collect();
        shape
    }

    pub(super) fn node(&self, collection: Term) -> usize {
        self.collections.binary_search(&collection).expect("it is in the component")
    }

    /// Whether the elements of a region can always be replaced by one that has all their copies.
    pub(super) fn can_merge(&self) -> bool {
        let is_support = |node: &Node| matches!(node, Node::Derived(Rule::Support, _));
        self.is_of_bags && !self.nodes.iter().any(is_support)
    }

    fn free_nodes(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&at| self.nodes[at] == Node::Free)
    }

    /// Takes the element out of a free collection, or else puts one copy in.
    fn toggle(&self, profile: &mut Profile, free: usize) {
        profile[free] = i32::from(profile[free].is_zero()).into();
        for (at, &node) in self.nodes.iter().enumerate().skip(free) {
            if let Node::Derived(rule, [a, b]) = node {
                profile[at] = rule.apply(profile[a].clone(), profile[b].clone());
            }
        }
    }

    /// The profiles of an element that is in one free collection alone.
    pub(super) fn loners(&self) -> impl Iterator<Item = Profile> {
        self.free_nodes().map(|free| {
            let mut profile = vec![Integer::ZERO; self.nodes.len()];
            self.toggle(&mut profile, free);
            profile
        })
    }

    /// Moves an element into or out of one free collection at a time, while that lowers its `cost`.
    /// A profile without a cost is not allowed.
    pub(super) fn descend(
        &self,
        mut profile: Profile,
        cost: impl Fn(&Profile) -> Option<Integer>,
        budget: &mut Budget,
    ) -> Result<Profile, Reason> {
        let (mut least, mut trial, mut has_moved) = (cost(&profile), Profile::new(), true);
        while std::mem::take(&mut has_moved) {
            for free in self.free_nodes() {
                budget.spend(self.nodes.len() as u64 / 16 + 1)?;
                trial.clone_from(&profile);
                self.toggle(&mut trial, free);
                let found = cost(&trial);
                if found.is_some() && (least.is_none() || found < least) {
                    std::mem::swap(&mut profile, &mut trial);
                    (least, has_moved) = (found, true);
                }
            }
        }
        Ok(profile)
    }

    /// The Venn region of `profile`. For bags, that is a choice of linear piece for each operator.
    /// Different regions are disjoint.
    pub(super) fn region(&self, profile: &Profile) -> Vec<Bound> {
        let test = |(at, &node): (usize, &Node)| {
            let (low, high) = match node {
                Node::Free if !self.is_of_bags => (None, at),
                _ if !self.is_of_bags => return None,
                Node::Derived(Rule::Max | Rule::Min | Rule::Subtract, [a, b]) => (Some(b), a),
                Node::Derived(Rule::Remove | Rule::Support, [_, b]) => (None, b),
                _ => return None,
            };
            let bound = Bound { low, high: Some(high), is_strict: true };
            Some(if bound.holds(profile) { bound } else { bound.negated() })
        };
        self.nodes.iter().enumerate().filter_map(test).collect()
    }
}
