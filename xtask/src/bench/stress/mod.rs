//! `cargo xtask bench --stress KIND`: the promises of `docs/limits.md` that take a clock to check.

mod depth;
mod overshoot;
mod pipe;
mod rounds;
mod scale;

use super::Options;
use crate::measure::{self, Ending, Measured};
use crate::peers::{self, Peer};
use crate::reply::Reply;
use crate::table;
use crate::workspace::{self, Scratch};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

/// No run of these trials is meant to come near this.
const PATIENCE: Duration = Duration::from_secs(120);

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum Kind {
    /// Small rounds of push, assert, check and pop over a pipe, beside Z3
    Rounds,
    /// Long scripts, and a tenth of them, beside Yices
    Scale,
    /// Deep nesting on a small stack
    Depth,
    /// How late the answer comes after --timeout
    Time,
    /// How far memory passes --memory
    Memory,
}

/// What a trial needs, and the table that it fills.
struct Trial<'a> {
    options: &'a Options,
    solver: PathBuf,
    out: &'a Path,
    scratch: Scratch,
    rows: Vec<Vec<String>>,
    misses: usize,
}

pub(super) fn run(kind: Kind, options: &Options, out: &Path) -> Result<()> {
    let (solver, scratch) = (options.subject.binary()?, Scratch::new("stress")?);
    let mut trial = Trial { options, solver, out, scratch, rows: Vec::new(), misses: 0 };
    let size = |usual| options.size.map_or(usual, usize::from);
    match kind {
        Kind::Rounds => rounds::run(&mut trial, size(100_000)),
        Kind::Scale => scale::run(&mut trial, size(100_000_000)),
        Kind::Depth => depth::run(&mut trial, size(1_000_000)),
        Kind::Time => overshoot::time(&mut trial, size(500)),
        Kind::Memory => overshoot::memory(&mut trial, size(200)),
    }?;
    ensure!(trial.rows.len() > 1, "no script matches");
    print!("{}", table::render(&trial.rows));
    ensure!(trial.misses == 0, "{} of {} rows miss", trial.misses, trial.rows.len() - 1);
    Ok(())
}

impl Trial<'_> {
    fn head(&mut self, titles: &[&str]) {
        self.rows.push(titles.iter().chain(&["misses"]).map(|&title| title.into()).collect());
    }

    /// Adds a row, which names each of the `promises` that does not hold.
    fn row(&mut self, mut cells: Vec<String>, promises: &[(&str, bool)]) {
        let missed: Vec<&str> = promises.iter().filter(|it| !it.1).map(|it| it.0).collect();
        self.misses += usize::from(!missed.is_empty());
        cells.push(missed.join(", "));
        eprintln!("{}", cells.join("  "));
        self.rows.push(cells);
    }

    fn ours(&self) -> Command {
        let mut command = Command::new(&self.solver);
        command.args(&self.options.subject.arguments);
        command
    }

    /// Writes a script where it stays, for a profiler.
    fn save(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.out.join(format!("stress/{name}.smt2"));
        workspace::write(&path, text).and(Ok(path))
    }

    fn measure(&self, command: &Command) -> Result<Measured> {
        measure::run(command, PATIENCE, &self.scratch)
    }
}

fn peer(kind: peers::Kind) -> Result<Peer> {
    let advice = "`cargo xtask bench --install-peers` gets it";
    Peer::find(kind).with_context(|| format!("there is no {}; {advice}", kind.name()))
}

/// Whether a run ended by itself with no error, and with these answers.
fn answered(run: &Measured, answers: &[crate::answer::Answer]) -> bool {
    let reply = Reply::read(run);
    run.usage.ending == Ending::Exit(0) && reply.error.is_none() && reply.answers == answers
}

fn megabytes(kib: u64) -> String {
    format!("{:.1}", kib as f64 / 1024.0)
}
