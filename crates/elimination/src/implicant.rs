//! Literals that hold in a model and are enough to make a formula true.

use quilt_term::{Op, Term, TermStore};
use quilt_theory::{Budget, Reason};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::blocks::Blocks;
use crate::boolean::simpler_atom;
use crate::point::Point;
use crate::scope::Scope;

/// A literal is an outer formula of any shape, a Boolean variable, or a binary relation without
/// `ite` and `abs` around a bound variable.
#[derive(Default)]
pub(crate) struct Implicant {
    pub literals: Vec<Term>,
    /// The blocks that have to be false. For one that has to be true, its body is justified.
    pub denied: Vec<usize>,
    justified: FxHashSet<Term>,
    resolved: FxHashMap<Term, Term>,
    pending: Vec<Term>,
}

/// What an implicant is read from.
pub(crate) struct Reader<'a> {
    pub terms: &'a mut TermStore,
    pub blocks: &'a Blocks,
    pub scope: &'a mut Scope,
    pub point: &'a mut Point,
}

impl Implicant {
    pub(crate) fn clear(&mut self) {
        self.literals.clear();
        self.denied.clear();
        self.justified.clear();
        self.resolved.clear();
    }

    /// Adds literals that give each of `formulas` the value that it has.
    pub(crate) fn justify(
        &mut self,
        reader: &mut Reader<'_>,
        budget: &mut Budget,
        formulas: &[Term],
    ) -> Result<(), Reason> {
        self.pending.extend(formulas);
        // Choices wait for all that is forced, which may settle them for nothing.
        let mut choices = Vec::new();
        loop {
            budget.poll()?;
            match self.pending.pop() {
                Some(formula) if self.justified.insert(formula) => {
                    choices.extend(self.expand(reader, formula));
                }
                Some(_) => {}
                None => match choices.pop() {
                    Some(junction) => self.choose(reader, junction),
                    None => return Ok(()),
                },
            }
        }
    }

    /// Returns `formula` if any one of several arguments would justify it.
    fn expand(&mut self, reader: &mut Reader<'_>, formula: Term) -> Option<Term> {
        let Reader { terms, blocks, scope, point } = reader;
        let (op, holds) = (terms.op(formula), point.holds(terms, formula));
        match (op, blocks.of_proxy(formula)) {
            (_, Some(block)) if holds => self.pending.push(blocks.list[block].body),
            (_, Some(block)) => self.denied.push(block),
            (Op::True | Op::False, _) => {}
            (Op::Not, _) => self.pending.extend(terms.args(formula)),
            _ if scope.is_outer(terms, formula) => {
                self.literals.push(point.literal(terms, formula));
            }
            (Op::And | Op::Or | Op::Implies, _) if holds != (op == Op::And) => {
                return Some(formula);
            }
            (Op::Ite, _) => {
                let args = terms.args(formula);
                self.pending.extend([args[0], args[2 - usize::from(point.holds(terms, args[0]))]]);
            }
            _ if terms.is_connective(formula) => self.pending.extend(terms.args(formula)),
            _ => match simpler_atom(terms, formula) {
                Some(simpler) => self.pending.push(simpler),
                None => {
                    let atom = self.resolve(reader, formula);
                    self.literals.push(if holds { atom } else { reader.terms.negate(atom) });
                }
            },
        }
        None
    }

    fn choose(&mut self, reader: &mut Reader<'_>, junction: Term) {
        let Reader { terms, blocks, scope, point } = reader;
        let (op, args) = (terms.op(junction), terms.args(junction));
        let mut best = None;
        for (at, &arg) in args.iter().enumerate() {
            let wanted = op == Op::Or || op == Op::Implies && at + 1 == args.len();
            if point.holds(terms, arg) != wanted {
                continue;
            }
            let atom = terms.strip_negations(arg).0;
            let cost = match () {
                () if self.justified.contains(&atom) => return,
                () if blocks.of_proxy(atom).is_some() => 4,
                () if scope.is_outer(terms, atom) => 1,
                () if terms.is_constant(atom) => 0,
                () => 2 + u64::from(terms.is_connective(atom)),
            };
            best = best.into_iter().chain([(cost, atom)]).min();
        }
        self.pending.push(best.expect("an argument decides the junction").1);
    }

    /// `root` with the branches that the model takes. Their conditions are left to be justified.
    fn resolve(&mut self, reader: &mut Reader<'_>, root: Term) -> Term {
        let Reader { terms, scope, point, .. } = reader;
        let mut stack = vec![root];
        while let Some(&term) = stack.last() {
            if terms.args(term).is_empty() || scope.is_outer(terms, term) {
                self.resolved.insert(term, term);
            }
            if self.resolved.contains_key(&term) {
                stack.pop();
                continue;
            }
            let (op, mut args) = (terms.op(term), terms.args(term).to_vec());
            if op == Op::Ite {
                self.pending.push(args[0]);
                args = vec![args[2 - usize::from(point.holds(terms, args[0]))]];
            }
            let count = stack.len();
            stack.extend(args.iter().filter(|arg| !self.resolved.contains_key(arg)));
            if stack.len() > count {
                continue;
            }
            args.iter_mut().for_each(|arg| *arg = self.resolved[arg]);
            let image = match op {
                Op::Ite if terms.sort(args[0]) == terms.sort(term) => args[0],
                Op::Ite => terms.build(Op::ToReal, &args),
                Op::Abs => {
                    let zero = terms.integer(0);
                    let is_negative = point.number(terms, args[0]).is_negative();
                    let relation = if is_negative { Op::Le } else { Op::Ge };
                    self.literals.push(terms.build(relation, &[args[0], zero]));
                    if is_negative { terms.build(Op::Sub, &args) } else { args[0] }
                }
                _ => terms.build(op, &args),
            };
            self.resolved.insert(term, image);
        }
        self.resolved[&root]
    }
}
