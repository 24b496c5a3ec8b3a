//! Any bytes give commands that print, and errors that fit in a reply. How the bytes arrive makes
//! no difference.

#![no_main]

use std::io::{self, Read};

use quilt_smtlib::{Command, Parser};
use quilt_term::TermStore;

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    assert_eq!(reprint(text), reprint(Trickle(text)));
});

/// A few bytes at a time, as from a slow pipe.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(1 + self.0.len() % 7);
        self.0.read(&mut buffer[..most])
    }
}

fn reprint(input: impl Read) -> Vec<String> {
    let (mut parser, mut terms) = (Parser::new(input), TermStore::new());
    let mut lines = Vec::new();
    while let Some(result) = parser.next_command(&mut terms) {
        if result == Ok(Command::Reset) {
            terms = TermStore::new();
        }
        lines.push(match result {
            Ok(command) => command.display(&terms).to_string(),
            Err(error) => {
                // Some clients count parentheses even within a string.
                assert!(!error.to_string().contains(['(', ')', '"', '\n', '\r']), "{error}");
                error.to_string()
            }
        });
    }
    lines
}
