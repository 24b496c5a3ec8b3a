//! The solver of one block, and what it knows of the blocks within.
//!
//! It is told only what is true if each proxy has its block's value and each block's variables are a
//! witness whenever there is one. So it may assume that a proxy equals its body, which lets it look
//! ahead, and whatever it refutes is false.

use quilt_term::{BitVector, BvOp, Model, Op, Sort, Term, TermStore};
use quilt_theory::{Monitor, Outcome, Statistics, Subsolver};
use rustc_hash::FxHashSet;

use crate::blocks::Blocks;
use crate::scope::Scope;

#[derive(Default)]
pub(crate) struct Player {
    /// Binds the variables and the proxies of this block and of those within it.
    pub scope: Scope,
    /// The outer atoms. Their values are all that the solver hears of the moves before its own.
    pub atoms: Vec<Term>,
    /// Outer bit-vectors whose bits are not yet among the atoms.
    words: Vec<Term>,
    binds_words: bool,
    solver: Option<Box<dyn Subsolver>>,
    assertions: Vec<Term>,
    /// How many of them the solver has.
    given: usize,
    /// The blocks that occur negatively, each with the number of its premises that were asserted.
    denied: Vec<(usize, usize)>,
    /// The terms that were met, with their polarities.
    seen: FxHashSet<(Term, bool)>,
}

impl Player {
    pub(crate) fn bind(&mut self, terms: &TermStore, variables: &[Term]) {
        self.scope.bind(variables);
        self.binds_words |= variables.iter().any(|&each| terms.width(terms.sort(each)).is_some());
    }

    pub(crate) fn assert(&mut self, terms: &mut TermStore, blocks: &Blocks, formula: Term) {
        self.assertions.push(formula);
        self.meet(terms, blocks, formula, true);
    }

    /// Defines the proxies in `formula` and collects its outer atoms.
    pub(crate) fn meet(
        &mut self,
        terms: &mut TermStore,
        blocks: &Blocks,
        formula: Term,
        is_positive: bool,
    ) {
        let (mut pending, mut leaves) = (vec![(formula, is_positive)], Vec::new());
        while let Some((term, is_positive)) = pending.pop() {
            if !self.seen.insert((term, is_positive)) {
                continue;
            } else if let Some(index) = blocks.of_proxy(term) {
                pending.extend(self.define(terms, blocks, index, is_positive));
                continue;
            }
            let (op, args) = (terms.op(term), terms.args(term));
            if !terms.is_connective(term) && self.seen.insert((term, !is_positive)) {
                leaves.push(term);
            }
            for (at, &arg) in args.iter().enumerate().rev() {
                match op {
                    Op::Not => pending.push((arg, !is_positive)),
                    Op::Implies if at + 1 < args.len() => pending.push((arg, !is_positive)),
                    Op::And | Op::Or | Op::Implies => pending.push((arg, is_positive)),
                    Op::Ite if at > 0 => pending.push((arg, is_positive)),
                    _ if terms.sort(arg) != Sort::BOOL => pending.push((arg, true)),
                    _ => pending.extend([(arg, true), (arg, false)]),
                }
            }
        }
        for term in leaves {
            let is_computed = match terms.op(term) {
                Op::BitVec(op) => !matches!(op, BvOp::FromInteger(_)),
                op => matches!(op, Op::Ite | Op::Bits(_)),
            };
            let list = match terms.sort(term) {
                Sort::BOOL => &mut self.atoms,
                sort if terms.width(sort).is_some() && !is_computed => &mut self.words,
                _ => continue,
            };
            list.extend(self.scope.is_outer(terms, term).then_some(term));
        }
    }

    /// Ties a proxy to its body in the direction that its polarity needs, and returns that body.
    fn define(
        &mut self,
        terms: &mut TermStore,
        blocks: &Blocks,
        index: usize,
        is_positive: bool,
    ) -> Option<(Term, bool)> {
        let block = &blocks.list[index];
        self.scope.bind(&[block.proxy]);
        self.bind(terms, &block.variables);
        if !is_positive {
            self.denied.push((index, 0));
            // That such a body fails for values of our own choosing is not worth its atoms.
            if block.is_innermost() {
                return None;
            }
        }
        let sides = if is_positive { [block.proxy, block.body] } else { [block.body, block.proxy] };
        self.assertions.push(terms.build(Op::Implies, &sides));
        Some((block.body, is_positive))
    }

    /// Takes in what was learned since the last call.
    pub(crate) fn catch_up(&mut self, terms: &mut TermStore, blocks: &Blocks) {
        let mut at = 0;
        while let Some(&(index, known)) = self.denied.get(at) {
            let block = &blocks.list[index];
            self.denied[at].1 = block.premises.len();
            for &premise in &block.premises[known..] {
                self.assertions.push(terms.build(Op::Implies, &[premise, block.proxy]));
                self.meet(terms, blocks, premise, false);
            }
            at += 1;
        }
        // Instances of bit-vectors can be too many to tell apart by their atoms alone.
        if self.binds_words && !self.words.is_empty() {
            let one = terms.bit_vector(BitVector::from_words(1, [1]));
            for word in self.words.drain(..) {
                for at in (0..terms.width(terms.sort(word)).expect("it is a bit-vector")).rev() {
                    let bit = terms.build(Op::BitVec(BvOp::Extract { high: at, low: at }), &[word]);
                    self.atoms.push(terms.build(Op::Eq, &[bit, one]));
                }
            }
        }
    }

    pub(crate) fn check(
        &mut self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        prototype: &dyn Subsolver,
        assumptions: &[Term],
    ) -> Outcome<Model, Vec<Term>> {
        let solver = self.solver.get_or_insert_with(|| prototype.sibling());
        self.assertions[self.given..].iter().for_each(|&formula| solver.assert(formula));
        self.given = self.assertions.len();
        monitor.untraced(|monitor| solver.check(terms, monitor, assumptions))
    }

    pub(crate) fn is_awake(&self) -> bool {
        self.solver.is_some()
    }

    /// Frees the solver, which the next check builds again.
    pub(crate) fn sleep(&mut self, statistics: &mut Statistics) {
        self.solver.take().iter().for_each(|solver| solver.statistics(statistics));
        self.given = 0;
    }
}
