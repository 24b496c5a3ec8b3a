//! The tree of shortest paths so far, for Tarjan's subtree disassembly.
//!
//! When a node's distance falls, those of its descendants are out of date, so they leave the tree
//! until they are reached again. Meeting the new parent among them reveals a negative cycle the
//! moment that it forms.

/// The depth of a node that is not in the tree.
const DETACHED: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Link {
    previous: u32,
    next: u32,
    depth: u32,
}

/// The nodes in preorder, as a ring. The descendants of a node are the deeper nodes right after it.
pub(super) struct Tree(Vec<Link>);

impl Tree {
    /// The tree in which all `nodes` are children of an extra root.
    pub(super) fn star(nodes: u32) -> Tree {
        let link = |node| Link {
            previous: if node == 0 { nodes } else { node - 1 },
            next: if node == nodes { 0 } else { node + 1 },
            depth: u32::from(node != nodes),
        };
        Tree((0..=nodes).map(link).collect())
    }

    pub(super) fn contains(&self, node: u32) -> bool {
        self.0[node as usize].depth != DETACHED
    }

    /// Makes `node` a leaf under `parent`, and drops its descendants. False, with the tree left
    /// unusable, if `parent` is `node` or one of them.
    pub(super) fn reattach(&mut self, node: u32, parent: u32) -> bool {
        if self.contains(node) {
            let Link { previous, mut next, depth } = self.0[node as usize];
            self.0[node as usize].depth = DETACHED;
            while self.0[next as usize].depth > depth {
                self.0[next as usize].depth = DETACHED;
                next = self.0[next as usize].next;
            }
            self.join(previous, next);
        }
        if !self.contains(parent) {
            return false;
        }
        let Link { next, depth, .. } = self.0[parent as usize];
        self.0[node as usize].depth = depth + 1;
        self.join(parent, node);
        self.join(node, next);
        true
    }

    fn join(&mut self, first: u32, second: u32) {
        self.0[first as usize].next = second;
        self.0[second as usize].previous = first;
    }
}
