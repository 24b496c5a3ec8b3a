//! Rewriting steps for sets and bags.

use quilt_term::{Op, SetOp, Term, TermStore};

use crate::formula::{at_most, empty, equal, is_present, operator, read};

/// What an operator that is only a shorthand stands for.
pub(crate) fn expand(terms: &mut TermStore, op: Op, args: &[Term]) -> Option<Term> {
    let Op::Set(op, sort) = op else { return None };
    let mut build = |op, args: &[Term]| terms.build(Op::Set(op, sort), args);
    Some(match op {
        SetOp::Insert => {
            let (&set, elements) = args.split_last()?;
            let mut parts: Vec<Term> =
                elements.iter().map(|&element| build(SetOp::Singleton, &[element])).collect();
            // In a balanced tree an element is in few of the unions.
            while parts.len() > 1 {
                let join = |pair: &[Term]| match pair {
                    &[only] => only,
                    _ => build(SetOp::Union, pair),
                };
                parts = parts.chunks(2).map(join).collect();
            }
            build(SetOp::Union, &[parts[0], set])
        }
        SetOp::IsSingleton => {
            let element = build(SetOp::Choose, args);
            let only = build(SetOp::Singleton, &[element]);
            equal(terms, args[0], only)
        }
        SetOp::IsEmpty => {
            let nothing = empty(terms, sort);
            equal(terms, args[0], nothing)
        }
        SetOp::BagMember => {
            let count = read(terms, args[0], args[1]);
            is_present(terms, count)
        }
        _ => return None,
    })
}

/// One rewriting step for `op(args)`, if there is one: an equivalent term that is simpler.
pub fn simplify(terms: &mut TermStore, op: Op, args: &[Term]) -> Option<Term> {
    use SetOp::*;
    let (Op::Set(set_op, sort), &[first, .., last] | &[first @ last]) = (op, args) else {
        return None;
    };
    let [first_is_empty, last_is_empty] =
        [first, last].map(|arg| matches!(operator(terms, arg), Some(Empty | BagEmpty)));
    Some(match (set_op, operator(terms, last)) {
        (Union | UnionMax | UnionDisjoint, _) if first_is_empty => last,
        (Union | UnionMax | UnionDisjoint, _) if last_is_empty => first,
        (Union | UnionMax | Inter | InterMin, _) if first == last => first,
        (Inter | InterMin | Setof, _) if first_is_empty || last_is_empty => empty(terms, sort),
        (Union | UnionMax | UnionDisjoint | Inter | InterMin, _) if first > last => {
            terms.build(op, &[last, first])
        }
        (Minus | DifferenceSubtract | DifferenceRemove, _) if first == last => empty(terms, sort),
        (Minus | DifferenceSubtract | DifferenceRemove, _) if first_is_empty || last_is_empty => {
            first
        }
        (Subset | Subbag, _) if first == last || first_is_empty => Term::TRUE,
        (Subset | Subbag, _) if last_is_empty => equal(terms, first, last),
        (Subset, _) if operator(terms, first) == Some(Singleton) => {
            read(terms, terms.args(first)[0], last)
        }
        (Member, Some(Empty)) => Term::FALSE,
        (Member, Some(Singleton)) => equal(terms, first, terms.args(last)[0]),
        (Card | BagCard | Count, Some(Empty | BagEmpty)) => terms.integer(0),
        (Card, Some(Singleton)) => terms.integer(1),
        (Choose, Some(Singleton)) => terms.args(last)[0],
        (Setof, Some(Setof)) => last,
        (Bag, _) if terms.number(last).is_some() && at_most(terms, last, 0) == Term::TRUE => {
            empty(terms, sort)
        }
        _ => return expand(terms, op, args),
    })
}
