//! Finite domains, from the clauses that confine a term to a set of constants.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use quilt_term::{Op, Term, TermStore};

pub(super) struct Domain {
    /// Sorted.
    pub constants: Vec<Term>,
    /// The terms that must equal one of them.
    pub members: Vec<Term>,
}

/// The domains of `formulas`, largest first.
pub(super) fn find(terms: &TermStore, formulas: &[Term]) -> Vec<Domain> {
    let mut members = BTreeMap::<Vec<Term>, Vec<Term>>::new();
    for (member, constants) in formulas.iter().filter_map(|&formula| as_confinement(terms, formula))
    {
        members.entry(constants).or_default().push(member);
    }
    let mut domains: Vec<_> =
        members.into_iter().map(|(constants, members)| Domain { constants, members }).collect();
    domains.sort_by_key(|domain| Reverse((domain.constants.len(), domain.members.len())));
    domains
}

/// `t` and the `c`s of `(or (= t c1) .. (= t cn))`.
fn as_confinement(terms: &TermStore, formula: Term) -> Option<(Term, Vec<Term>)> {
    let sides = |atom: Term| match (terms.op(atom), terms.args(atom)) {
        (Op::Eq, &[left, right]) if terms.is_uninterpreted(terms.sort(left)) => Some([left, right]),
        _ => None,
    };
    let (Op::Or, atoms @ &[first, second, ..]) = (terms.op(formula), terms.args(formula)) else {
        return None;
    };
    let second = sides(second)?;
    let member = sides(first)?.into_iter().find(|side| second.contains(side))?;
    let other_side = |&atom: &Term| match sides(atom)? {
        [side, other] | [other, side] if side == member && terms.is_constant(other) => Some(other),
        _ => None,
    };
    let mut constants = atoms.iter().map(other_side).collect::<Option<Vec<_>>>()?;
    constants.sort_unstable();
    Some((member, constants))
}

/// Whether `formulas` assert that interchangeable constants are distinct. By symmetry, two will do.
pub(super) fn are_distinct(terms: &TermStore, formulas: &[Term], constants: &[Term]) -> bool {
    formulas.iter().any(|&formula| {
        let (atom, positive) = terms.strip_negations(formula);
        terms.op(atom) == if positive { Op::Distinct } else { Op::Eq }
            && constants[..2].iter().all(|constant| terms.args(atom).contains(constant))
    })
}
