//! What a person at a terminal sees, and a program on a pipe never does.

mod excerpt;
mod progress;
mod prompt;

use std::io::{self, IsTerminal};

pub(crate) use excerpt::Source;
pub(crate) use progress::Progress;
pub(crate) use prompt::Prompt;

/// A client that reads the replies may leave standard error on its own user's terminal.
pub(crate) fn is_watched() -> bool {
    io::stdout().is_terminal() && io::stderr().is_terminal()
}
