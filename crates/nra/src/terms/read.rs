//! From terms to formulas over polynomials. A Boolean constant says that its variable is positive.

use quilt_num::Integer;
use quilt_num::internals::Meter;
use quilt_term::{Op, PostOrder, Sort, Term, TermMap, TermStore};
use quilt_theory::{Reason, Unsupported};

use super::case::{ALWAYS, Case, apply};
use crate::formula::Node;
use crate::work::{Metered, Work};
use crate::{Constraint, Formula, Relation, Variable};

fn unsupported(terms: &TermStore, term: Term, why: &str) -> Reason {
    Unsupported::new("cad", terms, term, why).into()
}

/// Refuses a foreign symbol before any work is spent on the rest.
pub(super) fn check_operators(terms: &TermStore, formula: Term) -> Result<(), Reason> {
    let (mut seen, mut walk) = (TermMap::default(), PostOrder::new(formula));
    while let Some(term) = walk.next(terms, |it| seen.contains(it) || terms.op(it) == Op::Pattern) {
        seen.insert(term, ());
        let is_known = match terms.op(term) {
            Op::Apply(_) => {
                terms.is_constant(term) && [Sort::BOOL, Sort::REAL].contains(&terms.sort(term))
            }
            Op::Number(_) | Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Abs | Op::Power => true,
            Op::ToReal | Op::Ite | Op::Eq | Op::Distinct | Op::Le | Op::Lt | Op::Ge | Op::Gt => {
                true
            }
            Op::True | Op::False | Op::Not | Op::And | Op::Or | Op::Xor | Op::Implies => true,
            _ => terms.quantifier(term).is_some(),
        };
        if !is_known {
            return Err(unsupported(terms, term, "it is no polynomial arithmetic over the reals"));
        }
    }
    Ok(())
}

pub(super) struct Reading {
    pub formula: Formula,
    /// The variable of each constant, numbered as they were met.
    pub constants: TermMap<Variable>,
}

impl Reading {
    /// Reads a formula without quantifiers whose operators have been checked.
    pub(super) fn of(terms: &TermStore, root: Term, work: &mut Work) -> Result<Reading, Reason> {
        let mut reading = Reading { formula: true.into(), constants: TermMap::default() };
        let (mut nodes, mut numbers) = (TermMap::default(), TermMap::<Vec<Case>>::default());
        let mut walk = PostOrder::new(root);
        while let Some(term) = walk.next(terms, |it| nodes.contains(it) || numbers.contains(it)) {
            let (op, args) = (terms.op(term), terms.args(term));
            let formulas: Vec<usize> =
                args.iter().filter_map(|&it| nodes.get(it).copied()).collect();
            let values: Vec<&[Case]> =
                args.iter().filter_map(|&it| Some(&numbers.get(it)?[..])).collect();
            let is_formula = terms.sort(term) == Sort::BOOL;
            let constant =
                |numerator, denominator| vec![Case { guard: ALWAYS, numerator, denominator }];
            if terms.is_constant(term) {
                let variable = Variable::new(reading.constants.keys().len());
                reading.constants.insert(term, variable);
                match is_formula {
                    true => nodes.insert(term, reading.formula.push(Node::Atom(variable.gt(0)))),
                    false => numbers.insert(term, constant(variable.into(), Integer::ONE)),
                }
            } else if let Some(value) = terms.number(term) {
                numbers.insert(term, constant(value.numerator().into(), value.denominator()));
            } else if is_formula && values.is_empty() {
                work.spend(10 + args.len() as u64).map_err(|_| work.reason())?;
                nodes.insert(term, reading.connective(op, formulas));
            } else if is_formula {
                nodes.insert(
                    term,
                    reading.comparison(op, &values, work).map_err(|_| work.reason())?,
                );
            } else {
                let cases =
                    reading.operation(op, &formulas, &values, work).map_err(|_| work.reason())?;
                let why = "a divisor must be a number other than 0, and an exponent a whole number";
                numbers.insert(term, cases.ok_or_else(|| unsupported(terms, term, why))?);
            }
        }
        reading.formula.push(Node::And(vec![nodes[root]]));
        Ok(reading)
    }

    fn not(&mut self, node: usize) -> usize {
        self.formula.push(Node::Not(node))
    }

    fn both(&mut self, a: usize, b: usize) -> usize {
        if a.min(b) == ALWAYS { a.max(b) } else { self.formula.push(Node::And(vec![a, b])) }
    }

    fn choice(&mut self, condition: usize, then: usize, otherwise: usize) -> usize {
        let opposite = self.not(condition);
        let cases = vec![self.both(condition, then), self.both(opposite, otherwise)];
        self.formula.push(Node::Or(cases))
    }

    fn differ(&mut self, a: usize, b: usize) -> usize {
        let opposite = self.not(b);
        self.choice(a, opposite, b)
    }

    fn connective(&mut self, op: Op, mut args: Vec<usize>) -> usize {
        let node = match op {
            Op::True | Op::And => Node::And(args),
            Op::False | Op::Or => Node::Or(args),
            Op::Not => Node::Not(args[0]),
            Op::Ite => return self.choice(args[0], args[1], args[2]),
            Op::Xor => return args[1..].iter().fold(args[0], |a, &b| self.differ(a, b)),
            Op::Implies => {
                args.iter_mut().rev().skip(1).for_each(|premise| *premise = self.not(*premise));
                Node::Or(args)
            }
            Op::Distinct if args.len() > 2 => Node::Or(Vec::new()),
            Op::Distinct => return self.differ(args[0], args[1]),
            _ => {
                let differences =
                    args.windows(2).map(|pair| self.differ(pair[0], pair[1])).collect();
                Node::Not(self.formula.push(Node::Or(differences)))
            }
        };
        self.formula.push(node)
    }

    fn comparison(&mut self, op: Op, args: &[&[Case]], meter: &mut dyn Meter) -> Metered<usize> {
        let relation = match op {
            Op::Lt => Relation::Lt,
            Op::Le => Relation::Le,
            Op::Ge => Relation::Ge,
            Op::Gt => Relation::Gt,
            Op::Eq => Relation::Eq,
            _ => Relation::Ne,
        };
        let mut conjuncts = Vec::new();
        for (at, left) in args.iter().enumerate() {
            for right in args[at + 1..].iter().take(if op == Op::Distinct { usize::MAX } else { 1 })
            {
                let differences = self.combine(Op::Sub, left, right, meter)?.unwrap_or_default();
                let holds = |Case { guard, numerator, .. }| {
                    let atom = self.formula.push(Node::Atom(Constraint::new(numerator, relation)));
                    self.both(guard, atom)
                };
                let cases = differences.into_iter().map(holds).collect();
                conjuncts.push(self.formula.push(Node::Or(cases)));
            }
        }
        Ok(self.formula.push(Node::And(conjuncts)))
    }

    /// The cases of a number, if they are polynomials.
    fn operation(
        &mut self,
        op: Op,
        conditions: &[usize],
        args: &[&[Case]],
        meter: &mut dyn Meter,
    ) -> Metered<Option<Vec<Case>>> {
        meter.spend(
            args.iter()
                .copied()
                .flatten()
                .map(|it| 20 * it.numerator.terms().len() as u64 + 20)
                .sum(),
        )?;
        let negated = |case: &Case| Case { numerator: -&case.numerator, ..case.clone() };
        let mut cases = Vec::new();
        let mut add = |reading: &mut Reading, condition, case: Case| {
            cases.push(Case { guard: reading.both(condition, case.guard), ..case });
        };
        match (op, args) {
            (Op::Sub, [only]) => return Ok(Some(only.iter().map(negated).collect())),
            (Op::Ite, [then, otherwise]) => {
                for (condition, branch) in
                    [(conditions[0], then), (self.not(conditions[0]), otherwise)]
                {
                    branch.iter().for_each(|case| add(self, condition, case.clone()));
                }
            }
            (Op::Abs, [only]) => {
                for case in *only {
                    let is_negative = self.formula.push(Node::Atom(case.numerator.clone().lt(0)));
                    add(self, is_negative, negated(case));
                    let is_not = self.not(is_negative);
                    add(self, is_not, case.clone());
                }
            }
            _ => {
                cases = args[0].to_vec();
                for next in &args[1..] {
                    let Some(combined) = self.combine(op, &cases, next, meter)? else {
                        return Ok(None);
                    };
                    cases = combined;
                }
            }
        }
        Ok(Some(cases))
    }

    fn combine(
        &mut self,
        op: Op,
        left: &[Case],
        right: &[Case],
        meter: &mut dyn Meter,
    ) -> Metered<Option<Vec<Case>>> {
        let mut cases = Vec::new();
        for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            let Some((numerator, denominator)) = apply(op, a, b, meter)? else { return Ok(None) };
            cases.push(Case { guard: self.both(a.guard, b.guard), numerator, denominator });
        }
        Ok(Some(cases))
    }
}
