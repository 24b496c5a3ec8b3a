//! The working memory of Dijkstra's algorithm, which is cleared in time proportional to its use.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The key of a node that was not reached.
pub(super) const UNREACHED: i64 = i64::MAX;

#[derive(Debug, Default)]
pub(super) struct Frontier {
    keys: Vec<i64>,
    reached: Vec<u32>,
    /// A node is entered again when its key falls, and the stale entry is skipped.
    heap: BinaryHeap<Reverse<(i64, u32)>>,
}

impl Frontier {
    /// Starts a search among `nodes` nodes.
    pub(super) fn restart(&mut self, nodes: usize) {
        self.reached.drain(..).for_each(|node| self.keys[node as usize] = UNREACHED);
        self.keys.resize(nodes, UNREACHED);
        self.heap.clear();
    }

    #[inline]
    pub(super) fn key(&self, node: u32) -> i64 {
        self.keys[node as usize]
    }

    pub(super) fn reached(&self) -> &[u32] {
        &self.reached
    }

    /// Gives `node` this key if it is lower than the one it has, and says whether it was.
    #[inline]
    pub(super) fn offer(&mut self, node: u32, key: i64) -> bool {
        let old = self.key(node);
        if key < old {
            if old == UNREACHED {
                self.reached.push(node);
            }
            self.keys[node as usize] = key;
            self.heap.push(Reverse((key, node)));
        }
        key < old
    }

    /// Takes the waiting node with the least key.
    #[inline]
    pub(super) fn settle(&mut self) -> Option<(u32, i64)> {
        loop {
            let Reverse((key, node)) = self.heap.pop()?;
            if key == self.key(node) {
                return Some((node, key));
            }
        }
    }
}
