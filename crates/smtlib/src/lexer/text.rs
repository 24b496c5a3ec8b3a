//! The text of tokens.

use std::io::Read;

use super::unicode::advice;
use super::{Lexer, Token};
use crate::error::excerpt;

impl Lexer<dyn Read + '_> {
    /// The current token as written.
    #[inline]
    pub(crate) fn text(&self) -> &[u8] {
        self.window.token()
    }

    /// The current token, without the bars or quotes around it.
    #[inline]
    pub(crate) fn content(&self) -> &[u8] {
        match (self.token, self.text()) {
            (Token::QuotedSymbol | Token::String, [_, content @ .., _]) => content,
            (_, text) => text,
        }
    }

    /// The name, keyword or string that the current token stands for.
    pub(crate) fn owned_content(&self) -> String {
        let content = String::from_utf8_lossy(self.content());
        if self.token == Token::String { content.replace("\"\"", "\"") } else { content.into() }
    }

    /// The current token in words, for a message.
    pub(crate) fn describe(&self) -> String {
        match (self.token, self.text()) {
            (Token::Open, _) => "an opening parenthesis".into(),
            (Token::Close, _) => "a closing parenthesis".into(),
            (Token::String, _) => "a string".into(),
            (Token::End, _) => "the end of the input".into(),
            (Token::Unterminated, [b'|', ..]) => "a quoted symbol that is never closed".into(),
            (Token::Unterminated, _) => "a string that is never closed".into(),
            (Token::Stray, text) => {
                match str::from_utf8(text).ok().and_then(|s| s.chars().next()) {
                    Some(character) => describe_character(character),
                    None => format!("the byte 0x{:02X}, which is not UTF-8", text[0]),
                }
            }
            (_, text) => excerpt(text),
        }
    }

    /// Starts to record source text at the current token.
    pub(crate) fn start_recording(&mut self) {
        self.window.pin();
    }

    /// Drops a recording that was cut short.
    pub(crate) fn cancel_recording(&mut self) {
        self.window.unpin();
    }

    /// The recorded tokens up to the current one, with single spaces and no comments.
    pub(crate) fn finish_recording(&mut self) -> String {
        let lexer: &mut Lexer<dyn Read> = &mut Lexer::new(self.window.unpin());
        let mut text = Vec::new();
        let mut previous = Token::Open;
        while lexer.advance() != Token::End {
            if previous != Token::Open && lexer.token != Token::Close {
                text.push(b' ');
            }
            text.extend_from_slice(lexer.text());
            previous = lexer.token;
        }
        String::from_utf8_lossy(&text).into_owned()
    }
}

fn describe_character(character: char) -> String {
    let shown = match character {
        ',' => "a comma".into(),
        _ if character.is_ascii_graphic() => format!("the character {character}"),
        _ => format!("the character U+{:04X}", u32::from(character)),
    };
    advice(character).map_or(shown.clone(), |advice| format!("{shown}; {advice}"))
}
