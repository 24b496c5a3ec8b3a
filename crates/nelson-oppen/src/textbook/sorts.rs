//! When theories that agree on an arrangement also agree on how many values a sort has.

use quilt_term::{Sort, TermStore};
use quilt_theory::Reason;

use crate::purify::Owners;

/// Whether `sort` is a declared one whose owner may limit it to the values that it has named.
pub(super) fn is_limited(terms: &TermStore, owners: Owners, sort: Sort) -> bool {
    let owner = owners.of_sort(terms, sort).filter(|_| terms.is_uninterpreted(sort));
    owner.is_some_and(|owner| !owners.0[owner].properties().stably_infinite)
}

/// Refuses `sort` unless the theories that use it and do not own it, its `guests`, have a model of
/// whatever size its owner gives it. For an infinite sort they must be stably infinite (Nelson and
/// Oppen), and for any other polite (Ranise, Ringeissen and Zarba).
pub(super) fn require_combinable(
    terms: &TermStore,
    owners: Owners,
    sort: Sort,
    guests: impl Iterator<Item = usize>,
) -> Result<(), Reason> {
    let (shown, refuse) = (terms.display_sort(sort), |why| Err(Reason::Incomplete(why)));
    let mut parts = terms.component_sorts(sort).into_iter();
    if let Some(part) = parts.find(|&part| part != sort && is_limited(terms, owners, part)) {
        let part = terms.display_sort(part);
        return refuse(format!("{shown} is made of {part}, whose theory is not stably infinite"));
    }
    let may_be_finite = terms.cardinality(sort).is_some() || is_limited(terms, owners, sort);
    for guest in guests.map(|guest| owners.0[guest]) {
        let (name, properties) = (guest.name(), guest.properties());
        if may_be_finite && !properties.polite {
            return refuse(format!("{name} is not polite, and {shown} may be finite"));
        } else if !properties.stably_infinite {
            return refuse(format!("{name} is not stably infinite, and does not own {shown}"));
        }
    }
    Ok(())
}
