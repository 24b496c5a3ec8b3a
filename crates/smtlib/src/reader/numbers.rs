//! Numerals and decimals.

use quilt_num::{Integer, Rational};
use quilt_term::{Op, Sort, Term};

use super::Reader;
use crate::Error;
use crate::error::Result;
use crate::lexer::Token;

/// So many decimal digits always fit an `i64`.
const WORD_DIGITS: usize = 18;
/// The conversion of a longer number would outlast any limit on time.
const MOST_DIGITS: usize = 1_000_000;

/// The digits `text` appended to those of `value`, if they are digits. The result must fit.
#[inline]
fn append_digits(value: i64, text: &[u8]) -> Option<i64> {
    text.iter().try_fold(value, |value, byte| {
        byte.is_ascii_digit().then(|| value * 10 + i64::from(byte - b'0'))
    })
}

/// The value of digits with at most one point after the first, and whether there is a point.
#[inline]
fn unsigned_value(text: &[u8]) -> Option<(Rational, bool)> {
    let (whole, rest) = text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let fraction = if rest.is_empty() { rest } else { rest.strip_prefix(b".")? };
    let value = if whole.is_empty() || text.len() > MOST_DIGITS {
        return None;
    } else if text.len() > WORD_DIGITS {
        let exact = if fraction.is_empty() { whole } else { text };
        fraction.iter().all(u8::is_ascii_digit).then_some(())?;
        str::from_utf8(exact).ok()?.parse().ok()?
    } else if matches!(fraction, [] | [b'0']) {
        Rational::from(append_digits(0, whole)?)
    } else {
        let scaled = append_digits(append_digits(0, whole)?, fraction)?;
        Rational::new(scaled, 10_i64.pow(fraction.len() as u32))
    };
    Some((value, !rest.is_empty()))
}

/// The value of `text`, if it is all digits.
pub(super) fn digits_value(text: &[u8]) -> Option<Integer> {
    let (value, is_decimal) = unsigned_value(text)?;
    (!is_decimal).then(|| value.numerator())
}

impl Reader<'_, '_> {
    pub(super) fn number(&mut self) -> Result<Term> {
        let (value, is_decimal) = unsigned_value(self.lexer.text())
            .ok_or_else(|| self.not_a_number("a number such as 12 or 0.25"))?;
        self.lexer.spend((self.lexer.text().len() / WORD_DIGITS) as u64)?;
        Ok(self.number_term(value, is_decimal))
    }

    #[cold]
    fn not_a_number(&self, wanted: &str) -> Error {
        self.check_length().err().unwrap_or_else(|| self.unexpected(wanted))
    }

    /// Checks that the current token has no more digits than a number may.
    pub(super) fn check_length(&self) -> Result<()> {
        if self.lexer.text().len() <= MOST_DIGITS {
            return Ok(());
        }
        let feature = format_args!("numbers of over {MOST_DIGITS} digits");
        Err(Error::unsupported(self.lexer.position, feature))
    }

    /// The current token as a number, if it is like `-5`: a symbol to the standard, but clients
    /// mean the number.
    pub(super) fn negative_number(&mut self) -> Option<Term> {
        let (value, is_decimal) = unsigned_value(self.lexer.text().strip_prefix(b"-")?)?;
        Some(self.number_term(-value, is_decimal))
    }

    #[inline]
    fn number_term(&mut self, value: Rational, is_decimal: bool) -> Term {
        if is_decimal || self.context.logic.numeral_sort() == Sort::REAL {
            self.terms.real(value)
        } else {
            self.terms.integer(value.numerator())
        }
    }

    pub(super) fn as_numeral(&self) -> Option<Integer> {
        digits_value(self.lexer.text())
    }

    /// `op` of the operands from `first` on, with 1 or 0 for each formula, if the script allows that.
    #[cold]
    pub(super) fn apply_to_counts(&mut self, op: Op, first: usize) -> Option<Term> {
        let is_arithmetic = matches!(op, Op::Add | Op::Sub | Op::Mul | Op::Div | Op::ToReal);
        let is_relation = matches!(op, Op::Eq | Op::Distinct | Op::Le | Op::Lt | Op::Ge | Op::Gt);
        if !self.context.counts_formulas || !is_arithmetic && !is_relation {
            return None;
        }
        let [one, zero] = [1, 0].map(|value| self.terms.integer(value));
        for operand in &mut self.stacks.operands[first..] {
            if self.terms.sort(*operand) == Sort::BOOL {
                *operand = self.terms.build(Op::Ite, &[*operand, one, zero]);
            }
        }
        self.terms.apply(op, &self.stacks.operands[first..]).ok()
    }

    pub(super) fn numeral(&self) -> Result<Integer> {
        self.as_numeral().ok_or_else(|| self.not_a_number("a numeral"))
    }

    /// The current numeral, if it fits.
    pub(super) fn small_numeral<T: TryFrom<i64>>(&self) -> Result<Option<T>> {
        Ok(self.numeral()?.to_i64().and_then(|value| T::try_from(value).ok()))
    }

    pub(super) fn next_index(&mut self) -> Result<u32> {
        self.advance();
        self.small_numeral()?.ok_or_else(|| self.unexpected("a smaller numeral"))
    }

    /// Moves over a numeral that may be left out, and the parenthesis that ends its list.
    pub(super) fn final_count<T: TryFrom<i64>>(&mut self, default: T) -> Result<T> {
        if self.advance() == Token::Close {
            return Ok(default);
        }
        let count = self.small_numeral()?.ok_or_else(|| self.unexpected("a smaller numeral"))?;
        self.expect_close().and(Ok(count))
    }
}
