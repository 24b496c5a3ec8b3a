//! Clauses over linear sums, in machine words. A Boolean is a variable from 0 to 1.
//!
//! Values stay within [`LARGEST`] and so does the weight of a sum, so no sum overflows.

/// The limit on a value, and on the absolute coefficients of a sum together.
pub(super) const LARGEST: i64 = 1 << 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    AtMost,
    AtLeast,
    Equal,
    Unequal,
}

/// `sum relation bound`, where the bound is within `LARGEST²`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Literal {
    pub sum: u32,
    pub relation: Relation,
    pub bound: i64,
}

impl Literal {
    /// The values of the sum at which it holds.
    pub(super) fn arc(self) -> Arc {
        let (first, last) = match self.relation {
            Relation::AtMost => (i64::MIN, self.bound),
            Relation::AtLeast => (self.bound, i64::MAX),
            Relation::Equal => (self.bound, self.bound),
            Relation::Unequal => (self.bound + 1, self.bound - 1),
        };
        Arc { first, length: last.wrapping_sub(first) as u64 }
    }

    pub(super) fn negated(self) -> Literal {
        let (relation, shift) = match self.relation {
            Relation::AtMost => (Relation::AtLeast, 1),
            Relation::AtLeast => (Relation::AtMost, -1),
            Relation::Equal => (Relation::Unequal, 0),
            Relation::Unequal => (Relation::Equal, 0),
        };
        Literal { sum: self.sum, relation, bound: self.bound + shift }
    }
}

/// Consecutive words, which may wrap around. So one test without a branch serves all relations.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    first: i64,
    length: u64,
}

impl Arc {
    #[inline]
    pub(super) fn contains(self, value: i64) -> bool {
        value.wrapping_sub(self.first) as u64 <= self.length
    }
}

#[derive(Debug, Default)]
pub(super) struct Clauses {
    /// By variable, its least and its greatest value.
    pub ranges: Vec<(i64, i64)>,
    /// Variables with their coefficients. No sum is empty.
    pub sums: Vec<Vec<(usize, i64)>>,
    /// None is empty.
    pub clauses: Vec<Vec<Literal>>,
}

impl Clauses {
    /// Takes a limit on one variable into its range, where no move can break it.
    pub(super) fn add(&mut self, clause: Vec<Literal>) {
        if let [Literal { sum, relation, bound }] = clause[..]
            && let [(variable, 1)] = self.sums[sum as usize][..]
            && let (low, high) = &mut self.ranges[variable]
            && (*low..=*high).contains(&bound)
        {
            match relation {
                Relation::AtMost => return *high = bound,
                Relation::AtLeast => return *low = bound,
                Relation::Equal => return (*low, *high) = (bound, bound),
                Relation::Unequal => {}
            }
        }
        self.clauses.push(clause);
    }
}
