//! The rewriter: a bottom-up pass that applies definitions and puts terms in normal form.

mod rules;

use quilt_term::{LinearSum, Op, Sort, Term, TermMap, TermStore};
use quilt_theory::{Budget, Reason};

use crate::census::{self, Census};
use crate::walk::Walk;
use crate::{Style, arithmetic, boolean};
pub(crate) use rules::{Rules, is_foreign, shares_numbers};

/// A theory's rewriting step for an operator and its arguments, which are in normal form: an
/// equivalent term, if the theory has a better one. That is rewritten in turn, so steps must end.
pub type Rule = fn(&mut TermStore, Op, &[Term]) -> Option<Term>;

/// What became of a term whose operands are rewritten.
enum Step {
    Normal(Term),
    /// It has the same image as this term.
    Again(Term),
}

#[derive(Debug)]
pub(crate) struct Rewriter {
    style: Style,
    pub rules: &'static [Rule],
    /// The terms that the walk is in for the sake of what a step made of them.
    revisited: Vec<Term>,
    pub images: TermMap<Term>,
    /// Whether even shared junctions are merged into their parents, which costs size but gives a
    /// form that does not depend on association.
    pub flattens_all: bool,
    /// Whether anything that needs integer reasoning has come by.
    pub has_seen_integers: bool,
    /// Whether an `ite` of numbers may have come by.
    pub has_seen_choices: bool,
    /// Whether a sum or a comparison of three leaves or more has come by.
    pub has_seen_long_sums: bool,
    /// Whether another theory has been seen to take or give a number.
    pub has_seen_shared_numbers: bool,
    census: Census,
    walk: Walk,
    /// For the junctions that the walk is in, the sign of each operand.
    signs: Vec<bool>,
    /// For the sums and comparisons that the walk is in, their linear forms. Those are taken top-down
    /// in one go, so a chain of sums costs linear time.
    sums: Vec<LinearSum>,
    pending: Vec<(Term, bool)>,
    parts: Vec<Term>,
}

/// Whether `term` is rewritten through its linear form.
fn is_linearized(terms: &TermStore, style: Style, term: Term) -> bool {
    style == Style::Simplified
        && (census::is_sum(terms.op(term))
            || (arithmetic::is_comparison(terms, term) && terms.args(term).len() == 2))
}

/// Whether a `distinct` of these numbers is better left whole, for congruence closure.
fn are_many_names(terms: &TermStore, args: &[Term]) -> bool {
    const MOST_PAIRED: usize = 16;
    let is_name = |&arg: &Term| is_foreign(terms.op(arg)) && terms.sort(arg) == terms.sort(args[0]);
    args.len() > MOST_PAIRED && terms.sort(args[0]).is_numeric() && args.iter().all(is_name)
}

impl Rewriter {
    pub(crate) fn new(style: Style) -> Rewriter {
        let (images, census, walk, signs, sums, pending, parts) = Default::default();
        Rewriter {
            style,
            rules: &[],
            revisited: Vec::new(),
            images,
            flattens_all: false,
            has_seen_integers: false,
            has_seen_choices: false,
            has_seen_long_sums: false,
            has_seen_shared_numbers: false,
            census,
            walk,
            signs,
            sums,
            pending,
            parts,
        }
    }

    /// Replaces each of `formulas` by its image.
    pub(crate) fn rewrite(
        &mut self,
        terms: &mut TermStore,
        definitions: &TermMap<Term>,
        formulas: &mut [Term],
        budget: &mut Budget,
    ) -> Result<(), Reason> {
        let definition = |term| definitions.get(term).copied();
        self.census
            .take(terms, formulas.iter().copied(), definition, |term| self.images.contains(term));
        self.has_seen_shared_numbers = self.has_seen_shared_numbers
            || self.census.terms().iter().any(|&term| shares_numbers(terms, term));
        self.signs.clear();
        self.sums.clear();
        self.revisited.clear();
        for formula in formulas {
            self.walk.restart(*formula);
            while let Some(term) = self.next(terms, definitions, budget)? {
                budget.poll()?;
                let step = match definition(term) {
                    Some(meaning) => Step::Normal(self.images[meaning]),
                    None if self.revisited.pop_if(|last| *last == term).is_some() => {
                        Step::Normal(self.images[self.walk.operands()[0]])
                    }
                    None => self.step(terms, term, budget)?,
                };
                match step {
                    Step::Again(other) if other != term => self.revisit(term, other),
                    Step::Normal(image) | Step::Again(image) => self.images.insert(term, image),
                }
            }
            *formula = self.images[*formula];
        }
        Ok(())
    }

    fn revisit(&mut self, term: Term, other: Term) {
        for at in 0..self.walk.operands().len() {
            let part = self.images[self.walk.operands()[at]];
            if !self.images.contains(part) {
                self.images.insert(part, part);
            }
        }
        self.revisited.push(term);
        self.walk.revisit(term, other);
    }

    /// The step for the term whose operands the walk has just finished.
    #[inline]
    fn step(
        &mut self,
        terms: &mut TermStore,
        term: Term,
        budget: &mut Budget,
    ) -> Result<Step, Reason> {
        let (op, image) = (terms.op(term), self.image(terms, term, budget)?);
        let is_structured = |&arg: &Term| {
            let sort = terms.sort(arg);
            sort > Sort::REAL && !terms.is_uninterpreted(sort)
        };
        let is_for_rules = match op {
            Op::Ite | Op::Eq | Op::Distinct => is_structured(&terms.args(term)[1]),
            Op::Apply(_) => false,
            _ => rules::is_foreign(op),
        };
        if !is_for_rules || self.style == Style::AsWritten || terms.args(image).is_empty() {
            return Ok(Step::Normal(image));
        } else if terms.is_connective(image) {
            return Ok(Step::Again(image));
        }
        self.parts.clear();
        self.parts.extend(terms.args(image));
        let op = terms.op(image);
        let better = self.rules.iter().find_map(|rule| rule(terms, op, &self.parts));
        Ok(better.filter(|&better| better != image).map_or(Step::Normal(image), Step::Again))
    }

    #[inline]
    fn next(
        &mut self,
        terms: &TermStore,
        definitions: &TermMap<Term>,
        budget: &mut Budget,
    ) -> Result<Option<Term>, Reason> {
        let Rewriter { style, images, census, walk, signs, sums, pending, .. } = self;
        let expand = |term: Term, operands: &mut Vec<Term>| {
            if let Some(kind) = boolean::junction_kind(terms, term, true) {
                pending.extend(boolean::junction_parts(terms, term, true).rev());
                while let Some((part, positive)) = pending.pop() {
                    if boolean::junction_kind(terms, part, positive) == Some(kind)
                        && census.is_private(part)
                    {
                        pending.extend(boolean::junction_parts(terms, part, positive).rev());
                    } else {
                        operands.push(part);
                        signs.push(positive);
                    }
                }
            } else if is_linearized(terms, *style, term) {
                let sum = match terms.args(term) {
                    &[left, right] if !census::is_sum(terms.op(term)) => {
                        LinearSum::difference(terms, left, right)
                    }
                    _ => LinearSum::of(terms, term),
                };
                match arithmetic::is_own_leaf(&sum, term) {
                    true => operands.extend(terms.args(term)),
                    false => operands.extend(sum.monomials().iter().map(|monomial| monomial.0)),
                }
                sums.push(sum);
            } else {
                operands.extend(terms.args(term));
                operands.extend(definitions.get(term));
            }
        };
        walk.next(budget, |term| images.contains(term), expand)
    }

    /// The image of that term, but for the theories' rules.
    #[inline]
    fn image(
        &mut self,
        terms: &mut TermStore,
        term: Term,
        budget: &mut Budget,
    ) -> Result<Term, Reason> {
        let op = terms.op(term);
        self.parts.clear();
        self.parts.extend(self.walk.operands().iter().map(|&operand| self.images[operand]));
        if let Some(kind) = boolean::junction_kind(terms, term, true) {
            let signs = self.signs.drain(self.signs.len() - self.parts.len()..);
            self.parts
                .iter_mut()
                .zip(signs)
                .for_each(|(part, sign)| *part = boolean::signed(terms, *part, sign));
            if self.flattens_all {
                self.splice_junctions(terms, kind);
            }
            budget.spend(self.parts.len() as u64 / 4)?;
            return Ok(boolean::junction(terms, kind, &mut self.parts));
        }
        if is_linearized(terms, self.style, term) {
            let sum = self.sums.pop().expect("it was pushed on the way down");
            budget.spend(self.parts.len() as u64)?;
            if !arithmetic::is_own_leaf(&sum, term) {
                let sum = arithmetic::replace_leaves(terms, sum, |leaf| self.images[leaf]);
                self.has_seen_long_sums |= sum.monomials().len() > 2;
                return Ok(if census::is_sum(op) {
                    sum.to_term(terms)
                } else {
                    arithmetic::compare(terms, op, sum)
                });
            }
        }
        self.has_seen_integers |= rules::needs_integers(terms, term);
        self.has_seen_choices |= op == Op::Abs || arithmetic::is_choice(terms, term);
        if self.parts.is_empty() {
            return Ok(match terms.number(term) {
                Some(value) if self.style == Style::Simplified => {
                    let value = value.clone();
                    arithmetic::number(terms, value)
                }
                _ => term,
            });
        }
        if op == Op::Distinct && self.has_seen_shared_numbers && are_many_names(terms, &self.parts)
        {
            return Ok(terms.build(op, &self.parts));
        }
        Rules { terms, style: self.style }.apply(op, &mut self.parts, budget)
    }

    fn splice_junctions(&mut self, terms: &mut TermStore, kind: Op) {
        for at in 0..self.parts.len() {
            let (part, positive) = terms.strip_negations(self.parts[at]);
            if boolean::junction_kind(terms, part, positive) == Some(kind) {
                self.parts[at] = Term::from(kind == Op::And);
                self.pending.extend(boolean::junction_parts(terms, part, positive));
                self.parts.extend(
                    self.pending.drain(..).map(|(part, sign)| boolean::signed(terms, part, sign)),
                );
            }
        }
    }
}
