//! Making terms.

use std::convert::Infallible;

use quilt_num::{Integer, Rational};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::sort_check::Application;
use crate::{Op, PostOrder, Sort, SortError, Term, TermStore};

impl TermStore {
    /// The term `op(args)`, exactly as given, except that an integer is made a real where a
    /// function, an array, a constructor or a list takes a real.
    pub fn apply(&mut self, op: Op, args: &[Term]) -> Result<Term, SortError> {
        let application = Application { terms: self, op, args };
        let sort = match op {
            Op::BitVec(op) => match application.bitvec_result(op)? {
                Ok(width) => self.bitvec_sort(width),
                Err(sort) => sort,
            },
            _ => application.sort()?,
        };
        match op {
            Op::Apply(function) if args.is_empty() => {
                Ok(self.constant_term(function).expect("a function of nothing is a constant"))
            }
            _ if op.has_parameters() => {
                let mut args = SmallVec::<[Term; 8]>::from_slice(args);
                for at in 0..args.len() {
                    if self.sort(args[at]) == Sort::INT
                        && self.parameter(op, &args, at) == Sort::REAL
                    {
                        args[at] = match self.number(args[at]).cloned() {
                            Some(value) => self.real(value),
                            None => self.intern(Op::ToReal, Sort::REAL, &[args[at]]),
                        };
                    }
                }
                Ok(self.intern(op, sort, &args))
            }
            _ => Ok(self.intern(op, sort, args)),
        }
    }

    /// Like [`apply`](Self::apply), for arguments that are known to fit.
    ///
    /// # Panics
    /// If the application is ill-sorted.
    #[track_caller]
    pub fn build(&mut self, op: Op, args: &[Term]) -> Term {
        match self.apply(op, args) {
            Ok(term) => term,
            Err(error) => panic!("ill-sorted term: {error}"),
        }
    }

    /// A number of sort `Int`.
    pub fn integer(&mut self, value: impl Into<Integer>) -> Term {
        self.intern_number(value.into().into(), Sort::INT)
    }

    /// A number of sort `Real`.
    pub fn real(&mut self, value: impl Into<Rational>) -> Term {
        self.intern_number(value.into(), Sort::REAL)
    }

    /// The negation of a formula, with double negations and truth values folded.
    pub fn negate(&mut self, formula: Term) -> Term {
        match self.op(formula) {
            Op::True => Term::FALSE,
            Op::False => Term::TRUE,
            Op::Not => self.args(formula)[0],
            _ => self.build(Op::Not, &[formula]),
        }
    }

    /// `formula` without its leading negations, and whether there was an even number of them.
    #[inline]
    pub fn strip_negations(&self, mut formula: Term) -> (Term, bool) {
        let mut positive = true;
        while self.op(formula) == Op::Not {
            (formula, positive) = (self.args(formula)[0], !positive);
        }
        (formula, positive)
    }

    /// The equality of two terms of one sort, the same whichever way round they are given.
    pub fn equality(&mut self, a: Term, b: Term) -> Term {
        self.build(Op::Eq, &[a.min(b), a.max(b)])
    }

    /// Whether the root of `term` joins formulas into a formula, or is a truth value.
    #[inline]
    pub fn is_connective(&self, term: Term) -> bool {
        match self.op(term) {
            Op::True | Op::False | Op::Not | Op::And | Op::Or | Op::Xor | Op::Implies => true,
            Op::Ite | Op::Eq | Op::Distinct => self.sort(self.args(term)[1]) == Sort::BOOL,
            _ => false,
        }
    }

    /// `term` with the first of each pair replaced by the second, all at once. What is replaced must not
    /// be bound within `term`.
    ///
    /// # Panics
    /// If a replacement does not fit the sort of what it replaces.
    pub fn substitute(&mut self, term: Term, replacements: &[(Term, Term)]) -> Term {
        let Ok(image) = self.try_substitute(term, replacements, || Ok::<(), Infallible>(()));
        image
    }

    /// Like [`substitute`](Self::substitute), but asks `poll` before each part whether to go on.
    pub fn try_substitute<E>(
        &mut self,
        term: Term,
        replacements: &[(Term, Term)],
        mut poll: impl FnMut() -> Result<(), E>,
    ) -> Result<Term, E> {
        let Some(mut oldest) = replacements.iter().map(|pair| pair.0).min() else {
            return Ok(term);
        };
        let mut images: FxHashMap<Term, Term> = replacements.iter().copied().collect();
        if replacements.iter().any(|pair| self.is_quantified(pair.1)) {
            // A replacement may bind the very variables that it will lie within.
            for (variable, copy) in self.new_variables(term, oldest) {
                images.insert(variable, copy);
                oldest = oldest.min(variable);
            }
        }
        let mut walk = PostOrder::new(term);
        let mut args = Vec::new();
        // A term older than everything to be replaced cannot contain any of it.
        while let Some(next) = walk.next(self, |t| t < oldest || images.contains_key(&t)) {
            poll()?;
            args.clear();
            args.extend(self.args(next).iter().map(|arg| *images.get(arg).unwrap_or(arg)));
            let image =
                if args == self.args(next) { next } else { self.build(self.op(next), &args) };
            images.insert(next, image);
        }
        Ok(*images.get(&term).unwrap_or(&term))
    }
}
