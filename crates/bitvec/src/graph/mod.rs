//! A hashed and-inverter graph, in which exclusive or, multiplexer and majority are single gates.

mod arithmetic;
mod encode;
mod rules;
mod simulate;
mod sweep;
mod words;

use std::hash::BuildHasher;
use std::ops::Not;

use hashbrown::hash_table::Entry;
use quilt_term::Shards;
use quilt_theory::{Budget, Reason};
use rustc_hash::FxBuildHasher;

pub(crate) use encode::Encoder;
pub(crate) use simulate::Simulator;
pub(crate) use sweep::Sweep;
pub(crate) use words::{constant, known_value, negated, padded, significant};

/// A larger graph would take several gigabytes as clauses.
const MOST_GATES: usize = 1 << 24;
const GATES_PER_STEP: usize = 16;

/// A gate's output or, with `!`, its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Edge(u32);

/// The edges of a word, the lowest bit first.
pub(crate) type Bits = Vec<Edge>;

impl Edge {
    pub(crate) const TRUE: Edge = Edge(0);
    pub(crate) const FALSE: Edge = Edge(1);

    fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    fn positive(self) -> Edge {
        Edge(self.0 & !1)
    }

    /// This edge if `keep`, else its negation.
    pub(crate) fn signed(self, keep: bool) -> Edge {
        Edge(self.0 ^ u32::from(!keep))
    }

    pub(crate) fn is_constant(self) -> bool {
        self.node() == 0
    }
}

impl Not for Edge {
    type Output = Edge;

    fn not(self) -> Edge {
        self.signed(false)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Gate {
    /// With the value that it has while no clause speaks of it.
    Input(bool),
    And([Edge; 2]),
    /// Of positive edges.
    Xor([Edge; 2]),
    /// If, then, else. The first two are positive.
    Mux([Edge; 3]),
    /// The first edge is positive.
    Majority([Edge; 3]),
}

impl Gate {
    fn operands(&self) -> &[Edge] {
        match self {
            Gate::Input(_) => &[],
            Gate::And(edges) | Gate::Xor(edges) => edges,
            Gate::Mux(edges) | Gate::Majority(edges) => edges,
        }
    }
}

/// Gate 0 is the constant. A gate comes after its operands, and none of those is constant.
#[derive(Debug)]
pub(crate) struct Graph {
    gates: Vec<Gate>,
    /// By gate, how many gates have ever read it, up to the greatest `u8`.
    fanouts: Vec<u8>,
    /// Every gate but the inputs.
    unique: Shards<u32>,
}

impl Default for Graph {
    fn default() -> Graph {
        Graph { gates: vec![Gate::Input(true)], fanouts: vec![0], unique: Shards::default() }
    }
}

impl Graph {
    pub(crate) fn len(&self) -> usize {
        self.gates.len()
    }

    /// Pays for about `gates` more gates, if there is room for them.
    pub(crate) fn afford(&self, budget: &mut Budget, gates: usize) -> Result<(), Reason> {
        if self.len() + gates > MOST_GATES {
            let why = format!("the circuit would have over {MOST_GATES} gates");
            return Err(Reason::Incomplete(why));
        }
        budget.spend(1 + (gates / GATES_PER_STEP) as u64)
    }

    pub(crate) fn input(&mut self, idle_value: bool) -> Edge {
        self.push(Gate::Input(idle_value))
    }

    pub(crate) fn set_idle_value(&mut self, input: Edge, value: bool) {
        debug_assert!(input.is_positive() && matches!(self.gate(input), Gate::Input(_)));
        self.gates[input.node()] = Gate::Input(value);
    }

    /// Keeps only the first `count` gates.
    pub(crate) fn truncate(&mut self, count: usize) {
        for (gate, node) in self.gates.drain(count..).zip(count as u32..) {
            let hash = FxBuildHasher.hash_one(gate);
            if let Ok(entry) = self.unique.of_mut(hash).find_entry(hash, |&n| n == node) {
                entry.remove();
            }
        }
        self.fanouts.truncate(count);
    }

    fn gate(&self, edge: Edge) -> Gate {
        self.gates[edge.node()]
    }

    fn push(&mut self, gate: Gate) -> Edge {
        for operand in gate.operands() {
            self.fanouts[operand.node()] = self.fanouts[operand.node()].saturating_add(1);
        }
        self.gates.push(gate);
        self.fanouts.push(0);
        Edge((self.gates.len() as u32 - 1) << 1)
    }

    fn intern(&mut self, gate: Gate) -> Edge {
        let gates = &self.gates;
        let is_wanted = |&node: &u32| gates[node as usize] == gate;
        let rehash = |&node: &u32| FxBuildHasher.hash_one(gates[node as usize]);
        let hash = FxBuildHasher.hash_one(gate);
        match self.unique.of_mut(hash).entry(hash, is_wanted, rehash) {
            Entry::Occupied(entry) => Edge(entry.get() << 1),
            Entry::Vacant(entry) => {
                entry.insert(gates.len() as u32);
                self.push(gate)
            }
        }
    }
}
