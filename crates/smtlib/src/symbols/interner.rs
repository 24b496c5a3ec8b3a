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

#[derive(Debug, Default)]
pub(super) struct Interner {
    text: Vec<u8>,
    /// Where each symbol's name is in `text`.
    spans: Vec<Range<usize>>,
    /// Each symbol with its hash, so that growth reads no names.
    table: HashTable<(Symbol, u32)>,
}

#[inline]
fn hash_name(name: &[u8]) -> u32 {
    let mut hasher = FxHasher::default();
    hasher.write(name);
    hasher.finish() as u32
}

/// The table reads both the high and the low bits of a hash.
#[inline]
fn table_hash(hash: u32) -> u64 {
    u64::from(hash) * 0x1_0000_0001
}

impl Interner {
    /// The symbol of `name`, and whether it is new.
    #[inline(always)]
    pub(super) fn intern(&mut self, name: &[u8]) -> (Symbol, bool) {
        let hash = hash_name(name);
        let is_wanted = |entry: &(Symbol, u32)| entry.1 == hash && self.name(entry.0) == name;
        match self.table.find(table_hash(hash), is_wanted) {
            Some(entry) => (entry.0, false),
            None => (self.insert(name, hash), true),
        }
    }

    #[inline(never)]
    fn insert(&mut self, name: &[u8], hash: u32) -> Symbol {
        let symbol = Symbol(u32::try_from(self.spans.len()).expect("under 2^32 names are live"));
        self.spans.push(self.text.len()..self.text.len() + name.len());
        self.text.extend_from_slice(name);
        self.table.insert_unique(table_hash(hash), (symbol, hash), |entry| table_hash(entry.1));
        symbol
    }

    #[inline]
    pub(super) fn name(&self, symbol: Symbol) -> &[u8] {
        &self.text[self.spans[symbol.index()].clone()]
    }

    /// Forgets all but the first `count` symbols.
    pub(super) fn truncate(&mut self, count: usize) {
        for (index, span) in (count..self.spans.len()).zip(self.spans.drain(count..)).rev() {
            let hash = table_hash(hash_name(&self.text[span.clone()]));
            if let Ok(entry) = self.table.find_entry(hash, |entry| entry.0.index() == index) {
                entry.remove();
            }
            self.text.truncate(span.start);
        }
    }
}
