//! Congruence closure and satisfiability, straight from their definitions.

use std::collections::BTreeMap;

use quilt_term::{Model, Op, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{Budget, Outcome, Reason};

/// For each subterm of `roots` and of the `equations`, a term that names its congruence class.
pub(crate) fn classes(
    terms: &TermStore,
    roots: &[Term],
    equations: &[(Term, Term)],
) -> BTreeMap<Term, Term> {
    let sides = equations.iter().flat_map(|&(left, right)| [left, right]);
    let all = terms.subterms(&sides.chain(roots.iter().copied()).collect::<Vec<_>>());
    let mut class: BTreeMap<Term, Term> = all.iter().map(|&term| (term, term)).collect();
    loop {
        let arg_classes = |term| terms.args(term).iter().map(|arg| class[arg]);
        let pairs = all.iter().flat_map(|&a| all.iter().map(move |&b| (a, b)));
        let congruent =
            pairs.filter(|&(a, b)| terms.op(a) == terms.op(b) && arg_classes(a).eq(arg_classes(b)));
        let due = equations.iter().copied().chain(congruent);
        let Some((old, new)) = due.map(|(a, b)| (class[&a], class[&b])).find(|(a, b)| a != b)
        else {
            return class;
        };
        class.values_mut().filter(|name| **name == old).for_each(|name| *name = new);
    }
}

/// An oracle for the kit: whether any QF_UF formulas can have the given truth values.
pub(crate) fn oracle(terms: &TermStore, literals: &[(Term, bool)]) -> Option<bool> {
    match solve(terms, literals) {
        Outcome::Unknown(_) => None,
        outcome => Some(outcome.is_sat()),
    }
}

/// Tries every interpretation, up to the names of its elements, and gives up if there are too many.
pub(crate) fn solve(terms: &TermStore, literals: &[(Term, bool)]) -> Outcome<Model, ()> {
    let roots: Vec<Term> = literals.iter().map(|literal| literal.0).collect();
    let order = terms.subterms(&roots);
    let mut search = Search { terms, literals, order, values: TermMap::default() };
    let mut budget = Budget::default();
    budget.set_step_limit(Some(50_000));
    match search.extend(&mut budget) {
        Ok(true) => Outcome::Sat(search.model()),
        Ok(false) => Outcome::Unsat(()),
        Err(reason) => Outcome::Unknown(reason),
    }
}

struct Search<'a> {
    terms: &'a TermStore,
    literals: &'a [(Term, bool)],
    order: Vec<Term>,
    /// Values for the first terms of `order`, with 0 for false and 1 for true.
    values: TermMap<u32>,
}

impl Search<'_> {
    fn extend(&mut self, budget: &mut Budget) -> Result<bool, Reason> {
        budget.poll()?;
        let done = self.values.keys().len();
        let Some(&term) = self.order.get(done) else { return Ok(true) };
        for value in self.candidates(term) {
            if !self.literals.contains(&(term, value == 0)) {
                self.values.insert(term, value);
                if self.extend(budget)? {
                    return Ok(true);
                }
                self.values.truncate(done);
            }
        }
        Ok(false)
    }

    fn candidates(&self, term: Term) -> std::ops::RangeInclusive<u32> {
        let Search { terms, values, .. } = self;
        let args_of = |term| terms.args(term).iter().map(|&arg| values[arg]);
        let args: Vec<u32> = args_of(term).collect();
        let value = match terms.op(term) {
            Op::True | Op::And => args.iter().all(|&arg| arg == 1).into(),
            Op::False | Op::Or => args.contains(&1).into(),
            Op::Not => 1 - args[0],
            Op::Xor => args.iter().sum::<u32>() % 2,
            Op::Implies => args.iter().copied().rev().reduce(|rest, arg| rest | (1 - arg)).unwrap(),
            Op::Ite => args[2 - args[0] as usize],
            Op::Eq => args.iter().all(|&arg| arg == args[0]).into(),
            Op::Distinct => (0..args.len()).all(|at| !args[..at].contains(&args[at])).into(),
            op => {
                let earlier = values.keys().iter().copied();
                let is_alike = |&t: &Term| terms.op(t) == op && args_of(t).eq(args_of(term));
                match earlier.clone().find(is_alike) {
                    Some(alike) => values[alike],
                    None if terms.sort(term) == Sort::BOOL => return 0..=1,
                    None => {
                        let peers = earlier.filter(|&t| terms.sort(t) == terms.sort(term));
                        return 0..=peers.map(|peer| values[peer] + 1).max().unwrap_or(0);
                    }
                }
            }
        };
        value..=value
    }

    fn model(&self) -> Model {
        let mut values = TermMap::default();
        for &term in &self.order {
            let value = match self.terms.sort(term) {
                Sort::BOOL => Value::Bool(self.values[term] == 1),
                _ => Value::Element(self.values[term]),
            };
            values.insert(term, value);
        }
        Model::from_values(self.terms, &values)
    }
}
