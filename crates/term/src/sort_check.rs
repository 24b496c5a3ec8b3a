//! The sort of an application, or why it has none.

use std::fmt;

use crate::{LispOp, Op, Sort, SortKind, Term, TermStore};

/// An operator was applied to the wrong number or sorts of arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SortError {
    message: String,
    argument: Option<usize>,
}

impl SortError {
    /// The position, from 0, of the argument at fault, if a single one is.
    pub fn argument(&self) -> Option<usize> {
        self.argument
    }
}

impl fmt::Display for SortError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for SortError {}

pub(crate) const MANY: usize = usize::MAX;

/// An application whose sort is in question.
pub(crate) struct Application<'a> {
    pub terms: &'a TermStore,
    pub op: Op,
    pub args: &'a [Term],
}

impl Application<'_> {
    pub(crate) fn sort(&self) -> Result<Sort, SortError> {
        let takes = |least, most, argument| {
            self.count(least, most)?;
            (0..self.args.len()).try_for_each(|index| self.expect(index, argument))
        };
        match self.op {
            Op::True | Op::False => takes(0, 0, Sort::BOOL).and(Ok(Sort::BOOL)),
            Op::Not => takes(1, 1, Sort::BOOL).and(Ok(Sort::BOOL)),
            Op::And | Op::Or => takes(0, MANY, Sort::BOOL).and(Ok(Sort::BOOL)),
            Op::Xor | Op::Implies => takes(2, MANY, Sort::BOOL).and(Ok(Sort::BOOL)),
            Op::Eq | Op::Distinct => {
                self.count(2, MANY)?;
                self.common_sort(0).and(Ok(Sort::BOOL))
            }
            Op::Ite => {
                self.count(3, 3)?;
                self.expect(0, Sort::BOOL)?;
                self.common_sort(1)
            }
            Op::Apply(function) => {
                self.fit_parameters(self.terms.domain(function).len())?;
                Ok(self.terms.range(function))
            }
            Op::Number(_) | Op::Bits(_) => Err(self.error(None, format_args!("is not a function"))),
            Op::BitVec(_) => unreachable!("its sort may have to be made first"),
            Op::Select | Op::Store => {
                let count = if self.op == Op::Select { 2 } else { 3 };
                self.count(count, count)?;
                let array = self.terms.sort(self.args[0]);
                let SortKind::Array { element, .. } = self.terms.kind(array) else {
                    return Err(self.mismatch(0, format_args!("an array")));
                };
                self.fit_parameters(count).and(Ok(if count == 2 { element } else { array }))
            }
            Op::ConstArray(array) => match self.terms.kind(array) {
                SortKind::Array { .. } => self.fit_parameters(1).and(Ok(array)),
                _ => Err(self.error(None, format_args!("needs an array sort"))),
            },
            Op::Construct(constructor) => {
                self.fit_parameters(self.terms.selectors(constructor).len())?;
                Ok(self.terms.datatype_of(constructor))
            }
            Op::Field(selector) => self.fit_parameters(1).and(Ok(self.terms.field_sort(selector))),
            Op::Set(op, sort) => self.set_result(op, sort),
            Op::Is(_) => self.fit_parameters(1).and(Ok(Sort::BOOL)),
            Op::Lisp(_, sort) if !(sort.is_numeric() || self.terms.is_uninterpreted(sort)) => {
                Err(self.mismatch_of(sort, 0, format_args!("a numeric or uninterpreted sort")))
            }
            Op::Lisp(op, sort) => {
                self.fit_parameters(if op == LispOp::Cons { 2 } else { 1 })?;
                Ok(if op == LispOp::Atom { Sort::BOOL } else { sort })
            }
            Op::Add | Op::Sub | Op::Mul => {
                takes(1, MANY, Sort::REAL).and_then(|()| self.common_sort(0))
            }
            Op::Abs => takes(1, 1, Sort::REAL).and_then(|()| self.common_sort(0)),
            Op::Root => match self.args.iter().position(|&it| self.terms.number(it).is_none()) {
                Some(at) => Err(self.mismatch(at, format_args!("a numeral"))),
                None => takes(3, MANY, Sort::INT).and(Ok(Sort::REAL)),
            },
            Op::Power => {
                takes(2, 2, Sort::REAL)?;
                match self.terms.number(self.args[1]) {
                    Some(exponent) if !exponent.is_negative() => self.common_sort(0),
                    _ => Ok(Sort::REAL),
                }
            }
            Op::Elementary(function) => {
                takes(function.arity(), function.arity(), Sort::REAL).and(Ok(Sort::REAL))
            }
            Op::Div => takes(2, MANY, Sort::REAL).and(Ok(Sort::REAL)),
            Op::IntDiv => takes(2, MANY, Sort::INT).and(Ok(Sort::INT)),
            Op::Mod => takes(2, 2, Sort::INT).and(Ok(Sort::INT)),
            Op::Le | Op::Lt | Op::Ge | Op::Gt => takes(2, MANY, Sort::REAL).and(Ok(Sort::BOOL)),
            Op::ToReal => takes(1, 1, Sort::REAL).and(Ok(Sort::REAL)),
            Op::ToInt => takes(1, 1, Sort::REAL).and(Ok(Sort::INT)),
            Op::IsInt => takes(1, 1, Sort::REAL).and(Ok(Sort::BOOL)),
            Op::Pattern => self.count(1, MANY).and(Ok(Sort::BOOL)),
            Op::Forall(count) | Op::Exists(count) => {
                let count = count as usize;
                self.count(count + 1, MANY)?;
                match (0..count).find(|&at| !self.terms.is_constant(self.args[at])) {
                    Some(at) => Err(self.error(Some(at), format_args!("binds only constants"))),
                    None => self.expect(count, Sort::BOOL).and(Ok(Sort::BOOL)),
                }
            }
            Op::Divisible => {
                takes(2, 2, Sort::INT)?;
                match self.terms.number(self.args[0]) {
                    Some(divisor) if divisor.is_positive() => Ok(Sort::BOOL),
                    _ => Err(self.error(Some(0), format_args!("needs a positive numeral"))),
                }
            }
        }
    }

    #[inline]
    fn fit_parameters(&self, count: usize) -> Result<(), SortError> {
        self.count(count, count)?;
        (0..count).try_for_each(|at| self.expect(at, self.terms.parameter(self.op, self.args, at)))
    }

    #[inline]
    pub(crate) fn count(&self, least: usize, most: usize) -> Result<(), SortError> {
        let given = self.args.len();
        if (least..=most).contains(&given) {
            return Ok(());
        }
        let bound = if least == most { "" } else { "at least " };
        let plural = if least == 1 { "" } else { "s" };
        Err(self.error(None, format_args!("takes {bound}{least} argument{plural}, not {given}")))
    }

    #[inline]
    pub(crate) fn expect(&self, index: usize, wanted: Sort) -> Result<(), SortError> {
        let found = self.terms.sort(self.args[index]);
        if found == wanted || (found, wanted) == (Sort::INT, Sort::REAL) {
            return Ok(());
        }
        Err(self.mismatch(index, format_args!("sort {}", self.terms.display_sort(wanted))))
    }

    pub(crate) fn mismatch(&self, index: usize, wanted: fmt::Arguments<'_>) -> SortError {
        self.mismatch_of(self.terms.sort(self.args[index]), index, wanted)
    }

    #[cold]
    fn mismatch_of(&self, found: Sort, index: usize, wanted: fmt::Arguments<'_>) -> SortError {
        let (found, position) = (self.terms.display_sort(found), index + 1);
        self.error(
            (index < self.args.len()).then_some(index),
            format_args!("needs {wanted} as argument {position}, but is given {found}"),
        )
    }

    /// The one sort of the arguments from `first` on; `Real` if they mix `Int` and `Real`.
    fn common_sort(&self, first: usize) -> Result<Sort, SortError> {
        let mut common = self.terms.sort(self.args[first]);
        for index in first + 1..self.args.len() {
            if (common, self.terms.sort(self.args[index])) == (Sort::INT, Sort::REAL) {
                common = Sort::REAL;
            }
            self.expect(index, common)?;
        }
        Ok(common)
    }

    #[cold]
    pub(crate) fn error(
        &self,
        argument: Option<usize>,
        complaint: fmt::Arguments<'_>,
    ) -> SortError {
        let message = match self.op {
            Op::Number(_) | Op::Bits(_) => format!("a literal {complaint}"),
            op => format!("{} {complaint}", self.terms.display_op(op)),
        };
        SortError { message, argument }
    }
}

impl Op {
    /// Whether it takes one fixed sort at each position, given the sort of an array.
    #[inline]
    pub(crate) fn has_parameters(self) -> bool {
        use Op::*;
        matches!(
            self,
            Apply(_) | Select | Store | ConstArray(_) | Construct(_) | Lisp(..) | Set(..)
        )
    }
}

impl TermStore {
    /// The sort that `op` takes at position `at`.
    #[inline]
    pub(crate) fn parameter(&self, op: Op, args: &[Term], at: usize) -> Sort {
        let of_array = |array: Sort, at: usize| match self.kind(array) {
            SortKind::Array { index, element } => [array, index, element][at],
            _ => unreachable!("the array was checked first"),
        };
        match op {
            Op::Apply(function) => self.domain(function)[at],
            Op::Select | Op::Store => of_array(self.sort(args[0]), at),
            Op::ConstArray(array) => of_array(array, 2),
            Op::Construct(constructor) => {
                self.field_sort(self.selectors(constructor).nth(at).expect("it has this field"))
            }
            Op::Field(selector) => self.datatype_of(self.selector_place(selector).0),
            Op::Is(constructor) => self.datatype_of(constructor),
            Op::Lisp(_, sort) => sort,
            Op::Set(op, sort) => self.set_parameter(op, sort, args, at),
            _ => unreachable!("{op:?} has no fixed parameters"),
        }
    }
}
