//! Circuits on words, of about linear size.

use quilt_term::BitVector;
use quilt_theory::{Budget, Reason};

use super::{Bits, Edge, Graph};

pub(crate) fn constant(value: &BitVector) -> Bits {
    (0..value.width()).map(|at| Edge::TRUE.signed(value.bit(at))).collect()
}

pub(crate) fn known_value(word: &[Edge]) -> Option<BitVector> {
    let value = || BitVector::from_fn(word.len() as u32, |at| word[at as usize] == Edge::TRUE);
    word.iter().all(|bit| bit.is_constant()).then(value)
}

/// Each bit negated.
pub(crate) fn negated(word: &[Edge]) -> Bits {
    word.iter().map(|&bit| !bit).collect()
}

/// The first `width` bits of `word`, followed by zeros if it has fewer.
pub(crate) fn padded(word: &[Edge], width: usize) -> Bits {
    word.iter().copied().chain(std::iter::repeat(Edge::FALSE)).take(width).collect()
}

/// `word` without its leading constant zeros.
pub(crate) fn significant(word: &[Edge]) -> &[Edge] {
    &word[..word.iter().rposition(|&bit| bit != Edge::FALSE).map_or(0, |at| at + 1)]
}

impl Graph {
    /// From the highest bit down, so that comparisons with small numbers share most gates.
    pub(crate) fn all(&mut self, edges: &[Edge]) -> Edge {
        edges.iter().rfold(Edge::TRUE, |all, &edge| self.and(all, edge))
    }

    pub(crate) fn is_zero(&mut self, word: &[Edge]) -> Edge {
        word.iter().rfold(Edge::TRUE, |all, &bit| self.and(all, !bit))
    }

    pub(crate) fn bitwise(
        &mut self,
        a: &[Edge],
        b: &[Edge],
        gate: impl Fn(&mut Graph, Edge, Edge) -> Edge,
    ) -> Bits {
        a.iter().zip(b).map(|(&a, &b)| gate(self, a, b)).collect()
    }

    pub(crate) fn choose(&mut self, condition: Edge, then: &[Edge], otherwise: &[Edge]) -> Bits {
        self.bitwise(then, otherwise, |graph, then, otherwise| {
            graph.mux(condition, then, otherwise)
        })
    }

    pub(crate) fn equal(&mut self, a: &[Edge], b: &[Edge]) -> Edge {
        if a.iter().zip(b).any(|(&a, &b)| a == !b) {
            return Edge::FALSE;
        }
        let differences = self.bitwise(a, b, Graph::xor);
        self.is_zero(&differences)
    }

    /// Unsigned `a < b`: the borrow of `a - b`, whose gates a subtraction shares.
    pub(crate) fn less(&mut self, a: &[Edge], b: &[Edge]) -> Edge {
        a.iter().zip(b).fold(Edge::FALSE, |less, (&a, &b)| self.majority([!a, b, less]))
    }

    pub(crate) fn signed_less(&mut self, a: &[Edge], b: &[Edge]) -> Edge {
        let sign = a.len() - 1;
        let less = self.less(&a[..sign], &b[..sign]);
        self.majority([a[sign], !b[sign], less])
    }

    /// Adds `addend` and `carry` to `total`, and returns the carry out.
    pub(crate) fn add_to(&mut self, total: &mut [Edge], addend: &[Edge], mut carry: Edge) -> Edge {
        for (total, &addend) in total.iter_mut().zip(addend) {
            let half = self.xor(*total, addend);
            (*total, carry) = (self.xor(half, carry), self.majority([*total, addend, carry]));
        }
        carry
    }

    pub(crate) fn difference(&mut self, a: &[Edge], b: &[Edge]) -> Bits {
        let mut total = a.to_vec();
        self.add_to(&mut total, &negated(b), Edge::TRUE);
        total
    }

    /// `-word` if `condition` holds, else `word`: the bits above the lowest set one are flipped.
    pub(crate) fn negate_if(&mut self, condition: Edge, word: &[Edge]) -> Bits {
        let mut any_below = Edge::FALSE;
        let flip = |&bit: &Edge| {
            let flips = self.and(condition, any_below);
            any_below = self.or(any_below, bit);
            self.xor(bit, flips)
        };
        word.iter().map(flip).collect()
    }

    /// For each position, whether any of `bits` up to and including that one is set.
    pub(crate) fn any_so_far<'a>(&mut self, bits: impl Iterator<Item = &'a Edge>) -> Bits {
        let step = |any: &mut Edge, &bit| {
            *any = self.or(*any, bit);
            Some(*any)
        };
        bits.scan(Edge::FALSE, step).collect()
    }

    /// A barrel shifter towards the low bits, which brings in `fill`.
    pub(crate) fn shift_down(
        &mut self,
        budget: &mut Budget,
        mut word: Bits,
        distance: &[Edge],
        fill: Edge,
    ) -> Result<Bits, Reason> {
        let (stages, beyond) = distance.split_at(word.len().next_power_of_two().ilog2() as usize);
        for (stage, &shifts) in stages.iter().enumerate() {
            for at in 0..word.len() {
                budget.heed(1)?;
                let moved = word.get(at + (1 << stage)).copied().unwrap_or(fill);
                word[at] = self.mux(shifts, moved, word[at]);
            }
        }
        let is_within = self.is_zero(beyond);
        Ok(word.iter().map(|&bit| self.mux(is_within, bit, fill)).collect())
    }
}
