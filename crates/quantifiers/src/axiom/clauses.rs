//! A universal formula as flat clauses, with no variable that an equation determines.
//!
//! A formula with patterns is left as its author wrote it.

use quilt_term::{LinearSum, Op, Rational, Sort, Term, TermStore};
use quilt_theory::Reason;
use rustc_hash::FxHashSet;

use super::derivation::{Derivation, new_constants};
use super::{NESTED, Occurrences, bit};
use crate::Env;
use crate::linear::solve;
use crate::simplify::{self, signed};

/// A conjunction is no longer split once a formula has given this many clauses.
const MOST_CLAUSES: usize = 256;

#[derive(Clone, Debug)]
pub(super) struct Clause {
    pub variables: Vec<Term>,
    pub literals: Vec<Term>,
    pub patterns: Vec<Term>,
    pub derivation: Derivation,
}

fn patterns(terms: &TermStore, annotations: &[Term]) -> Vec<Term> {
    annotations.iter().copied().filter(|&each| terms.op(each) == Op::Pattern).collect()
}

/// The clauses of a true `forall` or a false `exists`.
pub(super) fn of(env: &mut Env<'_>, formula: Term) -> Result<Vec<Clause>, Reason> {
    let terms = &mut *env.terms;
    let parts = terms.quantifier(formula).expect("it is a quantifier");
    let (variables, patterns) = (parts.variables.to_vec(), patterns(terms, parts.annotations));
    let literals = vec![signed(terms, parts.body, parts.is_universal)];
    let mut derivation = Derivation::default();
    derivation.open(formula, Some(variables.clone()));
    let mut pending = vec![Clause { variables, literals, patterns, derivation }];
    let mut done = Vec::new();
    while let Some(mut clause) = pending.pop() {
        clause.flatten(terms);
        let occurrences = Occurrences::new(terms, &clause.variables, &clause.literals);
        env.monitor.budget.spend(occurrences.terms.len() as u64 / 4 + 1)?;
        if clause.literals.contains(&Term::TRUE) {
        } else if !clause.patterns.is_empty() {
            done.push(clause);
        } else if let [only] = clause.literals[..]
            && pending.len() + done.len() < MOST_CLAUSES
            && let Some(conjuncts) = junction(terms, only, false)
        {
            let part = |part| Clause { literals: vec![terms.negate(part)], ..clause.clone() };
            pending.extend(conjuncts.into_iter().rev().map(part));
        } else if let Some(pairs) =
            clause.solution(terms, &occurrences).or_else(|| clause.shift(terms, &occurrences))
        {
            let whole = simplify::build(terms, Op::Or, &clause.literals);
            clause.literals = vec![simplify::instantiate(terms, whole, &pairs)];
            clause.derivation.substitute(terms, &pairs[..1]);
            clause.variables.retain(|&each| each != pairs[0].0);
            clause.variables.extend(pairs.get(1).map(|pair| pair.1));
            pending.push(clause);
        } else {
            clause.order_variables(terms, &occurrences);
            done.push(clause);
        }
    }
    Ok(done)
}

/// The disjuncts of `formula`, or of its negation, if that is a disjunction.
fn junction(terms: &mut TermStore, formula: Term, positive: bool) -> Option<Vec<Term>> {
    let (formula, even) = terms.strip_negations(formula);
    let (op, args) = (terms.op(formula), terms.args(formula).to_vec());
    let mut parts = match (op, positive == even) {
        (Op::Or, true) => return Some(args),
        (Op::Implies, true) | (Op::And, false) => args.clone(),
        (Op::Eq | Op::Le | Op::Lt | Op::Ge | Op::Gt, false) if args.len() > 2 => {
            args.windows(2).map(|pair| terms.build(op, pair)).collect()
        }
        _ => return None,
    };
    let negated = parts.len() - usize::from(op == Op::Implies);
    parts[..negated].iter_mut().for_each(|part| *part = terms.negate(*part));
    Some(parts)
}

impl Clause {
    fn flatten(&mut self, terms: &mut TermStore) {
        let mut pending: Vec<Term> = self.literals.drain(..).rev().collect();
        let mut seen = FxHashSet::from_iter([Term::FALSE]);
        while let Some(literal) = pending.pop() {
            if !seen.insert(literal) {
            } else if let Some(parts) = junction(terms, literal, true) {
                pending.extend(parts.into_iter().rev());
            } else if let Some(body) =
                self.pull_up(terms, literal).or_else(|| self.open_vacuous(terms, literal))
            {
                pending.push(body);
            } else {
                self.literals.push(literal);
            }
        }
    }

    /// What `literal` says, if it is a quantifier whose body has none of its variables.
    fn open_vacuous(&mut self, terms: &mut TermStore, literal: Term) -> Option<Term> {
        let (formula, positive) = terms.strip_negations(literal);
        let inner = terms.quantifier(formula)?;
        let is_used = terms.subterms(&[inner.body]).iter().any(|it| inner.variables.contains(it));
        let body = (!is_used).then_some(inner.body)?;
        let values = (inner.is_universal == positive).then(|| new_constants(terms, formula));
        self.derivation.open(formula, values);
        Some(signed(terms, body, positive))
    }

    /// Takes over the variables of a universal literal and gives its body, unless a pattern would be lost.
    fn pull_up(&mut self, terms: &mut TermStore, literal: Term) -> Option<Term> {
        let (formula, positive) = terms.strip_negations(literal);
        let inner = terms.quantifier(formula).filter(|inner| inner.is_universal == positive)?;
        let covers = |&pattern: &Term| {
            let parts = terms.subterms(&[pattern]);
            self.variables.iter().all(|variable| parts.contains(variable))
        };
        if !self.patterns.is_empty() || !patterns(terms, inner.annotations).iter().all(covers) {
            return None;
        }
        let body = inner.body;
        self.patterns = patterns(terms, inner.annotations);
        let pairs = simplify::copied_variables(terms, formula);
        let copies: Vec<Term> = pairs.iter().map(|pair| pair.1).collect();
        self.patterns.iter_mut().for_each(|it| *it = simplify::substitute(terms, *it, &pairs));
        self.variables.extend(&copies);
        self.derivation.open(formula, Some(copies));
        let body = simplify::instantiate(terms, body, &pairs);
        Some(signed(terms, body, positive))
    }

    /// A variable and the one value at which some literal is false: destructive equality resolution.
    fn solution(&self, terms: &mut TermStore, found: &Occurrences) -> Option<Vec<(Term, Term)>> {
        let place = |term: Term| self.variables.iter().position(|&each| each == term);
        let is_free_of = |term, at| found.mask(term) & (bit(at) | NESTED) == 0;
        for &literal in &self.literals {
            let (atom, positive) = terms.strip_negations(literal);
            if place(atom).is_some() {
                return Some(vec![(atom, (!positive).into())]);
            }
            let (op @ (Op::Eq | Op::Distinct), &[left, right]) = (terms.op(atom), terms.args(atom))
            else {
                continue;
            };
            let (differ, sort) = (positive != (op == Op::Eq), terms.sort(left));
            for (variable, value) in [(left, right), (right, left)] {
                if (differ || sort == Sort::BOOL)
                    && terms.sort(variable) == terms.sort(value)
                    && place(variable).is_some_and(|at| is_free_of(value, at))
                {
                    return Some(vec![(variable, signed(terms, value, differ))]);
                }
            }
            if differ && sort.is_numeric() {
                let sum = LinearSum::difference(terms, left, right);
                for &(leaf, _) in sum.monomials() {
                    let mut others = sum.monomials().iter().filter(|other| other.0 != leaf);
                    if place(leaf).is_some_and(|at| others.all(|other| is_free_of(other.0, at)))
                        && let Some(value) = solve(terms, &sum, leaf)
                    {
                        return Some(vec![(leaf, value)]);
                    }
                }
            }
        }
        None
    }

    /// A change of variable that turns `f(x + c)` into `f(y)`, where `x` is no argument by itself.
    fn shift(&self, terms: &mut TermStore, found: &Occurrences) -> Option<Vec<(Term, Term)>> {
        let takers =
            found.terms.iter().filter(|&&t| matches!(terms.op(t), Op::Apply(_) | Op::Select));
        let arguments: Vec<Term> = takers.flat_map(|&term| terms.args(term)).copied().collect();
        for &argument in &arguments {
            if !matches!(terms.op(argument), Op::Add | Op::Sub) {
                continue;
            }
            let sum = LinearSum::of(terms, argument);
            let mut open = sum.monomials().iter().filter(|each| found.mask(each.0) != 0);
            if let (Some((variable, factor)), None) = (open.next(), open.next())
                && factor.abs().is_one()
                && terms.sort(*variable) == terms.sort(argument)
                && self.variables.contains(variable)
                && !arguments.contains(variable)
            {
                let new = simplify::copy_of(terms, *variable);
                let monomials = [sum.monomials(), &[(new, -Rational::ONE)]].concat();
                let equation = LinearSum::new(monomials, sum.constant().clone());
                return Some(vec![
                    (*variable, solve(terms, &equation, *variable)?),
                    (argument, new),
                ]);
            }
        }
        None
    }

    /// Drops the variables that do not occur, and puts first those that soonest complete a literal.
    fn order_variables(&mut self, terms: &mut TermStore, found: &Occurrences) {
        let mut masks: Vec<_> = self.literals.iter().map(|&each| found.mask(each)).collect();
        masks.sort_by_key(|mask| mask.count_ones());
        let rank = |variable| masks.iter().position(|mask| mask & found.mask(variable) != 0);
        let unused = self.variables.extract_if(.., |variable| rank(*variable).is_none());
        let pairs: Vec<_> = unused.map(|it| (it, simplify::copy_of(terms, it))).collect();
        self.derivation.substitute(terms, &pairs);
        self.variables.sort_by_cached_key(|&variable| rank(variable));
    }
}
