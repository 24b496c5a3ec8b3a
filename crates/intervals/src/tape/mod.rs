//! Formulas and their terms as one list of shared nodes, each after its arguments.

mod builder;
mod gradient;
mod logic;
mod signs;

use std::hash::{Hash, Hasher};

use quilt_num::Rational;
use smallvec::SmallVec;

use crate::function::{Binary, Completion, Unary, is_small};
use crate::interval::Interval;
pub(crate) use builder::Builder;
pub(crate) use gradient::Gradient;

/// The place of a node on its tape.
pub(crate) type Id = usize;

/// A rational with the floats around it.
#[derive(Clone, Debug)]
pub(crate) struct Number {
    pub exact: Rational,
    pub range: Interval,
}

impl From<Rational> for Number {
    fn from(exact: Rational) -> Number {
        Number { range: (&exact).into(), exact }
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Number) -> bool {
        self.exact == other.exact
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.exact.hash(state);
    }
}

/// How a node compares with a number. A strict comparison is the negation of one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

impl Relation {
    fn holds(self, value: &Rational, bound: &Rational) -> bool {
        match self {
            Relation::AtMost => value <= bound,
            Relation::AtLeast => value >= bound,
            Relation::Equal => value == bound,
        }
    }

    /// `bound` is the range of a [`Number`], so it is either exact or lies strictly between its ends.
    fn truth(self, value: Interval, bound: Interval) -> Interval {
        let at_most = |value: Interval, bound: Interval| {
            let is_above = value.lo >= bound.hi && value.lo > bound.lo;
            Interval::of(f64::from(value.hi <= bound.lo), f64::from(!is_above))
        };
        match self {
            Relation::AtMost => at_most(value, bound),
            Relation::AtLeast => at_most(-value, -bound),
            Relation::Equal => at_most(value, bound) * at_most(-value, -bound),
        }
    }

    /// Contains the values for which the comparison with `bound` is `truth`.
    pub(crate) fn solutions(self, bound: Interval, truth: bool) -> Interval {
        match (self, truth) {
            (Relation::Equal, true) => bound,
            (Relation::Equal, false) => Interval::ALL,
            (Relation::AtMost, true) | (Relation::AtLeast, false) => {
                Interval::of(f64::NEG_INFINITY, bound.hi)
            }
            _ => Interval::of(bound.lo, f64::INFINITY),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Constant(Number),
    Pi,
    Variable(usize),
    /// A weight for each argument, and a constant.
    Sum(Box<[Number]>, Number),
    Unary(Unary),
    Binary(Binary),
    /// A choice between two numbers.
    Ite,
    Compare(Relation, Number),
    Not,
    And,
    /// Whether the inner problem with this number has a solution. The arguments are its parameters.
    Exists(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub kind: Kind,
    pub args: SmallVec<[Id; 2]>,
}

impl Node {
    /// The range over a box of `variables`, given the `ranges` of the nodes before. A quantifier is left
    /// undecided.
    #[inline]
    pub(crate) fn range(
        &self,
        ranges: &[Interval],
        variables: &[Interval],
        completion: Completion,
    ) -> Interval {
        let arg = |at: usize| ranges[self.args[at]];
        let args = self.args.iter().map(|&arg| ranges[arg]);
        match &self.kind {
            Kind::Constant(number) => number.range,
            Kind::Pi => Interval::PI,
            Kind::Variable(index) => variables[*index],
            Kind::Sum(weights, offset) => {
                args.zip(weights).fold(offset.range, |sum, (arg, weight)| sum + weight.range * arg)
            }
            Kind::Unary(function) => function.range(arg(0), completion),
            Kind::Binary(function) => function.range([arg(0), arg(1)], completion),
            Kind::Ite if arg(0).is_point() => arg(if arg(0).is_zero() { 2 } else { 1 }),
            Kind::Ite => arg(1).hull(arg(2)),
            Kind::Compare(relation, bound) => relation.truth(arg(0), bound.range),
            Kind::Not => Interval::TRUE - arg(0),
            Kind::And => args.fold(Interval::TRUE, |all, next| all * next),
            Kind::Exists(_) => Interval::UNDECIDED,
        }
    }

    /// The value, if it follows from the exact values that `known` has for the arguments.
    pub(crate) fn exact<'a>(&self, known: impl Fn(Id) -> Option<&'a Rational>) -> Option<Rational> {
        let arg = |at: usize| known(self.args[at]);
        match &self.kind {
            Kind::Constant(number) => Some(number.exact.clone()),
            Kind::Sum(weights, offset) => {
                let mut sum = offset.exact.clone();
                for (&arg, weight) in self.args.iter().zip(weights) {
                    sum.add_product(&weight.exact, known(arg)?);
                }
                Some(sum).filter(is_small)
            }
            Kind::Unary(function) => function.exact(arg(0)?),
            Kind::Binary(function) => function.exact([arg(0)?, arg(1)?]),
            Kind::Ite => arg(if arg(0)?.is_zero() { 2 } else { 1 }).cloned(),
            Kind::Compare(relation, bound) => {
                Some(i64::from(relation.holds(arg(0)?, &bound.exact)).into())
            }
            _ => None,
        }
    }
}
