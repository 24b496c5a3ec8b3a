//! The first check of each script runs into a limit, and then the solver is asked why.

use super::pipe::Pipe;
use super::{Trial, megabytes};
use crate::problem::CNF;
use anyhow::Result;
use quilt_benchmarks::stress::endless;
use std::time::{Duration, Instant};

const MOST_DELAY: Duration = Duration::from_millis(100);
/// What ends a check that never reaches the limit on memory.
const MEMORY_TRIAL_SECONDS: &str = "3";

/// How a check ended. The reason is empty if it decided its problem.
struct Stop {
    time: Duration,
    peak_kib: u64,
    reason: String,
    /// Whether the solver could go on to another check.
    recovers: bool,
}

pub(super) fn time(trial: &mut Trial, millis: usize) -> Result<()> {
    trial.head(&["script", "ms late"]);
    let limit = Duration::from_millis(millis as u64);
    for (name, problem) in problems(trial)? {
        match stop(trial, &problem, &["--timeout", &limit.as_secs_f64().to_string()]) {
            Ok(stop) if stop.time < limit => {}
            Ok(Stop { time, reason, recovers, .. }) => {
                let cells = vec![name, (time - limit).as_millis().to_string()];
                let is_timely = time - limit <= MOST_DELAY;
                let is_explained = reason.is_empty() || reason.contains("timeout");
                trial.row(
                    cells,
                    &[("time", is_timely), ("reason", is_explained), ("next", recovers)],
                );
            }
            Err(error) => trial.row(vec![name, "-".into()], &[(&error.to_string(), false)]),
        }
    }
    Ok(())
}

pub(super) fn memory(trial: &mut Trial, limit: usize) -> Result<()> {
    trial.head(&["script", "peak MB"]);
    let (flag, limit_kib) = (limit.to_string(), limit as u64 * 1024);
    for (name, problem) in problems(trial)? {
        match stop(trial, &problem, &["--memory", &flag, "--timeout", MEMORY_TRIAL_SECONDS]) {
            Ok(stop) if stop.peak_kib < limit_kib && !stop.reason.contains("memout") => {}
            Ok(Stop { peak_kib, recovers, .. }) => {
                let is_near = peak_kib <= limit_kib + limit_kib / 10;
                trial.row(
                    vec![name, megabytes(peak_kib)],
                    &[("memory", is_near), ("next", recovers)],
                );
            }
            Err(error) => trial.row(vec![name, "-".into()], &[(&error.to_string(), false)]),
        }
    }
    Ok(())
}

/// The name of each script, and its text before the first `check-sat`.
fn problems(trial: &Trial) -> Result<Vec<(String, String)>> {
    let mut scripts = Vec::new();
    if trial.options.corpus.is_empty() {
        for (name, text) in endless().into_iter().filter(|it| trial.options.keeps(it.0)) {
            trial.save(name, &text)?;
            scripts.push((name.to_owned(), text));
        }
    }
    for entry in super::super::select_entries(trial.options, trial.out)? {
        let problem = entry.load()?;
        if problem.logic.as_deref() != Some(CNF) {
            scripts.push((entry.name, String::from_utf8_lossy(&problem.text).into_owned()));
        }
    }
    let before_check = |(name, mut text): (String, String)| {
        text.truncate(text.find("(check-sat")?);
        Some((name, text))
    };
    Ok(scripts.into_iter().filter_map(before_check).collect())
}

fn stop(trial: &Trial, problem: &str, flags: &[&str]) -> Result<Stop> {
    let mut command = trial.ours();
    command.args(flags);
    let mut pipe = Pipe::open(command)?;
    let mut line = pipe.ask(format!("{problem}\n(echo \"loaded\")\n").as_bytes())?;
    while !line.contains("loaded") {
        line = pipe.ask(b"")?;
    }
    let start = Instant::now();
    let answer = pipe.ask(b"(check-sat)\n")?;
    let (time, peak_kib) = (start.elapsed(), pipe.peak_kib()?);
    let reason = match answer.as_str() {
        "unknown" => pipe.ask(b"(get-info :reason-unknown)\n")?,
        _ => String::new(),
    };
    let next = b"(reset)\n(declare-const p Bool)\n(assert p)\n(check-sat)\n";
    Ok(Stop { time, peak_kib, reason, recovers: pipe.ask(next)? == "sat" })
}
