//! What follows from a sort's definition. Datatypes may be recursive, so each fact is a fixed point.

use rustc_hash::FxHashSet;

use super::Head;
use crate::{ArrayValue, BagValue, BitVector, Sort, SortKind, TermStore, Value};

impl TermStore {
    /// Gives the sorts from `first` on their kinds, constructors, sizes and default values. The error
    /// is a datatype with no finite value.
    pub(crate) fn complete_sorts(&mut self, first: usize) -> Result<(), Sort> {
        let mut next = first;
        while let Some(entry) = self.sorts.entries.get(next) {
            let sort = Sort(next as u32);
            self.sorts[sort].kind = match entry.key.clone() {
                (Head::BitVec(width), _) => SortKind::BitVec(width),
                (Head::Array, args) => SortKind::Array { index: args[0], element: args[1] },
                (Head::Set, args) => SortKind::Set(args[0]),
                (Head::Bag, args) => SortKind::Bag(args[0]),
                (Head::Declared(head), _) if self.instantiate(sort, head) => SortKind::Datatype,
                _ => SortKind::Uninterpreted,
            };
            next += 1;
        }
        let new = || (first..next).map(|index| Sort(index as u32));
        // What has no size at the end is infinite, and what is not shallow is recursive.
        self.settle(new().collect(), Self::find_cardinality);
        for sort in self.settle(new().collect(), Self::is_shallow) {
            self.sorts[sort].instance.is_recursive = true;
        }
        self.settle(new().collect(), Self::find_default).first().map_or(Ok(()), |&sort| Err(sort))
    }

    /// Repeats `step`, which is told the sorts still waiting, until it settles no more. Returns those.
    fn settle(
        &mut self,
        mut waiting: Vec<Sort>,
        step: fn(&mut Self, Sort, &dyn Fn(Sort) -> bool) -> bool,
    ) -> Vec<Sort> {
        let mut unsettled: FxHashSet<Sort> = waiting.iter().copied().collect();
        loop {
            let count = waiting.len();
            waiting.retain(|&sort| {
                !(step(self, sort, &|part| !unsettled.contains(&part)) && unsettled.remove(&sort))
            });
            if waiting.len() == count {
                return waiting;
            }
        }
    }

    fn find_cardinality(&mut self, sort: Sort, is_known: &dyn Fn(Sort) -> bool) -> bool {
        self.sorts[sort].cardinality = match self.kind(sort) {
            SortKind::BitVec(width) => 1u64.checked_shl(width),
            SortKind::Array { element, .. } if self.cardinality(element) == Some(1) => Some(1),
            SortKind::Array { index, element } if is_known(index) && is_known(element) => {
                let power = self.cardinality(index).and_then(|count| u32::try_from(count).ok());
                self.cardinality(element).zip(power).and_then(|(base, n)| base.checked_pow(n))
            }
            SortKind::Datatype if self.field_sorts(sort).all(is_known) => self
                .constructors(sort)
                .try_fold(0u64, |sum, each| sum.checked_add(self.constructor_cardinality(each)?)),
            SortKind::Set(element) if is_known(element) => {
                self.cardinality(element).and_then(|count| 1u64.checked_shl(count.try_into().ok()?))
            }
            SortKind::Array { .. } | SortKind::Datatype | SortKind::Set(_) => return false,
            _ => None,
        };
        true
    }

    fn is_shallow(&mut self, sort: Sort, is_known: &dyn Fn(Sort) -> bool) -> bool {
        self.field_sorts(sort).all(|part| is_known(part) && !self.sorts[part].instance.is_recursive)
    }

    fn find_default(&mut self, sort: Sort, is_known: &dyn Fn(Sort) -> bool) -> bool {
        self.sorts[sort].default = match self.kind(sort) {
            SortKind::BitVec(width) => Value::BitVec(BitVector::from_words(width, [])),
            SortKind::Array { element, .. } if is_known(element) => {
                Value::Array(ArrayValue::constant(self.default_value(element).clone()))
            }
            SortKind::Array { .. } => return false,
            SortKind::Set(_) | SortKind::Bag(_) => Value::Bag(BagValue::default()),
            SortKind::Datatype => {
                let is_ready =
                    |&each: &_| self.selectors(each).all(|s| is_known(self.field_sort(s)));
                let simplest = self.constructors(sort).filter(is_ready);
                match simplest.min_by_key(|&each| self.selectors(each).len()) {
                    Some(constructor) => self.with_default_fields(constructor, None),
                    None => return false,
                }
            }
            _ => Value::Element(0),
        };
        true
    }
}
