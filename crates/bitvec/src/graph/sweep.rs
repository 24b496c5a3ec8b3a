//! The truth table of a circuit with few inputs, a block of rows at a time.
//!
//! The inputs that reach the most gates vary within a block. The others are the bits of a counter, the
//! lowest of which reaches the fewest gates, and a gate is computed again only if a bit below it changed.

use std::cmp::Reverse;

use quilt_theory::{Budget, Reason};

use super::{Edge, Gate, Graph};

/// No budget would allow more.
const MOST_INPUTS: usize = 48;
/// Each gate takes a block of memory.
const MOST_GATES: usize = 1 << 17;
const WORDS: usize = 16;
/// The inputs that vary within a block.
const INNER_INPUTS: usize = (64 * WORDS).ilog2() as usize;
/// So many blocks of gates take about as long as a unit of the search's work.
const GATES_PER_UNIT: u64 = 64;

type Block = [u64; WORDS];

#[derive(Debug)]
pub(crate) struct Sweep {
    /// The inner inputs, and then the bits of the counter from the lowest.
    inputs: Vec<Edge>,
    /// Over places in this list, which starts with the constant. What changes more often comes later.
    gates: Vec<Gate>,
    /// By input, its place.
    places: Vec<usize>,
    roots: Vec<Edge>,
    /// By bit of the counter, the first place that depends on it or on a lower one.
    starts: Vec<usize>,
}

impl Sweep {
    /// A sweep for a row in which all `roots` hold, unless the table is beyond all reach.
    pub(crate) fn plan(graph: &Graph, roots: &[Edge]) -> Option<Sweep> {
        let (nodes, mut inputs) = cone(graph, roots)?;
        let mut supports = vec![0_u64; graph.len()];
        inputs.iter().enumerate().for_each(|(at, &node)| supports[node] = 1 << at);
        for &node in &nodes {
            for operand in graph.gates[node].operands() {
                supports[node] |= supports[operand.node()];
            }
        }
        let reach =
            |input: usize| nodes.iter().filter(|&&it| supports[it] & supports[input] != 0).count();
        inputs.sort_by_cached_key(|&input| Reverse(reach(input)));
        let inner = INNER_INPUTS.min(inputs.len());
        inputs[inner..].reverse();

        let counter = &inputs[inner..];
        let lowest_bit = |node: usize| {
            let bit = counter.iter().position(|&input| supports[node] & supports[input] != 0);
            bit.unwrap_or(counter.len())
        };
        // An operand changes no more often than its gate, and is older, so it stays before it.
        let mut order: Vec<_> =
            nodes.iter().map(|&node| (Reverse(lowest_bit(node)), node)).collect();
        order.sort_unstable();
        let mut places = vec![0; graph.len()];
        order.iter().enumerate().for_each(|(place, each)| places[each.1] = place);
        let moved = |edge: Edge| Edge((places[edge.node()] as u32) << 1).signed(edge.is_positive());
        let gates = order.iter().map(|&(_, node)| match graph.gates[node] {
            Gate::And(edges) => Gate::And(edges.map(moved)),
            Gate::Xor(edges) => Gate::Xor(edges.map(moved)),
            Gate::Mux(edges) => Gate::Mux(edges.map(moved)),
            Gate::Majority(edges) => Gate::Majority(edges.map(moved)),
            input @ Gate::Input(_) => input,
        });
        Some(Sweep {
            inputs: inputs.iter().map(|&node| Edge((node as u32) << 1)).collect(),
            gates: gates.collect(),
            places: inputs.iter().map(|&node| places[node]).collect(),
            roots: roots.iter().copied().map(moved).collect(),
            starts: (0..counter.len())
                .map(|bit| order.partition_point(|it| it.0.0 > bit))
                .collect(),
        })
    }

    /// The work of the whole sweep, in the units of a turn.
    pub(crate) fn cost(&self) -> u64 {
        let per_block = |&start: &usize| (self.gates.len() - start + self.roots.len()) as u64;
        let by_bit = self.starts.iter().rev().enumerate().map(|(at, start)| per_block(start) << at);
        (per_block(&0) + by_bit.sum::<u64>()) / GATES_PER_UNIT
    }

    pub(crate) fn input_count(&self) -> usize {
        self.inputs.len()
    }

    /// Each input or its negation, as in the first row where all roots hold.
    pub(crate) fn run(&self, budget: &mut Budget) -> Result<Option<Vec<Edge>>, Reason> {
        let mut blocks = vec![[u64::MAX; WORDS]; self.gates.len()];
        let (inner, counter) = self.places.split_at(self.places.len() - self.starts.len());
        inner.iter().enumerate().for_each(|(bit, &place)| blocks[place] = column(bit));
        for count in 0..1_u64 << counter.len() {
            let changed = (count.trailing_zeros() as usize + 1).min(counter.len());
            for (bit, &place) in counter[..changed].iter().enumerate() {
                blocks[place] = [(count >> bit & 1).wrapping_neg(); WORDS];
            }
            let start = if count == 0 { 0 } else { self.starts[changed - 1] };
            budget.spend(1 + (self.gates.len() - start) as u64 / GATES_PER_UNIT)?;
            self.compute(&mut blocks, start);
            if let Some(row) = self.satisfying_row(&blocks) {
                let holds = |place: usize| blocks[place][row / 64] >> (row % 64) & 1 == 1;
                let inputs = self.inputs.iter().zip(&self.places);
                return Ok(Some(
                    inputs.map(|(input, &place)| input.signed(holds(place))).collect(),
                ));
            }
        }
        Ok(None)
    }

    fn compute(&self, blocks: &mut [Block], start: usize) {
        for (place, gate) in self.gates.iter().enumerate().skip(start) {
            let (older, own) = blocks.split_at_mut(place);
            let output = &mut own[0];
            match *gate {
                Gate::Input(_) => {}
                Gate::And(edges) => combine(older, edges, output, |[a, b]| a & b),
                Gate::Xor(edges) => combine(older, edges, output, |[a, b]| a ^ b),
                Gate::Mux(edges) => combine(older, edges, output, |[a, b, c]| a & b | !a & c),
                Gate::Majority(edges) => {
                    combine(older, edges, output, |[a, b, c]| a & b | c & (a | b));
                }
            }
        }
    }

    fn satisfying_row(&self, blocks: &[Block]) -> Option<usize> {
        let mut rows = [u64::MAX; WORDS];
        for &root in &self.roots {
            let (block, flip) = (&blocks[root.node()], flip(root));
            rows.iter_mut().zip(block).for_each(|(rows, word)| *rows &= word ^ flip);
        }
        let word = rows.iter().position(|&word| word != 0)?;
        Some(64 * word + rows[word].trailing_zeros() as usize)
    }
}

/// The constant and the gates below `roots`, and the inputs among those, if they are few enough.
fn cone(graph: &Graph, roots: &[Edge]) -> Option<(Vec<usize>, Vec<usize>)> {
    let (mut nodes, mut inputs, mut stack) =
        (rustc_hash::FxHashSet::default(), Vec::new(), roots.to_vec());
    nodes.insert(Edge::TRUE.node());
    while let Some(edge) = stack.pop() {
        if nodes.insert(edge.node()) {
            let gate = graph.gate(edge);
            inputs.extend(matches!(gate, Gate::Input(_)).then_some(edge.node()));
            stack.extend(gate.operands());
        }
        if inputs.len() > MOST_INPUTS || nodes.len() > MOST_GATES {
            return None;
        }
    }
    let mut nodes = Vec::from_iter(nodes);
    nodes.sort_unstable();
    Some((nodes, inputs))
}

/// The rows of a block whose number has `bit` set.
fn column(bit: usize) -> Block {
    std::array::from_fn(|word| (0..64).map(|at| (((64 * word + at) >> bit & 1) as u64) << at).sum())
}

fn flip(edge: Edge) -> u64 {
    u64::from(!edge.is_positive()).wrapping_neg()
}

#[inline(always)]
fn combine<const N: usize>(
    blocks: &[Block],
    edges: [Edge; N],
    output: &mut Block,
    function: impl Fn([u64; N]) -> u64,
) {
    let operands = edges.map(|edge| (&blocks[edge.node()], flip(edge)));
    for (at, word) in output.iter_mut().enumerate() {
        *word = function(std::array::from_fn(|nth| operands[nth].0[at] ^ operands[nth].1));
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    /// Whether all `roots` hold if the inputs, which come first, are the bits of `row`.
    fn satisfies(graph: &Graph, roots: &[Edge], row: u64) -> bool {
        let mut values: Vec<bool> = vec![true];
        let value = |values: &[bool], edge: Edge| values[edge.node()] == edge.is_positive();
        for (at, gate) in graph.gates[1..].iter().enumerate() {
            let operands: Vec<bool> =
                gate.operands().iter().map(|&it| value(&values, it)).collect();
            let ones = operands.iter().filter(|&&it| it).count();
            values.push(match gate {
                Gate::Input(_) => row >> at & 1 == 1,
                Gate::And(_) | Gate::Majority(_) => ones >= 2,
                Gate::Xor(_) => ones == 1,
                Gate::Mux(_) => operands[if operands[0] { 1 } else { 2 }],
            });
        }
        roots.iter().all(|&root| value(&values, root))
    }

    #[test]
    fn a_sweep_finds_a_row_exactly_if_brute_force_does() {
        let (mut satisfiable, mut with_counter) = (0, 0);
        for seed in 0..120 {
            let (rng, mut graph) = (&mut Rng::with_seed(seed), Graph::default());
            let inputs = if seed % 4 == 0 { rng.usize(1..=10) } else { rng.usize(11..=13) };
            (0..inputs).for_each(|_| _ = graph.input(false));
            for _ in 0..30 {
                let [a, b, c] = [(); 3].map(|()| Edge(rng.u32(2..2 * graph.len() as u32)));
                let gates = [
                    Gate::And([a, b]),
                    Gate::Xor([a, b]),
                    Gate::Mux([a, b, c]),
                    Gate::Majority([a, b, c]),
                ];
                graph.push(gates[rng.usize(..4)]);
            }
            let roots: Vec<_> = (0..rng.usize(4..14))
                .map(|at| Edge(2 * (graph.len() - 1 - at) as u32).signed(rng.bool()))
                .collect();
            let sweep = Sweep::plan(&graph, &roots).unwrap();
            with_counter += usize::from(sweep.starts.len() > 1);
            let Some(row) = sweep.run(&mut Budget::default()).unwrap() else {
                assert!(!(0..1 << inputs).any(|row| satisfies(&graph, &roots, row)), "{seed}");
                continue;
            };
            let row = row.iter().map(|it| u64::from(it.is_positive()) << (it.node() - 1)).sum();
            assert!(satisfies(&graph, &roots, row), "{seed}");
            satisfiable += 1;
        }
        assert!(
            (20..100).contains(&satisfiable) && with_counter > 10,
            "{satisfiable} {with_counter}"
        );
    }

    #[test]
    fn a_sweep_meets_every_row() {
        let mut graph = Graph::default();
        let inputs: Vec<Edge> = (0..15).map(|_| graph.input(false)).collect();
        for row in (0..1 << 15).step_by(331).chain([(1 << 15) - 1]) {
            let wanted: Vec<_> =
                inputs.iter().zip(0..).map(|(it, at)| it.signed(row >> at & 1 == 1)).collect();
            let root = wanted.iter().copied().reduce(|a, b| graph.push(Gate::And([a, b]))).unwrap();
            let found = Sweep::plan(&graph, &[root]).unwrap().run(&mut Budget::default());
            let mut found = found.unwrap().unwrap();
            found.sort_unstable();
            assert_eq!(found, wanted);
        }
    }
}
