//! Elimination by a method of the arithmetic crates: each block, from the inside out, becomes one of
//! their formulas, and comes back without its variables.

use quilt_lra::{Condition, Eliminator, Formula, Formulas, Linear, Shape, System, Variable};
use quilt_term::{Op, Rational, Sort, Term, TermStore};
use quilt_theory::{Monitor, Reason, Unsupported};
use rustc_hash::FxHashMap;

use crate::blocks::Blocks;
use crate::boolean::{junction, plainer};
use crate::event::show;
use crate::leaves::Leaves;
use crate::scope::Scope;

/// A method, and whether it eliminates integers.
#[derive(Clone, Copy)]
pub(crate) struct Textbook<'a> {
    pub method: &'a dyn Eliminator,
    pub is_for_integers: bool,
}

impl Textbook<'_> {
    pub(crate) fn eliminate(
        self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        formula: Term,
    ) -> Result<Term, Reason> {
        let mut blocks = Blocks::default();
        let image = monitor.untraced(|monitor| blocks.abstracted(terms, monitor, formula))?;
        let mut results = vec![None; blocks.list.len()];
        let fill = |terms: &mut TermStore, results: &[Option<Term>], formula| {
            let pair = |at: usize| Some((blocks.list[at].proxy, results[at]?));
            let pairs: Vec<_> =
                blocks.within(terms, formula).into_iter().filter_map(pair).collect();
            terms.substitute(formula, &pairs)
        };
        let mut pending: Vec<usize> = (0..blocks.list.len()).rev().collect();
        while let Some(&at) = pending.last() {
            let (block, count) = (&blocks.list[at], pending.len());
            let inner = blocks.within(terms, block.body);
            pending.extend(inner.into_iter().filter(|&each| results[each].is_none()));
            if pending.len() == count && results[at].is_none() {
                let body = fill(terms, &results, block.body);
                results[at] = Some(self.project(terms, monitor, &block.variables, body)?);
            }
            pending.pop_if(|last| *last == at);
        }
        Ok(fill(terms, &results, image))
    }

    fn project(
        self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        variables: &[Term],
        body: Term,
    ) -> Result<Term, Reason> {
        let (scope, leaves, images, bound, definitions) = Default::default();
        let formulas = Formulas::new(System::new());
        let mut translation = Translation {
            textbook: self,
            terms,
            formulas,
            scope,
            leaves,
            images,
            bound,
            definitions,
        };
        translation.scope.bind(variables);
        let mut parts = vec![translation.formula(body, monitor)?];
        while let Some(definition) = translation.definitions.pop() {
            parts.push(translation.formula(definition, monitor)?);
        }
        let body = translation.formulas.and(parts);
        let quantified = translation.formulas.exists(&translation.bound, body);
        let result = translation.formulas.eliminate(quantified, self.method, monitor)?;
        Ok(translation.term(result))
    }
}

/// A leaf with a bound variable in it is bound too, under its definition. A Boolean leaf is a number
/// that is at least 1 when the leaf is true.
struct Translation<'a> {
    textbook: Textbook<'a>,
    terms: &'a mut TermStore,
    /// Its variables are those of `leaves`.
    formulas: Formulas,
    scope: Scope,
    leaves: Leaves,
    images: FxHashMap<Term, Formula>,
    bound: Vec<Variable>,
    /// Those that are still to be translated.
    definitions: Vec<Term>,
}

impl Translation<'_> {
    fn formula(&mut self, root: Term, monitor: &mut Monitor) -> Result<Formula, Reason> {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            monitor.budget.poll()?;
            if self.images.contains_key(&term) {
                pending.pop();
                continue;
            }
            let (op, parts) = match plainer(self.terms, term) {
                Some(plainer) => (Op::And, vec![plainer]),
                None if self.terms.is_connective(term) => {
                    (self.terms.op(term), self.terms.args(term).to_vec())
                }
                None => {
                    let image = self.atom(term)?;
                    self.images.insert(term, image);
                    continue;
                }
            };
            let count = pending.len();
            pending.extend(parts.iter().rev().filter(|part| !self.images.contains_key(part)));
            if pending.len() == count {
                let parts = parts.iter().map(|part| self.images[part]);
                let image = match op {
                    Op::True | Op::And => self.formulas.and(parts),
                    Op::Not => !self.formulas.and(parts),
                    _ => self.formulas.or(parts),
                };
                self.images.insert(term, image);
            }
        }
        Ok(self.images[&root])
    }

    fn atom(&mut self, atom: Term) -> Result<Formula, Reason> {
        let condition = match self.leaves.condition(self.terms, atom) {
            Some(condition) => condition,
            None => self.leaves.variable(self.terms, atom).ge(1).into(),
        };
        while self.formulas.system().variable_count() < self.leaves.system.variable_count() {
            self.declare(Variable::from_index(self.formulas.system().variable_count()))?;
        }
        Ok(self.formulas.atom(condition))
    }

    fn declare(&mut self, variable: Variable) -> Result<(), Reason> {
        let (leaf, terms) = (self.leaves.leaf(variable), &mut *self.terms);
        let (op, args, is_bound) =
            (terms.op(leaf), terms.args(leaf).to_vec(), !self.scope.is_outer(terms, leaf));
        let is_determined = is_bound && matches!(op, Op::Ite | Op::Abs);
        let is_integer = match terms.sort(leaf) {
            Sort::BOOL => self.textbook.is_for_integers,
            Sort::INT => self.textbook.is_for_integers || !is_determined,
            _ => false,
        };
        let is_small = args.iter().all(|&arg| terms.args(arg).is_empty());
        let name = if is_small { show(terms, leaf) } else { format!("t{}", variable.index()) };
        let _ = if is_integer { self.formulas.integer(name) } else { self.formulas.real(name) };
        if !is_bound {
            return Ok(());
        }
        self.bound.push(variable);
        let [condition, then, otherwise] = match op {
            Op::Apply(_) => return Ok(()),
            Op::Ite => [args[0], args[1], args[2]],
            Op::Abs => {
                let zero = terms.integer(0);
                [terms.build(Op::Ge, &[args[0], zero]), args[0], terms.build(Op::Sub, &args)]
            }
            Op::IntDiv | Op::Mod | Op::ToInt => {
                let conditions = self.leaves.definition(terms, leaf);
                self.definitions.extend(conditions.iter().map(|it| self.leaves.formula(terms, it)));
                return Ok(());
            }
            _ => {
                let name = self.textbook.method.name();
                return Err(Unsupported::new(name, terms, leaf, "it is not arithmetic").into());
            }
        };
        let [then, otherwise] = [then, otherwise].map(|value| terms.build(Op::Eq, &[leaf, value]));
        self.definitions.push(terms.build(Op::Ite, &[condition, then, otherwise]));
        Ok(())
    }

    fn term(&mut self, root: Formula) -> Term {
        let (mut pending, mut images) = (vec![root], FxHashMap::<Formula, Term>::default());
        while let Some(&formula) = pending.last() {
            if images.contains_key(&formula) {
                pending.pop();
                continue;
            }
            let (op, parts) = match self.formulas.shape(formula) {
                Shape::Literal(literal) => {
                    images.insert(formula, self.literal(&literal));
                    continue;
                }
                Shape::And(parts) => (Op::And, parts),
                Shape::Or(parts) => (Op::Or, parts),
                Shape::Exists(..) | Shape::Forall(..) => unreachable!("they were eliminated"),
            };
            let count = pending.len();
            pending.extend(parts.iter().filter(|part| !images.contains_key(part)));
            if pending.len() == count {
                let parts: Vec<Term> = parts.iter().map(|part| images[part]).collect();
                images.insert(formula, junction(self.terms, op, &parts));
            }
        }
        images[&root]
    }

    fn literal(&mut self, literal: &Condition) -> Term {
        let variable = literal.form.monomials()[0].0;
        let leaf = self.leaves.leaf(variable);
        if self.terms.sort(leaf) != Sort::BOOL {
            return self.leaves.formula(self.terms, literal);
        }
        // No atom ties a Boolean leaf to another.
        let holds = |value: Rational| {
            literal.test.holds(literal.substitute(variable, &Linear::from(value)).form.constant())
        };
        match [Rational::ZERO, Rational::ONE].map(holds) {
            [false, true] => leaf,
            [true, false] => self.terms.negate(leaf),
            [always, _] => always.into(),
        }
    }
}
