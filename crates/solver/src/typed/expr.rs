//! Expressions that belong to no store yet.

use std::collections::VecDeque;
use std::iter::Sum;
use std::marker::PhantomData;

use quilt_term::{BitVector, Integer, Op, Rational, SetOp, Term, TermStore};

use super::datatype::Member;
use super::{BitVec, Bool, Handle, Int, Real};

#[derive(Clone, Debug)]
enum Step {
    Term(Term),
    Integer(Integer),
    Real(Rational),
    Bits(BitVector),
    Apply { op: Op, arity: usize },
    Member { member: Member, arity: usize },
    Set { op: SetOp, arity: usize },
}

/// A sequence of expressions in postfix form, which is flat however deep they are.
#[derive(Clone, Debug, Default)]
pub(super) struct Operands {
    steps: VecDeque<Step>,
    count: usize,
}

impl Operands {
    /// Moves the shorter side, so that nesting to the right is as cheap as nesting to the left.
    pub(super) fn and<T>(mut self, Expr { mut steps, .. }: Expr<T>) -> Operands {
        if self.steps.len() < steps.len() {
            self.steps.into_iter().rev().for_each(|step| steps.push_front(step));
        } else {
            self.steps.append(&mut steps);
            steps = self.steps;
        }
        Operands { steps, count: self.count + 1 }
    }

    pub(super) fn apply<T>(mut self, op: Op) -> Expr<T> {
        self.steps.push_back(Step::Apply { op, arity: self.count });
        Expr { steps: self.steps, sort: PhantomData }
    }

    pub(super) fn apply_member<T>(mut self, member: Member) -> Expr<T> {
        self.steps.push_back(Step::Member { member, arity: self.count });
        Expr { steps: self.steps, sort: PhantomData }
    }

    /// The last operand is the set or the bag whose sort the operator is for.
    pub(super) fn apply_set<T>(mut self, op: SetOp) -> Expr<T> {
        self.steps.push_back(Step::Set { op, arity: self.count });
        Expr { steps: self.steps, sort: PhantomData }
    }

    pub(super) fn of<T>(items: impl IntoIterator<Item: Into<Expr<T>>>) -> Operands {
        items.into_iter().map(Into::into).fold(Operands::default(), Operands::and)
    }
}

/// What operators and methods make of handles and constants, to be given to a solver.
///
/// It owns its parts, so a clone is a copy of them all. To share a large part, get a handle for it
/// with [`Solver::define`](crate::Solver::define).
#[derive(Clone, Debug)]
#[must_use]
pub struct Expr<T> {
    steps: VecDeque<Step>,
    sort: PhantomData<T>,
}

impl<T> Expr<T> {
    fn leaf(step: Step) -> Expr<T> {
        Expr { steps: [step].into(), sort: PhantomData }
    }

    /// A list of operands that starts with this one.
    pub(super) fn first(self) -> Operands {
        Operands { steps: self.steps, count: 1 }
    }

    /// `self op other`, for an `op` that associates to the left: a chain is one application.
    pub(super) fn chain(mut self, op: Op, other: Expr<T>) -> Expr<T> {
        let count = match self.steps.back() {
            Some(&Step::Apply { op: last, arity }) if last == op && arity > 1 => {
                self.steps.pop_back();
                arity
            }
            _ => 1,
        };
        Operands { steps: self.steps, count }.and(other).apply(op)
    }

    #[track_caller]
    pub(super) fn build(self, terms: &mut TermStore) -> Term {
        let mut stack = Vec::new();
        for step in self.steps {
            let term = match step {
                Step::Term(term) => term,
                Step::Integer(value) => terms.integer(value),
                Step::Real(value) => terms.real(value),
                Step::Bits(value) => terms.bit_vector(value),
                Step::Apply { op, arity } => {
                    terms.build(op, stack.drain(stack.len() - arity..).as_slice())
                }
                Step::Set { op, arity } => {
                    let op = Op::Set(op, terms.sort(stack[stack.len() - 1]));
                    terms.build(op, stack.drain(stack.len() - arity..).as_slice())
                }
                Step::Member { member, arity } => {
                    terms.build(member.op(terms), stack.drain(stack.len() - arity..).as_slice())
                }
            };
            stack.push(term);
        }
        stack[0]
    }
}

impl Expr<Bool> {
    /// The conjunction, which is true if there are no formulas.
    pub fn all(formulas: impl IntoIterator<Item: Into<Expr<Bool>>>) -> Expr<Bool> {
        Operands::of(formulas).apply(Op::And)
    }

    /// The disjunction, which is false if there are no formulas.
    pub fn any(formulas: impl IntoIterator<Item: Into<Expr<Bool>>>) -> Expr<Bool> {
        Operands::of(formulas).apply(Op::Or)
    }

    /// No two of the items are equal.
    pub fn distinct<T: Handle>(items: impl IntoIterator<Item: Into<Expr<T>>>) -> Expr<Bool> {
        let operands = Operands::of(items);
        if operands.count < 2 { true.into() } else { operands.apply(Op::Distinct) }
    }
}

impl<T: Handle, E: Into<Expr<T>>> Sum<E> for Expr<T>
where
    Expr<T>: From<i64>,
{
    fn sum<I: Iterator<Item = E>>(items: I) -> Expr<T> {
        let sum = items.map(Into::into).reduce(|sum, item| sum.chain(T::ADD, item));
        sum.unwrap_or_else(|| 0.into())
    }
}

impl<T: Handle> From<T> for Expr<T> {
    fn from(handle: T) -> Expr<T> {
        Expr::leaf(Step::Term(handle.into()))
    }
}

/// The sort is checked when the solver is given the expression.
impl<T: Handle> From<Term> for Expr<T> {
    fn from(term: Term) -> Expr<T> {
        Expr::leaf(Step::Term(term))
    }
}

/// The number modulo 2 to the power `W`.
impl<const W: u32> From<Integer> for Expr<BitVec<W>> {
    fn from(value: Integer) -> Self {
        Expr::leaf(Step::Bits(BitVector::from_integer(W, &value)))
    }
}

/// The number modulo 2 to the power `W`.
impl<const W: u32> From<i64> for Expr<BitVec<W>> {
    fn from(value: i64) -> Self {
        Integer::from(value).into()
    }
}

macro_rules! constants {
    ($($from:ty => $handle:ty, $step:ident;)*) => {$(
        impl From<$from> for Expr<$handle> {
            fn from(value: $from) -> Expr<$handle> {
                Expr::leaf(Step::$step(value.into()))
            }
        }
    )*};
}

constants! {
    bool => Bool, Term;
    i64 => Int, Integer;
    Integer => Int, Integer;
    i64 => Real, Real;
    Rational => Real, Real;
}
