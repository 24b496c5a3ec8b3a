//! Running an SMT-LIB script.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;

use quilt_smt::{Interpreter, Monitor, Notice, ProofFormat, Statistics};

use crate::dialect::Dialect;
use crate::flags::{Flags, Notation};
use crate::terminal::{self, Source};
use crate::watch::Watch;
use crate::{ERROR_REPLY, context};

pub(crate) fn run(
    mut text: Box<dyn Read>,
    flags: &Flags,
    watch: Watch,
    monitor: &mut Monitor,
    statistics: &mut Statistics,
) -> io::Result<ExitCode> {
    // Freeing a large solver piece by piece would only delay the exit.
    let interpreter = Box::leak(Box::new(Interpreter::with_options(flags.options())));
    set_options(interpreter, flags)?;
    ask_for_evidence(interpreter, flags)?;
    let source = terminal::is_watched().then(Source::new);
    if let Some(source) = &source {
        interpreter.suggest_names();
        text = Box::new(source.follow(text));
    }
    let mut output = watch.output();
    interpreter.observe(move |notice| match (notice, &source) {
        (Notice::Started, _) => watch.start_check(),
        (Notice::Finished, _) => watch.finish_check(),
        (Notice::Refused { line, column, near_name, .. }, Some(source)) => {
            let _ = io::stderr().write_all(source.point_at(line, column, near_name).as_bytes());
        }
        _ => {}
    });

    std::mem::swap(interpreter.monitor(), monitor);
    let summary = interpreter.run(text, &mut output, io::stderr());
    std::mem::swap(interpreter.monitor(), monitor);
    *statistics = interpreter.statistics();
    let summary = summary.map_err(context("cannot write a reply"))?;
    if flags.stats && flags.dialect == Dialect::Z3 {
        interpreter.run(&b"(get-info :all-statistics)"[..], output, io::stderr())?;
    }
    Ok(if summary.errors == 0 { ExitCode::SUCCESS } else { ExitCode::from(ERROR_REPLY) })
}

fn set_options(interpreter: &mut Interpreter, flags: &Flags) -> io::Result<()> {
    let given = flags.script_options.iter().map(|(name, value)| (name.as_str(), value.as_str()));
    flags.dialect.options().iter().copied().chain(given).try_for_each(|(name, value)| {
        let result = interpreter.set_default(name, value);
        result.map_err(|why| io::Error::other(format!("cannot set {name} to {value}: {why}")))
    })
}

fn ask_for_evidence(interpreter: &mut Interpreter, flags: &Flags) -> io::Result<()> {
    #[cfg(feature = "bitvec")]
    if let Some(path) = &flags.dump_cnf {
        flags.spare_script(path).map_err(context(format!("cannot write {}", path.display())))?;
        interpreter.dump_cnf(path);
    }
    if flags.certify {
        interpreter.certify();
    }
    if flags.minimize_core {
        interpreter.minimize_cores();
    }
    let Some(path) = &flags.proof else { return Ok(()) };
    let format = match flags.proof_format {
        None | Some(Notation::Alethe) => ProofFormat::Alethe,
        Some(Notation::Steps) => ProofFormat::Steps,
        Some(Notation::Graphviz) => ProofFormat::Graphviz,
        Some(_) => {
            return Err(io::Error::other("the proof of a script is alethe, steps or graphviz"));
        }
    };
    let file = flags.spare_script(path).and_then(|()| File::create(path));
    let file = file.map_err(context(format!("cannot write the proof to {}", path.display())))?;
    interpreter.write_proofs(format, BufWriter::new(file));
    Ok(())
}
