//! Fitting the classes to a candidate model (model-based combination, de Moura and Bjørner).
//!
//! Two classes may get the same value without harm, unless that makes two applications clash. Only
//! then is their equality split on (Jovanović and Barrett).

use std::collections::hash_map::Entry;

use quilt_term::{Op, SetOp, Sort, SortKind, Term, TermMap, TermStore, Value};
use quilt_theory::{Context, Reason};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Extended, Extension, Graph, Node};
use crate::fragment::equal;

impl Graph {
    /// Sets the keys by `values`, and says whether those fit: one value to a class, and different ones
    /// to classes that must differ. If not, what the other theory has yet to hear becomes atoms.
    pub(super) fn adopt(&mut self, cx: &mut Context, values: &TermMap<Value>) -> bool {
        self.keys.clear();
        self.keys.extend((0..self.terms.len()).map(Node::from_index));
        let mut witnesses: Vec<Option<Term>> = Vec::new();
        let mut roots = FxHashMap::default();
        let mut fits = true;
        for &term in self.nodes.keys() {
            let (sort, root) = (cx.terms.sort(term), self.classes.root(self.nodes[term]));
            if sort == Sort::BOOL {
                self.keys[root.index()] = root.min(Node::FALSE);
            } else if let Some(value) = values.get(term) {
                witnesses.resize(self.terms.len(), None);
                let witness = *witnesses[root.index()].get_or_insert(term);
                if witness == term {
                    self.keys[root.index()] = *roots.entry((sort, value)).or_insert(root);
                } else if values[witness] != *value {
                    fits = false;
                    split(cx, witness, term);
                }
            }
        }
        fits && (witnesses.is_empty() || !self.split_confusions(cx, &witnesses))
    }

    /// Splits on the shared `witnesses` of classes that must differ, and have one value.
    fn split_confusions(&self, cx: &mut Context, witnesses: &[Option<Term>]) -> bool {
        let mut pairs: Vec<[Term; 2]> = self.false_equalities().map(|(a, b, _)| [a, b]).collect();
        for &id in &self.active_distincts {
            let members = self.distincts[id as usize].members.iter();
            let mut members: Vec<Term> = members.map(|&node| self.term(node)).collect();
            members.sort_by_cached_key(|&term| self.key(term));
            pairs.extend(members.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        pairs.retain(|&[a, b]| self.key(a) == self.key(b));
        for pair in &pairs {
            let [a, b] = pair.map(|term| witnesses[self.classes.root(self.nodes[term]).index()]);
            a.zip(b).into_iter().for_each(|(a, b)| split(cx, a, b));
        }
        !pairs.is_empty()
    }

    /// Splits on the arguments of applications that have the same keys there, but not as results.
    /// Operators that work element by element are left to their extension. Says whether it found any.
    fn split_clashes(&self, cx: &mut Context) -> bool {
        if self.keys.iter().enumerate().all(|(at, key)| key.index() == at || *key == Node::FALSE) {
            return false;
        }
        let (mut applications, mut found) = (FxHashMap::default(), false);
        for &term in self.terms() {
            let op = cx.terms.op(term);
            if self.applications[self.nodes[term].index()].is_none() || is_pointwise(op) {
                continue;
            }
            let keys: SmallVec<[u32; 4]> =
                cx.terms.args(term).iter().map(|&a| self.key(a)).collect();
            // Each is compared with the one before, so that no single term is in all the splits.
            let twin = applications.insert((op, keys), term);
            let Some(twin) = twin.filter(|&twin| self.key(twin) != self.key(term)) else {
                continue;
            };
            for at in 0..cx.terms.args(term).len() {
                let [a, b] = [twin, term].map(|each| cx.terms.args(each)[at]);
                if self.root(a) != self.root(b) {
                    found = true;
                    split(cx, a, b);
                }
            }
        }
        found
    }
}

fn is_pointwise(op: Op) -> bool {
    use SetOp::{BagChoose, Choose, Count, Member};
    match op {
        Op::Set(op, _) => !matches!(op, Member | Count | Choose | BagChoose),
        _ => matches!(op, Op::Select | Op::Store | Op::ConstArray(_)),
    }
}

/// Whether two terms of this sort may be equal for no other reason than their contents.
fn is_extensional(terms: &TermStore, sort: Sort) -> bool {
    matches!(terms.kind(sort), SortKind::Array { .. } | SortKind::Set(_) | SortKind::Bag(_))
}

fn split(cx: &mut Context, a: Term, b: Term) {
    let lit = equal(cx, a, b);
    cx.split(lit);
}

impl<X: Extension> Extended<X> {
    /// Ends a final check, once the keys are set and the extension has looked.
    pub(super) fn split_coincidences(
        &mut self,
        cx: &mut Context,
        values: &TermMap<Value>,
    ) -> Result<(), Reason> {
        if self.graph.split_clashes(cx) || cx.has_requests() {
            return Ok(());
        }
        self.extension.fit(cx, &mut self.graph, values)?;
        if cx.has_requests() {
            return Ok(());
        } else if !self.is_combined {
            self.check_cardinalities(&cx.terms)?;
        }
        let exposed = self.exposed_classes(&cx.terms);
        let has_contents = |term| is_extensional(&cx.terms, cx.terms.sort(term));
        let apart: Vec<_> = self.graph.false_equalities().filter(|it| has_contents(it.0)).collect();
        if exposed.len() < 2 && apart.is_empty() {
            return Ok(());
        }
        let classes = self.evaluate_classes(&cx.terms, values);
        // Without the other theories' values, these are provisional and prove no difference.
        let is_provisional = self.is_combined && values.keys().is_empty();
        let mut refuted = FxHashSet::default();
        for (a, b, are_equal) in apart {
            let (first, second) = (self.graph.root(a), self.graph.root(b));
            if is_provisional || classes[first] == classes[second] {
                self.extension.separate(cx, [a, b], are_equal);
                refuted.extend([(first, second), (second, first)]);
            }
        }
        let mut holders = FxHashMap::default();
        for term in exposed {
            match holders.entry((cx.terms.sort(term), &classes[self.graph.root(term)])) {
                Entry::Occupied(mut holder) => {
                    let twin = holder.insert(term);
                    if !refuted.contains(&(self.graph.root(twin), self.graph.root(term))) {
                        split(cx, twin, term);
                    }
                }
                Entry::Vacant(holder) => _ = holder.insert(term),
            }
        }
        Ok(())
    }

    /// A term from each class of the extension's sorts that must not take the value of another such
    /// class, because a function, an index, a `distinct` or another theory tells them apart.
    fn exposed_classes(&self, terms: &TermStore) -> Vec<Term> {
        let graph = &self.graph;
        let applications =
            graph.terms().iter().filter(|&&t| graph.applications[graph.nodes[t].index()].is_some());
        let arguments = applications.flat_map(|&term| match terms.op(term) {
            Op::Select | Op::Store => &terms.args(term)[1..2],
            Op::Set(SetOp::Member | SetOp::Count, _) => &terms.args(term)[..1],
            op if is_pointwise(op) => &[],
            _ => terms.args(term),
        });
        let distincts = graph.active_distincts.iter().map(|&id| &graph.distincts[id as usize]);
        let members = distincts.flat_map(|each| &each.members).map(|&node| graph.term(node));
        let mut exposed: Vec<Term> =
            (self.shared.keys().iter().chain(arguments).copied().chain(members))
                .filter(|&term| self.extension.claims_sort(terms, terms.sort(term)))
                .collect();
        exposed.sort_by_cached_key(|&term| graph.root(term));
        exposed.dedup_by_key(|term| graph.root(*term));
        exposed
    }

    /// Alone, the closure gives each class a value of its own, which a finite sort may not have.
    fn check_cardinalities(&self, terms: &TermStore) -> Result<(), Reason> {
        let mut counts = FxHashMap::<Sort, u64>::default();
        for &term in self.graph.terms().iter().filter(|&&term| self.graph.root(term) == term) {
            let sort = terms.sort(term);
            if let Some(size) = terms.cardinality(sort).filter(|_| self.is_foreign(terms, sort)) {
                let count = counts.entry(sort).or_default();
                *count += 1;
                if *count > size {
                    let sort = terms.display_sort(sort);
                    return Err(Reason::Incomplete(format!(
                        "{sort} has too few values for its classes"
                    )));
                }
            }
        }
        Ok(())
    }
}
