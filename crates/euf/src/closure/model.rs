//! A value for each class, sort by sort, from the parts to what is made of them.

use quilt_term::{Model, Sort, SortKind, Term, TermMap, TermStore, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Extended, Extension};

/// How deeply arrays, sets and bags nest within `sort`. No datatype is recursive through those, so it
/// is finite.
fn container_depth(terms: &TermStore, sort: Sort) -> usize {
    let (mut deepest, mut pending, mut seen) = (0, vec![(sort, 0)], FxHashSet::default());
    while let Some((sort, depth)) = pending.pop() {
        deepest = deepest.max(depth);
        if !seen.insert((sort, depth)) {
        } else if let SortKind::Array { index, element } = terms.kind(sort) {
            pending.extend([(index, depth + 1), (element, depth + 1)]);
        } else if let Some(element) = terms.member_sort(sort) {
            pending.push((element, depth + 1));
        } else {
            let fields = terms.constructors(sort).flat_map(|each| terms.selectors(each));
            pending.extend(fields.map(|field| (terms.field_sort(field), depth)));
        }
    }
    deepest
}

impl<X: Extension> Extended<X> {
    /// The values of the classes, by root. Those of other sorts than the extension's are from `given`
    /// where it has them, and otherwise all different.
    pub(super) fn evaluate_classes(
        &mut self,
        terms: &TermStore,
        given: &TermMap<Value>,
    ) -> TermMap<Value> {
        let (graph, extension) = (&self.graph, &mut self.extension);
        let (mut values, mut structured, mut free) = (TermMap::default(), Vec::new(), Vec::new());
        for &term in graph.terms() {
            let (sort, root) = (terms.sort(term), graph.root(term));
            if extension.claims_sort(terms, sort) {
                structured.extend((root == term).then_some(term));
            } else if sort == Sort::BOOL {
                values.insert(root, Value::Bool(root == Term::TRUE));
            } else if let Some(value) = given.get(term) {
                values.insert(root, value.clone());
            } else if terms.is_literal(term) {
                values.insert(root, Model::new().evaluate(terms, term));
            } else {
                free.push(root);
            }
        }
        choose_unused(terms, &free, &mut values);

        let mut depths = FxHashMap::default();
        let mut stratum = |&term: &Term| {
            let sort = terms.sort(term);
            let depth = *depths.entry(sort).or_insert_with(|| container_depth(terms, sort));
            (depth, terms.kind(sort) == SortKind::Datatype)
        };
        structured.sort_by_cached_key(&mut stratum);
        for classes in structured.chunk_by(|a, b| stratum(a) == stratum(b)) {
            extension.evaluate(terms, graph, classes, &mut values);
        }
        values
    }
}

/// Gives each of `roots` that has no value one that no other class has. Where a sort has too few,
/// that is an abstract element, which is good only for telling the classes apart.
fn choose_unused(terms: &TermStore, roots: &[Term], values: &mut TermMap<Value>) {
    if roots.iter().all(|&root| values.contains(root)) {
        return;
    }
    let used: FxHashSet<(Sort, Value)> =
        values.keys().iter().map(|&root| (terms.sort(root), values[root].clone())).collect();
    let mut counts = FxHashMap::<Sort, u32>::default();
    for &root in roots {
        let sort = terms.sort(root);
        while !values.contains(root) {
            let count = counts.entry(sort).or_default();
            let candidate =
                (sort, terms.nth_value(sort, (*count).into()).unwrap_or(Value::Element(*count)));
            *count += 1;
            if !used.contains(&candidate) {
                values.insert(root, candidate.1);
            }
        }
    }
}
