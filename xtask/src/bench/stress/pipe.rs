//! A solver that is spoken to over pipes.

use super::PATIENCE;
use anyhow::{Context, Result, ensure};
use std::io::{BufRead, BufReader, Write};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc;
use std::thread::JoinHandle;

pub(super) struct Pipe {
    id: u32,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    /// A thread that kills the solver when it is told to, or when its patience ends.
    watchdog: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Pipe {
    pub(super) fn open(mut command: Command) -> Result<Pipe> {
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let (input, output) = child.stdin.take().zip(child.stdout.take()).context("no pipes")?;
        let (id, (finish, finished)) = (child.id(), mpsc::channel());
        let thread = std::thread::spawn(move || {
            let _ = finished.recv_timeout(PATIENCE);
            // It may have ended already.
            let _ = (child.kill(), child.wait());
        });
        Ok(Pipe { id, input, output: BufReader::new(output), watchdog: Some((finish, thread)) })
    }

    /// Sends commands that get one line in reply, and waits for it.
    pub(super) fn ask(&mut self, commands: &[u8]) -> Result<String> {
        self.input.write_all(commands).context("the solver has stopped reading")?;
        let mut line = String::new();
        ensure!(self.output.read_line(&mut line)? > 0, "the solver ended without a reply");
        line.truncate(line.trim_end().len());
        Ok(line)
    }

    /// The most resident memory so far, which only Linux tells.
    pub(super) fn peak_kib(&self) -> Result<u64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.id))?;
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        Ok(peak.context("the solver has ended")?.trim_end_matches("kB").trim().parse()?)
    }
}

impl Drop for Pipe {
    fn drop(&mut self) {
        if let Some((finish, thread)) = self.watchdog.take() {
            drop(finish);
            let _ = thread.join();
        }
    }
}
