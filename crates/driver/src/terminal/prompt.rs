//! Commands typed at a prompt, with editing and history.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Editor, Helper, completion, highlight, hint};

const PROMPT: &str = "quilt> ";

/// An entry goes on until its commands are whole, so Ctrl-C drops a command and never half of one.
struct WholeCommands;

impl Validator for WholeCommands {
    fn validate(&self, entry: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(match is_open(entry.input()) {
            true => ValidationResult::Incomplete,
            false => ValidationResult::Valid(None),
        })
    }
}

impl completion::Completer for WholeCommands {
    type Candidate = String;
}

impl hint::Hinter for WholeCommands {
    type Hint = String;
}

impl highlight::Highlighter for WholeCommands {}

impl Helper for WholeCommands {}

/// Whether a parenthesis, a string or a quoted symbol is still open.
fn is_open(text: &str) -> bool {
    let (mut characters, mut depth) = (text.chars(), 0_usize);
    while let Some(character) = characters.next() {
        match character {
            '(' => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            ';' => _ = characters.find(|&it| it == '\n'),
            '"' | '|' if !characters.any(|it| it == character) => return true,
            _ => {}
        }
    }
    depth > 0
}

pub(crate) struct Prompt {
    editor: Editor<WholeCommands, DefaultHistory>,
    history: Option<PathBuf>,
    entry: VecDeque<u8>,
}

impl Prompt {
    pub(crate) fn new() -> io::Result<Prompt> {
        let mut editor = Editor::new().map_err(io::Error::other)?;
        editor.set_helper(Some(WholeCommands));
        // The prompt works without a file for its history.
        let history = history_file().inspect(|path| _ = editor.load_history(path));
        Ok(Prompt { editor, history, entry: VecDeque::new() })
    }
}

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|it| it.is_absolute());
    let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    let folder = folder.join("quilt-smt");
    std::fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}

impl Read for Prompt {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.entry.is_empty() {
            match self.editor.readline(PROMPT) {
                Ok(entry) => {
                    if let (Ok(true), Some(path)) =
                        (self.editor.add_history_entry(&entry), &self.history)
                    {
                        let _ = self.editor.append_history(path);
                    }
                    self.entry = (entry + "\n").into_bytes().into();
                }
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(0),
                Err(error) => return Err(io::Error::other(error)),
            }
        }
        self.entry.read(buffer)
    }
}

#[test]
fn an_entry_is_open_until_its_last_delimiter() {
    for open in ["(assert (not p)", "(echo \")", "(assert |)", "(push ; )", ") ("] {
        assert!(is_open(open), "{open}");
    }
    for whole in ["", "(echo \"(\"\"|\")", "(assert |(\"|) ; (", "(push ; \"\n)", "(pop))"] {
        assert!(!is_open(whole), "{whole}");
    }
}
