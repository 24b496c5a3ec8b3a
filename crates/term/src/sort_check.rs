//! The sort of an application, or why it has none.

use std::fmt;

use crate::{Op, Sort, Term, TermStore, quote_symbol};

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

const MANY: usize = usize::MAX;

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
                let domain = self.terms.domain(function);
                self.count(domain.len(), domain.len())?;
                domain
                    .iter()
                    .enumerate()
                    .try_for_each(|(index, &sort)| self.expect(index, sort))?;
                Ok(self.terms.range(function))
            }
            Op::Number(_) => Err(self.error(None, format_args!("is not a function"))),
            Op::Add | Op::Sub | Op::Mul => {
                takes(1, MANY, Sort::REAL).and_then(|()| self.common_sort(0))
            }
            Op::Abs => takes(1, 1, Sort::REAL).and_then(|()| self.common_sort(0)),
            Op::Div => takes(2, MANY, Sort::REAL).and(Ok(Sort::REAL)),
            Op::IntDiv => takes(2, MANY, Sort::INT).and(Ok(Sort::INT)),
            Op::Mod => takes(2, 2, Sort::INT).and(Ok(Sort::INT)),
            Op::Le | Op::Lt | Op::Ge | Op::Gt => takes(2, MANY, Sort::REAL).and(Ok(Sort::BOOL)),
            Op::ToReal => takes(1, 1, Sort::REAL).and(Ok(Sort::REAL)),
            Op::ToInt => takes(1, 1, Sort::REAL).and(Ok(Sort::INT)),
            Op::IsInt => takes(1, 1, Sort::REAL).and(Ok(Sort::BOOL)),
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
    fn count(&self, least: usize, most: usize) -> Result<(), SortError> {
        let given = self.args.len();
        if (least..=most).contains(&given) {
            return Ok(());
        }
        let bound = if least == most { "" } else { "at least " };
        let plural = if least == 1 { "" } else { "s" };
        Err(self.error(None, format_args!("takes {bound}{least} argument{plural}, not {given}")))
    }

    #[inline]
    fn expect(&self, index: usize, wanted: Sort) -> Result<(), SortError> {
        let found = self.terms.sort(self.args[index]);
        if found == wanted || (found, wanted) == (Sort::INT, Sort::REAL) {
            return Ok(());
        }
        let (found, wanted) = (self.terms.display_sort(found), self.terms.display_sort(wanted));
        let position = index + 1;
        Err(self.error(
            Some(index),
            format_args!("needs sort {wanted} as argument {position}, but is given {found}"),
        ))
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
    fn error(&self, argument: Option<usize>, complaint: fmt::Arguments<'_>) -> SortError {
        let name = match self.op {
            Op::Apply(function) => quote_symbol(self.terms.name(function)),
            op => op.name().unwrap_or("a number").into(),
        };
        SortError { message: format!("{name} {complaint}"), argument }
    }
}
