//! The operators of SMT-LIB as nodes.

use quilt_num::Rational;
use quilt_term::{Elementary, Op, Sort, Term, TermStore};
use quilt_theory::{Budget, Reason};

use crate::function::{Binary, Unary};
use crate::tape::{Builder, Id, Kind, Relation};

/// Whether the root of `term` has a meaning here. Any other term is a variable.
pub(crate) fn is_interpreted(terms: &TermStore, term: Term) -> bool {
    use Op::*;
    let is_known = |arg| [Sort::BOOL, Sort::INT, Sort::REAL].contains(&terms.sort(arg));
    match terms.op(term) {
        Eq | Distinct => is_known(terms.args(term)[0]),
        Ite => is_known(term),
        Elementary(function) => {
            use quilt_term::Elementary::{Arctan2, Pi};
            matches!(function, Pi | Arctan2) || unary(function).is_some()
        }
        True | False | Not | And | Or | Xor | Implies | Forall(_) | Exists(_) => true,
        Number(_) | Add | Sub | Mul | Div | IntDiv | Mod | Abs | Power => true,
        Le | Lt | Ge | Gt | ToReal | ToInt | IsInt | Divisible => true,
        _ => false,
    }
}

fn unary(function: Elementary) -> Option<Unary> {
    Some(match function {
        Elementary::Sqrt => Unary::Sqrt,
        Elementary::Exp => Unary::Exp,
        Elementary::Log => Unary::Log,
        Elementary::Sin => Unary::Sin,
        Elementary::Cos => Unary::Cos,
        Elementary::Tan => Unary::Tan,
        Elementary::Arcsin => Unary::Arcsin,
        Elementary::Arccos => Unary::Arccos,
        Elementary::Arctan => Unary::Arctan,
        _ => return None,
    })
}

/// The node of `term`, which is interpreted and no quantifier, from those of its arguments.
pub(super) fn apply(
    builder: &mut Builder,
    terms: &TermStore,
    term: Term,
    args: &[Id],
    budget: &mut Budget,
) -> Result<Id, Reason> {
    let op = terms.op(term);
    let on_formulas = terms.args(term).first().is_some_and(|&it| terms.sort(it) == Sort::BOOL);
    let mut fold = |step: &dyn Fn(&mut Builder, Id, Id) -> Id| {
        args[1..].iter().fold(args[0], |left, &right| step(builder, left, right))
    };
    Ok(match op {
        Op::Xor => fold(&Builder::xor),
        Op::Mul => fold(&Builder::multiply),
        Op::Div => fold(&Builder::divide),
        Op::Power => fold(&Builder::power),
        Op::IntDiv | Op::Mod => fold(&|builder, a, b| divide_integers(builder, op, a, b)),
        Op::True | Op::False => builder.constant(i64::from(op == Op::True)),
        Op::Not => builder.not(args[0]),
        Op::And => builder.and(args.to_vec()),
        Op::Or => builder.or(args),
        Op::Implies => {
            let (&conclusion, premises) = args.split_last().expect("it has arguments");
            let premises = builder.and(premises.to_vec());
            let unmet = builder.not(premises);
            builder.or(&[unmet, conclusion])
        }
        Op::Ite if terms.sort(term) == Sort::BOOL => builder.choose(args[0], args[1], args[2]),
        Op::Ite => builder.ite(args[0], args[1], args[2]),
        Op::Eq | Op::Le | Op::Lt | Op::Ge | Op::Gt => {
            let link = |pair: &[Id]| relate(builder, op, on_formulas, pair[0], pair[1]);
            let links = args.windows(2).map(link).collect();
            builder.and(links)
        }
        Op::Distinct => {
            let pairs = (0..args.len()).flat_map(|j| (0..j).map(move |i| (args[i], args[j])));
            let link = |(a, b)| budget.heed(1).map(|()| relate(builder, op, on_formulas, a, b));
            let links = pairs.map(link).collect::<Result<_, _>>()?;
            builder.and(links)
        }
        Op::Number(_) => builder.constant(terms.number(term).expect("it is a number").clone()),
        Op::Add | Op::Sub => {
            let is_negated = |at: usize| op == Op::Sub && (at > 0 || args.len() == 1);
            let signed = |at: usize| (args[at], if is_negated(at) { -1 } else { 1 }.into());
            builder.sum((0..args.len()).map(signed), Rational::ZERO)
        }
        Op::Abs => builder.unary(Unary::Abs, args[0]),
        Op::ToReal => args[0],
        Op::ToInt => builder.unary(Unary::Floor, args[0]),
        Op::IsInt | Op::Divisible => {
            let value = if op == Op::IsInt { args[0] } else { builder.divide(args[1], args[0]) };
            let whole = builder.unary(Unary::Floor, value);
            builder.compare(value, Relation::Equal, whole)
        }
        Op::Elementary(Elementary::Pi) => builder.node(Kind::Pi, &[]),
        Op::Elementary(Elementary::Arctan2) => builder.node(Kind::Binary(Binary::Arctan2), args),
        Op::Elementary(function) => {
            builder.unary(unary(function).expect("it is interpreted"), args[0])
        }
        _ => unreachable!("{op:?} is not interpreted"),
    })
}

fn relate(builder: &mut Builder, op: Op, on_formulas: bool, a: Id, b: Id) -> Id {
    let (atom, is_negated) = match op {
        _ if on_formulas => (builder.xor(a, b), op == Op::Eq),
        Op::Le | Op::Gt => (builder.compare(a, Relation::AtMost, b), op == Op::Gt),
        Op::Ge | Op::Lt => (builder.compare(a, Relation::AtLeast, b), op == Op::Lt),
        _ => (builder.compare(a, Relation::Equal, b), op == Op::Distinct),
    };
    if is_negated { builder.not(atom) } else { atom }
}

/// `div` or `mod`, whose remainder is never negative.
fn divide_integers(builder: &mut Builder, op: Op, a: Id, b: Id) -> Id {
    let (zero, size) = (builder.constant(0), builder.unary(Unary::Abs, b));
    let ratio = builder.divide(a, size);
    let count = builder.unary(Unary::Floor, ratio);
    let value = if op == Op::Mod {
        let multiple = builder.multiply(size, count);
        builder.subtract(a, multiple)
    } else {
        let (is_positive, negated) =
            (builder.compare(b, Relation::AtLeast, zero), builder.scale(count, -1));
        builder.ite(is_positive, count, negated)
    };
    let is_zero = builder.compare(b, Relation::Equal, zero);
    let unspecified = builder.unary(Unary::ByZero(op), a);
    builder.ite(is_zero, unspecified, value)
}
