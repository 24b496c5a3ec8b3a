//! Attributes: of options, of information and of terms.

use quilt_term::{PostOrder, Term};
use rustc_hash::FxHashSet;

use super::Reader;
use super::terms::Frame;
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

    /// Moves over keywords with their values, and the parenthesis that ends the command.
    pub(super) fn skip_final_attributes(&mut self) -> Result<()> {
        while self.advance() != Token::Close {
            self.require(Token::Keyword, "a keyword or a closing parenthesis")?;
            if self.advance() == Token::Close {
                return Err(self.unexpected("the value of an attribute"));
            }
            self.skip_expression()?;
        }
        Ok(())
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

    /// Reads the attributes of `term` up to their closing parenthesis, or up to the terms of a pattern,
    /// whose frame it gives. Only `:named`, `:pattern` and `:qid` have effect.
    pub(super) fn annotate(&mut self, term: Term) -> Result<Option<Frame>> {
        while self.lexer.token == Token::Keyword {
            let [is_pattern, is_id] = [&b":pattern"[..], b":qid"]
                .map(|keyword| self.lexer.text() == keyword && self.annotates_body());
            if self.lexer.text() == b":named" {
                let name = self.next_name("a name")?;
                self.check_is_free(name, self.symbols.owner(name.symbol))?;
                self.symbols.declare(name.symbol, Meaning::Term(term));
                self.symbols.named_terms.push(NamedTerm { name: self.lexer.owned_content(), term });
            } else if matches!(self.advance(), Token::Keyword | Token::Close) {
                continue;
            } else if is_pattern && self.lexer.token == Token::Open {
                return Ok(Some(Frame::Pattern { body: term, first: self.stacks.operands.len() }));
            } else if is_id && matches!(self.lexer.token, Token::Symbol | Token::QuotedSymbol) {
                self.name_quantifier();
            } else {
                self.skip_expression()?;
            }
            self.advance();
        }
        self.require(Token::Close, "a keyword").and(Ok(None))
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
                    let cause = format_args!(
                        "the term named {name} mentions a parameter or a bound variable"
                    );
                    return Err(Error::malformed(position, cause));
                }
                closed.insert(part);
            }
        }
        Ok(())
    }
}
