//! Bit-vector literals and indices, and the operators that are read as formulas over others.

use quilt_term::{BitVector, BvOp, Op, SortError, Term, TermStore};

use super::numbers::digits_value;
use super::{Name, Reader};
use crate::Error;
use crate::error::Result;
use crate::vocabulary::ProductFits;

impl Reader<'_, '_> {
    /// The current token, which starts with `#`.
    pub(super) fn bit_string(&mut self) -> Result<Term> {
        let malformed = || self.unexpected("a bit-vector such as #b01 or #xF");
        let (step, digits) = match self.lexer.text() {
            [_, b'b', digits @ ..] if !digits.is_empty() => (1, digits),
            [_, b'x', digits @ ..] if !digits.is_empty() => (4, digits),
            _ => return Err(malformed()),
        };
        let width = self.checked_width(u32::try_from(digits.len() * step).ok())?;
        let mut is_valid = true;
        let words = digits.rchunks(64 / step).map(|chunk| {
            chunk.iter().fold(0, |word, &byte| {
                let digit = char::from(byte).to_digit(1 << step);
                is_valid &= digit.is_some();
                word << step | u64::from(digit.unwrap_or(0))
            })
        });
        let value = BitVector::from_words(width, words);
        if is_valid { Ok(self.terms.bit_vector(value)) } else { Err(malformed()) }
    }

    /// Reads the rest of `(_ bvN width)`, if the current token is such a `bvN`.
    pub(super) fn decimal_bit_vector(&mut self) -> Result<Option<Term>> {
        self.check_length()?;
        let Some(number) = self.lexer.content().strip_prefix(b"bv").and_then(digits_value) else {
            return Ok(None);
        };
        let width = self.next_width()?;
        self.expect_close()?;
        self.lexer.spend(u64::from(width / u64::BITS))?;
        let value = match number.to_i64() {
            Some(word) => BitVector::from_words(width, [word.unsigned_abs()]),
            None => BitVector::from_integer(width, &number),
        };
        Ok(Some(self.terms.bit_vector(value)))
    }

    /// Reads the indices of the operator `name`, if it is one of bit-vectors.
    pub(super) fn indexed_bitvec_op(&mut self, name: Name) -> Result<Option<BvOp>> {
        Ok(Some(match self.symbols.bytes(name.symbol) {
            b"extract" => BvOp::Extract { high: self.next_index()?, low: self.next_index()? },
            b"repeat" => BvOp::Repeat(self.next_index()?),
            b"zero_extend" => BvOp::ZeroExtend(self.next_index()?),
            b"sign_extend" => BvOp::SignExtend(self.next_index()?),
            b"rotate_left" => BvOp::RotateLeft(self.next_index()?),
            b"rotate_right" => BvOp::RotateRight(self.next_index()?),
            b"int_to_bv" | b"int2bv" | b"nat2bv" => BvOp::FromInteger(self.next_width()?),
            _ => return Ok(None),
        }))
    }

    pub(super) fn next_width(&mut self) -> Result<u32> {
        self.advance();
        self.checked_width(self.small_numeral()?)
    }

    fn checked_width(&self, width: Option<u32>) -> Result<u32> {
        width.filter(|width| (1..=TermStore::WIDEST).contains(width)).ok_or_else(|| {
            let cause = format!("a bit-vector has from 1 to {} bits", TermStore::WIDEST);
            Error::ill_sorted(self.lexer.position, cause)
        })
    }
}

impl ProductFits {
    /// The formula that says so of the product of `args`.
    pub(super) fn build(
        self,
        terms: &mut TermStore,
        args: &[Term],
    ) -> std::result::Result<Term, SortError> {
        let op = if self == ProductFits::Unsigned { BvOp::Umulo } else { BvOp::Smulo };
        let mut escapes = terms.apply(Op::BitVec(op), args)?;
        if self != ProductFits::Unsigned {
            // A product that does not fit is too large exactly if the signs agree.
            let top = terms.width(terms.sort(args[0])).expect("the product was well sorted") - 1;
            let sign = Op::BitVec(BvOp::Extract { high: top, low: top });
            let signs = [args[0], args[1]].map(|arg| terms.build(sign, &[arg]));
            let relation = if self == ProductFits::BelowMaximum { Op::Eq } else { Op::Distinct };
            let direction = terms.build(relation, &signs);
            escapes = terms.build(Op::And, &[escapes, direction]);
        }
        Ok(terms.negate(escapes))
    }
}
