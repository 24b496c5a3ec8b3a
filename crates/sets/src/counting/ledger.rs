//! The account of one component. Each cardinality is what the elements in the tally add, plus what
//! the regions add, plus a rest that must be a sum of profiles from outside those regions.

use quilt_euf::Graph;
use quilt_term::{Integer, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{Context, Lit, Reason};
use rustc_hash::FxHashSet;

use super::components::Component;
use super::cone::{Cone, Cut, Relaxation, Target};
use super::profiles::Profiles;
use super::region::Region;
use super::shape::{Bound, Node, Profile, Shape};
use super::tally::Tally;
use super::{Batch, Counters, Filling};
use crate::event::{self, Event};
use crate::formula::{Sum, add_lemma, at_most, integer};
use crate::members::Member;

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

/// One final check of a ledger.
struct Audit<'a> {
    cx: &'a mut Context,
    graph: &'a mut Graph,
    component: &'a Component,
    /// By link of the component.
    links: Vec<Bound>,
    members: Vec<&'a Member>,
    values: &'a TermMap<Value>,
    capacity: Option<Integer>,
    counters: &'a mut Counters,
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
        new.into_iter().for_each(|element| self.tally.list(element));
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

    /// What the regions add to a row.
    fn in_regions(&self, node: Option<usize>) -> Sum {
        let part =
            |region: &Region| node.map_or(region.size.into(), |at| region.totals[at].clone());
        self.regions.iter().map(part).fold(Sum::default(), Sum::plus)
    }

    /// What is left of the proposed cardinalities.
    fn rest(&self, audit: &Audit<'_>) -> Result<Target, Reason> {
        let mut rows = Vec::new();
        for &size in &audit.component.cardinalities {
            let collection = audit.cx.terms.args(size)[0];
            let counts = audit.members.iter().map(|it| it.count(audit.graph, collection));
            let rest = counts.fold(integer(audit.values, size)?, |rest, count| rest - count);
            rows.push((Some(self.shape.node(collection)), rest));
        }
        if let (Some(capacity), true) = (&audit.capacity, self.is_crowded) {
            let keys: FxHashSet<u32> =
                self.tally.elements().map(|it| audit.graph.key(it)).collect();
            rows.push((None, capacity - Integer::from(keys.len() as u64)));
        }
        for (node, rest) in &mut rows {
            *rest -= self.in_regions(*node).evaluate(audit.values)?;
        }
        Ok(Target { rows })
    }

    /// Elements that add up to `target`, or else there are new cuts or regions.
    fn decompose(
        &mut self,
        audit: &mut Audit<'_>,
        profiles: &mut Profiles,
        target: Target,
    ) -> Result<Option<Vec<(Profile, Integer)>>, Reason> {
        let rows = 0..target.rows.len();
        let overdrawn = rows.clone().filter(|&row| target.rows[row].1.is_negative());
        let sign = |row| rows.clone().map(|other| i32::from(other == row).into()).collect();
        let cuts: Vec<Cut> =
            overdrawn.map(|row| Cut { weights: sign(row), links: Vec::new() }).collect();
        if !cuts.is_empty() {
            return self.add_cuts(audit, &target, &cuts).and(Ok(None));
        } else if target.is_met() {
            return Ok(Some(Vec::new()));
        }
        let obeys = |profile: &Profile, bounds: &[Bound]| bounds.iter().all(|it| it.holds(profile));
        let is_allowed = |profile: &Profile| {
            obeys(profile, &audit.links)
                && !self.regions.iter().any(|it| obeys(profile, &it.bounds))
        };
        let (mut columns, idle) =
            std::mem::take(&mut self.columns).into_iter().partition(is_allowed);
        let demands: Vec<Term> =
            self.regions.iter().map(|it| profiles.outside(&it.bounds)).collect();
        let mut cone = Cone {
            shape: &self.shape,
            links: &audit.links,
            profiles,
            budget: &mut audit.cx.monitor.budget,
        };
        let relaxation = cone.relax(&target, (&demands, &is_allowed), &mut columns)?;
        self.columns = [idle, columns.clone()].concat();
        let surplus = self.columns.len().saturating_sub(MOST_COLUMNS_PER_ROW * rows.len());
        self.columns.drain(..surplus);
        let awkward = match relaxation {
            Relaxation::Outside(cut) => return self.add_cuts(audit, &target, &[cut]).and(Ok(None)),
            Relaxation::Endless(profile) => vec![profile],
            Relaxation::Within(sum) => match cone.round(target, sum.clone(), columns)? {
                Some(parts) => return Ok(Some(parts)),
                None => sum.into_iter().filter(|it| !it.1.is_integer()).map(|it| it.0).collect(),
            },
        };
        for profile in awkward {
            if !self.regions.iter().any(|region| obeys(&profile, &region.bounds)) {
                self.regions.push(Region::new(audit.cx, &self.shape, &profile));
                audit.counters.regions += 1;
            }
        }
        Ok(None)
    }

    fn add_cuts(
        &mut self,
        audit: &mut Audit<'_>,
        target: &Target,
        cuts: &[Cut],
    ) -> Result<(), Reason> {
        self.tally.update(audit.cx, audit.graph, audit.values);
        for cut in cuts {
            let mut total = Sum::default();
            for (at, weight) in cut.weights.iter().enumerate().filter(|it| !it.1.is_zero()) {
                audit.cx.monitor.budget.spend(self.tally.elements().len() as u64)?;
                let node = target.rows[at].0;
                let unnamed = match node {
                    Some(node) => Sum::from(audit.component.cardinalities[at])
                        .minus(self.tally.total(audit.cx, self.shape.collections[node])),
                    None => Sum::from(audit.capacity.clone().unwrap_or_default())
                        .minus(self.tally.size()),
                };
                total.add_multiple(weight, &unnamed.minus(self.in_regions(node)));
            }
            let (premises, holds) =
                (audit.explain(&cut.links), at_most(&mut audit.cx.terms, 0, total));
            if self.cuts.insert((premises.clone(), holds)) {
                audit.counters.cuts += 1;
                audit.trace_cut(cut, &premises);
                add_lemma(audit.cx, &premises, &[holds]);
            }
        }
        match audit.cx.has_requests() {
            true => Ok(()),
            false => Err(Reason::Internal("the model breaks a lemma of cardinalities".into())),
        }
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

/// Old profiles save searches, but each slows the simplex down.
const MOST_COLUMNS_PER_ROW: usize = 8;

impl Audit<'_> {
    /// The assertions that imply the links at these positions.
    fn explain(&mut self, links: &[usize]) -> Vec<Lit> {
        let reasons: Vec<_> = links.iter().map(|&at| self.component.links[at].reason).collect();
        let mut premises = Vec::new();
        self.graph.explain(&reasons, &mut premises);
        premises.sort_unstable();
        premises.dedup();
        premises
    }

    fn trace_cut(&mut self, cut: &Cut, premises: &[Lit]) {
        if !self.cx.monitor.tracer.is_on() {
            return;
        }
        let given = premises.iter().map(|&lit| self.cx.display(lit).to_string()).collect();
        let terms = &self.cx.terms;
        let name = |row: usize| match self.component.cardinalities.get(row) {
            Some(&size) => format!("|{}|", terms.display(terms.args(size)[0])),
            None => "|the sort|".into(),
        };
        let [low, high] = [Integer::is_negative, Integer::is_positive].map(|is_wanted| {
            let rows = cut.weights.iter().enumerate().filter(|row| is_wanted(row.1));
            let part = |(row, weight): (usize, &Integer)| match weight.abs() {
                size if size.is_one() => name(row),
                size => format!("{size} {}", name(row)),
            };
            rows.map(part).reduce(|sum, next| format!("{sum} + {next}")).unwrap_or("0".into())
        });
        event::emit(self.cx, |_| Event::Cut { inequality: format!("{low} <= {high}"), given });
    }
}
