//! From the values of the ground model to those of a candidate.
//!
//! The elements of a quantified sort are numbered anew, so that only those of relevant terms are left.
//! Arrays that stores connect may together take a new default. Both keep the relevant values apart.

use std::collections::BTreeSet;

use quilt_term::{ArrayValue, DataValue, Op, Sort, SortKind, TermStore, Value};
use rustc_hash::FxHashMap;

use crate::matching::{Graph, Node};

/// A value that nests more deeply than this, and has parts that change, gets no image.
const DEEPEST: u32 = 200;

#[derive(Default)]
pub(super) struct Translation<'g> {
    /// By quantified sort, the new numbers of its elements.
    pub universes: FxHashMap<Sort, FxHashMap<u32, u32>>,
    /// By index sort, the places that are read or written.
    indices: FxHashMap<Sort, BTreeSet<&'g Value>>,
    defaults: FxHashMap<(Sort, &'g Value), &'g Value>,
    is_plain: FxHashMap<Sort, bool>,
    images: FxHashMap<(Sort, Value), Value>,
}

/// The first of the values that occur most often.
pub(super) fn commonest<'v>(values: impl Iterator<Item = &'v Value>) -> Option<&'v Value> {
    let mut counts = FxHashMap::default();
    values.enumerate().for_each(|(at, value)| counts.entry(value).or_insert((0, at)).0 += 1);
    let best = counts.into_iter().max_by_key(|&(_, (count, first))| (count, usize::MAX - first));
    best.map(|entry| entry.0)
}

impl<'g> Translation<'g> {
    /// `order` has the nodes, earliest generation first.
    pub(super) fn new(
        terms: &TermStore,
        (graph, order): (&'g Graph, &[Node]),
        finite_sorts: &[Sort],
        changes_defaults: bool,
    ) -> Translation<'g> {
        let universes = finite_sorts.iter().map(|&sort| (sort, FxHashMap::default())).collect();
        let mut this = Translation { universes, ..Translation::default() };
        for entry in order.iter().map(|&node| &graph[node]) {
            let universe = this.universes.get_mut(&terms.sort(entry.term));
            if let (Value::Element(old), Some(universe)) = (&entry.value, universe) {
                let next = universe.len() as u32;
                universe.entry(*old).or_insert(next);
            }
            if let Op::Select | Op::Store = entry.op {
                let index = &graph[entry.args[1]];
                this.indices.entry(terms.sort(index.term)).or_default().insert(&index.value);
            }
        }
        if changes_defaults {
            this.choose_defaults(terms, graph);
        }
        this
    }

    /// Gives each family of arrays the value that is read most often. The graph is coarse, so a class is
    /// a value.
    fn choose_defaults(&mut self, terms: &TermStore, graph: &'g Graph) {
        let mut is_seen = vec![false; graph.nodes.len()];
        for start in graph.all().filter(|&node| matches!(graph[node].value, Value::Array(_))) {
            let (mut pending, mut family, mut reads) = (vec![start], Vec::new(), Vec::new());
            let mut is_fixed = false;
            while let Some(class) = pending.pop().map(|node| graph[node].root) {
                if std::mem::replace(&mut is_seen[class as usize], true) {
                    continue;
                }
                family.push(&graph[class]);
                for entry in graph.members(class).iter().map(|&node| &graph[node]) {
                    is_fixed |= matches!(entry.op, Op::ConstArray(_));
                    pending.extend((entry.op == Op::Store).then(|| entry.args[0]));
                }
                for &node in graph.parents(class) {
                    match graph[node].op {
                        _ if graph[graph[node].args[0]].root != class => {}
                        Op::Store => pending.push(node),
                        Op::Select => reads.push(&graph[node].value),
                        _ => {}
                    }
                }
            }
            if let Some(default) = commonest(reads.into_iter()).filter(|_| !is_fixed) {
                let keys = family.iter().map(|entry| (terms.sort(entry.term), &entry.value));
                self.defaults.extend(keys.map(|key| (key, default)));
            }
        }
    }

    pub(super) fn image(&mut self, terms: &TermStore, value: &Value, sort: Sort) -> Option<Value> {
        self.image_within(terms, value, sort, DEEPEST)
    }

    fn image_within(
        &mut self,
        terms: &TermStore,
        value: &Value,
        sort: Sort,
        depth: u32,
    ) -> Option<Value> {
        let changes = |part: &Sort| {
            self.universes.contains_key(part) || matches!(terms.kind(*part), SortKind::Array { .. })
        };
        match value {
            Value::Element(old) => {
                let new = self.universes.get(&sort).map(|all| all.get(old).copied().unwrap_or(0));
                return Some(Value::Element(new.unwrap_or(*old)));
            }
            Value::Array(_) | Value::Data(_) => {}
            _ => return Some(value.clone()),
        }
        if *self
            .is_plain
            .entry(sort)
            .or_insert_with(|| !terms.component_sorts(sort).iter().any(changes))
        {
            return Some(value.clone());
        }
        let (key, depth) = ((sort, value.clone()), depth.checked_sub(1)?);
        if let Some(known) = self.images.get(&key) {
            return Some(known.clone());
        }
        let image = match (value, terms.kind(sort)) {
            (Value::Data(tree), _) => {
                let fields = tree.fields().iter().zip(terms.selectors(tree.constructor()));
                let field =
                    |(value, each)| self.image_within(terms, value, terms.field_sort(each), depth);
                Value::Data(DataValue::new(
                    tree.constructor(),
                    fields.map(field).collect::<Option<_>>()?,
                ))
            }
            (Value::Array(array), SortKind::Array { index, element }) => {
                let new_default = self.defaults.get(&(sort, value)).map(|&it| it.clone());
                let (default, places): (Value, Vec<Value>) = match self.universes.get(&index) {
                    Some(universe) => {
                        let places = universe.keys().map(|&old| Value::Element(old)).collect();
                        (terms.default_value(element).clone(), places)
                    }
                    None => {
                        let default = new_default.as_ref().unwrap_or(array.default());
                        let places = match new_default {
                            Some(_) => self.indices[&index].iter().map(|&it| it.clone()).collect(),
                            None => array.entries().map(|entry| entry.0.clone()).collect(),
                        };
                        (self.image_within(terms, default, element, depth)?, places)
                    }
                };
                let mut image = ArrayValue::constant(default);
                for place in &places {
                    let at = self.image_within(terms, place, index, depth)?;
                    let held = self.image_within(terms, array.get(place), element, depth)?;
                    image = image.with(terms, index, &at, &held);
                }
                Value::Array(image)
            }
            _ => return None,
        };
        self.images.insert(key, image.clone());
        Some(image)
    }
}
