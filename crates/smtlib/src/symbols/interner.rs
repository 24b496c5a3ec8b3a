//! Names to dense ids.

use std::hash::Hasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

/// A name. Ids count up from 0 in order of first sight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Symbol(u32);

impl Symbol {
    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The longest name that a key holds whole.
const SHORT: usize = 8;

/// Equal names have equal keys. For short names the converse holds too, so that most lookups
/// compare no text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Key {
    /// The bytes of a short name, or the hash of a long one.
    bits: [u32; 2],
    /// The length of a short name, or more.
    length: u32,
}

impl Key {
    #[inline(always)]
    fn of(name: &[u8]) -> Key {
        let bits = if name.len() > SHORT {
            let mut hasher = FxHasher::default();
            hasher.write(name);
            [hasher.finish() as u32, (hasher.finish() >> 32) as u32]
        } else if let (Some(&first), Some(&last)) = (name.first_chunk(), name.last_chunk()) {
            [first, last].map(u32::from_le_bytes)
        } else if let (Some(&first), Some(&last)) = (name.first(), name.last()) {
            [u32::from_le_bytes([first, name[name.len() / 2], last, 0]), 0]
        } else {
            [0, 0]
        };
        Key { bits, length: name.len().min(SHORT + 1) as u32 }
    }

    /// A folded product, which mixes every byte into both ends of the hash.
    #[inline]
    fn hash(self) -> u64 {
        let bits = u64::from(self.bits[0]) << 32 | u64::from(self.bits[1]);
        let product = u128::from(bits) * 0x9E37_79B9_7F4A_7C15;
        (product >> 64) as u64 ^ product as u64
    }
}

#[derive(Debug, Default)]
pub(super) struct Interner {
    text: Vec<u8>,
    /// Where each symbol's name is in `text`.
    spans: Vec<Range<usize>>,
    table: HashTable<(Key, Symbol)>,
}

impl Interner {
    /// The symbol of `name`, and whether it is new.
    #[inline(always)]
    pub(super) fn intern(&mut self, name: &[u8]) -> (Symbol, bool) {
        let key = Key::of(name);
        let found = if name.len() <= SHORT {
            self.table.find(key.hash(), |entry| entry.0 == key)
        } else {
            self.table.find(key.hash(), |entry| entry.0 == key && self.name(entry.1) == name)
        };
        match found {
            Some(entry) => (entry.1, false),
            None => (self.insert(name, key), true),
        }
    }

    #[inline(never)]
    fn insert(&mut self, name: &[u8], key: Key) -> Symbol {
        let symbol = Symbol(u32::try_from(self.spans.len()).expect("under 2^32 names are live"));
        self.spans.push(self.text.len()..self.text.len() + name.len());
        self.text.extend_from_slice(name);
        self.table.insert_unique(key.hash(), (key, symbol), |entry| entry.0.hash());
        symbol
    }

    #[inline]
    pub(super) fn name(&self, symbol: Symbol) -> &[u8] {
        &self.text[self.spans[symbol.index()].clone()]
    }

    /// Forgets all but the first `count` symbols.
    pub(super) fn truncate(&mut self, count: usize) {
        for (index, span) in (count..self.spans.len()).zip(self.spans.drain(count..)).rev() {
            let hash = Key::of(&self.text[span.clone()]).hash();
            if let Ok(entry) = self.table.find_entry(hash, |entry| entry.1.index() == index) {
                entry.remove();
            }
            self.text.truncate(span.start);
        }
    }
}
