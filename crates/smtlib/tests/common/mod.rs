//! Reading a whole script.

use std::io::Read;

use quilt_smtlib::Parser;
use quilt_term::TermStore;

/// A line for each command: its text, or the kind and text of its error. `!` marks an error that
/// may have lost an assertion.
pub(crate) fn reprint(input: impl Read) -> Vec<String> {
    let (mut parser, mut terms) = (Parser::new(input), TermStore::new());
    let mut lines = Vec::new();
    while let Some(result) = parser.next_command(&mut terms) {
        lines.push(match result {
            Ok(command) => command.display(&terms).to_string(),
            Err(error) => {
                assert!(!error.to_string().contains(['(', ')', '"', '\n', '\r']), "{error}");
                let mark = if error.may_be_assertion() { "!" } else { "" };
                format!("{:?}{mark} {error}", error.kind())
            }
        });
    }
    lines
}
