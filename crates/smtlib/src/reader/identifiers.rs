//! Plain, indexed and ascribed identifiers, and the expansion of those that are defined.

use quilt_term::{Elementary, Op, Sort, SortKind, Term};

use super::terms::{Frame, Head};
use super::{Name, Reader};
use crate::error::{Position, Result};
use crate::lexer::Token;
use crate::spelling::Role;
use crate::symbols::{Macro, Meaning};
use crate::{Error, unsupported};

impl Reader<'_, '_> {
    /// The term of the current token, the symbol `name` without arguments.
    #[inline]
    pub(super) fn constant(&mut self, name: Name) -> Result<Term> {
        match self.symbols.meaning(name.symbol) {
            Meaning::Term(term) => Ok(term),
            Meaning::Overloaded(_) | Meaning::Generic(_) => self.overloaded_constant(name, None),
            Meaning::Undeclared => self.negative_number().ok_or_else(|| self.undeclared(name)),
            Meaning::Operator(op @ Op::Elementary(Elementary::Pi)) => Ok(self.terms.build(op, &[])),
            Meaning::Operator(_) | Meaning::Macro(_) => Err(self.misused(name, "needs arguments")),
        }
    }

    #[inline]
    pub(super) fn head(&mut self, name: Name) -> Result<Head> {
        match self.symbols.meaning(name.symbol) {
            Meaning::Operator(op) => Ok(Head::Operator(op)),
            Meaning::Macro(index) => Ok(Head::Macro(index)),
            Meaning::Overloaded(_) | Meaning::Generic(_) => Ok(Head::Overloaded(name.symbol)),
            Meaning::Term(_) => Err(self.misused(name, "is not a function")),
            Meaning::Undeclared => self.older_tester(name),
        }
    }

    /// `is-C`, which is `(_ is C)` unless it is declared.
    #[cold]
    fn older_tester(&mut self, name: Name) -> Result<Head> {
        let rest = self.symbols.bytes(name.symbol).strip_prefix(b"is-").map(<[u8]>::to_vec);
        match rest.map(|rest| self.symbols.intern(&rest)) {
            Some(symbol) if self.constructors_named(symbol).next().is_some() => {
                Ok(Head::Tester(symbol))
            }
            _ => Err(self.undeclared(name)),
        }
    }

    #[cold]
    fn undeclared(&self, name: Name) -> Error {
        let feature = unsupported::function(self.symbols.bytes(name.symbol));
        self.unknown(name, feature, "is not declared")
            .with_unknown_name(&self.symbols.name(name.symbol), Role::Function)
    }

    /// Reads `(as f sort)` or `(_ f index...)` as the head of an application, and opens that.
    pub(super) fn open_compound_head(&mut self) -> Result<()> {
        self.require(Token::Open, "a function")?;
        self.advance();
        let position = self.lexer.position;
        match self.lexer.text() {
            b"as" => {
                let name = self.next_name("a function")?;
                let sort = self.next_sort()?;
                let head = self.ascribed_head(name, sort)?;
                let application = self.application(head, name.position);
                self.stacks.frames.extend([Frame::Ascription { sort, position }, application]);
            }
            b"_" => return self.open_indexed(),
            b"lambda" => return Err(Error::unsupported(position, "higher-order functions")),
            _ => return Err(self.unexpected("as or _ after two opening parentheses")),
        }
        self.expect_close()
    }

    fn ascribed_head(&mut self, name: Name, sort: Sort) -> Result<Head> {
        let is_array = matches!(self.terms.kind(sort), SortKind::Array { .. });
        let is_undeclared = matches!(self.symbols.meaning(name.symbol), Meaning::Undeclared);
        if self.symbols.bytes(name.symbol) == b"const"
            && (is_undeclared || is_array && !self.has_range(name.symbol, sort))
        {
            return Ok(Head::Operator(Op::ConstArray(sort)));
        }
        self.head(name)
    }

    /// Reads the name, the indices and the closing parenthesis after `_`.
    fn open_indexed(&mut self) -> Result<()> {
        let name = self.next_name("the name of an indexed function")?;
        if let Some((count, indices)) = self.indexed_count(name)? {
            self.stacks.frames.push(self.application(Head::Count(count), name.position));
            self.stacks.operands.extend(indices);
            return Ok(());
        }
        let (head, operand) = match self.lexer.content() {
            b"divisible" => {
                self.advance();
                (Head::Operator(Op::Divisible), Some(self.terms.integer(self.numeral()?)))
            }
            b"is" => (Head::Tester(self.next_name("a constructor")?.symbol), None),
            _ => {
                let op = self.indexed_bitvec_op(name)?.ok_or_else(|| self.unknown_indexed(name))?;
                (Head::Operator(Op::BitVec(op)), None)
            }
        };
        self.stacks.frames.push(self.application(head, name.position));
        self.stacks.operands.extend(operand);
        self.expect_close()
    }

    /// Reads the rest of `(_ name index...)` as a term.
    pub(super) fn indexed_constant(&mut self) -> Result<Term> {
        let name = self.next_name("the name of an indexed constant")?;
        if let Some(literal) = self.decimal_bit_vector()? {
            Ok(literal)
        } else if matches!(self.lexer.content(), b"divisible" | b"is")
            || self.indexed_bitvec_op(name)?.is_some()
            || self.indexed_count(name)?.is_some()
        {
            Err(self.misused(name, "needs arguments"))
        } else {
            Err(self.unknown_indexed(name))
        }
    }

    fn unknown_indexed(&self, name: Name) -> Error {
        let feature = unsupported::function(self.symbols.bytes(name.symbol));
        self.unknown(name, feature.or(Some("indexed functions")), "is not declared")
    }

    /// Reads the rest of `(as name sort)`.
    pub(super) fn ascribed_constant(&mut self) -> Result<Term> {
        let name = self.next_name("a constant")?;
        let negative = self.negative_number();
        // The sort comes first, since it may bring in the built-in lists.
        let sort = self.next_sort()?;
        let term = match self.symbols.meaning(name.symbol) {
            Meaning::Overloaded(_) | Meaning::Generic(_) => {
                self.overloaded_constant(name, Some(sort))?
            }
            Meaning::Undeclared => negative
                .or_else(|| self.abstract_value(name, sort))
                .ok_or_else(|| self.undeclared(name))?,
            _ => self.constant(name)?,
        };
        self.expect_close()?;
        self.ascribe(term, sort, name.position)
    }

    /// A constant for an element as a model shows it. Only that model gives it a meaning.
    fn abstract_value(&mut self, name: Name, sort: Sort) -> Option<Term> {
        let name = self.symbols.name(name.symbol);
        let number = name.strip_prefix('@')?.rsplit_once('_')?.1.parse().ok()?;
        let elements =
            self.stacks.elements.as_mut().filter(|_| self.terms.is_uninterpreted(sort))?;
        let constant = self.terms.declare_constant(&name, sort);
        elements.push((constant, number));
        Some(constant)
    }

    /// `term` with exactly the sort `wanted`.
    #[inline]
    pub(super) fn ascribe(&mut self, term: Term, wanted: Sort, position: Position) -> Result<Term> {
        self.coerce(term, wanted).ok_or_else(|| {
            let found = self.terms.display_sort(self.terms.sort(term));
            let wanted = self.terms.display_sort(wanted);
            let cause = format_args!("expected a term of sort {wanted}, but found one of {found}");
            Error::ill_sorted(position, cause)
        })
    }

    /// `term` if it has the sort `wanted`, or its conversion from `Int` to `Real`.
    #[inline]
    fn coerce(&mut self, term: Term, wanted: Sort) -> Option<Term> {
        match (self.terms.sort(term), wanted) {
            (found, _) if found == wanted => Some(term),
            (Sort::INT, Sort::REAL) => Some(match self.terms.number(term).cloned() {
                Some(value) => self.terms.real(value),
                None => self.terms.build(Op::ToReal, &[term]),
            }),
            _ => None,
        }
    }

    /// The body of a definition, with the operands from `first` on for its parameters.
    pub(super) fn expand(&mut self, index: u32, first: usize, position: Position) -> Result<Term> {
        let Macro { symbol, ref parameters, body } = self.symbols.macros[index as usize];
        let args = &self.stacks.operands[first..];
        self.check_arity(Name { symbol, position }, parameters.len(), args.len())?;
        let mut pairs: Vec<_> = parameters.iter().copied().zip(args.iter().copied()).collect();
        for (place, (parameter, arg)) in (1..).zip(&mut pairs) {
            let (wanted, found) = (self.terms.sort(*parameter), self.terms.sort(*arg));
            *arg = self.coerce(*arg, wanted).ok_or_else(|| {
                let [wanted, found] = [wanted, found].map(|sort| self.terms.display_sort(sort));
                let name = self.show(symbol);
                Error::ill_sorted(
                    position,
                    format!("{name} needs sort {wanted} as argument {place}, but is given {found}"),
                )
            })?;
        }
        let image = self.terms.try_substitute(body, &pairs, || self.lexer.spend(1))?;
        // A power of integers is a real until its exponent becomes a numeral.
        self.ascribe(image, self.terms.sort(body), position)
    }
}
