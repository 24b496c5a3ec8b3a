//! Prints a script again, with its definitions expanded and an error in place of each bad command.
//!
//! Usage: `reprint [--check] [FILE]`. With `--check`, only the errors are printed.

use std::fs::File;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use quilt_smtlib::{Command, Parser};
use quilt_term::TermStore;

fn main() -> io::Result<ExitCode> {
    let mut args = std::env::args_os().skip(1).peekable();
    let only_errors = args.next_if(|arg| arg == "--check").is_some();
    let input: Box<dyn Read> = match args.next() {
        Some(path) => Box::new(File::open(path)?),
        None => Box::new(io::stdin()),
    };
    let (mut parser, mut terms) = (Parser::new(input), TermStore::new());
    let (mut output, mut status) = (io::stdout().lock(), ExitCode::SUCCESS);
    while let Some(result) = parser.next_command(&mut terms) {
        if result == Ok(Command::Reset) {
            terms = TermStore::new();
        }
        match result {
            Ok(_) if only_errors => {}
            Ok(command) => writeln!(output, "{}", command.display(&terms))?,
            Err(error) => {
                writeln!(output, "(error \"{error}\")")?;
                status = ExitCode::FAILURE;
            }
        }
    }
    Ok(status)
}
