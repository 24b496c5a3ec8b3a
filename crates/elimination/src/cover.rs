//! Simplifying for a reader: a cover by conjunctions, of which no part can be left out.

use quilt_term::{Model, Op, Term, TermStore};
use quilt_theory::{Monitor, Outcome, Reason, Subsolver};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::boolean::junction;
use crate::normal::normal_form;
use crate::point::Point;

/// The steps for one cover. A formula that needs more stays as it is.
const STEPS_PER_COVER: u64 = 300_000;
/// A longer conjunction is first cut down to a core, whichever literals that keeps.
const MOST_LITERALS_TO_WEIGH: usize = 24;

pub(crate) struct Simplifier<'a> {
    pub terms: &'a mut TermStore,
    pub prototype: &'a dyn Subsolver,
}

impl Simplifier<'_> {
    /// The shortest of `formula`, a cover of it, and the negation of a cover of its negation.
    pub(crate) fn simplify(
        &mut self,
        monitor: &mut Monitor,
        formula: Term,
    ) -> Result<Term, Reason> {
        let mut best = normal_form(self.terms, &mut monitor.budget, formula, true)?;
        for sign in [true, false] {
            let size = size(self.terms, best);
            if size == 0 || size == 1 && !sign {
                break;
            }
            let signed = normal_form(self.terms, &mut monitor.budget, best, sign)?;
            match monitor.within_steps(STEPS_PER_COVER, |monitor| self.cover(monitor, signed, size))
            {
                Ok(Some(cover)) if self::size(self.terms, cover) < size => {
                    best = normal_form(self.terms, &mut monitor.budget, cover, sign)?;
                }
                Ok(_) | Err(Reason::Steps | Reason::Incomplete(_)) => monitor.budget.poll()?,
                Err(reason) => return Err(reason),
            }
        }
        Ok(best)
    }

    fn check(
        &mut self,
        monitor: &mut Monitor,
        solver: &mut dyn Subsolver,
        assumptions: &[Term],
    ) -> Result<Result<Model, Vec<Term>>, Reason> {
        monitor.budget.spend(1 + assumptions.len() as u64)?;
        match monitor.untraced(|monitor| solver.check(self.terms, monitor, assumptions)) {
            Outcome::Sat(model) => Ok(Ok(model)),
            Outcome::Unsat(core) => Ok(Err(core)),
            Outcome::Unknown(reason) => Err(reason),
        }
    }

    /// A cover of `formula`, which is in normal form, unless it takes more than `most` conjunctions.
    fn cover(
        &mut self,
        monitor: &mut Monitor,
        formula: Term,
        most: u64,
    ) -> Result<Option<Term>, Reason> {
        let [mut uncovered, mut outside] = [(); 2].map(|()| self.prototype.sibling());
        uncovered.assert(formula);
        outside.assert(self.terms.negate(formula));
        let candidates = self.candidates(formula);
        let (mut cases, mut point) = (Vec::new(), Point::default());
        while let Ok(model) = self.check(monitor, uncovered.as_mut(), &[])? {
            if cases.len() as u64 == most {
                return Ok(None);
            }
            point.move_to(model);
            let literals = candidates.iter().copied().filter(|&it| point.holds(self.terms, it));
            let literals = literals.collect();
            let literals = self.shrink(monitor, outside.as_mut(), literals)?;
            let case = junction(self.terms, Op::And, &literals);
            uncovered.assert(self.terms.negate(case));
            cases.push((case, literals));
        }
        let mut empty = self.prototype.sibling();
        for at in (0..cases.len()).rev() {
            let case = cases.remove(at);
            let others = cases.iter().map(|other| self.terms.negate(other.0));
            let own: Vec<Term> = others.chain([case.0]).collect();
            if self.check(monitor, empty.as_mut(), &own)?.is_ok() {
                cases.insert(at, case);
            }
        }
        Ok(Some(self.factored(cases.into_iter().map(|case| case.1).collect())))
    }

    /// The literals of `formula`, with each equation as two bounds, the shortest first.
    fn candidates(&mut self, formula: Term) -> Vec<Term> {
        let (mut pending, mut seen, mut literals) =
            (vec![formula], FxHashSet::default(), Vec::new());
        while let Some(term) = pending.pop() {
            match (self.terms.op(term), self.terms.args(term)) {
                _ if !seen.insert(term) => {}
                (Op::And | Op::Or, parts) => pending.extend(parts.iter().rev()),
                (Op::Eq, &[left, right]) if self.terms.sort(left).is_numeric() => {
                    if self.terms.op(left) == Op::Mod {
                        literals.push(term);
                    } else {
                        pending.extend(
                            [Op::Le, Op::Ge].map(|op| self.terms.build(op, &[left, right])),
                        );
                    }
                }
                _ => literals.push(term),
            }
        }
        literals.sort_by_cached_key(|&literal| self.terms.subterms(&[literal]).len());
        literals
    }

    /// As few of `literals` as still contradict `outside`, and rather the earlier ones.
    fn shrink(
        &mut self,
        monitor: &mut Monitor,
        outside: &mut dyn Subsolver,
        mut literals: Vec<Term>,
    ) -> Result<Vec<Term>, Reason> {
        if literals.len() > MOST_LITERALS_TO_WEIGH {
            literals = self.check(monitor, outside, &literals)?.err().unwrap_or(literals);
        }
        for at in (0..literals.len()).rev() {
            let literal = literals.remove(at);
            if self.check(monitor, outside, &literals)?.is_ok() {
                literals.insert(at, literal);
            }
        }
        let mut joined = Vec::new();
        for &literal in &literals {
            let (op, sides) = (self.terms.op(literal), self.terms.args(literal).to_vec());
            let has = |op| self.terms.find(op, &sides).is_some_and(|it| literals.contains(&it));
            match op {
                Op::Le if has(Op::Ge) => joined.push(self.terms.build(Op::Eq, &sides)),
                Op::Ge if has(Op::Le) => {}
                _ => joined.push(literal),
            }
        }
        Ok(joined)
    }

    /// The disjunction of `cases`, with what they all have in front.
    fn factored(&mut self, cases: Vec<Vec<Term>>) -> Term {
        let mut common = cases.first().cloned().unwrap_or_default();
        common.retain(|literal| cases.iter().all(|case| case.contains(literal)));
        let rest = |mut case: Vec<Term>| {
            case.retain(|literal| !common.contains(literal));
            junction(self.terms, Op::And, &case)
        };
        let rests: Vec<Term> = cases.into_iter().map(rest).collect();
        common.push(junction(self.terms, Op::Or, &rests));
        junction(self.terms, Op::And, &common)
    }
}

/// How many literals a formula in normal form has when written out.
fn size(terms: &TermStore, formula: Term) -> u64 {
    let mut sizes = FxHashMap::<Term, u64>::default();
    for term in terms.subterms(&[formula]) {
        let size = match terms.op(term) {
            Op::True | Op::False => 0,
            Op::And | Op::Or => {
                terms.args(term).iter().map(|arg| sizes[arg]).fold(0, u64::saturating_add)
            }
            _ => 1,
        };
        sizes.insert(term, size);
    }
    sizes[&formula]
}
