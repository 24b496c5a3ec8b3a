//! The account of one component. Each cardinality is what the elements in the tally add, plus what
//! the regions add, plus a rest that must be a sum of profiles from outside those regions.

mod audit;
mod rest;

use quilt_euf::Graph;
use quilt_term::{Integer, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{Context, Lit, Reason};
use rustc_hash::FxHashSet;

use super::components::Component;
use super::profiles::Profiles;
use super::region::Region;
use super::shape::{Bound, Node, Profile, Shape};
use super::tally::Tally;
use super::{Batch, Counters, Filling};
use crate::event::{self, Event};
use crate::formula::{add_lemma, at_most};
use crate::members::Member;
use audit::Audit;

#[derive(Debug)]
pub(super) struct Ledger {
    pub shape: Shape,
    tally: Tally,
    regions: Vec<Region>,
    /// The profiles that earlier checks have found.
    columns: Vec<Profile>,
    cuts: FxHashSet<(Vec<Lit>, Term)>,
    /// Whether a model has run out of elements, so that the size of their sort is a row.
    is_crowded: bool,
}

/// How many values `sort` has, unless no cardinality could tell that from infinitely many.
fn capacity(terms: &TermStore, sort: Sort) -> Option<Integer> {
    const WIDEST: u32 = 4096;
    let of_words = || Some(Integer::from(2).pow(terms.width(sort).filter(|&it| it <= WIDEST)?));
    terms.cardinality(sort).map(Integer::from).or_else(of_words)
}

impl Ledger {
    /// A ledger for `collections`, which include those of `older`.
    pub(super) fn continuing(
        terms: &TermStore,
        older: Option<Ledger>,
        collections: &[Term],
    ) -> Ledger {
        match older {
            Some(same) if same.shape.collections == collections => same,
            _ => Ledger {
                shape: Shape::new(terms, collections),
                tally: older.map(|older| older.tally).unwrap_or_default(),
                regions: Vec::new(),
                columns: Vec::new(),
                cuts: FxHashSet::default(),
                is_crowded: false,
            },
        }
    }

    /// The elements to add to `members`, or else there are new lemmas.
    pub(super) fn check(
        &mut self,
        cx: &mut Context,
        graph: &mut Graph,
        component: &Component,
        (members, values): (&[Member], &TermMap<Value>),
        counters: &mut Counters,
    ) -> Result<Option<Filling>, Reason> {
        let sort = cx.terms.sort(component.collections[0]);
        let links = component.links.iter().map(|link| Bound {
            low: Some(self.shape.node(link.inner)),
            high: link.outer.map(|outer| self.shape.node(outer)),
            is_strict: false,
        });
        let mut audit = Audit {
            links: links.collect(),
            members: members.iter().filter(|member| member.sort == sort).collect(),
            capacity: cx.terms.member_sort(sort).and_then(|it| capacity(&cx.terms, it)),
            cx,
            graph,
            component,
            values,
            counters,
        };
        let mut profiles = Profiles::new(&self.shape, &audit.links);
        loop {
            let found = self.balance(&mut audit, &mut profiles);
            audit.counters.profiles += std::mem::take(&mut profiles.searches);
            let Some(parts) = found? else { return Ok(None) };
            let batches =
                parts.into_iter().filter_map(|part| self.batch(&mut audit, part)).collect();
            let filling = Filling { sort, cardinalities: component.cardinalities.clone(), batches };
            let used = filling.size() + Integer::from(audit.members.len() as u64);
            if self.is_crowded || audit.capacity.as_ref().is_none_or(|capacity| used <= *capacity) {
                return Ok(Some(filling));
            }
            self.is_crowded = true;
        }
    }

    fn balance(
        &mut self,
        audit: &mut Audit<'_>,
        profiles: &mut Profiles,
    ) -> Result<Option<Vec<(Profile, Integer)>>, Reason> {
        self.list_elements(audit);
        if self.link_regions(audit)? {
            return Ok(None);
        }
        let target = self.rest(audit)?;
        let Some(mut parts) = self.decompose(audit, profiles, target)? else { return Ok(None) };
        for region in &self.regions {
            let (rules, budget) = ((&self.shape, &audit.links[..]), &mut audit.cx.monitor.budget);
            parts.extend(region.elements(rules, profiles, budget, audit.values)?);
        }
        Ok(Some(parts))
    }

    /// Lists the element of each singleton, and a term for each other value that counts.
    fn list_elements(&mut self, audit: &Audit<'_>) {
        let (terms, graph, known) = (&audit.cx.terms, &*audit.graph, self.tally.elements().len());
        let nodes = self.shape.collections.iter().zip(&self.shape.nodes);
        let points =
            nodes.filter(|it| *it.1 == Node::Zero).filter_map(|it| terms.args(*it.0).first());
        let mut new: Vec<Term> = points.copied().collect();
        let keys: FxHashSet<u32> =
            self.tally.elements().chain(new.iter().copied()).map(|it| graph.key(it)).collect();
        for member in audit.members.iter().filter(|it| !keys.contains(&graph.key(it.element))) {
            let holds = |&size: &Term| member.count(graph, terms.args(size)[0]).is_positive();
            let counts = self.is_crowded || audit.component.cardinalities.iter().any(holds);
            new.extend(counts.then_some(member.element));
        }
        // A literal after literals is no repeat.
        new.sort_by_key(|&element| !terms.is_literal(element));
        new.into_iter().for_each(|element| self.tally.list(terms, element));
        if self.tally.elements().len() > known {
            self.regions.clear();
        }
    }

    /// Makes the regions obey the links, and says whether that took a lemma.
    fn link_regions(&self, audit: &mut Audit<'_>) -> Result<bool, Reason> {
        let mut has_lemmas = false;
        for region in &self.regions {
            audit.cx.monitor.budget.spend(audit.links.len() as u64)?;
            for at in 0..audit.links.len() {
                let slack = region.slack(audit.links[at]);
                if slack.evaluate(audit.values)?.is_negative() {
                    let (premises, holds) =
                        (audit.explain(&[at]), at_most(&mut audit.cx.terms, 0, slack));
                    add_lemma(audit.cx, &premises, &[holds]);
                    has_lemmas = true;
                }
            }
        }
        Ok(has_lemmas)
    }

    /// There is no batch for elements that are in nothing.
    fn batch(
        &self,
        audit: &mut Audit<'_>,
        (profile, mut elements): (Profile, Integer),
    ) -> Option<Batch> {
        let factor = if self.shape.can_merge() {
            std::mem::replace(&mut elements, Integer::ONE)
        } else {
            Integer::ONE
        };
        let mut roots = FxHashSet::default();
        let holders: Vec<(Term, Integer)> = (self.shape.collections.iter().zip(profile))
            .filter(|(term, count)| count.is_positive() && roots.insert(audit.graph.root(**term)))
            .map(|(&term, count)| (term, count * &factor))
            .collect();
        holders.first()?;
        event::emit(audit.cx, |name| {
            let holder = |(term, count): &(Term, Integer)| match self.shape.is_of_bags {
                true => format!("{} ({count} times)", name(*term)),
                false => name(*term),
            };
            Event::Fill {
                elements: elements.to_string(),
                within: holders.iter().map(holder).collect(),
            }
        });
        let counts = holders.into_iter().map(|(term, count)| (audit.graph.root(term), count));
        Some(Batch { elements, counts: counts.collect() })
    }
}
