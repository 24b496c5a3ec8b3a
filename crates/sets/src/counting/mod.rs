//! Cardinality, without listing the Venn regions.
//!
//! Take the named elements off the cardinalities that arithmetic proposes. What is left must be a sum
//! of *profiles*: the multiplicities that one further element may have in the collections. Profiles are
//! generated only as a linear program asks for them. If it has no solution, Farkas' lemma gives an
//! inequality for arithmetic. If it has only fractional ones, a few Venn regions get integer variables
//! of their own, and leave the program. There are finitely many of both, so the search ends.

mod basis;
mod components;
mod cone;
mod ledger;
mod profiles;
mod region;
mod shape;
mod tally;

use quilt_euf::Graph;
use quilt_term::{Integer, Sort, Term, TermMap, Value};
use quilt_theory::{Context, Reason, Statistics};

use crate::axioms::Inventory;
use crate::members::Member;
use ledger::Ledger;

/// Elements that no term names, and that are all in the same collections.
#[derive(Debug)]
pub(crate) struct Batch {
    pub elements: Integer,
    /// The roots of those collections, with the multiplicities.
    pub counts: Vec<(Term, Integer)>,
}

/// What makes up the cardinalities of some related collections.
#[derive(Debug)]
pub(crate) struct Filling {
    pub sort: Sort,
    pub cardinalities: Vec<Term>,
    pub batches: Vec<Batch>,
}

impl Filling {
    pub(crate) fn size(&self) -> Integer {
        self.batches.iter().fold(Integer::ZERO, |sum, batch| sum + &batch.elements)
    }
}

#[derive(Debug, Default)]
struct Counters {
    cuts: u64,
    regions: u64,
    profiles: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Counting {
    /// No two have a collection in common.
    ledgers: Vec<Ledger>,
    counters: Counters,
}

impl Counting {
    /// The elements to add to `members`, unless lemmas were added.
    pub(crate) fn check(
        &mut self,
        cx: &mut Context,
        graph: &mut Graph,
        inventory: &Inventory,
        members: &[Member],
        values: &TermMap<Value>,
    ) -> Result<Vec<Filling>, Reason> {
        if inventory.cardinalities.is_empty() {
            return Ok(Vec::new());
        }
        let known = self.ledgers.iter().map(|ledger| &ledger.shape.collections[..]);
        let components = components::find(&cx.terms, graph, inventory, known);
        let mut older = std::mem::take(&mut self.ledgers);
        for component in &components {
            let is_part = |ledger: &mut Ledger| {
                component.collections.binary_search(&ledger.shape.collections[0]).is_ok()
            };
            let parts = older.extract_if(.., is_part);
            let largest = parts.max_by_key(|ledger| ledger.shape.collections.len());
            self.ledgers.push(Ledger::continuing(&cx.terms, largest, &component.collections));
        }
        let mut fillings = Vec::new();
        for (ledger, component) in self.ledgers.iter_mut().zip(&components) {
            let candidate = (members, values);
            fillings.extend(ledger.check(cx, graph, component, candidate, &mut self.counters)?);
        }
        Ok(fillings)
    }

    /// The lemmas so far stay valid, and new ones get new variables.
    pub(crate) fn forget(&mut self) {
        self.ledgers.clear();
    }

    pub(crate) fn statistics(&self, statistics: &mut Statistics) {
        statistics.add("set-cuts", self.counters.cuts);
        statistics.add("set-regions", self.counters.regions);
        statistics.add("set-profiles", self.counters.profiles);
    }
}
