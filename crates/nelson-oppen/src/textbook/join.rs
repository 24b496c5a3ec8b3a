//! One model from those of theories that accept one arrangement.
//!
//! Sorts are taken from the leaves up. The owner of a sort chooses values for its terms. Of the other
//! theories, its guests, only the classes count, and a class with no term of the owner's gets a value
//! that nothing else has. If a finite sort runs out of those, the guests' terms must be shared too,
//! including those that they made up, and then the owner counts them.

use std::collections::{BTreeMap, BTreeSet};

use quilt_term::{Op, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::Reason;
use rustc_hash::{FxHashMap, FxHashSet};

use super::member::theories;
use super::problem::Problem;
use super::sorts::{is_limited, require_combinable};
use crate::conclude::confirm;
use crate::equalities::{Equalities, Support};
use crate::purify::Owners;

pub(super) enum Joint {
    Model(TermMap<Value>),
    /// By member, terms that it must share before there can be a model.
    Hidden(Vec<Vec<Term>>),
}

/// By sort, a member's terms with the values that it gives them on its own.
type View = BTreeMap<Sort, Vec<(Term, Value)>>;

pub(super) fn disagreement() -> Reason {
    Reason::Incomplete("the theories agree on the shared variables, but not on a model".into())
}

pub(super) fn join(problem: &mut Problem) -> Result<Joint, Reason> {
    let mut views = vec![View::new(); problem.members.len()];
    for member in problem.active() {
        views[member] = view(problem, member, &TermMap::default());
    }
    let borrowed: Vec<_> = (0..views.len()).map(|at| borrowed(problem, at, &views[at])).collect();
    if borrowed.iter().any(|terms| !terms.is_empty()) {
        return Ok(Joint::Hidden(borrowed));
    }
    let mut values = TermMap::default();
    for (term, value) in views.iter_mut().filter_map(|view| view.remove(&Sort::BOOL)).flatten() {
        values.insert(term, value);
    }
    let mut sorts = Vec::from_iter(BTreeSet::from_iter(views.iter().flat_map(View::keys).copied()));
    // A sort has more components than any that is strictly within it.
    sorts.sort_by_cached_key(|&sort| problem.cx.terms.component_sorts(sort).len());
    for sort in sorts {
        problem.cx.monitor.budget.poll()?;
        if let Some(hidden) = value_sort(problem, &views, sort, &mut values)? {
            return Ok(Joint::Hidden(hidden));
        }
    }
    let literals = problem.pure.parts.iter().flat_map(|part| &part.literals).copied();
    let values = confirm(&problem.cx.terms, values, literals, problem.pure.images());
    values.map(Joint::Model).ok_or_else(disagreement)
}

/// The model of `member`, built on what `given` has for the sorts that it does not claim.
fn view(problem: &mut Problem, member: usize, given: &TermMap<Value>) -> View {
    let (member, terms, mut values) =
        (&mut problem.members[member], &problem.cx.terms, TermMap::default());
    let is_foreign = |term: &&Term| !member.theory().claims_sort(terms, terms.sort(**term));
    given.keys().iter().filter(is_foreign).for_each(|&it| values.insert(it, given[it].clone()));
    member.run(problem.cx, |caller| caller.add_values(&mut values));
    let mut view = View::new();
    for &term in values.keys() {
        view.entry(problem.cx.terms.sort(term)).or_default().push((term, values[term].clone()));
    }
    view
}

/// The terms that `member` made up from another's symbols, and that no variable stands for yet.
fn borrowed(problem: &Problem, member: usize, view: &View) -> Vec<Term> {
    let (terms, theories) = (&problem.cx.terms, theories(problem.members));
    let literals = problem.pure.part(member).iter().filter(|&&each| terms.op(each) == Op::Eq);
    let defined: FxHashSet<Term> = literals.map(|&each| terms.args(each)[1]).collect();
    let is_borrowed = |&term: &Term| {
        terms.sort(term) != Sort::BOOL
            && !terms.is_constant(term)
            && !defined.contains(&term)
            && Owners(&theories).of_symbol(terms, term).is_ok_and(|owner| owner != member)
    };
    view.values().flatten().map(|entry| entry.0).filter(is_borrowed).collect()
}

/// Values the terms of `sort` or, if it has too few values, gives those of each guest.
fn value_sort(
    problem: &mut Problem,
    views: &[View],
    sort: Sort,
    values: &mut TermMap<Value>,
) -> Result<Option<Vec<Vec<Term>>>, Reason> {
    let owner = Owners(&theories(problem.members)).of_sort(&problem.cx.terms, sort);
    let owned = match owner.filter(|&owner| views[owner].contains_key(&sort)) {
        Some(owner) => view(problem, owner, values).remove(&sort).unwrap_or_default(),
        None => Vec::new(),
    };
    let guest = |member: usize| match views[member].get(&sort) {
        Some(entries) if Some(member) != owner => &entries[..],
        _ => &[],
    };
    let guests: Vec<&[(Term, Value)]> = (0..views.len()).map(guest).collect();
    let (terms, theories) = (&problem.cx.terms, theories(problem.members));
    let present = (0..views.len()).filter(|&member| !guests[member].is_empty());
    require_combinable(terms, Owners(&theories), sort, present)?;
    let has_spares = !is_limited(terms, Owners(&theories), sort);
    if extend_to_guests(terms, (sort, has_spares), owned, &guests, values) {
        return Ok(None);
    } else if owner.is_none() {
        let sort = terms.display_sort(sort);
        return Err(Reason::Incomplete(format!("{sort} is finite, and no theory claims it")));
    }
    Ok(Some(guests.iter().map(|entries| entries.iter().map(|entry| entry.0).collect()).collect()))
}

/// Adds `owned` and values for the terms of `guests`. False if there are not enough.
fn extend_to_guests(
    terms: &TermStore,
    (sort, has_spares): (Sort, bool),
    owned: Vec<(Term, Value)>,
    guests: &[&[(Term, Value)]],
    values: &mut TermMap<Value>,
) -> bool {
    let mut classes = Equalities::default();
    for entries in guests {
        let mut leaders = FxHashMap::default();
        for (term, value) in *entries {
            classes.merge(*leaders.entry(value).or_insert(*term), *term, Support::new());
        }
    }
    let mut chosen: FxHashMap<Term, Value> =
        owned.iter().map(|(term, value)| (classes.class(*term), value.clone())).collect();
    let taken: FxHashSet<&Value> = owned.iter().map(|entry| &entry.1).collect();
    let all = (0..).map_while(|n| terms.nth_value(sort, n).filter(|_| has_spares));
    let mut spares = all.filter(|value| !taken.contains(value));
    for &(term, _) in guests.iter().copied().flatten() {
        let class = classes.class(term);
        let Some(value) = chosen.get(&class).cloned().or_else(|| spares.next()) else {
            return false;
        };
        chosen.insert(class, value.clone());
        values.insert(term, value);
    }
    owned.iter().for_each(|(term, value)| values.insert(*term, value.clone()));
    true
}
