//! All clauses in one array, so that visiting a clause costs one cache miss.

use quilt_theory::Lit;

/// The offset of a clause in the arena. It changes at [`Arena::compact`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ClauseRef(pub(super) u32);

/// Offsets leave the top bit free, and the values just under it, for others to use as tags.
const CAPACITY: usize = (1 << 31) - 8;

// The words of a clause's header.
const LENGTH: usize = 0;
const STATE: usize = 1;
/// Where among the unwatched literals the last search for a watch ended; during compaction, where the clause went.
const CURSOR: usize = 2;
const HEADER: usize = 3;

const REDUNDANT: usize = 1;
const GARBAGE: usize = 2;
const GRACE_SHIFT: usize = 2;
const GRACE_MASK: usize = 3 << GRACE_SHIFT;
const VIVIFIED: usize = 16;
const GLUE_SHIFT: usize = 5;

/// Each clause is a header, whose words are numbers dressed as literals, and then its literals.
#[derive(Debug, Default)]
pub(super) struct Arena {
    words: Vec<Lit>,
    garbage_words: usize,
}

/// The clauses as a slice, whose bounds propagation can keep in registers.
pub(super) struct View<'a>(&'a mut [Lit]);

impl View<'_> {
    /// The cursor, as a literal's index, the watched literals, and the others.
    #[inline]
    pub(super) fn open(&mut self, clause: ClauseRef) -> (&mut Lit, &mut [Lit; 2], &mut [Lit]) {
        let start = clause.0 as usize;
        let (front, rest) = self.0[start..].split_at_mut(HEADER + 2);
        let (header, watched) = front.split_last_chunk_mut().expect("a clause has two literals");
        let length = header[LENGTH].index();
        (&mut header[CURSOR], watched, &mut rest[..length - 2])
    }
}

impl Arena {
    /// Stores a clause, which is redundant if it has a glue.
    pub(super) fn push(&mut self, literals: &[Lit], glue: Option<u32>) -> ClauseRef {
        let start = self.words.len();
        assert!(start < CAPACITY, "the clauses take over 8 GiB");
        let state = glue.map_or(0, |glue| (glue as usize) << GLUE_SHIFT | REDUNDANT);
        self.words.extend([literals.len(), state, 0].map(Lit::from_index));
        self.words.extend_from_slice(literals);
        ClauseRef(start as u32)
    }

    #[inline]
    fn word(&self, clause: ClauseRef, field: usize) -> usize {
        self.words[clause.0 as usize + field].index()
    }

    #[inline]
    fn set_word(&mut self, clause: ClauseRef, field: usize, value: usize) {
        self.words[clause.0 as usize + field] = Lit::from_index(value);
    }

    #[inline]
    pub(super) fn literals(&self, clause: ClauseRef) -> &[Lit] {
        &self.words[clause.0 as usize + HEADER..][..self.word(clause, LENGTH)]
    }

    #[inline]
    pub(super) fn view(&mut self) -> View<'_> {
        View(&mut self.words)
    }

    /// The number of decision levels in a redundant clause, at its best so far.
    #[inline]
    pub(super) fn glue(&self, clause: ClauseRef) -> Option<u32> {
        let state = self.word(clause, STATE);
        (state & REDUNDANT != 0).then_some((state >> GLUE_SHIFT) as u32)
    }

    /// For how many more reductions a redundant clause is safe.
    pub(super) fn grace(&self, clause: ClauseRef) -> u32 {
        ((self.word(clause, STATE) & GRACE_MASK) >> GRACE_SHIFT) as u32
    }

    #[inline]
    pub(super) fn rate(&mut self, clause: ClauseRef, glue: u32, grace: u32) {
        let state = (glue as usize) << GLUE_SHIFT | (grace as usize) << GRACE_SHIFT | REDUNDANT;
        self.set_word(clause, STATE, state | self.word(clause, STATE) & VIVIFIED);
    }

    pub(super) fn is_vivified(&self, clause: ClauseRef) -> bool {
        self.word(clause, STATE) & VIVIFIED != 0
    }

    pub(super) fn set_vivified(&mut self, clause: ClauseRef) {
        self.set_word(clause, STATE, self.word(clause, STATE) | VIVIFIED);
    }

    #[inline]
    pub(super) fn is_garbage(&self, clause: ClauseRef) -> bool {
        self.word(clause, STATE) & GARBAGE != 0
    }

    /// Marks a clause to go at the next compaction. It can be read until then.
    pub(super) fn discard(&mut self, clause: ClauseRef) {
        self.set_word(clause, STATE, GARBAGE);
        self.garbage_words += HEADER + self.word(clause, LENGTH);
    }

    pub(super) fn is_mostly_garbage(&self) -> bool {
        self.garbage_words > (1 << 18) + self.words.len() / 2
    }

    /// The words that discarded clauses take.
    pub(super) fn garbage(&self) -> u64 {
        self.garbage_words as u64
    }

    /// The words that live clauses take.
    pub(super) fn size(&self) -> u64 {
        (self.words.len() - self.garbage_words) as u64
    }

    /// Where the next clause will go.
    pub(super) fn end(&self) -> ClauseRef {
        ClauseRef(self.words.len() as u32)
    }

    /// The clause at `start`, garbage or not. It moves `start` past that clause.
    #[inline]
    pub(super) fn next(&self, start: &mut ClauseRef) -> Option<ClauseRef> {
        let clause = Some(*start).filter(|&clause| clause != self.end())?;
        start.0 += (HEADER + self.word(clause, LENGTH)) as u32;
        Some(clause)
    }

    /// The first clause from `start` on that is not garbage. It moves `start` past that clause.
    #[inline]
    pub(super) fn next_live(&self, start: &mut ClauseRef) -> Option<ClauseRef> {
        std::iter::from_fn(|| self.next(start)).find(|&clause| !self.is_garbage(clause))
    }

    pub(super) fn live(&self) -> impl Iterator<Item = ClauseRef> {
        let mut start = ClauseRef(0);
        std::iter::from_fn(move || self.next_live(&mut start))
    }

    /// Drops the garbage, and the unwatched literals that are not `needed`. Returns where each old
    /// clause went.
    pub(super) fn compact(
        &mut self,
        needed: &dyn Fn(Lit) -> bool,
    ) -> impl Fn(ClauseRef) -> Option<ClauseRef> + use<> {
        let mut old = std::mem::take(self);
        self.words.reserve(old.words.len() - old.garbage_words);
        let mut start = ClauseRef(0);
        while let Some(clause) = old.next_live(&mut start) {
            let (watched, rest) = old.literals(clause).split_at(2);
            let copy = self.push(watched, None);
            self.words.extend(rest.iter().filter(|&&lit| needed(lit)));
            self.set_word(copy, LENGTH, self.words.len() - copy.0 as usize - HEADER);
            self.set_word(copy, STATE, old.word(clause, STATE));
            old.set_word(clause, CURSOR, copy.0 as usize);
        }
        move |clause| (!old.is_garbage(clause)).then(|| ClauseRef(old.word(clause, CURSOR) as u32))
    }
}
