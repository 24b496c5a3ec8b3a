//! Terms, on an explicit stack: a frame for each construct that still waits for a subterm.
//!
//! A new construct is a [`Frame`], an arm of `open` that pushes it, and an arm of `deliver` that
//! reads what follows each of its subterms.

use quilt_term::{Op, Sort, Term};

use super::objectives::Count;
use super::quantifiers::Binder;
use super::{Name, Reader};
use crate::Error;
use crate::error::{Position, Result};
use crate::lexer::Token;
use crate::symbols::{Meaning, Symbol};
use crate::vocabulary::Reserved;

/// What an application applies.
#[derive(Clone, Copy, Debug)]
pub(super) enum Head {
    Operator(Op),
    /// A place in `SymbolTable::macros`.
    Macro(u32),
    /// The sorts of the arguments will choose among its meanings, or the instances of one.
    Overloaded(Symbol),
    /// The tester of the constructor with this name.
    Tester(Symbol),
    Count(Count),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Frame {
    /// `(f ...)`, whose arguments so far are the operands from `first` on.
    Application { head: Head, first: usize, position: Position },
    /// The value of `symbol`, in a `let` whose earlier variables are staged from `first` on.
    Binding { symbol: Symbol, first: usize },
    /// The body of a `let` whose variables are those from `first` on.
    LetBody { first: usize },
    /// The term that a `match` takes apart.
    Subject { position: Position },
    /// The result of a case, in a `match` whose operands are those from `first` on. Its pattern
    /// bound the variables from `variables` on.
    Case { first: usize, variables: usize, position: Position },
    /// `(! ...)`
    Annotation,
    /// The body of a quantifier.
    Body(Binder),
    /// A `:pattern` of `body`, whose terms so far are the operands from `first` on.
    Pattern { body: Term, first: usize },
    /// The sort in `((as f sort) ...)`. It lies under the frame of the application.
    Ascription { sort: Sort, position: Position },
}

/// Empty between terms, and kept for their allocations.
#[derive(Debug, Default)]
pub(crate) struct Stacks {
    pub(super) frames: Vec<Frame>,
    pub(super) operands: Vec<Term>,
    /// The abstract values of the term, where it may have any.
    pub(super) elements: Option<Vec<(Term, u32)>>,
}

impl Stacks {
    pub(crate) fn clear(&mut self) {
        self.frames.clear();
        self.operands.clear();
        self.elements = None;
    }
}

impl Reader<'_, '_> {
    pub(super) fn term(&mut self) -> Result<Term> {
        let mut token = self.lexer.token;
        loop {
            let finished = match token {
                Token::Open => self.open()?,
                Token::Close => self.close()?,
                Token::Symbol | Token::QuotedSymbol => {
                    let name = self.current_name();
                    Some(self.constant(name)?)
                }
                Token::Number => Some(self.number()?),
                Token::Bits => Some(self.bit_string()?),
                Token::String => Some(self.compare_strings()?),
                _ => return Err(self.not_a_term()),
            };
            if let Some(term) = finished {
                if let Some(Frame::Application { .. }) = self.stacks.frames.last() {
                    self.stacks.operands.push(term);
                } else if let Some(whole) = self.deliver(term)? {
                    return Ok(whole);
                }
            }
            token = self.lexer.advance();
        }
    }

    /// Reads from an opening parenthesis up to the first subterm. Gives the term if it has none.
    #[inline(always)]
    fn open(&mut self) -> Result<Option<Term>> {
        self.lexer.spend(1)?;
        let token = self.lexer.advance();
        if !matches!(token, Token::Symbol | Token::QuotedSymbol) {
            return self.open_compound_head().and(Ok(None));
        }
        let name = self.current_name();
        let frame = match self.symbols.reserved(name.symbol).filter(|_| token == Token::Symbol) {
            None if matches!(self.symbols.meaning(name.symbol), Meaning::Undeclared) => {
                match self.lexer.text() {
                    b"match" => Frame::Subject { position: name.position },
                    b"root-obj" => return self.root_object(name).map(Some),
                    _ => self.head(name).map(|head| self.application(head, name.position))?,
                }
            }
            None => self.head(name).map(|head| self.application(head, name.position))?,
            Some(Reserved::Let) => self.open_let()?,
            Some(Reserved::Annotation) => Frame::Annotation,
            Some(Reserved::As) => return self.ascribed_constant().map(Some),
            Some(Reserved::Indexed) => return self.indexed_constant().map(Some),
            Some(Reserved::Quantifier) => self.open_quantifier(name.position)?,
        };
        self.stacks.frames.push(frame);
        Ok(None)
    }

    #[inline]
    pub(super) fn application(&self, head: Head, position: Position) -> Frame {
        Frame::Application { head, first: self.stacks.operands.len(), position }
    }

    fn open_let(&mut self) -> Result<Frame> {
        self.expect(Token::Open, "a list of bindings")?;
        self.next_binding(self.symbols.variable_count())
    }

    /// Moves to the next variable of a `let`, or to the end of its list.
    fn next_binding(&mut self, first: usize) -> Result<Frame> {
        match self.advance() {
            Token::Open => Ok(Frame::Binding { symbol: self.next_name("a name")?.symbol, first }),
            Token::Close => {
                self.symbols.bind_variables(first);
                Ok(Frame::LetBody { first })
            }
            _ => Err(self.unexpected("a name and its term in parentheses")),
        }
    }

    /// Builds the application that a closing parenthesis ends. It may end a pattern instead, and then
    /// there is a term only if no other pattern follows.
    #[inline(always)]
    fn close(&mut self) -> Result<Option<Term>> {
        let (head, first, position) = match self.stacks.frames.pop() {
            Some(Frame::Application { head, first, position }) => (head, first, position),
            Some(Frame::Pattern { body, first }) => {
                self.close_pattern(first);
                self.advance();
                let pattern = self.annotate(body)?;
                self.stacks.frames.extend(pattern);
                return Ok(pattern.is_none().then_some(body));
            }
            _ => return Err(self.not_a_term()),
        };
        let term = match head {
            Head::Operator(op) => (self.terms.apply(op, &self.stacks.operands[first..]))
                .or_else(|error| self.apply_to_counts(op, first).ok_or(error))
                .map_err(|error| Error::ill_sorted(position, error))?,
            Head::Macro(index) => self.expand(index, first, position)?,
            Head::Overloaded(symbol) => self.apply_overloaded(Name { symbol, position }, first)?,
            Head::Tester(symbol) => self.apply_tester(Name { symbol, position }, first)?,
            Head::Count(count) => self.count(count, first, position)?,
        };
        self.stacks.operands.truncate(first);
        Ok(Some(term))
    }

    /// Hands a finished term to the frames, until one needs another. Gives the whole term if none
    /// does.
    fn deliver(&mut self, mut term: Term) -> Result<Option<Term>> {
        while let Some(frame) = self.stacks.frames.pop() {
            let waiting = match frame {
                Frame::Application { .. } | Frame::Pattern { .. } => {
                    self.stacks.operands.push(term);
                    frame
                }
                Frame::Binding { symbol, first } => {
                    self.expect_close()?;
                    self.symbols.stage_variable(symbol, term);
                    self.next_binding(first)?
                }
                Frame::LetBody { first } => {
                    self.expect_close()?;
                    self.symbols.drop_variables(first);
                    continue;
                }
                Frame::Subject { position } => self.open_cases(term, position)?,
                Frame::Case { first, variables, position } => {
                    self.expect_close()?;
                    self.symbols.drop_variables(variables);
                    self.stacks.operands.push(term);
                    if self.advance() == Token::Close {
                        term = self.close_match(first, position)?;
                        continue;
                    }
                    self.open_case(first, position)?
                }
                Frame::Annotation => {
                    self.expect(Token::Keyword, "a keyword")?;
                    let Some(pattern) = self.annotate(term)? else { continue };
                    pattern
                }
                Frame::Body(binder) => {
                    term = self.close_quantifier(binder, term)?;
                    continue;
                }
                Frame::Ascription { sort, position } => {
                    term = self.ascribe(term, sort, position)?;
                    continue;
                }
            };
            self.stacks.frames.push(waiting);
            return Ok(None);
        }
        Ok(Some(term))
    }

    /// Reads the rest of an `=` or `distinct` of plain string literals, which needs no theory of strings.
    #[cold]
    fn compare_strings(&mut self) -> Result<Term> {
        let refusal = self.not_a_term();
        let op = match self.stacks.frames.pop() {
            Some(Frame::Application {
                head: Head::Operator(op @ (Op::Eq | Op::Distinct)),
                first,
                ..
            }) if first == self.stacks.operands.len() => op,
            _ => return Err(refusal),
        };
        let mut literals = self.rest_of_list(|reader| {
            // With an escape, two spellings could mean one string.
            let is_plain = |byte: &u8| matches!(byte, b' '..=b'~') && *byte != b'\\';
            let text = reader.lexer.text();
            let is_literal = reader.lexer.token == Token::String && text.iter().all(is_plain);
            if is_literal { Ok(text.to_vec()) } else { Err(refusal.clone()) }
        })?;
        let count = literals.len();
        literals.sort_unstable();
        literals.dedup();
        let holds = literals.len() == if op == Op::Eq { 1 } else { count };
        if count > 1 { Ok(holds.into()) } else { Err(refusal) }
    }

    #[cold]
    fn not_a_term(&self) -> Error {
        match self.lexer.token {
            Token::String => Error::unsupported(self.lexer.position, "strings"),
            _ => self.unexpected("a term"),
        }
    }
}
