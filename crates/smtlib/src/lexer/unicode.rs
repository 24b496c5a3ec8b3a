//! The characters that the standard allows only within quotes, but that people's files have.

use std::io::Read;

use super::{Lexer, Token, is_symbol_byte};

/// Old systems end a text with this.
const END_OF_TEXT: char = '\x1A';

/// A byte order mark counts wherever it is, since joined files have many.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{FEFF}' | '\u{200B}' | END_OF_TEXT)
}

/// Some systems save an accent apart from its letter.
fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || ('\u{300}'..='\u{36F}').contains(&character)
}

/// What the writer of a character that starts no token may have meant.
pub(super) fn advice(character: char) -> Option<&'static str> {
    Some(match character {
        ',' => "a decimal has a point, as in 1.5, and spaces separate arguments",
        '“' | '”' | '„' | '‘' | '’' | '«' | '»' => {
            "it is a curly quote, and a string has straight ones"
        }
        '−' | '–' | '—' | '‐' | '‑' => "it is a dash, and the minus sign is the hyphen -",
        '≤' | '≥' | '≠' | '×' | '·' | '÷' | '¬' | '∧' | '∨' | '→' | '⇒' | '∀' | '∃' => {
            "operators are written in ASCII, as <=, distinct, * and not are"
        }
        '\'' => "a name that has it needs bars around it",
        _ => return None,
    })
}

impl Lexer<dyn Read + '_> {
    /// The character at the cursor, unless the bytes there are not UTF-8.
    fn character(&mut self) -> Option<char> {
        let length = self.window.current().leading_ones().clamp(1, 4) as usize;
        str::from_utf8(self.window.ahead(length)).ok()?.chars().next()
    }

    fn pass_character(&mut self, character: char) {
        (0..character.len_utf8()).for_each(|_| self.pass(self.window.current()));
    }

    /// Passes the rest of a word that goes on beyond the window, or has letters beyond ASCII.
    #[cold]
    pub(super) fn rest_of_word(&mut self) {
        self.window.skip_while(is_symbol_byte);
        while !self.window.current().is_ascii()
            && let Some(letter) = self.character().filter(|&it| is_letter(it))
        {
            self.pass_character(letter);
            self.window.skip_while(is_symbol_byte);
        }
    }

    /// Passes a character that the standard has no use for. `None` if it is blank.
    #[cold]
    pub(super) fn stray(&mut self) -> Option<Token> {
        if self.is_at_utf16() {
            self.window.fail(std::io::Error::other("it looks like UTF-16, so save it as UTF-8"));
            return Some(Token::End);
        }
        match self.character() {
            None => self.window.bump(),
            Some(letter) if is_letter(letter) => {
                self.rest_of_word();
                return Some(Token::Symbol);
            }
            Some(other) => {
                self.pass_character(other);
                self.line_start += u64::from(other == '\u{FEFF}');
                return (!is_blank(other)).then_some(Token::Stray);
            }
        }
        Some(Token::Stray)
    }

    fn is_at_utf16(&mut self) -> bool {
        match self.window.current() {
            0xFE | 0xFF => matches!(self.window.ahead(2), [0xFF, 0xFE] | [0xFE, 0xFF]),
            // Text in ASCII has a 0 as its first or second byte, when it is saved as UTF-16.
            0 => self.window.offset() < 2,
            _ => false,
        }
    }
}
