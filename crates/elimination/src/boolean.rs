//! Making junctions, and spelling formulas with fewer operators.

use quilt_term::{Op, Sort, Term, TermStore};
use rustc_hash::FxHashSet;

/// The `and` or the `or` of `parts`, without repeats and truth values.
pub(crate) fn junction(terms: &mut TermStore, op: Op, parts: &[Term]) -> Term {
    let (unit, zero) = (Term::from(op == Op::And), Term::from(op != Op::And));
    let mut seen = FxHashSet::from_iter([unit]);
    let flat = parts.iter().flat_map(|part| match terms.op(*part) == op {
        true => terms.args(*part),
        false => std::slice::from_ref(part),
    });
    let parts: Vec<Term> = flat.copied().filter(|&part| seen.insert(part)).collect();
    match parts[..] {
        _ if seen.contains(&zero) => zero,
        [] => unit,
        [only] => only,
        _ => terms.build(op, &parts),
    }
}

/// An equivalent formula of binary comparisons, unless `atom` is one already or is no comparison.
pub(crate) fn simpler_atom(terms: &mut TermStore, atom: Term) -> Option<Term> {
    let (op, args) = (terms.op(atom), terms.args(atom).to_vec());
    let mut parts = Vec::new();
    match op {
        Op::Eq | Op::Le | Op::Lt | Op::Ge | Op::Gt if args.len() > 2 => {
            parts.extend(args.windows(2).map(|pair| terms.build(op, pair)));
        }
        Op::Distinct => {
            for (at, &left) in args.iter().enumerate() {
                for &right in &args[at + 1..] {
                    let equality = terms.build(Op::Eq, &[left, right]);
                    parts.push(terms.negate(equality));
                }
            }
        }
        Op::IsInt if terms.sort(args[0]) == Sort::INT => {}
        Op::IsInt => {
            let floor = terms.build(Op::ToInt, &args);
            parts.push(terms.build(Op::Eq, &[args[0], floor]));
        }
        Op::Divisible => {
            let sides = [terms.build(Op::Mod, &[args[1], args[0]]), terms.integer(0)];
            parts.push(terms.build(Op::Eq, &sides));
        }
        _ => return None,
    }
    Some(junction(terms, Op::And, &parts))
}

/// An equivalent formula, unless the root of `formula` is a truth value, `not`, `and`, `or`, or an atom
/// that has no [simpler](simpler_atom) form.
pub(crate) fn plainer(terms: &mut TermStore, formula: Term) -> Option<Term> {
    let (op, mut args) = (terms.op(formula), terms.args(formula).to_vec());
    match (op, &args[..]) {
        (Op::Ite, &[condition, then, otherwise]) => {
            let denial = terms.negate(condition);
            let cases =
                [[condition, then], [denial, otherwise]].map(|it| terms.build(Op::And, &it));
            Some(terms.build(Op::Or, &cases))
        }
        (Op::Eq, &[left, right]) if terms.sort(left) == Sort::BOOL => {
            let denial = terms.negate(right);
            Some(terms.build(Op::Ite, &[left, right, denial]))
        }
        (Op::Xor, [first, rest @ ..]) => Some(rest.iter().fold(*first, |parity, &next| {
            let same = terms.build(Op::Eq, &[parity, next]);
            terms.negate(same)
        })),
        (Op::Implies, _) => {
            args.iter_mut().rev().skip(1).for_each(|premise| *premise = terms.negate(*premise));
            Some(terms.build(Op::Or, &args))
        }
        _ => simpler_atom(terms, formula),
    }
}
