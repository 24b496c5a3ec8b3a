//! The `quilt-smt` command: flags, files and exit codes around an [`Interpreter`].

mod flags;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use quilt_smt::{Interpreter, Procedure, Statistics, TraceFormat, Tracer};

use flags::Flags;

/// The script ran, and some command got an error reply.
const ERROR_REPLY: u8 = 1;
/// A file or a stream failed. A bad flag gives this code too.
const CANNOT_RUN: u8 = 2;

fn main() -> ExitCode {
    let flags = Flags::parse();
    let result = if flags.list_procedures { list_procedures() } else { solve(&flags) };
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

fn solve(flags: &Flags) -> io::Result<ExitCode> {
    let start = Instant::now();
    let input = open_script(flags.file.as_deref())?;
    // Freeing a large solver piece by piece would only delay the exit.
    let interpreter = Box::leak(Box::new(Interpreter::with_options(flags.options())));
    let monitor = interpreter.monitor();
    monitor.budget.set_time_limit(flags.timeout);
    monitor.budget.set_memory_limit(flags.memory_limit());
    if let Some(format) = flags.trace_format() {
        monitor.tracer = open_trace(format, flags)?;
    }

    let summary = interpreter.run(input, io::stdout().lock(), io::stderr());
    let traced = interpreter.monitor().tracer.flush();
    let summary = summary.map_err(context("cannot write a reply"))?;
    traced.map_err(context("cannot write the trace"))?;
    if flags.stats {
        print_statistics(&interpreter.statistics(), start)?;
    }
    Ok(if summary.errors == 0 { ExitCode::SUCCESS } else { ExitCode::from(ERROR_REPLY) })
}

fn open_script(path: Option<&Path>) -> io::Result<Box<dyn io::Read>> {
    Ok(match path {
        Some(path) if path != "-" => {
            Box::new(File::open(path).map_err(context(format!("cannot open {}", path.display())))?)
        }
        _ => Box::new(io::stdin().lock()),
    })
}

fn open_trace(format: TraceFormat, flags: &Flags) -> io::Result<Tracer> {
    let Some(path) = &flags.trace_file else {
        return Ok(Tracer::writing(format, BufWriter::new(io::stderr())));
    };
    let script = flags.file.as_ref().and_then(|script| script.canonicalize().ok());
    let file = if script.is_some() && script == path.canonicalize().ok() {
        Err(io::Error::other("it is the script"))
    } else {
        File::create(path)
    };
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
