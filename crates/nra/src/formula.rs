//! Boolean combinations of constraints.

use std::fmt::{self, Display};
use std::ops::{BitAnd, BitOr, Not};

use quilt_num::Algebraic;

use crate::Constraint;

/// A part of a formula. It refers to earlier ones by their places.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Atom(Constraint),
    Not(usize),
    And(Vec<usize>),
    Or(Vec<usize>),
}

/// A formula without quantifiers. Make one from constraints by `&`, `|` and `!`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    /// The last is the whole.
    pub(crate) nodes: Vec<Node>,
}

impl Formula {
    /// Whether it holds where each variable has its entry in `values`.
    ///
    /// # Panics
    /// If a variable has no entry.
    pub fn holds(&self, values: &[Algebraic]) -> bool {
        self.truth(|_, atom| Some(atom.holds(values))) == Some(true)
    }

    /// The constraints, each with its place.
    pub(crate) fn atoms(&self) -> impl Iterator<Item = (usize, &Constraint)> {
        let nodes = self.nodes.iter().enumerate();
        nodes.filter_map(
            |(at, node)| if let Node::Atom(atom) = node { Some((at, atom)) } else { None },
        )
    }

    /// The truth that follows from what is known of the atoms.
    pub(crate) fn truth(&self, known: impl Fn(usize, &Constraint) -> Option<bool>) -> Option<bool> {
        let mut truths: Vec<Option<bool>> = Vec::with_capacity(self.nodes.len());
        for (at, node) in self.nodes.iter().enumerate() {
            let junction = |parts: &[usize], decisive: bool| {
                let is_decided = parts.iter().any(|&part| truths[part] == Some(decisive));
                let is_known = is_decided || parts.iter().all(|&part| truths[part].is_some());
                is_known.then_some(is_decided == decisive)
            };
            truths.push(match node {
                Node::Atom(atom) => known(at, atom),
                Node::Not(part) => truths[*part].map(bool::not),
                Node::And(parts) => junction(parts, false),
                Node::Or(parts) => junction(parts, true),
            });
        }
        truths.pop().expect("a formula has a node")
    }

    /// Adds a node, which becomes the whole, and gives its place.
    pub(crate) fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn join(mut self, other: Formula, junction: fn(Vec<usize>) -> Node) -> Formula {
        let offset = self.nodes.len();
        let moved = |parts: Vec<usize>| parts.into_iter().map(|part| part + offset).collect();
        self.nodes.extend(other.nodes.into_iter().map(|node| match node {
            Node::Atom(atom) => Node::Atom(atom),
            Node::Not(part) => Node::Not(part + offset),
            Node::And(parts) => Node::And(moved(parts)),
            Node::Or(parts) => Node::Or(moved(parts)),
        }));
        self.push(junction(vec![offset - 1, self.nodes.len() - 1]));
        self
    }

    pub(crate) fn display<'a>(&'a self, names: &'a [String]) -> impl Display + 'a {
        fmt::from_fn(move |f| {
            // Each text is followed by a node, or by nothing.
            let mut pending = vec![("", Some(self.nodes.len() - 1))];
            while let Some((text, node)) = pending.pop() {
                f.write_str(text)?;
                let Some(at) = node else { continue };
                let (parts, word, empty) = match &self.nodes[at] {
                    Node::Atom(atom) => {
                        write!(f, "{}", atom.display(names))?;
                        continue;
                    }
                    Node::Not(part) => {
                        pending.push(("not ", Some(*part)));
                        continue;
                    }
                    Node::And(parts) => (parts, " and ", "true"),
                    Node::Or(parts) => (parts, " or ", "false"),
                };
                let [open, close] = match parts.len() {
                    0 => [empty, ""],
                    _ if at + 1 == self.nodes.len() => ["", ""],
                    _ => ["(", ")"],
                };
                pending.push((close, None));
                pending.extend(parts.iter().skip(1).rev().map(|&part| (word, Some(part))));
                pending.push((open, parts.first().copied()));
            }
            Ok(())
        })
    }
}

impl From<Constraint> for Formula {
    fn from(constraint: Constraint) -> Formula {
        Formula { nodes: vec![Node::Atom(constraint)] }
    }
}

impl From<bool> for Formula {
    fn from(truth: bool) -> Formula {
        Formula { nodes: vec![if truth { Node::And(Vec::new()) } else { Node::Or(Vec::new()) }] }
    }
}

macro_rules! connectives {
    ($($operand:ty),*) => {$(
        impl<T: Into<Formula>> BitAnd<T> for $operand {
            type Output = Formula;
            fn bitand(self, other: T) -> Formula {
                Formula::join(self.into(), other.into(), Node::And)
            }
        }
        impl<T: Into<Formula>> BitOr<T> for $operand {
            type Output = Formula;
            fn bitor(self, other: T) -> Formula {
                Formula::join(self.into(), other.into(), Node::Or)
            }
        }
        impl Not for $operand {
            type Output = Formula;
            fn not(self) -> Formula {
                let mut formula = Formula::from(self);
                formula.push(Node::Not(formula.nodes.len() - 1));
                formula
            }
        }
    )*};
}

connectives!(Formula, Constraint);
