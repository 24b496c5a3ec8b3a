//! `cargo xtask why3`: how many goals of Why3's own examples our solver proves, beside Z3.

use super::stage::{Stage, printed};
use super::{install, why3};
use crate::{parallel, table, workspace};
use anyhow::{Context, Result, ensure};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const INSTALLED: &str = "/usr/share/doc/why3-examples/examples";
/// We are to prove at least this share of the number that Z3 proves.
const TARGET: (usize, usize) = (4, 5);

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Take the programs from this folder [default: those of Debian's why3-examples]
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// How many programs to take, at even steps through their sorted names
    #[arg(long, value_name = "N", default_value = "20")]
    programs: NonZeroUsize,
    /// Leave out larger programs, whose many hard goals take most of the time
    #[arg(long, value_name = "BYTES", default_value_t = 8192)]
    largest: u64,
    /// Time limit for one goal
    #[arg(long, value_name = "SECONDS", default_value_t = 5)]
    timeout: u32,
    /// Split each goal into its parts first, which takes much longer
    #[arg(long)]
    split: bool,
    /// Programs to run at once
    #[arg(long, value_name = "N", default_value = "2")]
    jobs: NonZeroUsize,
    #[command(flatten)]
    subject: workspace::Subject,
}

fn choose(folder: &Path, count: usize, largest: u64) -> Result<Vec<PathBuf>> {
    let entries = folder.read_dir().with_context(|| format!("cannot list {}", folder.display()))?;
    let mut programs = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    programs.retain(|path| path.extension().is_some_and(|ending| ending == "mlw"));
    programs.retain(|path| path.metadata().is_ok_and(|file| file.len() <= largest));
    programs.sort();
    let count = count.min(programs.len());
    Ok((0..count).map(|index| programs[index * programs.len() / count].clone()).collect())
}

pub(crate) fn run(options: &Options) -> Result<ExitCode> {
    why3::install()?;
    let folder = std::path::absolute(options.folder.as_deref().unwrap_or(INSTALLED.as_ref()))?;
    install::debian_package("why3-examples", options.folder.is_some() || folder.is_dir())?;
    let programs = choose(&folder, options.programs.get(), options.largest)?;
    let z3 = Stage::z3()?.context("there is no Z3; cargo xtask bench --install-peers gets it")?;
    let sides = [(Stage::ours(&options.subject)?, "quilt-smt"), (z3, "z3")];
    sides.iter().try_for_each(|(stage, _)| why3::configure(stage))?;

    let verdicts = parallel::map("runs", 2 * programs.len(), options.jobs, |index| {
        let (stage, prover) = &sides[index % 2];
        let mut command = why3::prove(stage, prover, options.timeout);
        command.args(options.split.then_some("--apply-transform=split_vc"));
        Ok(why3::verdicts(&printed(command.arg(&programs[index / 2]))?))
    })?;

    let row = |name: &str, counts: [usize; 3]| {
        [name.to_owned()].into_iter().chain(counts.map(|count| count.to_string())).collect()
    };
    let mut rows = vec![["program", "goals", "quilt-smt", "z3"].map(String::from).to_vec()];
    let mut totals = [0; 3];
    for (program, pair) in programs.iter().zip(verdicts.chunks(2)) {
        let name = program.file_stem().unwrap_or_default().to_string_lossy();
        ensure!(pair[0].len() == pair[1].len(), "Why3 did not try every goal of {name}");
        let proved = |side: usize| pair[side].iter().filter(|&&is_proved| is_proved).count();
        let counts = [pair[0].len(), proved(0), proved(1)];
        totals.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
        rows.push(row(&name, counts));
    }
    rows.push(row("all", totals));
    print!("{}", table::render(&rows));
    let [_, ours, theirs] = totals;
    ensure!(theirs > 0, "Z3 proved nothing, so there is nothing to compare");
    println!("quilt-smt proves {}% as many goals as Z3", 100 * ours / theirs);
    Ok(if ours * TARGET.1 >= theirs * TARGET.0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
