//! Answering a DIMACS formula as the SAT competitions ask.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use quilt_sat::dimacs::{Cnf, ProofFormat, ReadError};
use quilt_sat::{Outcome, Settings};
use quilt_smt::{Monitor, Procedure, Reason, Statistics};

use crate::flags::Flags;
use crate::watch::Watch;
use crate::{ERROR_REPLY, context};

const SATISFIABLE: u8 = 10;
const UNSATISFIABLE: u8 = 20;
const LITERALS_PER_LINE: usize = 10;

pub(crate) fn run(
    text: impl Read,
    flags: &Flags,
    watch: &Watch,
    monitor: &mut Monitor,
    statistics: &mut Statistics,
    proof: Option<(&Path, ProofFormat)>,
) -> io::Result<ExitCode> {
    let options = flags.options();
    let is_varisat = |each: &&Procedure| matches!(each, Procedure::Varisat | Procedure::Offline);
    if let Some(other) = options.procedures.iter().find(|each| !is_varisat(each)) {
        return Err(io::Error::other(format!("{other} does not take DIMACS; varisat does")));
    } else if proof.is_some() && !options.procedures.is_empty() {
        return Err(io::Error::other("varisat writes no proof here; the default procedure does"));
    } else if let Some((name, _)) = flags.script_options.first() {
        let why = format!("{name} is an option of scripts; DIMACS takes --timeout and --seed");
        return Err(io::Error::other(why));
    }
    let outcome = match Cnf::read(text, monitor) {
        Ok(cnf) => {
            cnf.warnings().try_for_each(|it| writeln!(io::stderr(), "c warning: {it}"))?;
            let mut settings = Settings::default();
            settings.seed = options.seed;
            watch.start_check();
            let outcome = match proof {
                Some((path, format)) => File::create(path)
                    .and_then(|to| cnf.solve_with_proof(settings, monitor, statistics, format, to))
                    .map_err(context("cannot write the proof")),
                None if options.procedures.is_empty() => {
                    Ok(cnf.solve_on_threads(settings, options.threads, monitor, statistics))
                }
                None => Ok(cnf.solve_on_varisat(monitor)),
            };
            watch.finish_check();
            outcome?
        }
        Err(ReadError::Limit(reason)) => Outcome::Unknown(reason),
        Err(ReadError::Io(error)) => return Err(context("cannot read the formula")(error)),
        Err(error) => {
            writeln!(io::stderr(), "quilt-smt: {error}")?;
            return Ok(ExitCode::from(ERROR_REPLY));
        }
    };
    // On a terminal, the steps should come before the answer. The caller reports a failure.
    let _ = monitor.tracer.flush();
    print(outcome).map(ExitCode::from).map_err(context("cannot write the answer"))
}

fn print(outcome: Outcome<Vec<i32>, ()>) -> io::Result<u8> {
    let mut output = BufWriter::new(io::stdout().lock());
    let code = match outcome {
        Outcome::Sat(mut model) => {
            writeln!(output, "s SATISFIABLE")?;
            model.push(0);
            for line in model.chunks(LITERALS_PER_LINE) {
                write!(output, "v")?;
                line.iter().try_for_each(|lit| write!(output, " {lit}"))?;
                writeln!(output)?;
            }
            SATISFIABLE
        }
        Outcome::Unsat(()) => {
            writeln!(output, "s UNSATISFIABLE")?;
            UNSATISFIABLE
        }
        Outcome::Unknown(reason) => {
            writeln!(output, "c {reason}\ns UNKNOWN")?;
            if matches!(reason, Reason::Internal(_)) { ERROR_REPLY } else { 0 }
        }
    };
    output.flush().and(Ok(code))
}
