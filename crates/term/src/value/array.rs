//! Values of arrays: a default, and a persistent map of the exceptions.
//!
//! The map is a treap whose priorities are hashes of the keys, so it is shallow, and a chain of `n`
//! stores is evaluated in `n log n` time and space.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;
use std::fmt;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use crate::{Sort, TermStore, Value};

/// An array, equal to its default at all but finitely many indices. Cloning it takes constant time.
///
/// No entry holds the default, and over a finite index sort the default is the commonest value (the
/// least of those that tie).
#[derive(Clone)]
pub struct ArrayValue {
    default: Arc<Value>,
    entries: Link,
}

type Link = Option<Arc<Node>>;

#[derive(Clone)]
struct Entry {
    pair: Arc<(Value, Value)>,
    priority: u64,
    hash: u64,
}

impl Entry {
    fn new(pair: (Value, Value)) -> Entry {
        Entry { priority: scramble(&pair.0), hash: scramble(&pair), pair: Arc::new(pair) }
    }
}

struct Node {
    entry: Entry,
    children: [Link; 2],
    size: u64,
    /// The sum of the hashes of the entries, which does not depend on the shape.
    hash: u64,
}

fn scramble(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

fn node(entry: &Entry, children: [Link; 2]) -> Link {
    let below = children.iter().flatten();
    let size = 1 + below.clone().map(|child| child.size).sum::<u64>();
    let hash = below.fold(entry.hash, |sum, child| sum.wrapping_add(child.hash));
    Some(Arc::new(Node { entry: entry.clone(), children, size, hash }))
}

/// The entries below `index` and those above it.
fn split(link: &Link, index: &Value) -> [Link; 2] {
    let Some(Node { entry, children: [left, right], .. }) = link.as_deref() else {
        return [None, None];
    };
    match index.cmp(&entry.pair.0) {
        Ordering::Equal => [left.clone(), right.clone()],
        Ordering::Less => {
            let [below, above] = split(left, index);
            [below, node(entry, [above, right.clone()])]
        }
        Ordering::Greater => {
            let [below, above] = split(right, index);
            [node(entry, [left.clone(), below]), above]
        }
    }
}

fn join(below: &Link, above: &Link) -> Link {
    match (below, above) {
        (None, only) | (only, None) => only.clone(),
        (Some(low), Some(high)) if low.entry.priority > high.entry.priority => {
            node(&low.entry, [low.children[0].clone(), join(&low.children[1], above)])
        }
        (_, Some(high)) => {
            node(&high.entry, [join(below, &high.children[0]), high.children[1].clone()])
        }
    }
}

impl ArrayValue {
    /// The array that is `default` everywhere.
    pub fn constant(default: Value) -> ArrayValue {
        ArrayValue { default: Arc::new(default), entries: None }
    }

    /// The value at the indices that have no entry.
    pub fn default(&self) -> &Value {
        &self.default
    }

    /// The indices at which the array is not its default, in order, with its values there.
    pub fn entries(&self) -> impl Iterator<Item = (&Value, &Value)> {
        let (mut next, mut ancestors) = (self.entries.as_deref(), Vec::new());
        std::iter::from_fn(move || {
            ancestors.extend(std::iter::successors(next, |node| node.children[0].as_deref()));
            let node: &Node = ancestors.pop()?;
            next = node.children[1].as_deref();
            Some((&node.entry.pair.0, &node.entry.pair.1))
        })
    }

    /// The value at `index`.
    pub fn get(&self, index: &Value) -> &Value {
        let mut link = &self.entries;
        while let Some(node) = link {
            match index.cmp(&node.entry.pair.0) {
                Ordering::Equal => return &node.entry.pair.1,
                order => link = &node.children[usize::from(order.is_gt())],
            }
        }
        &self.default
    }

    /// This array with `value` at `index`, which is of `index_sort`.
    pub fn with(
        &self,
        terms: &TermStore,
        index_sort: Sort,
        index: &Value,
        value: &Value,
    ) -> ArrayValue {
        let changed = self.with_entry(index, value);
        match terms.cardinality(index_sort) {
            Some(indices) if 2 * changed.summary().0 >= indices => {
                changed.with_commonest_default(terms, index_sort, indices)
            }
            _ => changed,
        }
    }

    /// The array with these entries, whose indices rise, in linear time.
    pub(super) fn from_sorted(default: Value, pairs: Vec<(Value, Value)>) -> ArrayValue {
        // The right spine, each entry with its left subtree.
        let mut spine: Vec<(Entry, Link)> = Vec::new();
        let close = |right, (entry, left): (Entry, Link)| node(&entry, [left, right]);
        for entry in pairs.into_iter().map(Entry::new) {
            let above = spine.partition_point(|it| it.0.priority > entry.priority);
            let left = spine.drain(above..).rfold(None, close);
            spine.push((entry, left));
        }
        ArrayValue { default: Arc::new(default), entries: spine.into_iter().rfold(None, close) }
    }

    pub(super) fn with_entry(&self, index: &Value, value: &Value) -> ArrayValue {
        let [mut below, above] = split(&self.entries, index);
        if value != self.default() {
            let entry = Entry::new((index.clone(), value.clone()));
            below = join(&below, &node(&entry, [None, None]));
        }
        ArrayValue { default: self.default.clone(), entries: join(&below, &above) }
    }

    fn with_commonest_default(self, terms: &TermStore, sort: Sort, indices: u64) -> ArrayValue {
        let mut counts =
            BTreeMap::from([(self.default(), indices.saturating_sub(self.summary().0))]);
        self.entries().for_each(|(_, value)| *counts.entry(value).or_default() += 1);
        let ranked = counts.into_iter().map(|(value, count)| (Reverse(count), value));
        let (_, commonest) = ranked.min().expect("the default is counted");
        if commonest == self.default() {
            return self;
        }
        let all = (0..indices).filter_map(|at| terms.nth_value(sort, at));
        all.fold(ArrayValue::constant(commonest.clone()), |array, index| {
            array.with_entry(&index, self.get(&index))
        })
    }

    /// The number of entries and their hash.
    pub(super) fn summary(&self) -> (u64, u64) {
        self.entries.as_ref().map_or((0, 0), |root| (root.size, root.hash))
    }
}

/// In an order that is fixed but means nothing.
impl Ord for ArrayValue {
    fn cmp(&self, other: &ArrayValue) -> Ordering {
        let outline = (self.summary(), self.default()).cmp(&(other.summary(), other.default()));
        outline.then_with(|| match (&self.entries, &other.entries) {
            (Some(a), Some(b)) if !Arc::ptr_eq(a, b) => self.entries().cmp(other.entries()),
            _ => Ordering::Equal,
        })
    }
}

impl PartialOrd for ArrayValue {
    fn partial_cmp(&self, other: &ArrayValue) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for ArrayValue {
    fn eq(&self, other: &ArrayValue) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for ArrayValue {}

impl Hash for ArrayValue {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.summary(), self.default()).hash(state);
    }
}

impl fmt::Debug for ArrayValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.entries()).entry(&format_args!("_"), self.default()).finish()
    }
}
