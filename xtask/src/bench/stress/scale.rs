//! Loading is a run of the script with no check. Yices, like us, then builds terms and no more.

use super::{Trial, answered, megabytes, peer};
use crate::answer::Answer;
use crate::measure::Usage;
use crate::peers::Kind;
use anyhow::{Result, ensure};
use quilt_benchmarks::stress::{LARGE_LOGICS, large};
use std::process::Command;

/// The most that ten times the text may cost.
const MOST_GROWTH: f64 = 12.0;

pub(super) fn run(trial: &mut Trial, bytes: usize) -> Result<()> {
    let yices = peer(Kind::Yices)?;
    let titles =
        ["script", "s at a tenth", "s", "times", "MB at a tenth", "MB", "times", "yices s"];
    trial.head(&titles);
    for logic in LARGE_LOGICS {
        for (task, ending, answers) in
            [("load", "", &[][..]), ("solve", "(check-sat)\n", &[Answer::Sat])]
        {
            let name = format!("{task}-{logic}");
            if !trial.options.keeps(&name) {
                continue;
            }
            let save =
                |bytes| trial.save(&format!("{name}-{bytes}"), &(large(logic, bytes) + ending));
            let (short, long) = (save(bytes / 10)?, save(bytes)?);
            let runs = if answers.is_empty() { 3 } else { 1 };
            let best = |command: &Command| fastest(trial, command, answers, runs);
            let (small, big) = (best(trial.ours().arg(short))?, best(trial.ours().arg(&long))?);
            let theirs =
                answers.is_empty().then(|| best(&yices.on_file(&long, false))).transpose()?;
            let time = big.seconds / small.seconds;
            let memory = big.peak_kib as f64 / small.peak_kib as f64;
            let mut cells = vec![name];
            cells.extend([small.seconds, big.seconds, time].map(|it| format!("{it:.2}")));
            cells.extend([small.peak_kib, big.peak_kib].map(megabytes));
            cells.push(format!("{memory:.2}"));
            cells.push(theirs.map_or("-".into(), |it| format!("{:.2}", it.seconds)));
            let promises = [
                ("time", time <= MOST_GROWTH),
                ("memory", memory <= MOST_GROWTH),
                ("yices", theirs.is_none_or(|it| big.seconds <= it.seconds)),
            ];
            trial.row(cells, &promises);
        }
    }
    Ok(())
}

fn fastest(trial: &Trial, command: &Command, answers: &[Answer], runs: usize) -> Result<Usage> {
    let mut usages = Vec::new();
    for _ in 0..runs {
        let run = trial.measure(command)?;
        ensure!(
            answered(&run, answers),
            "{command:?} gives {:?}: {}",
            run.usage.ending,
            run.stdout
        );
        usages.push(run.usage);
    }
    Ok(usages.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)).expect("there is a run"))
}
