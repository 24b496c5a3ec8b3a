//! A hash table that forgets in the reverse order of insertion.
//!
//! Keys are made of class roots. When a root loses a merge its keys stay in the table: nothing
//! looks them up, and they are right again once the merge is undone. So only the latest entries are
//! ever removed, and under linear probing that is just clearing their slots.

pub(super) type Key = [u32; 3];

const EMPTY: u32 = u32::MAX;

#[derive(Debug)]
pub(super) struct Table {
    /// A power of two of them, at most half full.
    slots: Vec<(Key, u32)>,
    /// The filled slots, oldest first.
    filled: Vec<u32>,
}

impl Default for Table {
    fn default() -> Table {
        Table { slots: vec![([0; 3], EMPTY); 16], filled: Vec::new() }
    }
}

impl Table {
    pub(super) fn len(&self) -> usize {
        self.filled.len()
    }

    /// The value of `key` if it has one. If not, it gets `value`.
    #[inline]
    pub(super) fn get_or_insert(&mut self, key: Key, value: u32) -> Option<u32> {
        let [label, left, right] = key.map(u64::from);
        let mixed = (left << 32 | right) ^ label.wrapping_mul(0xd6e8_feb8_6659_fd93);
        let mut slot =
            (mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - self.slots.len().ilog2())) as usize;
        while self.slots[slot].1 != EMPTY {
            if self.slots[slot].0 == key {
                return Some(self.slots[slot].1);
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        self.slots[slot] = (key, value);
        self.filled.push(slot as u32);
        if 2 * self.filled.len() > self.slots.len() {
            self.grow();
        }
        None
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let larger =
            Table { slots: vec![([0; 3], EMPTY); 2 * self.slots.len()], filled: Vec::new() };
        let old = std::mem::replace(self, larger);
        for slot in old.filled {
            let (key, value) = old.slots[slot as usize];
            self.get_or_insert(key, value);
        }
    }

    pub(super) fn truncate(&mut self, len: usize) {
        for slot in self.filled.drain(len..) {
            self.slots[slot as usize].1 = EMPTY;
        }
    }
}
