//! `cargo xtask diff`: compares every procedure with the peers on random scripts.

mod dialect;
mod evidence;
mod fault;
mod fragment;
mod generate;
mod oracle;
mod script;
mod session;
pub(crate) mod sexp;
mod shrink;
mod tally;
mod transcript;
mod trial;

use crate::peers::{Kind, Peer};
use crate::variant::{self, Variant};
use crate::{parallel, workspace};
use anyhow::{Result, ensure};
use generate::{LOGICS, Logic};
use script::Script;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;
use tally::Tally;
use trial::{Setup, Trial};

/// Scripts to a process.
const BATCH: usize = 200;
/// The procedures that apply to every logic.
const SEARCHES: [&str; 2] = ["offline", "varisat"];

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Generate scripts in this logic (repeatable) [default: each in turn]
    #[arg(long = "logic", value_name = "LOGIC", value_parser = Logic::named)]
    logics: Vec<&'static Logic>,
    /// Scripts for each logic
    #[arg(long, value_name = "N", default_value = "1000")]
    count: NonZeroUsize,
    /// Seed of the scripts
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u32,
    /// Run only this procedure or theory-check mode (repeatable) [default: all that apply]
    #[arg(long = "procedure", value_name = "NAME")]
    procedures: Vec<String>,
    /// Batches of scripts to run at once
    #[arg(long, value_name = "N", default_value = "1")]
    jobs: NonZeroUsize,
    /// Time limit for the default procedure on one script; all others get less
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = workspace::parse_seconds)]
    timeout: Duration,
    /// Leave a logic after this many failures
    #[arg(long, value_name = "N", default_value = "5")]
    max_failures: NonZeroUsize,
    /// Folder for the scripts that fail [default: target/diff]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Only print the scripts, with (reset) between them
    #[arg(long)]
    print: bool,
    #[command(flatten)]
    subject: workspace::Subject,
}

pub(crate) fn run(options: &Options) -> Result<ExitCode> {
    let logics = if options.logics.is_empty() { &LOGICS[..] } else { &options.logics };
    if options.print {
        print_scripts(options, logics)?;
        return Ok(ExitCode::SUCCESS);
    }
    let peers: Vec<_> = Kind::PACKAGED.into_iter().filter_map(Peer::find).collect();
    ensure!(!peers.is_empty(), "found no peer; try `cargo xtask bench --install-peers`");
    let (solver, arguments) = (options.subject.binary()?, options.subject.arguments.clone());
    let listed = variant::listed_procedures(&solver)?;
    let setup = Setup { solver, arguments, peers, limit: options.timeout };

    let (mut scripts, mut failed) = (0, 0);
    for logic in logics {
        let variants = variants(logic, &options.procedures, &listed)?;
        let (tally, failures) = run_logic(options, &setup, logic, &variants)?;
        println!("{}", tally.report(logic.name, &variants));
        ensure!(
            failures > 0 || tally.has_verdicts(),
            "the peers gave no verdict in {}",
            logic.name
        );
        scripts += tally.scripts;
        failed += failures;
    }
    println!("{} passed, {failed} failed", scripts - failed);
    Ok(if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn print_scripts(options: &Options, logics: &[&'static Logic]) -> std::io::Result<()> {
    use std::io::Write;
    for logic in logics {
        for index in 0..options.count.get() {
            writeln!(std::io::stdout(), "{}(reset)", logic.script(options.seed, index))?;
        }
    }
    Ok(())
}

/// The variants that were asked for, or else all that apply to `logic` and that the solver has.
fn variants(logic: &Logic, asked: &[String], listed: &[String]) -> Result<Vec<Variant>> {
    if !asked.is_empty() {
        return asked.iter().map(|name| Variant::parse(name, listed)).collect();
    }
    let procedures = logic.procedures.iter().copied().flatten().chain(&SEARCHES);
    let procedures = procedures.filter(|&name| listed.iter().any(|other| other == name));
    // A solver that lists nothing is not ours, and has no modes either.
    let modes = variant::THEORY_CHECKS.iter().filter(|_| !listed.is_empty());
    let names = [&variant::DEFAULT].into_iter().chain(procedures).chain(modes);
    names.map(|name| Variant::parse(name, listed)).collect()
}

/// Prints each failure as it is found, and counts them.
fn run_logic(
    options: &Options,
    setup: &Setup,
    logic: &'static Logic,
    variants: &[Variant],
) -> Result<(Tally, usize)> {
    let out = options.out.clone().unwrap_or_else(|| workspace::target().join("diff"));
    let (count, failures) = (options.count.get(), AtomicUsize::new(0));
    let tallies = parallel::map(
        &format!("{} batches", logic.name),
        count.div_ceil(BATCH),
        options.jobs,
        |batch| {
            let mut trial = Trial::new(setup, variants);
            let indices = batch * BATCH..count.min((batch + 1) * BATCH);
            for index in indices.take_while(|_| failures.load(Relaxed) < options.max_failures.get())
            {
                let script = Script::parse(&logic.script(options.seed, index));
                let path = out.join(format!("{}-{}-{index}.smt2", logic.name, options.seed));
                let disputed = trial.tally.disputed;
                if let Some(finding) = trial.examine(&script)? {
                    failures.fetch_add(1, Relaxed);
                    println!("{}", evidence::record(setup, &script, finding, &path)?);
                } else if trial.tally.disputed > disputed {
                    workspace::write(&path, script.to_string())?;
                    println!("the peers disagree on {}", path.display());
                }
            }
            Ok(trial.tally)
        },
    )?;
    let mut total = Tally::new(variants.len());
    tallies.iter().for_each(|tally| total.absorb(tally));
    Ok((total, failures.into_inner()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_logic_gets_the_listed_procedures_that_apply() {
        let listed = ["ackermann", "omega", "bellman-ford", "offline"].map(String::from);
        let variants = variants(Logic::named("QF_IDL").unwrap(), &[], &listed).unwrap();
        assert_eq!(
            variants.iter().map(|variant| &variant.name).collect::<Vec<_>>(),
            ["default", "bellman-ford", "omega", "offline", "eager", "somewhat-lazy", "lazy"]
        );
    }
}
