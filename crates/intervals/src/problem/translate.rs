//! From terms to a problem.

use quilt_term::{LinearSum, Op, PostOrder, Sort, Term, TermStore};
use quilt_theory::{Budget, Reason, Unsupported};
use rustc_hash::{FxHashMap, FxHashSet};

use super::operators::{apply, is_interpreted};
use super::outline::Outline;
use super::{Problem, Variable};
use crate::interval::Interval;
use crate::tape::{Builder, Id, Kind};

/// Inner problems are made and searched by recursion, at a cost that is exponential in this.
const DEEPEST_NESTING: usize = 16;

/// What to do with a variable that an equation defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Definitions {
    Substitute,
    Keep,
}

pub(crate) struct Translator<'a> {
    terms: &'a TermStore,
    budget: &'a mut Budget,
    /// How many quantifiers are around the problem.
    depth: usize,
    outline: Outline,
    definitions: FxHashMap<Term, LinearSum>,
    builder: Builder,
    problem: Problem,
    done: FxHashMap<Term, Id>,
    quantifiers: FxHashMap<Term, usize>,
}

impl<'a> Translator<'a> {
    pub(crate) fn new(terms: &'a TermStore, budget: &'a mut Budget) -> Translator<'a> {
        let (outline, definitions, builder, problem, done, quantifiers) = Default::default();
        let depth = 0;
        Translator {
            terms,
            budget,
            depth,
            outline,
            definitions,
            builder,
            problem,
            done,
            quantifiers,
        }
    }

    /// The problem of giving `formulas` their truth values. Its outputs are its free constants and
    /// foreign terms, and `wanted`.
    pub(crate) fn translate(
        mut self,
        formulas: &[(Term, bool)],
        wanted: &[Term],
        definitions: Definitions,
    ) -> Result<Problem, Reason> {
        self.outline.add(self.terms, formulas);
        if definitions == Definitions::Substitute {
            self.definitions = self.outline.definitions(self.terms, |x| self.is_own(x));
        }
        let mut goals = Vec::new();
        for (formula, truth) in std::mem::take(&mut self.outline.conjuncts) {
            let id = self.node(formula)?;
            goals.push(if truth { id } else { self.builder.not(id) });
        }
        for &term in wanted {
            let id = self.node(term)?;
            if is_interpreted(self.terms, term) {
                self.problem.outputs.push((term, id));
            }
        }
        self.problem.adopt(self.builder.nodes, &goals);
        Ok(self.problem)
    }

    fn is_own(&self, leaf: Term) -> bool {
        self.depth == 0 || self.outline.bound.contains(&leaf)
    }

    fn node(&mut self, root: Term) -> Result<Id, Reason> {
        let (mut pending, mut being_defined) = (vec![(root, false)], FxHashSet::default());
        while let Some((term, is_ready)) = pending.pop() {
            self.budget.poll()?;
            if self.done.contains_key(&term) {
                continue;
            }
            let is_defined = self.definitions.contains_key(&term);
            let id = if is_ready {
                self.combine(term)?
            } else if is_interpreted(self.terms, term) || is_defined && being_defined.insert(term) {
                pending.push((term, true));
                pending.extend(self.parts(term)?.into_iter().rev().map(|part| (part, false)));
                continue;
            } else {
                // A definition that leads back to its variable stays an equation.
                self.variable(term)?
            };
            self.done.insert(term, id);
            if !is_interpreted(self.terms, term) && self.depth == 0 {
                self.problem.outputs.push((term, id));
            }
            if self.terms.sort(term) == Sort::BOOL {
                let node = &self.builder.nodes[id];
                let base = if node.kind == Kind::Not { node.args[0] } else { id };
                self.problem.origins.entry(base).or_insert((term, base == id));
            }
        }
        Ok(self.done[&root])
    }

    /// The terms whose nodes that of `term` is made from.
    fn parts(&mut self, term: Term) -> Result<Vec<Term>, Reason> {
        if let Some(definition) = self.definitions.get(&term) {
            return Ok(definition.monomials().iter().map(|it| it.0).collect());
        }
        let Some(quantifier) = self.terms.quantifier(term) else {
            return Ok(self.terms.args(term).to_vec());
        };
        if !self.quantifiers.contains_key(&term) {
            if self.depth == DEEPEST_NESTING {
                return Err(self.refuse(term, "its quantifiers are nested too deeply"));
            }
            let mut inner = Translator::new(self.terms, self.budget);
            inner.depth = self.depth + 1;
            inner.outline.bound.extend(quantifier.variables);
            let body = [(quantifier.body, !quantifier.is_universal)];
            self.quantifiers.insert(term, self.problem.inner.len());
            self.problem.inner.push(inner.translate(&body, &[], Definitions::Substitute)?);
        }
        Ok(self.parameters(term).collect())
    }

    fn parameters(&self, quantifier: Term) -> impl Iterator<Item = Term> {
        let variables = &self.problem.inner[self.quantifiers[&quantifier]].variables;
        variables.iter().filter(|it| it.is_parameter).map(|it| it.term)
    }

    fn combine(&mut self, term: Term) -> Result<Id, Reason> {
        if let Some(definition) = self.definitions.get(&term) {
            let terms = definition.monomials().iter().map(|it| (self.done[&it.0], it.1.clone()));
            self.problem.has_substitutions = true;
            return Ok(self.builder.sum(terms, definition.constant().clone()));
        } else if let Some(&index) = self.quantifiers.get(&term) {
            let args: Vec<_> = self.parameters(term).map(|it| self.done[&it]).collect();
            let mut cases = self.problem.inner[index].instances(&mut self.builder, &args);
            cases.push(self.builder.node(Kind::Exists(index), &args));
            let exists = self.builder.or(&cases);
            let is_universal = matches!(self.terms.op(term), Op::Forall(_));
            return Ok(if is_universal { self.builder.not(exists) } else { exists });
        }
        let args: Vec<_> = self.terms.args(term).iter().map(|arg| self.done[arg]).collect();
        apply(&mut self.builder, self.terms, term, &args, self.budget)
    }

    fn variable(&mut self, term: Term) -> Result<Id, Reason> {
        let is_parameter = !self.is_own(term);
        let (mut walk, mut seen) = (PostOrder::new(term), FxHashSet::default());
        while let Some(part) = walk.next(self.terms, |it| !is_parameter || seen.contains(&it)) {
            self.budget.poll()?;
            seen.insert(part);
            if self.outline.bound.contains(&part) {
                return Err(self.refuse(term, "a bound variable is within another theory"));
            }
        }
        let sort = self.terms.sort(term);
        let domain = if sort == Sort::BOOL { Interval::UNDECIDED } else { Interval::ALL };
        let (is_discrete, inner) = (sort != Sort::REAL, [domain.lo, domain.hi]);
        let (lower, upper) = (None, None);
        let variable = Variable { term, is_discrete, is_parameter, domain, inner, lower, upper };
        self.problem.variables.push(variable);
        Ok(self.builder.node(Kind::Variable(self.problem.variables.len() - 1), &[]))
    }

    fn refuse(&self, term: Term, why: &str) -> Reason {
        Unsupported::new(crate::PROCEDURE, self.terms, term, why).into()
    }
}
