//! The parts of a value that are worth a name. A few definitions can make a value whose tree has no end
//! in practice, though its graph is small.

use rustc_hash::FxHashMap;

use crate::{Sort, SortKind, TermStore, Value};

/// Many clients read no `let` in a value, so a tree is spelt out unless it has this many more nodes
/// than its graph has edges.
const MOST_REPEATED: u64 = 100_000;

pub(super) type Part<'a> = (&'a Value, Sort);

impl TermStore {
    fn parts_of<'a>(&self, (value, sort): Part<'a>) -> Vec<Part<'a>> {
        match (value, self.kind(sort)) {
            (Value::Data(tree), _) => {
                let sorts = self.selectors(tree.constructor()).map(|each| self.field_sort(each));
                tree.fields().iter().zip(sorts).collect()
            }
            (Value::Array(array), SortKind::Array { index, element }) => {
                let entries = array.entries().flat_map(|(at, it)| [(at, index), (it, element)]);
                entries.chain([(array.default(), element)]).collect()
            }
            (Value::Bag(bag), SortKind::Set(element) | SortKind::Bag(element)) => {
                bag.pairs().map(|pair| (pair.0, element)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The compound parts of `root` that occur twice, inner ones first; none if its tree is not much
    /// larger than its graph.
    pub(super) fn worth_naming<'a>(&self, root: Part<'a>) -> Vec<Part<'a>> {
        // By compound part, its size as a tree and whether it was met again.
        let mut known = FxHashMap::<Part<'a>, (u64, bool)>::default();
        let (mut finished, mut edges, mut size) = (Vec::new(), 0, 1_u64);
        let mut path = vec![(root, self.parts_of(root), 1_u64)];
        while let Some((_, rest, so_far)) = path.last_mut() {
            let part_size = match rest.pop() {
                None => {
                    size = *so_far;
                    let (part, ..) = path.pop().expect("it is the last");
                    if size > 1 {
                        known.insert(part, (size, false));
                        finished.push(part);
                    }
                    size
                }
                Some(part) => {
                    edges += 1;
                    let Some((size, is_shared)) = known.get_mut(&part) else {
                        path.push((part, self.parts_of(part), 1));
                        continue;
                    };
                    *is_shared = true;
                    *size
                }
            };
            path.last_mut().into_iter().for_each(|it| it.2 = it.2.saturating_add(part_size));
        }
        finished.retain(|part| size > edges + MOST_REPEATED && known[part].1);
        finished
    }
}
