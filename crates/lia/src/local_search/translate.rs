//! From formulas to the clauses of local search. Real constants get integer values too.

use std::collections::BTreeMap;

use quilt_num::{Integer, Rational};
use quilt_term::{LinearSum, Op, Term, TermMap, TermStore};
use quilt_theory::{Budget, Context, Lit, Reason, Unsupported};

use super::NAME;
use super::clauses::{Clauses, LARGEST, Literal, Relation};

/// The search keeps an entry for each variable of each literal of each clause.
const MOST_OCCURRENCES: usize = 1 << 23;

/// What a literal of the clause form comes to.
#[derive(Clone, Copy)]
enum Image {
    Fixed(bool),
    Open(Literal),
}

#[derive(Default)]
struct Translation {
    clauses: Clauses,
    constants: Vec<Option<Term>>,
    variables: TermMap<usize>,
    sums: BTreeMap<Vec<(usize, i64)>, u32>,
}

/// The clauses, and by variable its constant.
pub(super) fn clauses(
    terms: &mut TermStore,
    budget: &mut Budget,
    formulas: &[Term],
) -> Result<(Clauses, Vec<Option<Term>>), Reason> {
    let mut cx = Context::new(std::mem::take(terms));
    std::mem::swap(&mut cx.monitor.budget, budget);
    let mut translation = Translation::default();
    let result = translation.run(&mut cx, formulas);
    (*terms, *budget) = (cx.terms, cx.monitor.budget);
    result.map(|()| (translation.clauses, translation.constants))
}

impl Translation {
    fn run(&mut self, cx: &mut Context, formulas: &[Term]) -> Result<(), Reason> {
        formulas.iter().try_for_each(|&formula| cx.try_add_formula(Lit::TRUE, formula))?;
        let mut images = vec![None; cx.var_count()];
        images[Lit::TRUE.var().index()] = Some(Image::Fixed(true));
        while let Some((atom, lit)) = cx.next_atom() {
            cx.monitor.budget.poll()?;
            let refuse = |why| Unsupported::new(NAME, &cx.terms, atom, why);
            images[lit.var().index()] = Some(self.atom(&cx.terms, atom).map_err(refuse)?);
        }
        let (mut clause, mut occurrences) = (Vec::new(), 0);
        'clauses: while cx.next_clause(&mut clause).is_some() {
            cx.monitor.budget.poll()?;
            let mut literals = Vec::new();
            for lit in &clause {
                let constant = cx.formula(lit.var()).filter(|&it| !cx.terms.is_connective(it));
                match *images[lit.var().index()].get_or_insert_with(|| self.boolean(constant)) {
                    Image::Fixed(truth) if truth == lit.is_positive() => continue 'clauses,
                    Image::Fixed(_) => {}
                    Image::Open(literal) => {
                        occurrences += self.clauses.sums[literal.sum as usize].len();
                        literals.push(if lit.is_positive() { literal } else { literal.negated() });
                    }
                }
            }
            if literals.is_empty() {
                return Err(Reason::Incomplete(format!("{NAME} has no integral model to find")));
            } else if occurrences > MOST_OCCURRENCES {
                return Err(Reason::Incomplete(format!("the clauses are too large for {NAME}")));
            }
            self.clauses.add(literals);
        }
        Ok(())
    }

    fn variable(&mut self, constant: Option<Term>, range: (i64, i64)) -> usize {
        self.constants.push(constant);
        self.clauses.ranges.push(range);
        self.constants.len() - 1
    }

    fn sum(&mut self, monomials: Vec<(usize, i64)>) -> u32 {
        let sums = &mut self.clauses.sums;
        *self.sums.entry(monomials).or_insert_with_key(|monomials| {
            sums.push(monomials.clone());
            sums.len() as u32 - 1
        })
    }

    fn boolean(&mut self, constant: Option<Term>) -> Image {
        let variable = self.variable(constant, (0, 1));
        let sum = self.sum(vec![(variable, 1)]);
        Image::Open(Literal { sum, relation: Relation::AtLeast, bound: 1 })
    }

    fn atom(&mut self, terms: &TermStore, atom: Term) -> Result<Image, &'static str> {
        let op = terms.op(atom);
        let is_relation = matches!(op, Op::Eq | Op::Distinct | Op::Le | Op::Lt | Op::Ge | Op::Gt);
        let mut difference = match *terms.args(atom) {
            [left, right] if is_relation && terms.sort(left).is_numeric() => {
                LinearSum::difference(terms, left, right)
            }
            _ => return Err("it is not a relation between two numbers"),
        };
        let is_turned = difference.make_primitive().is_negative();
        let limit = -difference.take_constant();
        let is_upper = matches!(op, Op::Le | Op::Lt) != is_turned;
        let (relation, bound) = match (op, is_upper) {
            (Op::Eq | Op::Distinct, _) if !limit.is_integer() => {
                return Ok(Image::Fixed(op == Op::Distinct));
            }
            (Op::Eq, _) => (Relation::Equal, limit.floor()),
            (Op::Distinct, _) => (Relation::Unequal, limit.floor()),
            (Op::Le | Op::Ge, true) => (Relation::AtMost, limit.floor()),
            (Op::Le | Op::Ge, false) => (Relation::AtLeast, limit.ceil()),
            (_, true) => (Relation::AtMost, limit.ceil() - Integer::ONE),
            (_, false) => (Relation::AtLeast, limit.floor() + Integer::ONE),
        };
        // No sum reaches further, so a bound beyond means the same as this one.
        let reach = LARGEST * LARGEST + 1;
        let bound = bound.to_i64().unwrap_or(if bound.is_negative() { -reach } else { reach });
        let (monomials, bound) =
            (self.monomials(terms, difference.monomials())?, bound.clamp(-reach, reach));
        Ok(match monomials.is_empty() {
            true => Image::Fixed(Literal { sum: 0, relation, bound }.arc().contains(0)),
            false => Image::Open(Literal { sum: self.sum(monomials), relation, bound }),
        })
    }

    fn monomials(
        &mut self,
        terms: &TermStore,
        monomials: &[(Term, Rational)],
    ) -> Result<Vec<(usize, i64)>, &'static str> {
        let mut room = LARGEST as u64;
        let translate = |(leaf, factor): &(Term, Rational)| {
            let factor = factor.to_i64().filter(|factor| factor.unsigned_abs() <= room);
            let factor = factor.ok_or("its coefficients are too large")?;
            room -= factor.unsigned_abs();
            if !terms.is_constant(*leaf) {
                return Err("it is not linear in constants");
            } else if !self.variables.contains(*leaf) {
                let variable = self.variable(Some(*leaf), (-LARGEST, LARGEST));
                self.variables.insert(*leaf, variable);
            }
            Ok((self.variables[*leaf], factor))
        };
        monomials.iter().map(translate).collect()
    }
}
