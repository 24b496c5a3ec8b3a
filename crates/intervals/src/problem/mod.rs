//! What a search is about: a tape, the formulas on it that must hold, and its variables.

mod bounds;
mod instances;
mod operators;
mod outline;
mod translate;

use quilt_num::Rational;
use quilt_term::Term;
use rustc_hash::FxHashMap;

use crate::interval::Interval;
use crate::tape::{Id, Kind, Node};
pub(crate) use operators::is_interpreted;
pub(crate) use translate::{Definitions, Translator};

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    /// A constant, or a term of another theory.
    pub term: Term,
    /// It is an integer or a truth value.
    pub is_discrete: bool,
    /// It belongs to an outer problem, so an answer has to hold for its whole range.
    pub is_parameter: bool,
    /// Contains every value that its bounds allow.
    pub domain: Interval,
    /// The least float that satisfies the lower bounds, and the greatest for the upper ones.
    pub inner: [f64; 2],
    /// The bounds as closed ones.
    pub lower: Option<Rational>,
    pub upper: Option<Rational>,
}

#[derive(Debug, Default)]
pub(crate) struct Problem {
    pub nodes: Vec<Node>,
    /// The nodes before this have no variable, and are no quantifier.
    pub first_varying: Id,
    /// The nodes that must have these truth values.
    pub roots: Vec<(Id, bool)>,
    /// By node, whether it is a root that compares a variable with a number.
    pub is_bound: Vec<bool>,
    pub variables: Vec<Variable>,
    /// The problems of the [quantifiers](Kind::Exists).
    pub inner: Vec<Problem>,
    /// Whether a definition took the place of a variable.
    pub has_substitutions: bool,
    /// The terms that a solution gives values to.
    pub outputs: Vec<(Term, Id)>,
    /// For traces: a formula that a node stands for, and whether it is that and not its negation.
    pub origins: FxHashMap<Id, (Term, bool)>,
}

impl Problem {
    pub(crate) fn tape(&self) -> (&[Node], Id) {
        (&self.nodes, self.first_varying)
    }

    /// The steps of the budget that a pass over the tape takes.
    pub(crate) fn steps(&self) -> u64 {
        1 + (self.nodes.len() + self.variables.len()) as u64 / 16
    }

    /// The box of all values, where the parameters have these ranges.
    pub(crate) fn domain(&self, mut parameters: impl Iterator<Item = Interval>) -> Vec<Interval> {
        let range = |variable: &Variable| match variable.is_parameter {
            true => parameters.next().expect("each parameter has a range"),
            false => variable.domain,
        };
        self.variables.iter().map(range).collect()
    }

    /// Takes the part of `nodes` that the goals and outputs need, with what is constant first.
    fn adopt(&mut self, nodes: Vec<Node>, goals: &[Id]) {
        self.roots = conjuncts(&nodes, goals);
        let (mut is_needed, mut varies) = (vec![false; nodes.len()], Vec::new());
        let wanted = self.roots.iter().map(|it| it.0).chain(self.outputs.iter().map(|it| it.1));
        wanted.for_each(|id| is_needed[id] = true);
        for (id, node) in nodes.iter().enumerate().rev() {
            if is_needed[id] {
                node.args.iter().for_each(|&arg| is_needed[arg] = true);
            }
        }
        for node in &nodes {
            let is_open = matches!(node.kind, Kind::Variable(_) | Kind::Exists(_));
            varies.push(is_open || node.args.iter().any(|&arg| varies[arg]));
        }
        let mut kept: Vec<_> = nodes.into_iter().enumerate().filter(|it| is_needed[it.0]).collect();
        kept.sort_by_key(|it| varies[it.0]);
        self.first_varying = kept.partition_point(|it| !varies[it.0]);
        let mut places = vec![Id::MAX; is_needed.len()];
        for (old, mut node) in kept {
            places[old] = self.nodes.len();
            node.args.iter_mut().for_each(|arg| *arg = places[*arg]);
            self.nodes.push(node);
        }
        self.roots.iter_mut().for_each(|root| root.0 = places[root.0]);
        self.outputs.iter_mut().for_each(|output| output.1 = places[output.1]);
        self.origins = self.origins.drain().map(|(id, origin)| (places[id], origin)).collect();
        self.origins.remove(&Id::MAX);
        self.read_bounds();
    }
}

/// The literals whose conjunction is that of `goals`.
fn conjuncts(nodes: &[Node], goals: &[Id]) -> Vec<(Id, bool)> {
    let (mut is_seen, mut literals) = (vec![[false; 2]; nodes.len()], Vec::new());
    let mut pending: Vec<_> = goals.iter().rev().map(|&goal| (goal, true)).collect();
    while let Some((id, truth)) = pending.pop() {
        match nodes[id].kind {
            _ if std::mem::replace(&mut is_seen[id][usize::from(truth)], true) => {}
            Kind::Not => pending.push((nodes[id].args[0], !truth)),
            Kind::And if truth => pending.extend(nodes[id].args.iter().map(|&arg| (arg, true))),
            _ => literals.push((id, truth)),
        }
    }
    literals
}
