//! The words that mean something before a script declares anything.

use quilt_term::{Op, Sort, Term};

use crate::symbols::Meaning;

/// Who gave a symbol its meaning, which decides whether a script may declare it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    /// The symbol is undeclared, or an alias that no standard theory has.
    Nobody,
    Script,
    Core,
    /// Both `Ints` and `Reals`.
    Arithmetic,
    Ints,
    Reals,
    /// Only the combined theory `Reals_Ints`.
    RealsInts,
}

/// A word that begins a term which is not an application.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reserved {
    Let,
    Annotation,
    As,
    Indexed,
    Quantifier,
}

/// `match`, `lambda` and the like are not here: older scripts use them as names.
pub(crate) fn reserved(name: &[u8]) -> Option<Reserved> {
    Some(match name {
        b"let" => Reserved::Let,
        b"!" => Reserved::Annotation,
        b"as" => Reserved::As,
        b"_" => Reserved::Indexed,
        b"forall" | b"exists" => Reserved::Quantifier,
        _ => return None,
    })
}

pub(crate) fn function(name: &[u8]) -> (Meaning, Owner) {
    let (op, owner) = match name {
        b"true" => return (Meaning::Term(Term::TRUE), Owner::Core),
        b"false" => return (Meaning::Term(Term::FALSE), Owner::Core),
        b"not" => (Op::Not, Owner::Core),
        b"and" => (Op::And, Owner::Core),
        b"or" => (Op::Or, Owner::Core),
        b"xor" => (Op::Xor, Owner::Core),
        b"=>" => (Op::Implies, Owner::Core),
        b"ite" => (Op::Ite, Owner::Core),
        b"=" => (Op::Eq, Owner::Core),
        b"distinct" => (Op::Distinct, Owner::Core),
        b"implies" => (Op::Implies, Owner::Nobody),
        b"iff" => (Op::Eq, Owner::Nobody),
        b"+" => (Op::Add, Owner::Arithmetic),
        b"-" => (Op::Sub, Owner::Arithmetic),
        b"*" => (Op::Mul, Owner::Arithmetic),
        b"<=" => (Op::Le, Owner::Arithmetic),
        b"<" => (Op::Lt, Owner::Arithmetic),
        b">=" => (Op::Ge, Owner::Arithmetic),
        b">" => (Op::Gt, Owner::Arithmetic),
        b"/" => (Op::Div, Owner::Reals),
        b"div" => (Op::IntDiv, Owner::Ints),
        b"mod" => (Op::Mod, Owner::Ints),
        b"abs" => (Op::Abs, Owner::Ints),
        b"to_real" => (Op::ToReal, Owner::RealsInts),
        b"to_int" => (Op::ToInt, Owner::RealsInts),
        b"is_int" => (Op::IsInt, Owner::RealsInts),
        _ => return (Meaning::Undeclared, Owner::Nobody),
    };
    (Meaning::Operator(op), owner)
}

pub(crate) fn sort(name: &[u8]) -> Option<(Sort, Owner)> {
    match name {
        b"Bool" => Some((Sort::BOOL, Owner::Core)),
        b"Int" => Some((Sort::INT, Owner::Ints)),
        b"Real" => Some((Sort::REAL, Owner::Reals)),
        _ => None,
    }
}
