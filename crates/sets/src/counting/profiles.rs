//! The search for one profile, which is a small problem of arithmetic with Boolean structure.

use quilt_lia::Lia;
use quilt_term::{Integer, Op, Sort, Term, TermMap, TermStore};
use quilt_theory::{Budget, Conjunction, Outcome, Reason};

use super::shape::{Bound, Node, Profile, Shape};
use crate::formula::{Sum, at_most, integer, is_present};
use crate::rule::is_within;

/// The profiles that a shape and its links allow.
pub(super) struct Profiles {
    solver: Conjunction<Lia>,
    /// By node, its multiplicity.
    counts: Vec<Term>,
    is_of_bags: bool,
    /// A formula for each link, and then one for the shape.
    given: Vec<Term>,
    pub searches: u64,
}

impl Profiles {
    pub(super) fn new(shape: &Shape, links: &[Bound]) -> Profiles {
        let mut terms = TermStore::new();
        let counts = shape.nodes.iter().map(|&node| match node {
            Node::Zero => terms.integer(0),
            _ => terms.fresh_constant("m", Sort::INT),
        });
        let mut profiles = Profiles {
            counts: counts.collect(),
            solver: Conjunction::new(Lia::default(), terms),
            is_of_bags: shape.is_of_bags,
            given: Vec::new(),
            searches: 0,
        };
        let mut definitions = Vec::new();
        for (at, &node) in shape.nodes.iter().enumerate() {
            let count = profiles.counts[at];
            definitions.push(profiles.at_most(0, count));
            definitions.extend((!shape.is_of_bags).then(|| profiles.at_most(count, 1)));
            if let Node::Derived(rule, operands) = node {
                let [result, a, b] =
                    [at, operands[0], operands[1]].map(|it| profiles.read(Some(it)));
                let clauses = rule.clauses(profiles.terms(), result, [a, b]);
                definitions.extend(clauses.iter().map(|clause| profiles.join(Op::Or, clause)));
            }
        }
        for link in links {
            let reads = [link.low, link.high].map(|node| profiles.read(node));
            let clause = is_within(profiles.terms(), reads);
            let formula = profiles.join(Op::Or, &clause);
            profiles.given.push(formula);
        }
        let whole = profiles.join(Op::And, &definitions);
        profiles.given.push(whole);
        profiles
    }

    fn terms(&mut self) -> &mut TermStore {
        &mut self.solver.context_mut().terms
    }

    fn join(&mut self, op: Op, parts: &[Term]) -> Term {
        if let &[only] = parts { only } else { self.terms().build(op, parts) }
    }

    /// A membership for sets, and a multiplicity for bags.
    fn read(&mut self, node: Option<usize>) -> Term {
        let count = node.map(|at| self.counts[at]).unwrap_or_else(|| self.terms().integer(0));
        if self.is_of_bags { count } else { is_present(self.terms(), count) }
    }

    pub(super) fn count(&self, node: usize) -> Sum {
        self.counts[node].into()
    }

    pub(super) fn at_most(&mut self, left: impl Into<Sum>, right: impl Into<Sum>) -> Term {
        at_most(self.terms(), left, right)
    }

    /// The formula that the profile is not in `region`.
    pub(super) fn outside(&mut self, region: &[Bound]) -> Term {
        let mut fails = |bound: &Bound| self.at_most(bound.slack(|at| self.count(at), 1), -1);
        let cases: Vec<Term> = region.iter().map(&mut fails).collect();
        self.join(Op::Or, &cases)
    }

    /// A profile that meets `demands`, or else the positions of the links that rule it out.
    pub(super) fn find(
        &mut self,
        budget: &mut Budget,
        demands: &[Term],
    ) -> Result<Result<Profile, Vec<usize>>, Reason> {
        self.searches += 1;
        // The atoms of earlier demands would steer this search away from the simplest profiles.
        self.solver.clear();
        std::mem::swap(budget, &mut self.solver.context_mut().monitor.budget);
        let links = self.given.len() - 1;
        // With the links last, the core has only those that the rest leaves a need for.
        let outcome =
            self.solver.check(&[demands, &self.given[links..], &self.given[..links]].concat());
        std::mem::swap(budget, &mut self.solver.context_mut().monitor.budget);
        match outcome {
            Outcome::Sat(()) => {
                let mut values = TermMap::default();
                self.solver.add_values(&mut values);
                let count = |&term: &Term| match self.solver.context().terms.number(term) {
                    Some(_) => Ok(Integer::ZERO),
                    None => integer(&values, term),
                };
                self.counts.iter().map(count).collect::<Result<_, _>>().map(Ok)
            }
            Outcome::Unsat(core) => {
                Ok(Err(core.iter().filter_map(|at| at.checked_sub(demands.len() + 1)).collect()))
            }
            Outcome::Unknown(reason) => Err(reason),
        }
    }
}
