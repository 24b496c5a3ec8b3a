//! Expressions and formulas, written with Rust's operators.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use quilt_num::Rational;
use quilt_term::{Elementary, Op, Term, TermStore};

/// An unknown of one [`System`](crate::System).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable(pub(super) Term);

/// A number that depends on variables. Integers, rationals and floats convert to it. A float stands for
/// the decimal that it prints as, so `0.1` is a tenth; converting one that is not finite panics.
#[derive(Clone, Debug)]
pub struct Expression(pub(super) Postfix);

/// A statement about variables. `&`, `|` and `!` combine them.
#[derive(Clone, Debug)]
pub struct Formula(pub(super) Postfix);

#[derive(Clone, Debug)]
enum Token {
    Variable(Term),
    Number(Rational),
    /// An operator, and how many arguments it takes.
    Apply(Op, usize),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Postfix(Vec<Token>);

impl Postfix {
    fn apply<const N: usize>(op: Op, args: [Postfix; N]) -> Postfix {
        let join = |mut all: Vec<Token>, next| {
            all.extend(next);
            all
        };
        let mut tokens = args.into_iter().map(|arg| arg.0).reduce(join).unwrap_or_default();
        tokens.push(Token::Apply(op, N));
        Postfix(tokens)
    }

    pub(super) fn build(self, terms: &mut TermStore) -> Term {
        let mut stack = Vec::new();
        for token in self.0 {
            let term = match token {
                Token::Variable(term) => term,
                Token::Number(value) => terms.real(value),
                Token::Apply(op, count) => terms.build(op, &stack.split_off(stack.len() - count)),
            };
            stack.push(term);
        }
        stack[0]
    }
}

impl From<Variable> for Expression {
    fn from(variable: Variable) -> Expression {
        Expression(Postfix(vec![Token::Variable(variable.0)]))
    }
}

impl From<Rational> for Expression {
    fn from(value: Rational) -> Expression {
        Expression(Postfix(vec![Token::Number(value)]))
    }
}

impl From<i32> for Expression {
    fn from(value: i32) -> Expression {
        Rational::from(value).into()
    }
}

impl From<f64> for Expression {
    #[track_caller]
    fn from(value: f64) -> Expression {
        value.to_string().parse::<Rational>().expect("a constant is finite").into()
    }
}

impl Expression {
    /// The number pi.
    pub fn pi() -> Expression {
        Expression(Postfix::apply(Op::Elementary(Elementary::Pi), []))
    }
}

fn postfix(expression: impl Into<Expression>) -> Postfix {
    expression.into().0
}

macro_rules! operations {
    (@unary $($name:ident $op:expr, $summary:literal;)*) => {$(
        #[doc = $summary]
        pub fn $name(self) -> Expression {
            Expression(Postfix::apply($op, [postfix(self)]))
        }
    )*};
    (@binary $($name:ident $result:ident $op:expr, $summary:literal;)*) => {$(
        #[doc = $summary]
        pub fn $name(self, other: impl Into<Expression>) -> $result {
            $result(Postfix::apply($op, [postfix(self), postfix(other)]))
        }
    )*};
    (@infix $number:ty: $($op:ident $method:ident),*) => {$(
        impl<T: Into<Expression>> $op<T> for $number {
            type Output = Expression;

            fn $method(self, other: T) -> Expression {
                Expression(Postfix::apply(Op::$op, [postfix(self), postfix(other)]))
            }
        }
    )*};
    ($($number:ty),*) => {$(
        impl $number {
            operations!(@unary
                sqrt Op::Elementary(Elementary::Sqrt), "The square root.";
                exp Op::Elementary(Elementary::Exp), "The exponential.";
                log Op::Elementary(Elementary::Log), "The natural logarithm.";
                sin Op::Elementary(Elementary::Sin), "The sine.";
                cos Op::Elementary(Elementary::Cos), "The cosine.";
                tan Op::Elementary(Elementary::Tan), "The tangent.";
                arcsin Op::Elementary(Elementary::Arcsin), "The inverse sine.";
                arccos Op::Elementary(Elementary::Arccos), "The inverse cosine.";
                arctan Op::Elementary(Elementary::Arctan), "The inverse tangent.";
                abs Op::Abs, "The absolute value.";
            );
            operations!(@binary
                arctan2 Expression Op::Elementary(Elementary::Arctan2), "The angle of the point with this as `y` and `other` as `x`.";
                pow Expression Op::Power, "This to the power `other`.";
                le Formula Op::Le, "This is at most `other`.";
                lt Formula Op::Lt, "This is less than `other`.";
                ge Formula Op::Ge, "This is at least `other`.";
                gt Formula Op::Gt, "This is greater than `other`.";
                equals Formula Op::Eq, "This is `other`.";
            );

            /// This is from `lower` to `upper`, both included.
            pub fn within(self, lower: impl Into<Expression>, upper: impl Into<Expression>) -> Formula {
                Formula(Postfix::apply(Op::Le, [postfix(lower), postfix(self), postfix(upper)]))
            }
        }

        impl Neg for $number {
            type Output = Expression;

            fn neg(self) -> Expression {
                Expression(Postfix::apply(Op::Sub, [postfix(self)]))
            }
        }

        operations!(@infix $number: Add add, Sub sub, Mul mul, Div div);
    )*};
}

operations!(Variable, Expression);

impl Formula {
    /// `conclusion` holds if this does.
    pub fn implies(self, conclusion: Formula) -> Formula {
        Formula(Postfix::apply(Op::Implies, [self.0, conclusion.0]))
    }

    pub(super) fn quantify(self, op: Op, variable: Variable) -> Formula {
        Formula(Postfix::apply(op, [postfix(variable), self.0]))
    }
}

impl BitAnd for Formula {
    type Output = Formula;

    fn bitand(self, other: Formula) -> Formula {
        Formula(Postfix::apply(Op::And, [self.0, other.0]))
    }
}

impl BitOr for Formula {
    type Output = Formula;

    fn bitor(self, other: Formula) -> Formula {
        Formula(Postfix::apply(Op::Or, [self.0, other.0]))
    }
}

impl Not for Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        Formula(Postfix::apply(Op::Not, [self.0]))
    }
}
