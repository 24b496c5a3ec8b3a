//! Evaluation that binds variables: quantifiers over finite sorts, and functions that are defined by
//! formulas. It is lazy and three-valued (Kleene), so a part that has no known value matters only if
//! the result depends on it.

use rustc_hash::FxHashMap;

use crate::evaluate::apply;
use crate::lisp::Heap;
use crate::{Elementary, Function, Model, Op, Otherwise, Term, TermStore, Value};

/// After this many steps on one term, no further tuple is tried and no further call is unfolded.
const MOST_STEPS: u64 = 1 << 21;
const MOST_TUPLES: u64 = 1 << 16;

#[derive(Clone, Debug)]
enum Task {
    Enter(Term),
    /// This many arguments of the term are among the results.
    Resume(Term, usize),
    /// The last result is also that of the term.
    Adopt(Term),
    /// The last result is that of the body at the tuple before `next`.
    Tuple {
        quantifier: Term,
        next: u64,
        count: u64,
        has_gap: bool,
    },
    /// The last result is that of a function's formula at these arguments.
    Return(Term, Function, Vec<Value>),
}

type Memo = FxHashMap<Term, Option<Value>>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Machine {
    tasks: Vec<Task>,
    results: Vec<Option<Value>>,
    args: Vec<Value>,
    /// The innermost binding is the last.
    bindings: Vec<(Term, Value)>,
    /// For each open scope, how many bindings are outside it and the memo of the scope around it.
    scopes: Vec<(usize, Memo)>,
    memo: Memo,
    /// For each call in progress, where its bindings start. It sees no earlier ones.
    calls_start: Vec<usize>,
    calls: FxHashMap<(Function, Vec<Value>), Value>,
    pub steps: u64,
    last_step: u64,
}

impl Machine {
    pub(crate) fn run(
        &mut self,
        (terms, model, heap): (&TermStore, &Model, &mut Heap),
        root: Term,
        bindings: &[(Term, Value)],
    ) -> Option<Value> {
        self.memo.clear();
        self.bindings.clear();
        self.bindings.extend_from_slice(bindings);
        self.last_step = self.steps + MOST_STEPS;
        self.tasks.push(Task::Enter(root));
        while let Some(task) = self.tasks.pop() {
            self.steps += 1;
            match task {
                Task::Enter(term) => self.enter(terms, model, term),
                Task::Resume(term, count) => self.resume((terms, model, heap), term, count),
                Task::Adopt(term) => {
                    let value = self.results.pop().flatten();
                    self.finish(term, value);
                }
                Task::Tuple { quantifier, next, count, has_gap } => {
                    self.close_scope();
                    let is_universal = matches!(terms.op(quantifier), Op::Forall(_));
                    let truth = self.results.pop().flatten().and_then(|value| value.as_bool());
                    if truth == Some(!is_universal) {
                        self.finish(quantifier, truth.map(Value::Bool));
                    } else {
                        let has_gap = has_gap || truth.is_none();
                        self.try_tuple(terms, model, quantifier, [next, count], has_gap);
                    }
                }
                Task::Return(term, function, args) => {
                    self.close_scope();
                    self.calls_start.pop();
                    let value = self.results.pop().flatten();
                    self.calls.extend(value.clone().map(|value| ((function, args), value)));
                    self.finish(term, value);
                }
            }
        }
        self.results.pop().flatten()
    }

    fn finish(&mut self, term: Term, value: Option<Value>) {
        self.memo.insert(term, value.clone());
        self.results.push(value);
    }

    fn open_scope(&mut self) {
        self.scopes.push((self.bindings.len(), std::mem::take(&mut self.memo)));
    }

    fn close_scope(&mut self) {
        let (bindings, memo) = self.scopes.pop().expect("a scope is open");
        self.bindings.truncate(bindings);
        self.memo = memo;
    }

    fn enter(&mut self, terms: &TermStore, model: &Model, term: Term) {
        let is_enclosed =
            matches!(model.otherwise.get(&terms.op(term)), Some(Otherwise::Within(_)));
        if is_enclosed || terms.op(term) == Op::Elementary(Elementary::Pi) {
            self.results.push(None);
        } else if terms.args(term).is_empty() {
            let visible = &self.bindings[self.calls_start.last().copied().unwrap_or(0)..];
            let value = visible.iter().rev().find(|binding| binding.0 == term);
            let value = value.map_or_else(|| apply(terms, model, term, &[]), |it| it.1.clone());
            self.results.push(Some(value));
        } else if let Some(known) = self.memo.get(&term) {
            self.results.push(known.clone());
        } else if let Some(quantifier) = terms.quantifier(term) {
            let mut sizes = quantifier.variables.iter().map(|&x| model.size(terms, terms.sort(x)));
            let count = sizes.try_fold(1_u64, |product, size| product.checked_mul(size?));
            let count = count.filter(|&count| count <= MOST_TUPLES);
            self.try_tuple(terms, model, term, [0, count.unwrap_or(0)], count.is_none());
        } else {
            self.tasks.extend([Task::Resume(term, 1), Task::Enter(terms.args(term)[0])]);
        }
    }

    fn try_tuple(
        &mut self,
        terms: &TermStore,
        model: &Model,
        quantifier: Term,
        [next, count]: [u64; 2],
        has_gap: bool,
    ) {
        let parts = terms.quantifier(quantifier).expect("it is a quantifier");
        if next == count && !has_gap {
            return self.finish(quantifier, Some(Value::Bool(parts.is_universal)));
        } else if next == count || self.steps > self.last_step {
            return self.finish(quantifier, model.verdict(quantifier).map(Value::Bool));
        }
        self.open_scope();
        let mut digits = next;
        for &variable in parts.variables {
            let sort = terms.sort(variable);
            let size = model.size(terms, sort).expect("the sort is finite");
            self.bindings.extend(terms.nth_value(sort, digits % size).map(|it| (variable, it)));
            digits /= size;
        }
        let rest = Task::Tuple { quantifier, next: next + 1, count, has_gap };
        self.tasks.extend([rest, Task::Enter(parts.body)]);
    }

    fn resume(
        &mut self,
        (terms, model, heap): (&TermStore, &Model, &mut Heap),
        term: Term,
        count: usize,
    ) {
        let (op, args, first) = (terms.op(term), terms.args(term), self.results.len() - count);
        let truth = self.results[first + count - 1].as_ref().and_then(Value::as_bool);
        let decisive = match op {
            Op::Ite => {
                self.results.pop();
                let Some(truth) = truth else { return self.finish(term, None) };
                let branch = args[if truth { 1 } else { 2 }];
                return self.tasks.extend([Task::Adopt(term), Task::Enter(branch)]);
            }
            Op::And => Some(false),
            Op::Or => Some(true),
            Op::Implies => Some(count == args.len()),
            _ => None,
        };
        if decisive.is_some() && truth == decisive {
            self.results.truncate(first);
            return self.finish(term, Some(Value::Bool(op != Op::And)));
        } else if let Some(&next) = args.get(count) {
            return self.tasks.extend([Task::Resume(term, count + 1), Task::Enter(next)]);
        }
        self.args.clear();
        self.args.extend(self.results.drain(first..).flatten());
        let value = match op {
            _ if self.args.len() < count => None,
            Op::Lisp(op, sort) => Some(heap.apply(terms, model, (op, sort), &self.args)),
            Op::Apply(function) => match model.otherwise(function) {
                Some(Otherwise::Formula { parameters, body })
                    if model.lookup(op, &self.args).is_none() =>
                {
                    return self.call(term, function, parameters, *body);
                }
                _ => Some(apply(terms, model, term, &self.args)),
            },
            Op::Power if terms.exponent(args[1]).is_none() => None,
            Op::Elementary(function) if function != Elementary::Sqrt => None,
            Op::Pattern => None,
            _ => Some(apply(terms, model, term, &self.args)),
        };
        self.finish(term, value);
    }

    fn call(&mut self, term: Term, function: Function, parameters: &[Term], body: Term) {
        let key = (function, self.args.clone());
        let known = self.calls.get(&key).cloned();
        if known.is_some() || self.steps > self.last_step {
            return self.finish(term, known);
        }
        self.open_scope();
        self.calls_start.push(self.bindings.len());
        self.bindings.extend(parameters.iter().copied().zip(self.args.drain(..)));
        self.tasks.extend([Task::Return(term, function, key.1), Task::Enter(body)]);
    }
}
