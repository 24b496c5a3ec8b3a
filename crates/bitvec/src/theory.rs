//! The theory: it defines its atoms by clauses in the caller's own search.

use quilt_term::{BvOp, Op, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{
    Context, Effort, Explanation, Lit, Properties, Reason, Statistics, Theory, Unsupported, Verdict,
};

use crate::Strategy;
use crate::blast::{Blaster, is_claimed};
use crate::graph::Edge;

/// Odd, so that its multiples differ in the low bits too.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

/// What must be done for a term once it has its bits.
#[derive(Clone, Copy, Debug)]
enum Task {
    /// Make the atom equivalent to this literal.
    Define(Lit),
    /// Make the formula hold under this guard.
    Require(Lit),
    /// Nothing: the model needs its bits.
    Share,
}

/// The theory of bit-vectors, decided by bit-blasting.
///
/// A subterm of another theory is a vector of free bits. Conversions to and from integers become
/// lemmas with atoms of arithmetic, so they need that theory beside this one.
#[derive(Debug)]
pub struct BitVec {
    pub(crate) blaster: Blaster,
    /// The budget may end in the middle of a task. Those from `done` on wait for the next check.
    tasks: Vec<(Term, Task)>,
    done: usize,
    shared: TermMap<()>,
    /// For each open scope, the length of `tasks`, `done`, and the number of shared terms.
    scopes: Vec<[usize; 3]>,
}

impl Default for BitVec {
    fn default() -> BitVec {
        BitVec::new(Strategy::default())
    }
}

impl BitVec {
    /// A theory with no atoms. Narrowing needs unsat cores, so it takes a
    /// [`BitVecSearch`](crate::BitVecSearch); under any other caller it is left out.
    pub fn new(strategy: Strategy) -> BitVec {
        let (tasks, done, shared, scopes) = Default::default();
        BitVec { blaster: Blaster::new(strategy), tasks, done, shared, scopes }
    }

    /// Has the whole of `formula`, with its connectives, hold under `guard` after [`Self::work`].
    pub(crate) fn require(&mut self, guard: Lit, formula: Term) {
        self.tasks.push((formula, Task::Require(guard)));
    }

    /// The outputs of the required formulas, once they have their gates.
    pub(crate) fn required(&self) -> Vec<Edge> {
        let required = self.tasks[..self.done].iter().filter(|it| matches!(it.1, Task::Require(_)));
        required.map(|it| self.blaster.bits(it.0)[0]).collect()
    }

    /// Does the waiting tasks. All gates come first, so that the encoder sees which are shared.
    pub(crate) fn work(&mut self, cx: &mut Context) -> Result<(), Reason> {
        cx.request_assignment();
        let blaster = &mut self.blaster;
        for &(term, task) in &self.tasks[self.done..] {
            let known = blaster.leaves.len();
            blaster.blast(cx, term)?;
            if let Task::Share = task {
                spread(blaster, known);
            }
        }
        for &(term, task) in &self.tasks[self.done..] {
            let (truth, Blaster { graph, encoder, .. }) = (blaster.bits(term)[0], &mut *blaster);
            match task {
                Task::Define(lit) => encoder.define(graph, cx, truth, lit)?,
                Task::Require(guard) => encoder.require(graph, cx, guard, truth)?,
                Task::Share => {}
            }
            self.done += 1;
        }
        Ok(())
    }

    fn start(&mut self, cx: &mut Context, term: Term, task: Task) {
        let is_stuck = self.done < self.tasks.len();
        self.tasks.push((term, task));
        if !is_stuck {
            // The next check tries again, and reports what stops it.
            self.work(cx).ok();
        }
    }

    fn final_check(&mut self, cx: &mut Context) -> Result<(), Reason> {
        let variables = cx.var_count();
        // A lemma may need no clause, if it only fixes bits that had no variables.
        while !cx.has_additions() && cx.var_count() == variables {
            if self.done < self.tasks.len() {
                self.work(cx)?;
            } else if !self.blaster.refine(cx)? {
                break;
            }
        }
        Ok(())
    }
}

/// Has the leaves from `first` on start with different values, since a coincidence between shared
/// terms costs the other theories a case split.
fn spread(blaster: &mut Blaster, first: usize) {
    for at in first..blaster.leaves.len() {
        let (value, leaf) = (SPREAD.wrapping_mul(at as u64 + 1), blaster.leaves[at]);
        for bit in 0..blaster.bits(leaf).len().min(64) {
            let input = blaster.bits(leaf)[bit];
            blaster.graph.set_idle_value(input, value >> bit & 1 == 1);
        }
    }
}

impl Theory for BitVec {
    fn name(&self) -> &'static str {
        self.blaster.strategy.name()
    }

    fn properties(&self) -> Properties {
        Properties::default()
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        is_claimed(terms, term)
    }

    fn claims_sort(&self, terms: &TermStore, sort: Sort) -> bool {
        terms.width(sort).is_some()
    }

    fn register(&mut self, cx: &mut Context, atom: Term, lit: Lit) -> Result<(), Unsupported> {
        if is_claimed(&cx.terms, atom) {
            self.start(cx, atom, Task::Define(lit));
            return Ok(());
        }
        // The lemmas of the conversions have told arithmetic all that there is to know of integers.
        let is_shared_number =
            |&side: &Term| self.shared.contains(side) && cx.terms.sort(side).is_numeric();
        if cx.terms.op(atom) == Op::Eq && cx.terms.args(atom).iter().all(is_shared_number) {
            return Ok(());
        }
        Err(Unsupported::new(self.name(), &cx.terms, atom, "it is not about bit-vectors"))
    }

    fn observes(&self, _: Lit) -> bool {
        false
    }

    fn share(&mut self, cx: &mut Context, term: Term) -> Result<(), Unsupported> {
        if !self.shared.contains(term) {
            self.shared.insert(term, ());
            if is_claimed(&cx.terms, term) || self.claims_sort(&cx.terms, cx.terms.sort(term)) {
                self.start(cx, term, Task::Share);
            }
        }
        Ok(())
    }

    fn assert(&mut self, _: &mut Context, _: Lit) {}

    fn check(&mut self, cx: &mut Context, effort: Effort) -> Verdict {
        let result = match effort {
            Effort::Final => self.final_check(cx),
            _ if self.done < self.tasks.len() => self.work(cx),
            _ => Ok(()),
        };
        result.map_or_else(Verdict::Unknown, |()| Verdict::Consistent)
    }

    fn explain(&mut self, _: &mut Context, lit: Lit, _: u32, _: &mut Explanation) {
        unreachable!("{lit:?} was not propagated");
    }

    fn push(&mut self) {}

    fn pop(&mut self, _: usize) {}

    fn open_scope(&mut self) {
        self.scopes.push([self.tasks.len(), self.done, self.shared.keys().len()]);
        self.blaster.open_scope();
    }

    fn close_scope(&mut self) {
        let [tasks, done, shared] = self.scopes.pop().expect("a scope is open");
        self.tasks.truncate(tasks);
        self.done = done;
        self.shared.truncate(shared);
        self.blaster.close_scope();
    }

    fn model(&mut self, cx: &mut Context, values: &mut TermMap<Value>) {
        let (terms, blaster) = (&cx.terms, &mut self.blaster);
        for at in 0..blaster.leaves.len() {
            let leaf = blaster.leaves[at];
            values.insert(leaf, Value::BitVec(blaster.value(cx, leaf)));
        }
        for &term in self.shared.keys().iter().filter(|&&term| is_claimed(terms, term)) {
            let bits = blaster.value(cx, term);
            let value = match terms.op(term) {
                Op::BitVec(BvOp::ToUnsigned) => Value::Number(bits.unsigned().into()),
                Op::BitVec(BvOp::ToSigned) => Value::Number(bits.signed().into()),
                _ if terms.sort(term) == Sort::BOOL => Value::Bool(bits.bit(0)),
                _ => Value::BitVec(bits),
            };
            values.insert(term, value);
        }
    }

    fn statistics(&self, statistics: &mut Statistics) {
        statistics.add("gates", self.blaster.graph.len() as u64 - 1);
        self.blaster.abstractions.statistics(statistics);
    }
}
