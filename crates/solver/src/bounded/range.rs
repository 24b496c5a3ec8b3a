//! Intervals of integers, and the words that hold them.

use quilt_term::Integer;

/// The integers from `low` to `high`, of which there is at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Range {
    pub low: Integer,
    pub high: Integer,
}

impl Range {
    pub(super) fn between(a: Integer, b: Integer) -> Range {
        if a <= b { Range { low: a, high: b } } else { Range { low: b, high: a } }
    }

    pub(super) fn point(value: Integer) -> Range {
        Range { low: value.clone(), high: value }
    }

    pub(super) fn hull(&self, other: &Range) -> Range {
        let (low, high) = ((&self.low).min(&other.low), (&self.high).max(&other.high));
        Range { low: low.clone(), high: high.clone() }
    }

    /// The results of an operation that is monotone in each argument while the other is fixed.
    pub(super) fn combine(&self, other: &Range, op: fn(&Integer, &Integer) -> Integer) -> Range {
        let at = |own| Range::between(op(own, &other.low), op(own, &other.high));
        at(&self.low).hull(&at(&self.high))
    }

    /// Whether its word is read in two's complement.
    pub(super) fn is_signed(&self) -> bool {
        self.low.is_negative()
    }

    pub(super) fn width(&self) -> usize {
        let digits = |end: &Integer| match end.is_negative() {
            true => (end + Integer::ONE).bits(),
            false => end.bits(),
        };
        (digits(&self.low).max(digits(&self.high)) + usize::from(self.is_signed())).max(1)
    }
}
