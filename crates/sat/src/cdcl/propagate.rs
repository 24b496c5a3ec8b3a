//! Unit propagation with two watched literals and blockers.
//!
//! A clause watches its first two literals. If a watched literal is false and has been propagated,
//! then the other one, or the blocker, is true.

use quilt_theory::Lit;

use super::Cdcl;
use super::arena::ClauseRef;

const BINARY: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
pub(super) struct Watch {
    /// A literal of the clause: while it is true, the clause need not be read. Of a binary clause
    /// it is the other literal, so that clause is never read.
    blocker: Lit,
    tagged_clause: u32,
}

impl Watch {
    pub(super) fn new(blocker: Lit, clause: ClauseRef, is_binary: bool) -> Watch {
        Watch { blocker, tagged_clause: clause.0 | if is_binary { BINARY } else { 0 } }
    }

    #[inline]
    pub(super) fn clause(self) -> ClauseRef {
        ClauseRef(self.tagged_clause & !BINARY)
    }

    #[inline]
    pub(super) fn is_binary(self) -> bool {
        self.tagged_clause & BINARY != 0
    }

    /// Follows its clause through a compaction, which may have removed the blocker from it.
    pub(super) fn move_to(&mut self, clause: ClauseRef, keeps: impl Fn(Lit) -> bool) {
        let blocker =
            if self.is_binary() || keeps(self.blocker) { self.blocker } else { Lit::FALSE };
        *self = Watch::new(blocker, clause, self.is_binary());
    }
}

impl Cdcl {
    /// Propagates to a fixed point, or until a clause is false: then it is copied into `conflict`,
    /// and the result is false.
    pub(crate) fn propagate(&mut self, conflict: &mut Vec<Lit>) -> bool {
        while let Some(&lit) = self.trail.literals().get(self.trail.propagated) {
            self.trail.propagated += 1;
            self.propagations += 1;
            if let Some(clause) = self.visit_watches(!lit) {
                self.note_use(clause);
                conflict.clear();
                conflict.extend_from_slice(self.arena.literals(clause));
                return false;
            }
        }
        true
    }

    #[inline]
    fn visit_watches(&mut self, falsified: Lit) -> Option<ClauseRef> {
        let Cdcl { trail, arena, watches, .. } = self;
        if watches[falsified.index()].is_empty() {
            return None;
        }
        let mut list = std::mem::take(&mut watches[falsified.index()]);
        let (mut read, mut kept, mut conflict) = (0, 0, None);
        while let Some(&watch) = list.get(read) {
            list[kept] = watch;
            (read, kept) = (read + 1, kept + 1);
            if trail.is_true(watch.blocker) {
                continue;
            }
            let mut other = watch.blocker;
            if !watch.is_binary() {
                let (cursor, literals) = arena.open(watch.clause());
                other =
                    Lit::from_index(literals[0].index() ^ literals[1].index() ^ falsified.index());
                list[kept - 1].blocker = other;
                if trail.is_true(other) {
                    continue;
                }
                // Going round from where the last search ended keeps long clauses linear (Gent).
                let mut candidates = (cursor.index()..literals.len()).chain(2..cursor.index());
                if let Some(found) = candidates.find(|&at| !trail.is_false(literals[at])) {
                    *cursor = Lit::from_index(found);
                    let replacement = literals[found];
                    if trail.is_true(replacement) {
                        list[kept - 1].blocker = replacement;
                    } else {
                        (literals[0], literals[1], literals[found]) =
                            (other, replacement, falsified);
                        kept -= 1;
                        watches[replacement.index()].push(list[kept]);
                    }
                    continue;
                }
            }
            if trail.is_false(other) {
                conflict = Some(watch.clause());
                break;
            }
            trail.assign(other, watch.clause().into());
        }
        list.drain(kept..read);
        watches[falsified.index()] = list;
        conflict
    }
}
