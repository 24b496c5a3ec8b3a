//! Bytes to tokens. A token's text stays in the window, and nothing is read after a parenthesis.

mod meter;
mod text;
mod unicode;
mod window;

use std::io::{self, Read};

use crate::error::{Error, Position, Result};
pub(crate) use meter::Meter;
use window::Window;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Open,
    Close,
    Symbol,
    QuotedSymbol,
    Keyword,
    /// A word that starts with a digit. Whoever takes its value checks the rest.
    Number,
    /// A word that starts with `#`.
    Bits,
    String,
    /// A string or a quoted symbol that the input ends in.
    Unterminated,
    /// A character that starts no token.
    Stray,
    End,
}

static IS_SYMBOL_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut index = 0;
    while index < table.len() {
        let byte = index as u8;
        table[index] = byte.is_ascii_alphanumeric()
            || matches!(byte, b'~' | b'!' | b'@' | b'$' | b'%' | b'^' | b'&' | b'*' | b'_')
            || matches!(byte, b'-' | b'+' | b'=' | b'<' | b'>' | b'.' | b'?' | b'/');
        index += 1;
    }
    table
};

#[inline]
fn is_symbol_byte(byte: u8) -> bool {
    IS_SYMBOL_BYTE[usize::from(byte)]
}

fn is_utf8_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Its methods are on `Lexer<dyn Read>`, so that they are compiled once for all inputs.
#[derive(Debug)]
pub(crate) struct Lexer<R: ?Sized> {
    /// The current token.
    pub token: Token,
    /// Where the current token starts.
    pub position: Position,
    /// How many parentheses are open.
    pub depth: u64,
    line: u32,
    /// The offset of the line's start, plus the bytes since then that began no character.
    line_start: u64,
    /// The offset after the last carriage return. A line feed there starts no further line.
    after_return: Option<u64>,
    window: Window<R>,
}

impl<R> Lexer<R> {
    pub(crate) fn new(input: R) -> Lexer<R> {
        Lexer {
            token: Token::End,
            position: Position::default(),
            depth: 0,
            line: 1,
            line_start: 0,
            after_return: None,
            window: Window::new(input),
        }
    }
}

impl Lexer<dyn Read + '_> {
    /// Moves to the next token.
    #[inline(always)]
    pub(crate) fn advance(&mut self) -> Token {
        self.token = loop {
            let byte = self.window.skip_buffered(|byte| byte == b' ');
            self.window.start_token();
            let column = (self.window.offset() - self.line_start + 1) as u32;
            self.position = Position { line: self.line, column };
            if byte == b'(' {
                self.window.bump();
                self.depth += 1;
                break Token::Open;
            } else if byte == b')' {
                self.window.bump();
                self.depth = self.depth.saturating_sub(1);
                break Token::Close;
            } else if is_symbol_byte(byte) {
                break self.word(if byte.is_ascii_digit() { Token::Number } else { Token::Symbol });
            } else if let Some(token) = self.rare_token() {
                break token;
            }
        };
        self.token
    }

    #[inline]
    pub(crate) fn meter(&mut self) -> &mut Meter {
        &mut self.window.meter
    }

    /// Counts work against the limits.
    #[inline]
    pub(crate) fn spend(&mut self, steps: u64) -> Result<()> {
        self.window.meter.spend(steps).map_err(|reason| Error::limit(self.position, reason))
    }

    /// Why the input ended early, once.
    pub(crate) fn take_failure(&mut self) -> Option<io::Error> {
        self.window.failure.take()
    }

    #[inline(always)]
    fn word(&mut self, token: Token) -> Token {
        self.window.bump();
        // One test finds both the end of the window and a letter beyond ASCII.
        if self.window.skip_buffered(is_symbol_byte).cast_signed() <= 0 {
            self.rest_of_word();
        }
        token
    }

    /// Handles whatever else is at the cursor. `None` if that is not a token.
    fn rare_token(&mut self) -> Option<Token> {
        let was_buffered = self.window.current() != 0;
        let Some(byte) = self.window.peek() else {
            return Some(Token::End);
        };
        match byte {
            1.. if !was_buffered => {}
            b'\n' | b'\r' | b'\t' | b'\x0C' => self.pass(byte),
            b';' => self.comment(),
            b':' => return Some(self.word(Token::Keyword)),
            b'#' => return Some(self.word(Token::Bits)),
            b'|' => return Some(self.delimited(b'|', Token::QuotedSymbol)),
            b'"' => return Some(self.delimited(b'"', Token::String)),
            _ => return self.stray(),
        }
        None
    }

    /// Passes `byte`, which is at the cursor, counting lines and characters.
    #[inline]
    fn pass(&mut self, byte: u8) {
        let offset = self.window.offset();
        self.window.bump();
        if byte == b'\n' || byte == b'\r' {
            let ends_pair = byte == b'\n' && self.after_return == Some(offset);
            self.line = self.line.saturating_add(u32::from(!ends_pair));
            self.line_start = offset + 1;
            self.after_return = (byte == b'\r').then_some(offset + 1);
        } else if is_utf8_continuation(byte) {
            self.line_start += 1;
        }
    }

    fn comment(&mut self) {
        loop {
            self.window.skip_buffered(|byte| byte > b'\r');
            // Lets the window drop what was passed.
            self.window.start_token();
            match self.window.peek() {
                None | Some(b'\n' | b'\r') => return,
                Some(_) => self.window.bump(),
            }
        }
    }

    fn delimited(&mut self, delimiter: u8, token: Token) -> Token {
        self.window.bump();
        loop {
            self.window.skip_while(|byte| byte != delimiter && (b' '..0x80).contains(&byte));
            let Some(byte) = self.window.peek() else {
                return Token::Unterminated;
            };
            self.pass(byte);
            if byte == delimiter && !(token == Token::String && self.window.eat(delimiter)) {
                return token;
            }
        }
    }
}
