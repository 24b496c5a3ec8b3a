//! The `quilt-smt` command: flags, files and exit codes around an SMT-LIB script or a DIMACS
//! formula.

mod check_proof;
mod dialect;
mod dimacs;
mod flags;
mod input;
mod script;
mod split;
mod terminal;
mod watch;

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use clap::CommandFactory;
use quilt_sat::dimacs::ProofFormat as ClausalFormat;
use quilt_smt::{Monitor, Procedure, Statistics, TraceFormat, Tracer};

use dialect::Dialect;
use flags::{Flags, Language, Notation, Task};
use watch::Watch;

/// The script ran, and some command got an error reply; or the formula is malformed.
const ERROR_REPLY: u8 = 1;
/// A file or a stream failed. A bad flag gives this code too.
const CANNOT_RUN: u8 = 2;

fn main() -> ExitCode {
    let flags = Flags::read();
    let result = match (&flags.task, flags.completions) {
        (Some(Task::CheckProof { problem, proof }), _) => check_proof::run(problem, proof),
        (Some(Task::Split { file, parts, out }), _) => split::run(file, (*parts).into(), out),
        (None, Some(shell)) => print_completions(shell),
        _ if flags.list_procedures => list_procedures(),
        _ => solve(&flags),
    };
    result.unwrap_or_else(|error| {
        // A reader that has left needs no message, and a failure here has nowhere to be told.
        if error.kind() != io::ErrorKind::BrokenPipe {
            let _ = writeln!(io::stderr(), "quilt-smt: {error}");
        }
        ExitCode::from(CANNOT_RUN)
    })
}

fn list_procedures() -> io::Result<ExitCode> {
    let width = Procedure::all().map(|each| each.name().len()).max().unwrap_or(0);
    for procedure in Procedure::all() {
        writeln!(io::stdout(), "{:width$}  {}", procedure.name(), procedure.summary())?;
    }
    Ok(ExitCode::SUCCESS)
}

fn print_completions(shell: clap_complete::Shell) -> io::Result<ExitCode> {
    // The generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Flags::command(), "quilt-smt", &mut script);
    io::stdout().write_all(&script).and(Ok(ExitCode::SUCCESS))
}

fn open_input(flags: &Flags) -> io::Result<(Language, Box<dyn Read>)> {
    let path = flags.file.as_deref();
    let is_typed = path.is_none() && io::stdin().is_terminal() && io::stdout().is_terminal();
    // Some clients drive another solver through a terminal, and expect no prompt.
    // An exit at the total limit would leave the terminal raw.
    let is_wanted =
        flags.dialect == Dialect::Standard && !flags.no_prompt && flags.total_timeout.is_none();
    if is_typed && is_wanted && flags.language != Some(Language::Dimacs) {
        return Ok((Language::Smt2, Box::new(terminal::Prompt::new()?)));
    }
    let text = input::open(path)?;
    match flags.language.or_else(|| input::language_of_name(path?)) {
        Some(language) => Ok((language, text)),
        None => input::language_of_text(text).map_err(input::cannot_read(path)),
    }
}

fn solve(flags: &Flags) -> io::Result<ExitCode> {
    let start = Instant::now();
    flags.total_timeout.map(watch::end_after).transpose()?;
    let (language, text) = open_input(flags)?;
    let (mut monitor, mut statistics) = (Monitor::default(), Statistics::default());
    monitor.budget.set_time_limit(flags.timeout);
    monitor.budget.set_memory_limit(flags.memory_limit());
    if let Some(format) = flags.trace_format() {
        monitor.tracer = open_trace(format, flags)?;
    }
    let is_traced_on_screen = flags.trace_format().is_some() && flags.trace_file.is_none();
    let watch = Watch::new(&mut monitor.budget, terminal::is_watched() && !is_traced_on_screen)?;

    let code = match language {
        Language::Smt2 => script::run(text, flags, watch, &mut monitor, &mut statistics),
        Language::Dimacs => {
            let (text, proof) = (input::PlainSpaces(text), clausal_proof(flags)?);
            dimacs::run(text, flags, &watch, &mut monitor, &mut statistics, proof)
        }
    };
    let traced = monitor.tracer.flush();
    let code = code?;
    traced.map_err(context("cannot write the trace"))?;
    // Z3 gives them as a last reply.
    if flags.stats && (flags.dialect, language) != (Dialect::Z3, Language::Smt2) {
        print_statistics(&statistics, start)?;
    }
    Ok(code)
}

/// Where and how the proof of a DIMACS formula is to be written.
fn clausal_proof(flags: &Flags) -> io::Result<Option<(&Path, ClausalFormat)>> {
    if flags.certify {
        return Err(io::Error::other("--certify takes a script; for DIMACS there is --proof"));
    }
    let Some(path) = &flags.proof else { return Ok(None) };
    flags.spare_script(path).map_err(context(format!("cannot write {}", path.display())))?;
    match flags.proof_format {
        None | Some(Notation::Drat) => Ok(Some((path, ClausalFormat::Drat))),
        Some(Notation::Lrat) => Ok(Some((path, ClausalFormat::Lrat))),
        Some(_) => Err(io::Error::other("the proof of a DIMACS formula is drat or lrat")),
    }
}

fn open_trace(format: TraceFormat, flags: &Flags) -> io::Result<Tracer> {
    let Some(path) = &flags.trace_file else {
        return Ok(Tracer::writing(format, BufWriter::new(io::stderr())));
    };
    let file = flags.spare_script(path).and_then(|()| File::create(path));
    let file = file.map_err(context(format!("cannot write the trace to {}", path.display())))?;
    Ok(Tracer::writing(format, BufWriter::new(file)))
}

fn print_statistics(statistics: &Statistics, start: Instant) -> io::Result<()> {
    let seconds = ("seconds", format!("{:.3}", start.elapsed().as_secs_f64()));
    let counters = statistics.iter().map(|(name, count)| (name, count.to_string()));
    let rows: Vec<_> = counters.chain([seconds]).collect();
    let width = rows.iter().map(|row| row.0.len()).max().unwrap_or(0);
    rows.iter().try_for_each(|(name, value)| writeln!(io::stderr(), "{name:width$} {value:>12}"))
}

/// Says what was being done when an error came, and keeps its kind.
fn context(task: impl std::fmt::Display) -> impl FnOnce(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{task}: {error}"))
}
