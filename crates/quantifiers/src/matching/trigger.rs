//! Triggers as programs for a backtracking machine (de Moura and Bjørner).

use quilt_term::{Op, Sort, Term, TermMap, TermStore};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Graph, Node};
use crate::axiom::Occurrences;
use crate::nonlinear::Nonlinear;

type Register = usize;

#[derive(Debug)]
enum Step {
    /// Tries each application of `op`. Its arguments go to the registers from `first` on.
    Choose {
        op: Op,
        arity: usize,
        first: Register,
        among: Among,
    },
    Compare(Register, Register),
    Check(Register, Term),
    /// An operator such as `select` has many sorts, but a variable has one.
    Fit(Register, Sort),
}

#[derive(Debug)]
enum Among {
    /// The class of a register.
    Class(Register),
    /// The whole graph, for a part of this height. Some of its arguments are in these registers.
    All { known: SmallVec<[Register; 2]>, height: u8, is_last: bool },
}

#[derive(Debug)]
pub(crate) struct Trigger {
    steps: Vec<Step>,
    registers: usize,
    /// By variable, its register.
    outputs: Vec<Register>,
    pub is_reserve: bool,
}

#[derive(Debug)]
pub(crate) struct Match {
    pub bindings: SmallVec<[Node; 4]>,
    /// What the parts of the trigger matched.
    pub witnesses: SmallVec<[Node; 2]>,
    /// The latest generation among the terms that it used.
    pub generation: u32,
}

impl Trigger {
    pub(crate) fn new(
        terms: &TermStore,
        nonlinear: &Nonlinear,
        (variables, occurrences): (&[Term], &Occurrences),
        parts: &[Term],
        is_reserve: bool,
    ) -> Trigger {
        let (mut steps, mut registers, mut holders) = (Vec::new(), 0, FxHashMap::default());
        for (at, &part) in parts.iter().enumerate() {
            let known =
                terms.args(part).iter().filter_map(|arg| holders.get(arg).copied()).collect();
            let height = height(terms, part);
            let among = Among::All { known, height, is_last: at + 1 == parts.len() };
            let mut pending = std::collections::VecDeque::from([(part, among)]);
            while let Some((term, among)) = pending.pop_front() {
                let (args, first) = (terms.args(term), registers);
                let op = nonlinear.operator(terms, terms.op(term), args);
                steps.push(Step::Choose { op, arity: args.len(), first, among });
                registers += args.len();
                for (register, &arg) in (first..).zip(args) {
                    if occurrences.mask(arg) == 0 {
                        steps.push(Step::Check(register, arg));
                    } else if let Some(&earlier) = holders.get(&arg) {
                        steps.push(Step::Compare(register, earlier));
                    } else {
                        holders.insert(arg, register);
                        if !matches!(terms.op(term), Op::Apply(_)) {
                            steps.push(Step::Fit(register, terms.sort(arg)));
                        }
                        pending.extend(
                            (!variables.contains(&arg)).then_some((arg, Among::Class(register))),
                        );
                    }
                }
            }
        }
        let outputs = variables.iter().map(|variable| holders[variable]).collect();
        Trigger { steps, registers, outputs, is_reserve }
    }

    pub(crate) fn reads_arrays(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Choose { op: Op::Select, .. }))
    }
}

fn height(terms: &TermStore, root: Term) -> u8 {
    let mut heights = FxHashMap::<Term, u8>::default();
    for term in terms.subterms(&[root]) {
        let below = terms.args(term).iter().map(|arg| heights[arg].saturating_add(1));
        heights.insert(term, below.max().unwrap_or(0));
    }
    heights[&root]
}

/// A step that has more applications to try.
struct Choice<'g> {
    step: usize,
    rest: &'g [Node],
    node: Node,
    /// What holds of the choices before it.
    generation: u32,
    has_news: bool,
}

pub(crate) struct Matcher<'g> {
    pub graph: &'g Graph,
    pub places: &'g TermMap<u32>,
    /// Terms of this generation and later are left for another time.
    pub horizon: u32,
    /// Whether that happened.
    pub has_deferred: bool,
    pub steps: u64,
}

impl<'g> Matcher<'g> {
    /// Reports the matches, or only those that the last graph may have lacked, while `visit` says to go
    /// on and there are steps left. It adds its own steps to the count. Says whether it came to the end.
    pub(crate) fn run(
        &mut self,
        trigger: &Trigger,
        (only_news, most_steps): (bool, u64),
        mut visit: impl FnMut(Match, &mut u64) -> bool,
    ) -> bool {
        let (graph, last_step) = (self.graph, self.steps + most_steps);
        if let Step::Choose { op, .. } = trigger.steps[0]
            && graph.applications(op).is_empty()
        {
            return true;
        }
        let mut registers = SmallVec::<[Node; 16]>::from_elem(0, trigger.registers);
        let mut choices = vec![self.open(trigger, 0, &registers, (0, !only_news))];
        while let Some(choice) = choices.last_mut() {
            let Step::Choose { op, arity, first, among } = &trigger.steps[choice.step] else {
                unreachable!("only this step has choices");
            };
            let Some((&node, rest)) = choice.rest.split_first() else {
                choices.pop();
                continue;
            };
            (choice.node, choice.rest) = (node, rest);
            self.steps += 1;
            let entry = &graph[node];
            let (has_news, is_last) = match *among {
                Among::All { height, is_last, .. } => {
                    (choice.has_news || entry.news <= height, is_last)
                }
                Among::Class(_) => (choice.has_news, false),
            };
            if self.steps > last_step {
                return false;
            } else if entry.op != *op || entry.args.len() != *arity || is_last && !has_news {
                continue;
            }
            registers[*first..*first + arity].copy_from_slice(&entry.args);
            let generation = choice.generation.max(entry.generation);
            let Some(next) = self.test(trigger, choice.step + 1, &registers) else { continue };
            if generation >= self.horizon {
                (self.has_deferred, choice.rest) = (true, &[]);
            } else if next < trigger.steps.len() {
                choices.push(self.open(trigger, next, &registers, (generation, has_news)));
            } else {
                let is_part = |choice: &&Choice<'_>| {
                    matches!(
                        trigger.steps[choice.step],
                        Step::Choose { among: Among::All { .. }, .. }
                    )
                };
                let witnesses = choices.iter().filter(is_part).map(|choice| choice.node).collect();
                let bindings = trigger.outputs.iter().map(|&each| registers[each]).collect();
                self.steps += 8;
                if !visit(Match { bindings, witnesses, generation }, &mut self.steps) {
                    return false;
                }
            }
        }
        true
    }

    /// Takes the tests from `step` on, and gives the step after them if they all pass.
    fn test(&self, trigger: &Trigger, mut step: usize, registers: &[Node]) -> Option<usize> {
        loop {
            let (left, right) = match trigger.steps.get(step) {
                Some(&Step::Compare(left, right)) => (left, registers[right]),
                Some(&Step::Check(left, term)) => (left, *self.places.get(term)?),
                Some(&Step::Fit(register, sort)) => {
                    let own = self.graph[registers[register]].sort;
                    step = (own == sort || (own, sort) == (Sort::INT, Sort::REAL))
                        .then_some(step + 1)?;
                    continue;
                }
                _ => return Some(step),
            };
            step =
                (self.graph[registers[left]].root == self.graph[right].root).then_some(step + 1)?;
        }
    }

    fn open(
        &self,
        trigger: &Trigger,
        step: usize,
        registers: &[Node],
        (generation, has_news): (u32, bool),
    ) -> Choice<'g> {
        let graph = self.graph;
        let rest = match &trigger.steps[step] {
            Step::Choose { among: Among::Class(register), .. } => {
                graph.members(registers[*register])
            }
            Step::Choose { op, among: Among::All { known, .. }, .. } => {
                let lists = known.iter().map(|&register| graph.parents(registers[register]));
                lists.fold(graph.applications(*op), |a, b| if a.len() <= b.len() { a } else { b })
            }
            _ => unreachable!("the tests have been taken"),
        };
        Choice { step, rest, node: 0, generation, has_news }
    }
}
