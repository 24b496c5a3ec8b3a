//! Symmetry breaking over interchangeable constants (Déharbe, Fontaine, Merz and Woltzenlogel Paleo),
//! in the stronger form of the least number heuristic of finite model finders.
//!
//! Let `c1 .. cn` be distinct, and let every permutation of them leave the formulas as they are. Go
//! through some terms in order. If a term's value is a constant that neither it nor an earlier term
//! mentions, and no earlier term has as its value, then swapping makes it the first such constant and
//! disturbs nothing earlier. So some model, if there is any, takes new constants in order.

mod domains;
mod invariance;

use quilt_term::{Op, PostOrder, Term, TermMap, TermStore};
use quilt_theory::{Budget, Monitor, Reason};

use crate::boolean;
use crate::event::{self, Event};

/// Looking for symmetry costs passes over the formulas, so only the largest domains are tried.
const MOST_DOMAINS: usize = 4;
/// Later terms have ever longer and weaker clauses, so they are taken up to about this many literals.
const MOST_LITERALS: usize = 200_000;

/// Adds clauses to `formulas`, which are the whole problem, and says whether it did.
pub(crate) fn break_symmetry(
    terms: &mut TermStore,
    monitor: &mut Monitor,
    formulas: &mut Vec<Term>,
) -> Result<bool, Reason> {
    let count = formulas.len();
    for domain in domains::find(terms, formulas).into_iter().take(MOST_DOMAINS) {
        let constants = invariance::interchangeable(terms, monitor, formulas, &domain.constants)?;
        if constants.len() > 1 && domains::are_distinct(terms, formulas, &constants) {
            let clauses =
                least_number_clauses(terms, &mut monitor.budget, &constants, &domain.members)?;
            event::emit(monitor, || Event::BreakSymmetry {
                constants: constants.iter().map(|&term| terms.display(term).to_string()).collect(),
                clauses: clauses.iter().map(|&term| terms.display(term).to_string()).collect(),
            });
            formulas.extend(clauses);
        }
    }
    Ok(formulas.len() > count)
}

fn least_number_clauses(
    terms: &mut TermStore,
    budget: &mut Budget,
    constants: &[Term],
    members: &[Term],
) -> Result<Vec<Term>, Reason> {
    let mut members = with_constants_mentioned(terms, constants, members);
    members.sort_by_key(|member| member.1);
    members.truncate(MOST_LITERALS.div_ceil(constants.len()).isqrt());
    let (mut clauses, mut earlier) = (Vec::new(), Vec::<(Term, usize)>::new());
    for (member, mentioned) in members {
        // This member's value is among the first `reach` constants, if it is one of them at all.
        let reach = earlier.last().map_or(0, |last| last.1).max(mentioned) + 1;
        for next in mentioned + 1..constants.len() {
            let takes_next = terms.equality(member, constants[next]);
            let mut clause = vec![terms.negate(takes_next)];
            let able = earlier.iter().filter(|other| other.1 >= next);
            clause.extend(able.map(|other| terms.equality(other.0, constants[next - 1])));
            budget.spend(1 + clause.len() as u64 / 4)?;
            clauses.push(boolean::junction(terms, Op::Or, &mut clause));
        }
        earlier.push((member, reach));
    }
    Ok(clauses)
}

/// Each member, with the length of the shortest prefix of `constants` that has all that it mentions.
fn with_constants_mentioned(
    terms: &TermStore,
    constants: &[Term],
    members: &[Term],
) -> Vec<(Term, usize)> {
    let mut prefixes = TermMap::default();
    constants.iter().zip(1..).for_each(|(&constant, length)| prefixes.insert(constant, length));
    for &member in members {
        let mut walk = PostOrder::new(member);
        while let Some(term) = walk.next(terms, |term| prefixes.contains(term)) {
            prefixes
                .insert(term, terms.args(term).iter().map(|&arg| prefixes[arg]).max().unwrap_or(0));
        }
    }
    members.iter().map(|&member| (member, prefixes[member])).collect()
}
