//! The operators at the roots of terms.

use crate::{BvOp, Constructor, Elementary, Function, Selector, SetOp, Sort};

/// Where a store keeps a number. Read it with [`TermStore::number`](crate::TermStore::number).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NumberId(pub(crate) u32);

/// Where a store keeps a bit-vector literal. Read it with [`TermStore::bits`](crate::TermStore::bits).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BitsId(pub(crate) u32);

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
    /// `^`. Any base to the power 0 is 1, and a negative exponent divides 1 by the power. A negative
    /// base to a fractional power is up to the model.
    Power,
    /// `root-obj`, with integer literals `[k, c0, …, cn]`: the `k`th real root, from 1 upwards, of
    /// `c0 + … + cn·xⁿ`, or 0 if there is none.
    Root,
    /// `exp`, `sin`, `sqrt` and the like.
    Elementary(Elementary),
    /// A bit-vector literal.
    Bits(BitsId),
    /// An operator that takes or makes bit-vectors.
    BitVec(BvOp),
    /// `select`
    Select,
    /// `store`
    Store,
    /// `(as const A)`, with the array sort `A`.
    ConstArray(Sort),
    /// A constructor of a datatype.
    Construct(Constructor),
    /// A selector. Its value at another constructor is up to the model.
    Field(Selector),
    /// `(_ is C)`
    Is(Constructor),
    /// An operator of the Lisp lists over an infinite sort.
    Lisp(LispOp, Sort),
    /// `forall` over this many variables. See [`Quantifier`](crate::Quantifier) for its arguments.
    Forall(u32),
    /// `exists` over this many variables.
    Exists(u32),
    /// The terms of one `:pattern`. It only annotates a quantifier.
    Pattern,
    /// An operator of the sets or the bags of this sort. See
    /// [`TermStore::set_operator`](crate::TermStore::set_operator).
    Set(SetOp, Sort),
}

/// The operators of Lisp lists. `car` and `cdr` undo `cons`, a `cons` is not an atom, and whatever is
/// not an atom is the `cons` of its `car` and `cdr`. All else is up to the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LispOp {
    /// `lisp.cons`
    Cons,
    /// `lisp.car`
    Car,
    /// `lisp.cdr`
    Cdr,
    /// `lisp.atom`
    Atom,
}

impl Op {
    /// The SMT-LIB name of a built-in operator. Declared symbols and literals have none.
    pub fn name(self) -> Option<&'static str> {
        Some(match self {
            Op::Apply(_) | Op::Construct(_) | Op::Field(_) => return None,
            Op::Number(_) | Op::Bits(_) => return None,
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
            Op::Power => "^",
            Op::Root => "root-obj",
            Op::Elementary(function) => function.name(),
            Op::BitVec(op) => op.name(),
            Op::Set(op, _) => op.name(),
            Op::Select => "select",
            Op::Store => "store",
            Op::ConstArray(_) => "const",
            Op::Is(_) => "is",
            Op::Forall(_) => "forall",
            Op::Exists(_) => "exists",
            Op::Pattern => ":pattern",
            Op::Lisp(LispOp::Cons, _) => "lisp.cons",
            Op::Lisp(LispOp::Car, _) => "lisp.car",
            Op::Lisp(LispOp::Cdr, _) => "lisp.cdr",
            Op::Lisp(LispOp::Atom, _) => "lisp.atom",
        })
    }
}
