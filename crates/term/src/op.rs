//! The operators at the roots of terms.

use crate::Function;

/// Where a store keeps a number. Read it with [`TermStore::number`](crate::TermStore::number).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NumberId(pub(crate) u32);

/// The operator at the root of a term. Operators take as many arguments as in SMT-LIB.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Op {
    /// `true`
    True,
    /// `false`
    False,
    /// `not`
    Not,
    /// `and`
    And,
    /// `or`
    Or,
    /// `xor`
    Xor,
    /// `=>`, which associates to the right.
    Implies,
    /// `ite`
    Ite,
    /// `=`, which chains.
    Eq,
    /// `distinct`
    Distinct,
    /// A declared function, or with no arguments a declared constant.
    Apply(Function),
    /// An integer or a real number.
    Number(NumberId),
    /// `+`
    Add,
    /// `-`: negation with one argument, else subtraction.
    Sub,
    /// `*`
    Mul,
    /// `/`
    Div,
    /// `div`
    IntDiv,
    /// `mod`
    Mod,
    /// `abs`
    Abs,
    /// `<=`, which chains.
    Le,
    /// `<`, which chains.
    Lt,
    /// `>=`, which chains.
    Ge,
    /// `>`, which chains.
    Gt,
    /// `to_real`
    ToReal,
    /// `to_int`
    ToInt,
    /// `is_int`
    IsInt,
    /// `((_ divisible n) x)`, with the arguments `[n, x]`.
    Divisible,
}

impl Op {
    /// The SMT-LIB name of a built-in operator. Declared functions and numbers have none.
    pub fn name(self) -> Option<&'static str> {
        Some(match self {
            Op::Apply(_) | Op::Number(_) => return None,
            Op::True => "true",
            Op::False => "false",
            Op::Not => "not",
            Op::And => "and",
            Op::Or => "or",
            Op::Xor => "xor",
            Op::Implies => "=>",
            Op::Ite => "ite",
            Op::Eq => "=",
            Op::Distinct => "distinct",
            Op::Add => "+",
            Op::Sub => "-",
            Op::Mul => "*",
            Op::Div => "/",
            Op::IntDiv => "div",
            Op::Mod => "mod",
            Op::Abs => "abs",
            Op::Le => "<=",
            Op::Lt => "<",
            Op::Ge => ">=",
            Op::Gt => ">",
            Op::ToReal => "to_real",
            Op::ToInt => "to_int",
            Op::IsInt => "is_int",
            Op::Divisible => "divisible",
        })
    }
}
