//! What each constraint rests on.

use std::collections::BTreeSet;

/// A given constraint, an assumption, or a conclusion from two older causes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cause(u32);

impl Cause {
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Causes that cannot all hold.
pub(super) type Conflict = BTreeSet<Cause>;

/// The premises of each cause. One that has none is listed as its own.
#[derive(Default)]
pub(super) struct Derivations(Vec<[Cause; 2]>);

impl Derivations {
    /// The next cause to be made.
    pub(super) fn mark(&self) -> Cause {
        Cause(u32::try_from(self.0.len()).expect("there are fewer than 2^32 causes"))
    }

    pub(super) fn assume(&mut self) -> Cause {
        self.join(self.mark(), self.mark())
    }

    pub(super) fn join(&mut self, a: Cause, b: Cause) -> Cause {
        let cause = self.mark();
        self.0.push([a, b]);
        cause
    }

    /// Forgets the causes from `mark` on, and replaces them in `causes` by what they rest on. None
    /// of those may be an assumption.
    pub(super) fn rewind(&mut self, mark: Cause, causes: &mut BTreeSet<Cause>) {
        while causes.last() >= Some(&mark) {
            let newest = causes.pop_last().expect("the set is not empty");
            debug_assert!(self.0[newest.index()][0] < newest);
            causes.extend(self.0[newest.index()]);
        }
        self.0.truncate(mark.index());
    }
}
