//! A term with a model's interpretations written into it, for a solver to reason about.
//!
//! Each element is a constant, and they are all different. What is left open, such as a recursion that
//! is not unfolded any further, may mean anything, so an `unsat` holds of the model.

use std::collections::BTreeMap;

use quilt_term::{Model, Op, Otherwise, Sort, SortKind, Term, TermStore, Value};
use quilt_theory::Reason;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Env, simplify};

const MOST_UNFOLDINGS: usize = 12;
const MOST_TERMS: usize = 200_000;
/// Cases may fold to the same few terms, so the work of making them has a limit of its own.
const MOST_VISITS: usize = 10 * MOST_TERMS;

pub(super) struct Encoder<'m> {
    model: &'m Model,
    elements: BTreeMap<(Sort, u32), Term>,
    /// The variables and the constants of elements.
    kept: FxHashSet<Term>,
    /// The terms gone through to spell out quantifiers.
    visits: usize,
}

impl<'m> Encoder<'m> {
    pub(super) fn new(model: &'m Model) -> Encoder<'m> {
        Encoder { model, elements: BTreeMap::new(), kept: FxHashSet::default(), visits: 0 }
    }

    pub(super) fn literal(&mut self, terms: &mut TermStore, value: &Value, sort: Sort) -> Term {
        let element = |terms: &mut TermStore, sort, number| {
            let entry = self.elements.entry((sort, number));
            let constant = *entry.or_insert_with(|| terms.fresh_constant("element", sort));
            self.kept.insert(constant);
            Some(constant)
        };
        terms.value_term_with(value, sort, element).expect("every element has a constant")
    }

    /// The constants of all the elements, if `sort` has a finite universe.
    pub(super) fn universe(&mut self, terms: &mut TermStore, sort: Sort) -> Option<Vec<Term>> {
        let numbers = 0..self.model.universe(sort)?;
        Some(numbers.map(|number| self.literal(terms, &Value::Element(number), sort)).collect())
    }

    /// That the elements differ.
    pub(super) fn constraints(&self, terms: &mut TermStore) -> Vec<Term> {
        let all: Vec<_> = self.elements.iter().map(|(key, &constant)| (key.0, constant)).collect();
        let groups = all.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1);
        groups
            .map(|it| terms.build(Op::Distinct, &Vec::from_iter(it.iter().map(|e| e.1))))
            .collect()
    }

    /// The element whose constant has `value` in a `solution` of the encoding.
    pub(super) fn element(
        &self,
        terms: &TermStore,
        solution: &Model,
        sort: Sort,
        value: &Value,
    ) -> Option<u32> {
        let mut all = self.elements.range((sort, 0)..=(sort, u32::MAX));
        let value_of =
            |term| solution.lookup(terms.op(term), &[]).unwrap_or(terms.default_value(sort));
        all.find(|entry| value_of(*entry.1) == value).map(|entry| entry.0.1)
    }

    /// `term`, in which `variables` stay free, unless that is too large or cannot be expressed.
    pub(super) fn encode(
        &mut self,
        env: &mut Env<'_>,
        term: Term,
        variables: &[Term],
    ) -> Result<Option<Term>, Reason> {
        self.kept.extend(variables);
        self.visits = 0;
        let image = self.unfold(env, term);
        // A budget that has cut the work short stays exhausted.
        env.monitor.budget.heed(0).and(Ok(image))
    }

    fn unfold(&mut self, env: &mut Env<'_>, mut term: Term) -> Option<Term> {
        let most = env.terms.term_count() + MOST_TERMS;
        for _ in 0..MOST_UNFOLDINGS {
            self.kept.extend(simplify::bound_variables(env.terms, &[term]));
            let before = term;
            term = self.rewrite(env, term, most, Encoder::interpret)?;
            if term == before || env.terms.term_count() > most - MOST_TERMS / 2 {
                break;
            }
        }
        self.rewrite(env, term, most, Encoder::close)
    }

    fn rewrite(
        &mut self,
        env: &mut Env<'_>,
        root: Term,
        most: usize,
        step: fn(&mut Self, &mut Env<'_>, Term) -> Option<Term>,
    ) -> Option<Term> {
        let mut images = FxHashMap::default();
        for term in env.terms.subterms(&[root]) {
            let terms = &mut *env.terms;
            let rows = self.model.rows(terms.op(term)).count();
            env.monitor.budget.heed(1 + rows as u64).ok()?;
            let mut args: Vec<Term> = terms.args(term).iter().map(|arg| images[arg]).collect();
            let op = terms.op(term);
            if let Op::Forall(count) | Op::Exists(count) = op {
                args.truncate(count as usize + 1);
            }
            let rebuilt = if args.is_empty() { term } else { simplify::build(terms, op, &args) };
            let image = if terms.op(rebuilt) == op { step(self, env, rebuilt)? } else { rebuilt };
            images.insert(term, image);
            if env.terms.term_count() > most {
                return None;
            }
        }
        Some(images[&root])
    }

    /// Replaces a declared symbol by what it means.
    fn interpret(&mut self, env: &mut Env<'_>, term: Term) -> Option<Term> {
        let terms = &mut *env.terms;
        let (op, sort, model) = (terms.op(term), terms.sort(term), self.model);
        let (Op::Apply(function), false) = (op, self.kept.contains(&term)) else {
            return Some(term);
        };
        let constant = match model.otherwise(function) {
            Some(Otherwise::Formula { parameters, body }) => {
                let args = terms.args(term).iter().copied();
                let pairs: Vec<_> = parameters.iter().copied().zip(args).collect();
                let body = simplify::freshen(terms, *body);
                let otherwise = terms.substitute(body, &pairs);
                return Some(self.table(terms, term, otherwise));
            }
            Some(Otherwise::Value(value)) => value,
            _ => model.lookup(op, &[]).unwrap_or(terms.default_value(sort)),
        };
        let otherwise = self.literal(terms, &constant.clone(), sort);
        Some(self.table(terms, term, otherwise))
    }

    /// The rows of the operator of `term` at its arguments, and else `otherwise`.
    fn table(&mut self, terms: &mut TermStore, term: Term, otherwise: Term) -> Term {
        let (args, model, mut chain) = (terms.args(term).to_vec(), self.model, otherwise);
        for (row, value) in model.rows(terms.op(term)) {
            let value = self.literal(terms, value, terms.sort(term));
            if value != otherwise {
                let mut equations = Vec::new();
                for (&arg, value) in args.iter().zip(row) {
                    let is_whole = value.as_number().is_none_or(|number| number.is_integer());
                    let sort = if is_whole { terms.sort(arg) } else { Sort::REAL };
                    let literal = self.literal(terms, value, sort);
                    equations.push(simplify::build(terms, Op::Eq, &[arg, literal]));
                }
                let condition = simplify::build(terms, Op::And, &equations);
                chain = simplify::build(terms, Op::Ite, &[condition, value, chain]);
            }
        }
        chain
    }

    /// Settles what the theories leave to the model, and spells out the finite universes.
    fn close(&mut self, env: &mut Env<'_>, term: Term) -> Option<Term> {
        let terms = &mut *env.terms;
        let (sort, args) = (terms.sort(term), terms.args(term).to_vec());
        let is_proper = match (terms.op(term), &args[..]) {
            (Op::Field(field), _) => terms.build(Op::Is(terms.selector_place(field).0), &args),
            (Op::Div | Op::IntDiv | Op::Mod, &[_, divisor]) => {
                let zero = terms.integer(0);
                simplify::build(terms, Op::Distinct, &[divisor, zero])
            }
            (Op::Forall(_) | Op::Exists(_), _) => return self.expand(env, term),
            (Op::ConstArray(_), &[value]) => {
                let SortKind::Array { index, element } = terms.kind(sort) else { return None };
                let Some(places) = self.universe(terms, index) else { return Some(term) };
                let default = self.literal(terms, &terms.default_value(element).clone(), element);
                let blank = terms.build(terms.op(term), &[default]);
                let store = |array, place| terms.build(Op::Store, &[array, place, value]);
                return Some(places.into_iter().fold(blank, store));
            }
            _ => return Some(term),
        };
        let default = self.literal(terms, &terms.default_value(sort).clone(), sort);
        let improper = self.table(terms, term, default);
        Some(simplify::build(terms, Op::Ite, &[is_proper, term, improper]))
    }

    fn expand(&mut self, env: &mut Env<'_>, formula: Term) -> Option<Term> {
        let terms = &mut *env.terms;
        let parts = terms.quantifier(formula)?;
        let (variables, mut body, is_universal) =
            (parts.variables.to_vec(), parts.body, parts.is_universal);
        let (mut others, most) = (Vec::new(), terms.term_count() + MOST_TERMS);
        for variable in variables {
            let sort = terms.sort(variable);
            if let Some(elements) = self.universe(terms, sort) {
                let size = terms.subterms(&[body]).len();
                self.visits += elements.len() * size;
                (self.visits <= MOST_VISITS).then_some(())?;
                let mut cases = Vec::new();
                for element in elements {
                    env.monitor.budget.heed(size as u64).ok()?;
                    cases.push(simplify::substitute(terms, body, &[(variable, element)]));
                    (terms.term_count() <= most).then_some(())?;
                }
                body = simplify::build(terms, if is_universal { Op::And } else { Op::Or }, &cases);
            } else if terms.component_sorts(sort).iter().any(|&part| terms.is_uninterpreted(part)) {
                return None;
            } else {
                others.push(variable);
            }
        }
        Some(if is_universal { terms.forall(&others, body) } else { terms.exists(&others, body) })
    }
}
