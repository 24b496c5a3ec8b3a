//! The grammar: tokens to commands, with sorts and terms built as they close.
//!
//! Unless it says otherwise, a method starts at the first token of what it reads, and stops on the
//! last, so that nothing is read ahead. After an error the caller undoes the whole command.

mod attributes;
mod bitvec;
mod commands;
mod datatypes;
mod declarations;
mod generics;
mod identifiers;
mod matches;
mod numbers;
mod objectives;
mod overloads;
mod powers;
mod quantifiers;
mod recursion;
mod roots;
mod sets;
mod sorts;
mod terms;

use std::io::Read;

use quilt_term::{TermStore, quote_symbol};

use crate::Error;
use crate::context::Context;
use crate::error::{Position, Result, excerpt};
use crate::lexer::{Lexer, Token};
use crate::symbols::{Symbol, SymbolTable};
pub(crate) use terms::Stacks;

/// All that the reading of one command touches.
pub(crate) struct Reader<'a, 'input> {
    pub lexer: &'a mut Lexer<dyn Read + 'input>,
    pub symbols: &'a mut SymbolTable,
    pub context: &'a mut Context,
    pub stacks: &'a mut Stacks,
    pub terms: &'a mut TermStore,
}

/// A symbol, and where it was written.
#[derive(Clone, Copy, Debug)]
struct Name {
    symbol: Symbol,
    position: Position,
}

impl Reader<'_, '_> {
    /// Moves to the next token. Only the loop over terms inlines the lexer.
    #[inline(never)]
    fn advance(&mut self) -> Token {
        self.lexer.advance()
    }

    /// Moves to the next token, which must be `token`.
    #[inline]
    fn expect(&mut self, token: Token, wanted: &str) -> Result<()> {
        if self.advance() == token { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    /// Checks that the current token is `token`.
    fn require(&self, token: Token, wanted: &str) -> Result<()> {
        if self.lexer.token == token { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    #[inline]
    fn expect_close(&mut self) -> Result<()> {
        self.expect(Token::Close, "a closing parenthesis")
    }

    #[cold]
    fn unexpected(&self, wanted: &str) -> Error {
        let found = self.lexer.describe();
        Error::malformed(self.lexer.position, format_args!("expected {wanted}, but found {found}"))
    }

    /// The current token, which is known to be a symbol.
    #[inline(always)]
    fn current_name(&mut self) -> Name {
        Name { symbol: self.symbols.intern(self.lexer.content()), position: self.lexer.position }
    }

    /// A symbol that is not a reserved word.
    fn name(&mut self, wanted: &str) -> Result<Name> {
        if let token @ (Token::Symbol | Token::QuotedSymbol) = self.lexer.token {
            let name = self.current_name();
            if token == Token::QuotedSymbol || self.symbols.reserved(name.symbol).is_none() {
                return Ok(name);
            }
        }
        Err(self.unexpected(wanted))
    }

    fn next_name(&mut self, wanted: &str) -> Result<Name> {
        self.advance();
        self.name(wanted)
    }

    /// Moves to a list in parentheses and reads it.
    fn next_list<T>(
        &mut self,
        wanted: &str,
        item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.expect(Token::Open, wanted)?;
        self.advance();
        self.rest_of_list(item)
    }

    /// Reads the items of a list from the current token on.
    fn rest_of_list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while self.lexer.token != Token::Close {
            items.push(item(self)?);
            self.advance();
        }
        Ok(items)
    }

    /// A symbol as a message shows it.
    fn show(&self, symbol: Symbol) -> String {
        quote_symbol(&excerpt(self.symbols.bytes(symbol))).into_owned()
    }

    #[cold]
    fn misused(&self, name: Name, complaint: &str) -> Error {
        Error::malformed(name.position, format_args!("{} {complaint}", self.show(name.symbol)))
    }

    #[cold]
    fn ill_sorted(&self, name: Name, complaint: &str) -> Error {
        Error::ill_sorted(name.position, format_args!("{} {complaint}", self.show(name.symbol)))
    }

    /// The error for a name without a meaning, which may belong to a `feature` that is not read.
    #[cold]
    fn unknown(&self, name: Name, feature: Option<&str>, complaint: &str) -> Error {
        let Some(feature) = feature else {
            return self.misused(name, complaint);
        };
        let shown = self.show(name.symbol);
        Error::unsupported(name.position, format_args!("{feature}, such as {shown}"))
    }

    /// Checks the number of arguments that a definition or a sort is given.
    fn check_arity(&self, name: Name, wanted: usize, given: usize) -> Result<()> {
        if wanted == given {
            return Ok(());
        }
        let plural = if wanted == 1 { "" } else { "s" };
        Err(self.ill_sorted(name, &format!("takes {wanted} argument{plural}, not {given}")))
    }
}
