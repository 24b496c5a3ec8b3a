//! A hash table that grows a part at a time.

use hashbrown::HashTable;

const SHARD_BITS: u32 = 4;

/// Tables that divide the hashes among them. A single large table would double in one step, which no
/// limit on time or memory can cut short.
#[derive(Clone, Debug)]
pub struct Shards<T>([HashTable<T>; 1 << SHARD_BITS]);

impl<T> Default for Shards<T> {
    fn default() -> Shards<T> {
        Shards(std::array::from_fn(|_| HashTable::new()))
    }
}

/// A table reads both ends of a hash, so the choice of one mixes all of it.
#[inline]
fn place(hash: u64) -> usize {
    (hash.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SHARD_BITS)) as usize
}

impl<T> Shards<T> {
    /// The table for entries with this hash.
    #[inline]
    pub fn of(&self, hash: u64) -> &HashTable<T> {
        &self.0[place(hash)]
    }

    /// As [`of`](Self::of), to change it.
    #[inline]
    pub fn of_mut(&mut self, hash: u64) -> &mut HashTable<T> {
        &mut self.0[place(hash)]
    }

    pub(crate) fn capacity(&self) -> usize {
        self.0.iter().map(HashTable::capacity).sum()
    }

    pub(crate) fn all(&mut self) -> impl Iterator<Item = &mut HashTable<T>> {
        self.0.iter_mut()
    }
}
