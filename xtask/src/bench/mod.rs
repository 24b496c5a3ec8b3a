//! `cargo xtask bench`: races our solver against its peers, and checks every answer.

mod cactus;
mod compare;
mod judge;
mod optimum;
mod proofs;
mod race;
mod report;
mod results;
mod standings;
mod stress;

use crate::corpus::{self, Entry};
use crate::{parallel, peers, workspace};
use anyhow::{Result, ensure};
use race::Race;
use results::{Machine, Outcome, Results};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Run the .smt2 and .cnf files under this folder instead of the generated suite (repeatable)
    #[arg(long, value_name = "DIR")]
    corpus: Vec<PathBuf>,
    /// Keep the files whose name contains one of these (repeatable)
    #[arg(long, value_name = "TEXT")]
    filter: Vec<String>,
    /// Skip the files that use a theory that our solver lacks
    #[arg(long)]
    supported: bool,
    /// Time limit for one solver on one file
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = workspace::parse_seconds)]
    timeout: Duration,
    /// Some of z3, yices, bitwuzla, cvc5, cadical, varisat; or none [default: those found]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    peers: Option<Vec<String>>,
    /// Files to run at once
    #[arg(long, value_name = "N", default_value = "1")]
    jobs: NonZeroUsize,
    #[command(flatten)]
    subject: workspace::Subject,
    /// Seed of the generated suite
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Also print a row for each file
    #[arg(long)]
    files: bool,
    /// Folder for results.json, report.txt and cactus.svg [default: target/bench]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Compare our times with those of a saved run
    #[arg(long, value_name = "RUN.json")]
    compare: Option<PathBuf>,
    /// Take the peers' results from a saved run, for the files that it has
    #[arg(long, value_name = "RUN.json")]
    reuse_peers: Option<PathBuf>,
    /// Only measure the time from start to exit on a trivial script
    #[arg(long)]
    startup: bool,
    /// Instead of a race, time the unsatisfiable scripts without and with proofs, and check those
    #[arg(long)]
    proofs: bool,
    /// Instead of a race, hold the solver to one of its promises about size and limits
    #[arg(long, value_name = "KIND")]
    stress: Option<stress::Kind>,
    /// The rounds, bytes, depth, milliseconds or megabytes of that trial
    #[arg(long, value_name = "N", requires = "stress")]
    size: Option<NonZeroUsize>,
    /// Only install the peers into target/peers, with pip
    #[arg(long)]
    install_peers: bool,
}

impl Options {
    fn keeps(&self, name: &str) -> bool {
        self.filter.is_empty() || self.filter.iter().any(|text| name.contains(text))
    }
}

pub(crate) fn run(options: &Options) -> Result<()> {
    if options.install_peers {
        return peers::install();
    }
    let baseline = options.compare.as_deref().map(Results::load).transpose()?;
    if options.startup {
        print!("{}", report::solvers(&Race::new(options)?.describe_solvers(|_| true)?));
        return Ok(());
    }
    let out = options.out.clone().unwrap_or_else(|| workspace::target().join("bench"));
    if let Some(kind) = options.stress {
        return stress::run(kind, options, &out);
    }
    let entries = select_entries(options, &out)?;
    ensure!(!entries.is_empty(), "no .smt2 or .cnf file matches");
    if options.proofs {
        return proofs::run(options, &entries);
    }
    let race = Race::new(options)?;
    let files = parallel::map("files", entries.len(), options.jobs, |index| {
        race.run(index, &entries[index])
    })?;
    let results = Results {
        version: results::VERSION,
        machine: Machine::this(),
        timeout_seconds: options.timeout.as_secs_f64(),
        jobs: options.jobs.get(),
        solvers: race
            .describe_solvers(|name| files.iter().any(|file| file.runs.contains_key(name)))?,
        files,
    };
    publish(&results, baseline.as_ref(), options.files, &out)?;
    let wrong = results.files.iter().filter(|file| file.ours().outcome == Outcome::Wrong).count();
    ensure!(wrong == 0, "wrong answers on {wrong} of {} files", results.files.len());
    Ok(())
}

fn select_entries(options: &Options, out: &Path) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    if options.corpus.is_empty() {
        for instance in quilt_benchmarks::suite(options.seed) {
            let name = format!("{}/{}/{}.smt2", instance.logic, instance.family, instance.name);
            let path = out.join("suite").join(&name);
            workspace::write(&path, instance.text)?;
            entries.push(Entry { path, name, indexed: None, optimum: None });
        }
    }
    for folder in &options.corpus {
        entries.extend(corpus::scan(folder)?);
    }
    entries.retain(|entry| options.keeps(&entry.name));
    entries.sort_by(|a, b| (&a.name, &a.path).cmp(&(&b.name, &b.path)));
    entries.dedup_by(|a, b| a.path == b.path);
    if options.supported {
        entries = corpus::keep_supported(entries)?;
    }
    Ok(entries)
}

fn publish(
    results: &Results,
    baseline: Option<&Results>,
    per_file: bool,
    out: &Path,
) -> Result<()> {
    let sections = [
        per_file.then(|| report::files(results)),
        Some(report::summary(results)),
        standings::report(results),
        Some(report::solvers(&results.solvers)),
        baseline.map(|baseline| compare::report(baseline, results)),
        report::troubles(results),
    ];
    let text = sections.into_iter().flatten().collect::<Vec<_>>().join("\n");
    print!("{text}");
    workspace::write(&out.join("report.txt"), text)?;
    workspace::write(&out.join("results.json"), serde_json::to_string_pretty(results)? + "\n")?;
    workspace::write(&out.join("cactus.svg"), cactus::plot(results))?;
    eprintln!("wrote results.json, report.txt and cactus.svg to {}", out.display());
    Ok(())
}
