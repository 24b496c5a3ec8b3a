//! Depth-first spanning forests, for components, paths and blocks.

/// A depth-first spanning forest of an undirected graph: each edge joins a vertex to an ancestor.
pub(super) struct Forest {
    neighbours: Vec<Vec<usize>>,
    /// The vertices in order of discovery.
    order: Vec<usize>,
    /// A root is its own parent.
    parent: Vec<usize>,
    depth: Vec<usize>,
    root: Vec<usize>,
}

impl Forest {
    pub(super) fn new(vertices: usize, edges: impl Iterator<Item = [usize; 2]>) -> Forest {
        let mut neighbours = vec![Vec::new(); vertices];
        for [a, b] in edges {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        let [mut parent, mut depth, mut root] = [(); 3].map(|()| vec![0; vertices]);
        let (mut order, mut is_found) = (Vec::new(), vec![false; vertices]);
        let mut pending = Vec::new();
        for start in 0..vertices {
            pending.push((start, start, 0));
            while let Some((vertex, from, level)) = pending.pop() {
                if !std::mem::replace(&mut is_found[vertex], true) {
                    order.push(vertex);
                    (parent[vertex], depth[vertex], root[vertex]) = (from, level, start);
                    let onward = neighbours[vertex].iter().rev();
                    pending.extend(onward.map(|&next| (next, vertex, level + 1)));
                }
            }
        }
        Forest { neighbours, order, parent, depth, root }
    }

    /// The least vertex that is connected to `vertex`.
    pub(super) fn root(&self, vertex: usize) -> usize {
        self.root[vertex]
    }

    pub(super) fn connects(&self, [a, b]: [usize; 2]) -> bool {
        self.root[a] == self.root[b]
    }

    /// A simple path between two connected vertices, both included.
    pub(super) fn path(&self, [mut a, mut b]: [usize; 2]) -> Vec<usize> {
        let (mut up, mut down) = (Vec::new(), Vec::new());
        while a != b {
            let (side, end) = if self.depth[a] >= self.depth[b] {
                (&mut up, &mut a)
            } else {
                (&mut down, &mut b)
            };
            side.push(*end);
            *end = self.parent[*end];
        }
        up.into_iter().chain([a]).chain(down.into_iter().rev()).collect()
    }

    /// A function that numbers the edges, below the vertex count, by their blocks: two edges have
    /// one number exactly when a simple cycle passes through both (Hopcroft and Tarjan).
    pub(super) fn blocks(&self) -> impl Fn([usize; 2]) -> usize {
        // The least depth that one edge reaches from the subtree of each vertex.
        let mut low = self.depth.clone();
        for &vertex in self.order.iter().rev() {
            let reached = self.neighbours[vertex].iter().map(|&next| self.depth[next]);
            low[vertex] = reached.fold(low[vertex], usize::min);
            low[self.parent[vertex]] = low[self.parent[vertex]].min(low[vertex]);
        }
        // The block of the edges from each vertex to its ancestors.
        let mut block = vec![0; self.order.len()];
        for &vertex in &self.order {
            let parent = self.parent[vertex];
            block[vertex] = if low[vertex] < self.depth[parent] { block[parent] } else { vertex };
        }
        move |[a, b]| block[if self.depth[a] > self.depth[b] { a } else { b }]
    }
}
