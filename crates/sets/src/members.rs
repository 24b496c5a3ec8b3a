//! The collections that hold each element that a term names.
//!
//! An element is where its reads say, is carried upwards from there through the operators, and is
//! nowhere else. A definition is instantiated only where that breaks it.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use quilt_euf::Graph;
use quilt_term::{Integer, SetOp, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{Context, Reason};
use rustc_hash::FxHashMap;

use crate::axioms::Inventory;
use crate::formula::{integer, operator};
use crate::lemmas::Lemmas;
use crate::model::{MOST_NAMED_ENTRIES, too_large};
use crate::rule::Rule;

/// One value of the candidate model, as an element of the collections of one sort.
#[derive(Debug)]
pub(crate) struct Member {
    /// One of the terms that have this value.
    pub element: Term,
    pub sort: Sort,
    /// By root, its multiplicities. Those that are missing are 0.
    pub counts: FxHashMap<Term, Integer>,
}

impl Member {
    pub(crate) fn count(&self, graph: &Graph, collection: Term) -> Integer {
        self.counts.get(&graph.root(collection)).cloned().unwrap_or_default()
    }

    /// If the definition of `term` fails here, a collection and the multiplicity that would mend it.
    fn fault(&self, terms: &TermStore, graph: &Graph, term: Term) -> Option<(Term, Integer)> {
        let (count, args) = (|term| self.count(graph, term), terms.args(term));
        let wanted = match (Rule::of(terms, term), operator(terms, term)?) {
            (Some((rule, [a, b])), _) => rule.apply(count(a), count(b)),
            (_, SetOp::Subset | SetOp::Subbag) => {
                return (count(args[0]) > count(args[1])).then(|| (args[1], count(args[0])));
            }
            // At its own element, a singleton was defined from the start.
            (_, SetOp::Singleton | SetOp::Bag) if graph.key(args[0]) == graph.key(self.element) => {
                return None;
            }
            (_, SetOp::Singleton | SetOp::Bag | SetOp::Empty | SetOp::BagEmpty) => Integer::ZERO,
            _ => return None,
        };
        (wanted != count(term)).then_some((term, wanted))
    }
}

/// By root, the terms whose definitions mention the class.
pub(crate) struct Classes(FxHashMap<Term, Vec<Term>>);

impl Classes {
    pub(crate) fn new(terms: &TermStore, graph: &Graph, inventory: &Inventory) -> Classes {
        let mut mentions = FxHashMap::<Term, Vec<Term>>::default();
        let mut note = |class, term| mentions.entry(graph.root(class)).or_default().push(term);
        for &term in inventory.collections.iter().filter(|&&it| operator(terms, it).is_some()) {
            note(term, term);
            Rule::of(terms, term).into_iter().flat_map(|it| it.1).for_each(|arg| note(arg, term));
        }
        for &term in inventory.inclusions.iter().filter(|&&it| graph.root(it) == Term::TRUE) {
            note(terms.args(term)[0], term);
        }
        Classes(mentions)
    }

    /// The named elements. They obey every definition, unless lemmas were added.
    pub(crate) fn settle(
        &self,
        cx: &mut Context,
        graph: &Graph,
        lemmas: &mut Lemmas,
        reads: &[Term],
        values: &TermMap<Value>,
    ) -> Result<Vec<Member>, Reason> {
        let (mut members, mut entries) = (read_members(&cx.terms, graph, reads, values)?, 0);
        let mut has_faults = false;
        for member in &mut members {
            for term in self.spread(cx, graph, member)? {
                if member.fault(&cx.terms, graph, term).is_some() {
                    has_faults = true;
                    lemmas.define(cx, member.element, term);
                }
            }
            member.counts.retain(|_, count| count.is_positive());
            entries += member.counts.len();
            if entries > MOST_NAMED_ENTRIES {
                return Err(too_large());
            }
        }
        if has_faults && !cx.has_requests() {
            return Err(Reason::Internal("the model breaks a lemma of sets".into()));
        }
        Ok(members)
    }

    /// Gives `member` a multiplicity in each class that lacks one and needs one, operands first.
    /// Returns the terms that were left with a fault, which a later step may have mended.
    fn spread(
        &self,
        cx: &mut Context,
        graph: &Graph,
        member: &mut Member,
    ) -> Result<BTreeSet<Term>, Reason> {
        let mentions = |root: Term| self.0.get(&root).into_iter().flatten().copied();
        let holders = member.counts.iter().filter(|entry| entry.1.is_positive());
        let mut pending: BTreeSet<Term> = holders.flat_map(|entry| mentions(*entry.0)).collect();
        let mut doubtful = BTreeSet::new();
        while let Some(term) = pending.pop_first() {
            cx.monitor.budget.poll()?;
            let Some((collection, count)) = member.fault(&cx.terms, graph, term) else { continue };
            let root = graph.root(collection);
            if let Entry::Vacant(unread) = member.counts.entry(root) {
                unread.insert(count);
                pending.extend(mentions(root));
            } else {
                doubtful.insert(term);
            }
        }
        Ok(doubtful)
    }
}

/// The elements with the multiplicities that reads give them. A membership that the search has left
/// open says nothing.
fn read_members(
    terms: &TermStore,
    graph: &Graph,
    reads: &[Term],
    values: &TermMap<Value>,
) -> Result<Vec<Member>, Reason> {
    let (mut members, mut places) = (Vec::new(), FxHashMap::default());
    for &read in reads {
        let count = match (terms.sort(read), graph.root(read)) {
            (Sort::BOOL, Term::TRUE) => Integer::ONE,
            (Sort::BOOL, Term::FALSE) => Integer::ZERO,
            (Sort::BOOL, _) => continue,
            _ => integer(values, read)?,
        };
        let [element, collection] = [0, 1].map(|at| terms.args(read)[at]);
        let sort = terms.sort(collection);
        let place = *places.entry((sort, graph.key(element))).or_insert_with(|| {
            members.push(Member { element, sort, counts: FxHashMap::default() });
            members.len() - 1
        });
        members[place].counts.insert(graph.root(collection), count);
    }
    Ok(members)
}
