//! Values of sets and bags: an array of multiplicities that is zero but at finitely many elements.

use crate::{ArrayValue, Integer, Rational, Value};

/// A finite bag. A set is a bag whose multiplicities are 1. Cloning it takes constant time.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BagValue(ArrayValue);

const ABSENT: Value = Value::Number(Rational::ZERO);

fn multiplicity(stored: &Value) -> Integer {
    stored.as_number().expect("only numbers are stored").floor()
}

/// The empty bag.
impl Default for BagValue {
    fn default() -> BagValue {
        BagValue(ArrayValue::constant(ABSENT))
    }
}

impl BagValue {
    /// How many different elements it has.
    pub fn len(&self) -> usize {
        self.0.summary().0 as usize
    }

    /// Whether it has no element.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// How many copies of `element` it has.
    pub fn count(&self, element: &Value) -> Integer {
        multiplicity(self.0.get(element))
    }

    /// The different elements, in order, with their multiplicities.
    pub fn entries(&self) -> impl Iterator<Item = (&Value, Integer)> {
        self.0.entries().map(|(element, count)| (element, multiplicity(count)))
    }

    /// The elements with their multiplicities as values.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (&Value, &Value)> {
        self.0.entries()
    }

    /// This bag with exactly `count` copies of `element`, or none if that is negative.
    pub fn with(&self, element: &Value, count: Integer) -> BagValue {
        BagValue(self.0.with_entry(element, &Value::Number(count.max(Integer::ZERO).into())))
    }
}

/// Of the positive multiplicities that are given for an element, the first counts.
impl FromIterator<(Value, Integer)> for BagValue {
    fn from_iter<I: IntoIterator<Item = (Value, Integer)>>(entries: I) -> BagValue {
        let present = entries.into_iter().filter(|entry| entry.1.is_positive());
        let mut pairs: Vec<_> =
            present.map(|(element, count)| (element, Value::Number(count.into()))).collect();
        pairs.sort_by(|a, b| a.0.cmp(&b.0));
        pairs.dedup_by(|later, earlier| later.0 == earlier.0);
        BagValue(ArrayValue::from_sorted(ABSENT, pairs))
    }
}
