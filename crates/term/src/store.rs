//! The arena of hash-consed terms.

use std::hash::{BuildHasher, Hash};

use quilt_num::{Integer, Rational};
use rustc_hash::FxBuildHasher;

use crate::datatype::Datatypes;
use crate::linear::is_operation;
use crate::signature::{Signature, SignatureMark};
use crate::sort::Sorts;
use crate::{BitVector, BitsId, Elementary, NumberId, Op, Shards, Sort};

/// The term is made of numbers and operations on them alone.
const NUMERICAL: u8 = 1;
const QUANTIFIED: u8 = 2;
const TRANSCENDENTAL: u8 = 4;
const IRRATIONAL: u8 = 8;
/// The flags that a term has if any argument does.
const INHERITED: u8 = QUANTIFIED | TRANSCENDENTAL | IRRATIONAL;

/// A term in a [`TermStore`]. Equal terms have equal ids, and a term is greater than its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

impl Term {
    /// `true`, in every store.
    pub const TRUE: Term = Term(0);
    /// `false`, in every store.
    pub const FALSE: Term = Term(1);

    /// A dense index, in order of creation.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<bool> for Term {
    fn from(value: bool) -> Term {
        if value { Term::TRUE } else { Term::FALSE }
    }
}

#[derive(Clone, Copy, Debug)]
struct Node {
    op: Op,
    sort: Sort,
    args_start: u32,
    args_end: u32,
}

/// A point in the life of a store, to [`truncate`](TermStore::truncate) to. Later is greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark {
    nodes: usize,
    args: usize,
    numbers: usize,
    bit_vectors: usize,
    sort_names: usize,
    sorts: usize,
    datatypes: [usize; 3],
    signature: SignatureMark,
}

/// Owns sorts, functions and terms, which are ids into it.
#[derive(Clone, Debug)]
pub struct TermStore {
    nodes: Vec<Node>,
    args: Vec<Term>,
    numbers: Vec<Rational>,
    bit_vectors: Vec<BitVector>,
    /// By term, `NUMERICAL` and the `INHERITED` flags.
    flags: Vec<u8>,
    /// Every term but the declared constants, with its hash so that growth reads no nodes.
    unique: Shards<(Term, u32)>,
    pub(crate) signature: Signature,
    pub(crate) sorts: Sorts,
    pub(crate) datatypes: Datatypes,
}

impl Default for TermStore {
    fn default() -> Self {
        Self::new()
    }
}

/// Spreads a stored hash over the high bits, which the table also reads.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn hash_application(op: Op, args: &[Term]) -> u32 {
    FxBuildHasher.hash_one((op, args)) as u32
}

fn hash_literal(value: &impl Hash) -> u32 {
    FxBuildHasher.hash_one(value) as u32
}

impl TermStore {
    /// A store with the built-in sorts, `true` and `false`.
    pub fn new() -> TermStore {
        let mut terms = TermStore {
            nodes: Vec::new(),
            args: Vec::new(),
            numbers: Vec::new(),
            bit_vectors: Vec::new(),
            flags: Vec::new(),
            unique: Shards::default(),
            signature: Signature::default(),
            sorts: Sorts::default(),
            datatypes: Datatypes::default(),
        };
        terms.declare_built_in_sorts();
        terms.intern(Op::True, Sort::BOOL, &[]);
        terms.intern(Op::False, Sort::BOOL, &[]);
        terms
    }

    /// How many terms the store holds.
    #[inline]
    pub fn term_count(&self) -> usize {
        self.nodes.len()
    }

    /// The operator at the root of `term`.
    #[inline]
    pub fn op(&self, term: Term) -> Op {
        self.nodes[term.index()].op
    }

    /// The sort of `term`.
    #[inline]
    pub fn sort(&self, term: Term) -> Sort {
        self.nodes[term.index()].sort
    }

    /// The arguments of `term`.
    #[inline]
    pub fn args(&self, term: Term) -> &[Term] {
        let node = &self.nodes[term.index()];
        &self.args[node.args_start as usize..node.args_end as usize]
    }

    /// The value of `term`, if it is a number.
    #[inline]
    pub fn number(&self, term: Term) -> Option<&Rational> {
        match self.op(term) {
            Op::Number(id) => Some(&self.numbers[id.0 as usize]),
            _ => None,
        }
    }

    /// The value of `term`, if it is a bit-vector literal.
    #[inline]
    pub fn bits(&self, term: Term) -> Option<&BitVector> {
        match self.op(term) {
            Op::Bits(id) => Some(&self.bit_vectors[id.0 as usize]),
            _ => None,
        }
    }

    /// Whether `term` is a truth value, a number, a bit-vector literal or a constructor without
    /// fields. Different such terms of one sort differ in every model.
    #[inline]
    pub fn is_literal(&self, term: Term) -> bool {
        match self.op(term) {
            Op::True | Op::False | Op::Number(_) | Op::Bits(_) => true,
            Op::Construct(_) => self.args(term).is_empty(),
            _ => false,
        }
    }

    /// Whether `term` is a number, or a sum, product or quotient of such terms.
    #[inline]
    pub(crate) fn is_numerical(&self, term: Term) -> bool {
        self.flags[term.index()] & NUMERICAL != 0
    }

    /// Whether there is a quantifier anywhere in `term`.
    #[inline]
    pub fn is_quantified(&self, term: Term) -> bool {
        self.flags[term.index()] & QUANTIFIED != 0
    }

    /// Whether `term` has an elementary function other than `sqrt`, or a power whose exponent is not a
    /// literal with parts of at most 2¹⁶. Its value need not be algebraic.
    #[inline]
    pub fn is_transcendental(&self, term: Term) -> bool {
        self.flags[term.index()] & TRANSCENDENTAL != 0
    }

    /// Whether `term` has a root or is transcendental, so that fractions may not give it one.
    #[inline]
    pub fn may_be_irrational(&self, term: Term) -> bool {
        self.flags[term.index()] & IRRATIONAL != 0
    }

    /// The value of a literal that is small enough for an exact power.
    pub(crate) fn exponent(&self, literal: Term) -> Option<&Rational> {
        let largest_part = |it: &Rational| it.numerator().abs().max(it.denominator());
        self.number(literal).filter(|value| largest_part(value) <= Integer::from(1 << 16))
    }

    /// Whether `term` is a declared constant.
    #[inline]
    pub fn is_constant(&self, term: Term) -> bool {
        let node = &self.nodes[term.index()];
        matches!(node.op, Op::Apply(_)) && node.args_start == node.args_end
    }

    /// The present point, to [`truncate`](Self::truncate) to later.
    pub fn mark(&self) -> Mark {
        Mark {
            nodes: self.nodes.len(),
            args: self.args.len(),
            numbers: self.numbers.len(),
            bit_vectors: self.bit_vectors.len(),
            sort_names: self.sorts.names.len(),
            sorts: self.sorts.entries.len(),
            datatypes: self.datatypes.mark(),
            signature: self.signature.mark(),
        }
    }

    /// Frees every sort, function and term made since `mark`. Their ids will be used again.
    pub fn truncate(&mut self, mark: Mark) {
        let mut dropped = mark.nodes..self.nodes.len();
        // One pass over the table is quicker than that many look-ups.
        if dropped.len() > self.unique.capacity() / 16 {
            self.unique.all().for_each(|table| table.retain(|entry| entry.0.index() < mark.nodes));
            dropped = 0..0;
        }
        for term in dropped.map(|index| Term(index as u32)) {
            let hash = match (self.number(term), self.bits(term)) {
                (Some(value), _) => hash_literal(value),
                (_, Some(value)) => hash_literal(value),
                _ => hash_application(self.op(term), self.args(term)),
            };
            if let Ok(entry) =
                self.unique.of_mut(widen(hash)).find_entry(widen(hash), |entry| entry.0 == term)
            {
                entry.remove();
            }
        }
        self.nodes.truncate(mark.nodes);
        self.flags.truncate(mark.nodes);
        self.args.truncate(mark.args);
        self.numbers.truncate(mark.numbers);
        self.bit_vectors.truncate(mark.bit_vectors);
        self.signature.truncate(mark.signature);
        self.sorts.truncate(mark.sort_names, mark.sorts);
        self.datatypes.truncate(mark.datatypes);
    }

    /// Gives back the memory that [truncation](Self::truncate) has left unused.
    pub fn shrink_to_fit(&mut self) {
        self.nodes.shrink_to_fit();
        self.flags.shrink_to_fit();
        self.args.shrink_to_fit();
        self.numbers.shrink_to_fit();
        self.bit_vectors.shrink_to_fit();
        self.unique.all().for_each(|table| table.shrink_to_fit(|entry| widen(entry.1)));
    }

    /// The term `op(args)`, if it was ever made.
    #[inline]
    pub fn find(&self, op: Op, args: &[Term]) -> Option<Term> {
        self.find_hashed(hash_application(op, args), op, args)
    }

    #[inline]
    fn find_hashed(&self, hash: u32, op: Op, args: &[Term]) -> Option<Term> {
        let is_wanted = |&(term, stored): &(Term, u32)| {
            stored == hash && self.op(term) == op && self.args(term) == args
        };
        self.unique.of(widen(hash)).find(widen(hash), is_wanted).map(|entry| entry.0)
    }

    pub(crate) fn intern(&mut self, op: Op, sort: Sort, args: &[Term]) -> Term {
        let hash = hash_application(op, args);
        self.find_hashed(hash, op, args).unwrap_or_else(|| self.push_unique(hash, op, sort, args))
    }

    pub(crate) fn intern_number(&mut self, value: Rational, sort: Sort) -> Term {
        let hash = hash_literal(&value);
        let is_wanted =
            |&(term, _): &(Term, u32)| self.sort(term) == sort && self.number(term) == Some(&value);
        if let Some(&(term, _)) = self.unique.of(widen(hash)).find(widen(hash), is_wanted) {
            return term;
        }
        let id = NumberId(self.numbers.len() as u32);
        self.numbers.push(value);
        self.push_unique(hash, Op::Number(id), sort, &[])
    }

    /// A bit-vector literal.
    pub fn bit_vector(&mut self, value: BitVector) -> Term {
        let hash = hash_literal(&value);
        let is_wanted = |&(term, _): &(Term, u32)| self.bits(term) == Some(&value);
        if let Some(&(term, _)) = self.unique.of(widen(hash)).find(widen(hash), is_wanted) {
            return term;
        }
        let (id, sort) = (BitsId(self.bit_vectors.len() as u32), self.bitvec_sort(value.width()));
        self.bit_vectors.push(value);
        self.push_unique(hash, Op::Bits(id), sort, &[])
    }

    fn push_unique(&mut self, hash: u32, op: Op, sort: Sort, args: &[Term]) -> Term {
        let term = self.push_node(op, sort, args);
        self.unique
            .of_mut(widen(hash))
            .insert_unique(widen(hash), (term, hash), |entry| widen(entry.1));
        term
    }

    pub(crate) fn push_node(&mut self, op: Op, sort: Sort, args: &[Term]) -> Term {
        let id = |length: usize| u32::try_from(length).expect("a store holds under 2^32 items");
        let args_start = id(self.args.len());
        self.args.extend_from_slice(args);
        let flags = args.iter().map(|arg| self.flags[arg.index()]);
        let (all, any) = flags.fold((NUMERICAL, 0), |(all, any), each| (all & each, any | each));
        self.flags.push(match op {
            Op::Number(_) => NUMERICAL,
            Op::Forall(_) | Op::Exists(_) => QUANTIFIED | any & INHERITED,
            Op::Elementary(Elementary::Sqrt) | Op::Root => IRRATIONAL | any & INHERITED,
            Op::Elementary(_) => TRANSCENDENTAL | IRRATIONAL | any & INHERITED,
            Op::Power => match self.exponent(args[1]) {
                Some(exponent) if exponent.is_integer() => any & INHERITED,
                Some(_) => IRRATIONAL | any & INHERITED,
                None => TRANSCENDENTAL | IRRATIONAL | any & INHERITED,
            },
            _ if is_operation(op) => all | any & INHERITED,
            _ => any & INHERITED,
        });
        self.nodes.push(Node { op, sort, args_start, args_end: id(self.args.len()) });
        Term(id(self.nodes.len() - 1))
    }
}
