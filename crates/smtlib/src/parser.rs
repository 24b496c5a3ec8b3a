//! The public face of the reader, and its recovery from errors.

use std::fmt::Display;
use std::io::Read;
use std::time::Duration;

use quilt_term::{Function, TermStore};

use crate::context::Context;
use crate::error::Position;
use crate::lexer::{Lexer, Token};
use crate::reader::{Reader, Stacks};
use crate::spelling::near_name;
use crate::symbols::{Mark, SymbolTable};
use crate::{Attribute, Command, Error, ErrorKind, NamedTerm};

/// Reads the commands of a script, and keeps its symbol table.
#[derive(Debug)]
pub struct Parser<R> {
    lexer: Lexer<R>,
    state: State,
}

#[derive(Debug, Default)]
struct State {
    symbols: SymbolTable,
    context: Context,
    stacks: Stacks,
    /// The symbols before the last command.
    symbols_before: Mark,
    /// Where the last command starts.
    start: Position,
    suggests_names: bool,
}

impl<R: Read> Parser<R> {
    /// A parser at the start of `input`, which needs no buffer of its own.
    pub fn new(input: R) -> Parser<R> {
        Parser { lexer: Lexer::new(input), state: State::default() }
    }

    /// A parser that goes on in `input`, from line 1, with the symbols, scopes and options of this
    /// one. The rest of the old input is dropped, and so are the limits.
    pub fn continue_with<S: Read>(self, input: S) -> Parser<S> {
        Parser { lexer: Lexer::new(input), state: self.state }
    }

    /// The next command, as soon as its last parenthesis has arrived; `None` at the end of input.
    /// After an error, the next call goes on with the following command.
    ///
    /// Pass the same store each time. It may be truncated only to drop what the parser has
    /// forgotten: see [the crate's documentation](crate#scopes).
    pub fn next_command(&mut self, terms: &mut TermStore) -> Option<Result<Command, Error>> {
        let lexer: &mut Lexer<dyn Read> = &mut self.lexer;
        lexer.meter().resume();
        let result = self.state.next_command(lexer, terms);
        lexer.meter().pause();
        result
    }

    /// Limits the time of reading from now on, which leaves out the wait for input, and the resident
    /// bytes of the process. Once a limit is reached, every assertion and every definition of a
    /// function gets an error of the kind [`ErrorKind::Limit`], until the limits are set again.
    pub fn set_limits(&mut self, time: Option<Duration>, memory: Option<usize>) {
        (&mut self.lexer as &mut Lexer<dyn Read>).meter().set_limits(time, memory);
    }

    /// The time that counts against the limit, if there is one.
    pub fn reading_time(&mut self) -> Duration {
        (&mut self.lexer as &mut Lexer<dyn Read>).meter().spent()
    }

    /// From now on errors have a [near name](Error::near_name), at the cost of a pass over all names.
    pub fn suggest_names(&mut self) {
        self.state.suggests_names = true;
    }

    /// Takes note of an option as if `set-option` had been read.
    pub fn set_option(&mut self, option: &Attribute) -> Result<(), Error> {
        self.state.context.set_option(option).map_err(|why| Error::malformed(self.state.start, why))
    }

    /// The error with which the caller refuses the last command, placed at its start. The names
    /// that the command gave with `:named` are forgotten.
    pub fn refuse(&mut self, cause: impl Display) -> Error {
        if !self.newly_named_terms().is_empty() {
            self.state.symbols.truncate(self.state.symbols_before);
        }
        Error::malformed(self.state.start, cause)
    }

    /// The functions and constants that are declared and in scope, oldest first.
    pub fn functions(&self) -> &[Function] {
        &self.state.symbols.functions
    }

    /// The terms whose `:named` names are in scope, oldest first.
    pub fn named_terms(&self) -> &[NamedTerm] {
        &self.state.symbols.named_terms
    }

    /// Those of the [`named_terms`](Self::named_terms) that the last command named.
    pub fn newly_named_terms(&self) -> &[NamedTerm] {
        self.named_terms().get(self.state.symbols_before.named_terms..).unwrap_or_default()
    }

    /// Whether `:global-declarations` is on, so that only `reset` makes the parser forget anything.
    pub fn has_global_declarations(&self) -> bool {
        self.state.context.has_global_declarations
    }
}

impl State {
    fn next_command(
        &mut self,
        lexer: &mut Lexer<dyn Read + '_>,
        terms: &mut TermStore,
    ) -> Option<Result<Command, Error>> {
        let State { symbols, context, stacks, symbols_before, start, suggests_names } = self;
        let terms_before = terms.mark();
        *symbols_before = symbols.mark();
        if start_command(lexer) == Token::End {
            return input_error(lexer).map(Err);
        }
        *start = lexer.position;
        let result = Reader { lexer, symbols, context, stacks, terms }.command();
        Some(result.map_err(|mut error| {
            if *suggests_names {
                error.suggest(|name, role| near_name(symbols, name, role));
            }
            stacks.clear();
            symbols.truncate(*symbols_before);
            terms.truncate(terms_before);
            let may_be_assertion = skip_command(lexer);
            input_error(lexer).unwrap_or(error).with_assertion(may_be_assertion)
        }))
    }
}

/// Moves to the first token of a command. A run of text outside any command gets one error, at its
/// first token, so the rest of it is passed here.
fn start_command(lexer: &mut Lexer<dyn Read + '_>) -> Token {
    let is_in_stray_text = !matches!(lexer.token, Token::Close | Token::End);
    loop {
        let token = lexer.advance();
        if !is_in_stray_text || matches!(token, Token::Open | Token::End) {
            return token;
        }
    }
}

/// Passes the rest of a refused command. True if a missing delimiter may have drawn an assertion
/// into it.
fn skip_command(lexer: &mut Lexer<dyn Read + '_>) -> bool {
    lexer.cancel_recording();
    let mut may_hold_assertion = false;
    loop {
        if lexer.token == Token::End {
            lexer.depth = 0;
            return true;
        }
        may_hold_assertion |= lexer.text() == b"assert";
        if lexer.depth == 0 {
            return may_hold_assertion;
        }
        lexer.advance();
    }
}

fn input_error(lexer: &mut Lexer<dyn Read + '_>) -> Option<Error> {
    let cause = format!("cannot read the input: {}", lexer.take_failure()?);
    Some(Error::new(ErrorKind::Input, lexer.position, cause).with_assertion(true))
}
