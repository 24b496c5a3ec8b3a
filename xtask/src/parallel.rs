//! Spreads numbered tasks over threads, and shows progress.

use anyhow::Result;
use std::io::IsTerminal;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

/// Runs `task` on `0..count` and gives the results in that order. An error stops the run.
pub(crate) fn map<T: Send>(
    label: &str,
    count: usize,
    jobs: NonZeroUsize,
    task: impl Fn(usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let (next, finished, start) = (AtomicUsize::new(0), AtomicUsize::new(0), Instant::now());
    let work = || -> Result<Vec<(usize, T)>> {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        let run = |index| {
            let result = task(index).inspect_err(|_| next.store(count, Relaxed))?;
            show_progress(label, finished.fetch_add(1, Relaxed) + 1, count, start);
            Ok((index, result))
        };
        indices.take_while(|&index| index < count).map(run).collect()
    };
    let shares: Result<Vec<_>> = std::thread::scope(|scope| {
        let workers: Vec<_> = (0..jobs.get()).map(|_| scope.spawn(work)).collect();
        workers.into_iter().map(|worker| worker.join().expect("a worker panicked")).collect()
    });
    let mut results: Vec<_> = shares?.into_iter().flatten().collect();
    results.sort_by_key(|(index, _)| *index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

/// Keeps one line up to date on a terminal. A log gets a line for each tenth.
fn show_progress(label: &str, done: usize, count: usize, start: Instant) {
    let line = format!("{label}: {done}/{count} after {} s", start.elapsed().as_secs());
    if std::io::stderr().is_terminal() {
        eprint!("\r{line}{}", if done == count { "\n" } else { "" });
    } else if done * 10 / count > (done - 1) * 10 / count {
        eprintln!("{line}");
    }
}
