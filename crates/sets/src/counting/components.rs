//! The groups of collections that operators, equalities and inclusions relate.

use quilt_euf::Graph;
use quilt_term::{SetOp, Term, TermStore};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::axioms::Inventory;
use crate::formula::operator;
use crate::rule::Rule;

/// An inclusion that the assertions imply.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub inner: Term,
    /// There is none if `inner` is empty.
    pub outer: Option<Term>,
    /// Two terms of one class.
    pub reason: (Term, Term),
}

#[derive(Debug, Default)]
pub(super) struct Component {
    /// In order, so operands come first.
    pub collections: Vec<Term>,
    pub links: Vec<Link>,
    /// One for each class that has any.
    pub cardinalities: Vec<Term>,
}

/// A union-find in which a term that is no key is a root.
#[derive(Default)]
struct Groups(FxHashMap<Term, Term>);

impl Groups {
    fn find(&mut self, mut term: Term) -> Term {
        while let Some(&parent) = self.0.get(&term) {
            let next = self.0.get(&parent).copied().unwrap_or(parent);
            self.0.insert(term, next);
            term = next;
        }
        term
    }

    fn join(&mut self, a: Term, b: Term) {
        let (a, b) = (self.find(a), self.find(b));
        self.0.extend((a != b).then_some((a.max(b), a.min(b))));
    }
}

fn links(terms: &TermStore, graph: &Graph, inventory: &Inventory) -> Vec<Link> {
    let is_empty = |term| matches!(operator(terms, term), Some(SetOp::Empty | SetOp::BagEmpty));
    let empties = inventory.collections.iter().filter(|&&term| is_empty(term));
    let mut leaders: FxHashMap<Term, Term> = empties.map(|&it| (graph.root(it), it)).collect();
    let mut links = Vec::new();
    for &term in &inventory.collections {
        let leader = *leaders.entry(graph.root(term)).or_insert(term);
        let reason = (term, leader);
        if leader == term {
        } else if is_empty(leader) {
            links.push(Link { inner: term, outer: None, reason });
        } else {
            links.push(Link { inner: term, outer: Some(leader), reason });
            links.push(Link { inner: leader, outer: Some(term), reason });
        }
    }
    for &atom in inventory.inclusions.iter().filter(|&&atom| graph.root(atom) == Term::TRUE) {
        let args = terms.args(atom);
        links.push(Link { inner: args[0], outer: Some(args[1]), reason: (atom, Term::TRUE) });
    }
    links
}

/// The components that have a cardinality. Each of the `known` groups stays together, so that
/// components only ever grow.
pub(super) fn find<'a>(
    terms: &TermStore,
    graph: &Graph,
    inventory: &Inventory,
    known: impl Iterator<Item = &'a [Term]>,
) -> Vec<Component> {
    let (links, mut groups) = (links(terms, graph, inventory), Groups::default());
    known.for_each(|group| group.iter().for_each(|&term| groups.join(group[0], term)));
    links.iter().for_each(|link| groups.join(link.inner, link.outer.unwrap_or(link.inner)));
    for &term in &inventory.collections {
        Rule::of(terms, term).into_iter().flat_map(|it| it.1).for_each(|it| groups.join(term, it));
    }

    let mut components: Vec<Component> = Vec::new();
    let (mut places, mut counted) = (FxHashMap::default(), FxHashSet::default());
    for &cardinality in &inventory.cardinalities {
        let collection = terms.args(cardinality)[0];
        let place = *places.entry(groups.find(collection)).or_insert(components.len());
        components.resize_with(components.len().max(place + 1), Component::default);
        let is_first = counted.insert((place, graph.root(collection)));
        components[place].cardinalities.extend(is_first.then_some(cardinality));
    }
    for &term in &inventory.collections {
        if let Some(&place) = places.get(&groups.find(term)) {
            components[place].collections.push(term);
        }
    }
    for link in links {
        if let Some(&place) = places.get(&groups.find(link.inner)) {
            components[place].links.push(link);
        }
    }
    components.iter_mut().for_each(|component| component.collections.sort_unstable());
    components
}
