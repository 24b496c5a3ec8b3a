//! Attributes: of options, of information and of terms.

use quilt_term::{PostOrder, Term};
use rustc_hash::FxHashSet;

use super::Reader;
use crate::error::{Position, Result, excerpt};
use crate::lexer::Token;
use crate::symbols::Meaning;
use crate::{Attribute, AttributeValue, Error, NamedTerm};

impl Reader<'_, '_> {
    /// Moves over an attribute and the parenthesis that ends the command.
    pub(super) fn final_attribute(&mut self) -> Result<Attribute> {
        let keyword = self.next_content(Token::Keyword, "a keyword")?;
        if self.advance() == Token::Close {
            return Ok(Attribute { keyword, value: None });
        }
        let value = Some(self.attribute_value()?);
        self.expect_close().and(Ok(Attribute { keyword, value }))
    }

    fn attribute_value(&mut self) -> Result<AttributeValue> {
        if let Some(numeral) = self.as_numeral() {
            return Ok(AttributeValue::Numeral(numeral));
        }
        Ok(match (self.lexer.token, self.lexer.content()) {
            (Token::String, _) => AttributeValue::String(self.lexer.owned_content()),
            (_, b"true") => AttributeValue::Bool(true),
            (_, b"false") => AttributeValue::Bool(false),
            (Token::Symbol | Token::QuotedSymbol, _) => {
                AttributeValue::Symbol(self.lexer.owned_content())
            }
            _ => {
                self.lexer.start_recording();
                self.skip_expression()?;
                AttributeValue::Other(self.lexer.finish_recording())
            }
        })
    }

    /// Passes a token or a list.
    fn skip_expression(&mut self) -> Result<()> {
        let outer_depth = self.lexer.depth - u64::from(self.lexer.token == Token::Open);
        loop {
            if matches!(self.lexer.token, Token::End | Token::Unterminated | Token::Stray) {
                return Err(self.unexpected("the value of an attribute"));
            }
            if self.lexer.depth == outer_depth {
                return Ok(());
            }
            self.advance();
        }
    }

    /// Moves over the attributes of `term` and their closing parenthesis. Only `:named` has effect.
    pub(super) fn annotate(&mut self, term: Term) -> Result<()> {
        self.expect(Token::Keyword, "a keyword")?;
        while self.lexer.token == Token::Keyword {
            if self.lexer.text() == b":named" {
                let name = self.next_name("a name")?;
                self.check_is_free(name, self.symbols.owner(name.symbol))?;
                self.symbols.declare(name.symbol, Meaning::Term(term));
                self.symbols.named_terms.push(NamedTerm { name: self.lexer.owned_content(), term });
            } else if matches!(self.advance(), Token::Keyword | Token::Close) {
                continue;
            } else {
                self.skip_expression()?;
            }
            self.advance();
        }
        if self.lexer.token == Token::Close { Ok(()) } else { Err(self.unexpected("a keyword")) }
    }

    /// Checks that no term named since `first` mentions `variables`, which are in order of
    /// creation, since the name outlives them.
    pub(super) fn check_names_are_closed(
        &self,
        first: usize,
        variables: &[Term],
        position: Position,
    ) -> Result<()> {
        let Some(&oldest) = variables.first() else {
            return Ok(());
        };
        let mut closed = FxHashSet::default();
        for NamedTerm { name, term } in &self.symbols.named_terms[first..] {
            let mut walk = PostOrder::new(*term);
            while let Some(part) = walk.next(self.terms, |t| t < oldest || closed.contains(&t)) {
                if variables.binary_search(&part).is_ok() {
                    let name = excerpt(name.as_bytes());
                    let cause = format_args!("the term named {name} mentions a parameter");
                    return Err(Error::malformed(position, cause));
                }
                closed.insert(part);
            }
        }
        Ok(())
    }
}
