//! Lowering: what no theory takes is replaced by a fresh constant and a formula that defines it.

mod division;
mod ite;
mod product;
mod range;
mod stride;
mod undefined;

use quilt_term::{Elementary, LinearSum, Op, PostOrder, Sort, Term, TermMap, TermStore};
use quilt_theory::{Budget, Reason};

use crate::census::Census;
use crate::rewrite::{is_foreign, shares_numbers};
use crate::{Style, arithmetic, boolean};
pub(crate) use undefined::Undefined;

/// What lowering remembers between calls, scope by scope.
#[derive(Debug, Default)]
pub(crate) struct Lowered {
    /// Every term that has gone on to the search. The image of a private `ite` is still an `ite`,
    /// which its parent takes apart.
    pub images: TermMap<Term>,
    /// The constants that stand for lowered `ite` terms, quotients, roots and long factors.
    pub names: TermMap<Term>,
    /// The bounds of those constants that have any.
    pub ranges: TermMap<Box<range::Range>>,
    /// Whether any image is an `ite` term.
    has_choices: bool,
    pub undefined: Vec<Undefined>,
    census: Census,
}

/// One call's work.
pub(crate) struct Lowering<'a> {
    pub terms: &'a mut TermStore,
    pub budget: &'a mut Budget,
    pub lowered: &'a mut Lowered,
    pub style: Style,
    /// Without integers, an `ite` of whole numbers is named by a real, which needs no branching.
    pub has_integers: bool,
    /// Without sums of three leaves, a name must be a constant, to keep differences what they are.
    pub has_long_sums: bool,
    /// With numbers in other theories, an equation of two terms stays an atom, for them to hear of.
    pub shares_numbers: bool,
    /// The definitions of the fresh constants, lowered.
    pub definitions: Vec<Term>,
    /// The atoms that were made, some perhaps twice or in vain.
    pub atoms: Vec<Term>,
    pub applications: Vec<Term>,
}

impl Lowering<'_> {
    /// Replaces each of `formulas`, which are in the rewriter's normal form, by its image.
    pub(crate) fn lower(&mut self, formulas: &mut [Term]) -> Result<(), Reason> {
        let Lowered { images, census, .. } = self.lowered;
        census.take(self.terms, formulas.iter().copied(), |_| None, |term| images.contains(term));
        let (mut walk, mut args) = (PostOrder::default(), Vec::new());
        for formula in formulas {
            walk.restart(*formula);
            while let Some(term) = walk.next(self.terms, |term| self.lowered.images.contains(term))
            {
                self.budget.poll()?;
                args.clear();
                for at in 0..self.terms.args(term).len() {
                    args.push(self.operand(self.terms.args(term)[at]));
                }
                let image = self.image(term, &mut args)?;
                self.lowered.images.insert(term, image);
            }
            *formula = self.lowered.images[*formula];
        }
        Ok(())
    }

    #[inline]
    fn image(&mut self, term: Term, args: &mut Vec<Term>) -> Result<Term, Reason> {
        let (op, is_unchanged) = (self.terms.op(term), args == self.terms.args(term));
        Ok(match op {
            _ if args.is_empty() => term,
            _ if self.terms.is_connective(term) && is_unchanged => term,
            Op::Not => self.terms.negate(args[0]),
            Op::And | Op::Or => boolean::junction(self.terms, op, args),
            Op::Ite if self.terms.sort(term) == Sort::BOOL => {
                boolean::ite(self.terms, args[0], args[1], args[2])
            }
            Op::Ite if self.is_choice(term) => self.choice(term, args),
            Op::Eq if self.terms.is_connective(term) => boolean::iff(self.terms, args[0], args[1]),
            Op::Le | Op::Lt | Op::Ge | Op::Gt | Op::Eq
                if is_unchanged && !self.may_hold_choice(args) =>
            {
                self.atom(term)
            }
            Op::Le | Op::Lt | Op::Ge | Op::Gt | Op::Eq => self.relate_choices(op, args[0], args[1]),
            Op::Add | Op::Sub | Op::ToReal if is_unchanged => term,
            Op::Add | Op::Sub | Op::ToReal => self.terms.build(op, args),
            Op::Mul if self.terms.number(args[0]).is_some() && args.len() == 2 => {
                if is_unchanged {
                    term
                } else {
                    self.terms.build(op, args)
                }
            }
            _ => {
                for (at, arg) in args.iter_mut().enumerate() {
                    let settled = self.settle(*arg);
                    *arg = self.with_sort(settled, self.terms.sort(self.terms.args(term)[at]));
                }
                let image =
                    if args == self.terms.args(term) { term } else { self.terms.build(op, args) };
                let is_internal = matches!(op, Op::BitVec(_)) && !shares_numbers(self.terms, image);
                self.applications.extend((is_foreign(op) && !is_internal).then_some(image));
                match op {
                    Op::Div | Op::IntDiv | Op::Mod | Op::ToInt => self.division(image)?,
                    Op::Mul => self.product(image)?,
                    Op::Power | Op::Elementary(Elementary::Sqrt) => self.power(image)?,
                    Op::Root => self.root(image)?,
                    _ if self.terms.sort(image) == Sort::BOOL => self.atom(image),
                    _ => image,
                }
            }
        })
    }

    /// The lowered relation between two terms that hold no `ite`.
    fn relate(&mut self, op: Op, left: Term, right: Term) -> Term {
        match (self.terms.sort(left).is_numeric(), self.style) {
            (true, Style::Simplified) => {
                self.compare(op, LinearSum::difference(self.terms, left, right))
            }
            (true, Style::AsWritten) => {
                let atom = self.terms.build(op, &[left, right]);
                self.atom(atom)
            }
            (false, _) => {
                let equality = boolean::equal(self.terms, left, right);
                self.atom(equality)
            }
        }
    }

    fn compare(&mut self, op: Op, sum: LinearSum) -> Term {
        let literal = arithmetic::compare(self.terms, op, sum);
        let (atom, positive) = self.terms.strip_negations(literal);
        let image = self.atom(atom);
        boolean::signed(self.terms, image, positive)
    }

    /// `difference = 0` as an equality of two leaves, or of a leaf and a number, if one is wanted.
    fn plain_equality(&mut self, difference: &LinearSum) -> Option<Term> {
        let limit = -difference.constant();
        let (left, right) = match difference.monomials() {
            _ if !self.shares_numbers => return None,
            [(leaf, one)] if one.is_one() && self.terms.sort(*leaf) == Sort::REAL => {
                (*leaf, self.terms.real(limit))
            }
            [(leaf, one)] if one.is_one() => (*leaf, arithmetic::number(self.terms, limit)),
            [(a, one), (b, other)] if one.is_one() && (-other).is_one() && limit.is_zero() => {
                (*a, *b)
            }
            _ => return None,
        };
        (self.terms.sort(left) == self.terms.sort(right)).then(|| self.terms.equality(left, right))
    }

    /// Records an atom. An equation of numbers becomes two bounds, so that where it occurs only
    /// positively, the search never has to split on its negation.
    fn atom(&mut self, atom: Term) -> Term {
        match (self.terms.op(atom), self.terms.args(atom)) {
            (Op::True | Op::False, _) => atom,
            (Op::Eq, &[sum, limit])
                if self.style == Style::Simplified && self.terms.sort(sum).is_numeric() =>
            {
                let difference = LinearSum::difference(self.terms, sum, limit);
                if let Some(equality) = self.plain_equality(&difference) {
                    self.atoms.push(equality);
                    return equality;
                }
                let [at_most, at_least] =
                    [Op::Le, Op::Ge].map(|op| self.compare(op, difference.clone()));
                boolean::and(self.terms, at_most, at_least)
            }
            _ => {
                self.atoms.push(atom);
                atom
            }
        }
    }
}
