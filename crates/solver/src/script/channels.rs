//! Where replies and diagnostics go.

use std::fs::File;
use std::io::{self, Write};

/// The value of `:regular-output-channel` or `:diagnostic-output-channel`.
#[derive(Debug)]
pub(super) enum Channel {
    Output,
    Diagnostics,
    File { name: String, file: File },
}

impl Channel {
    pub(super) fn open(name: &str) -> Result<Channel, String> {
        Ok(match name {
            "stdout" => Channel::Output,
            "stderr" => Channel::Diagnostics,
            _ => match File::options().append(true).create(true).open(name) {
                Ok(file) => Channel::File { name: name.into(), file },
                Err(error) => return Err(format!("cannot open {name}: {error}")),
            },
        })
    }

    pub(super) fn name(&self) -> &str {
        match self {
            Channel::Output => "stdout",
            Channel::Diagnostics => "stderr",
            Channel::File { name, .. } => name,
        }
    }
}

/// The host's two writers.
pub(super) struct Streams<'a> {
    pub output: &'a mut dyn Write,
    pub diagnostics: &'a mut dyn Write,
}

impl Streams<'_> {
    /// Sends `text` and a newline in one write, since a client may be waiting for it.
    pub(super) fn send(&mut self, channel: &mut Channel, mut text: String) -> io::Result<()> {
        let writer: &mut dyn Write = match channel {
            Channel::Output => self.output,
            Channel::Diagnostics => self.diagnostics,
            Channel::File { file, .. } => file,
        };
        text.push('\n');
        writer.write_all(text.as_bytes())?;
        writer.flush()
    }
}
