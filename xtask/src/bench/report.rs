//! The tables that a run prints.

use super::results::{File, OURS, Outcome, Results, Run, Solver};
use crate::table;
use std::collections::BTreeMap;

/// The files of each division followed by its families, and then all of them, with row labels.
pub(super) fn groups<'a>(files: impl Iterator<Item = &'a File>) -> Vec<(String, Vec<&'a File>)> {
    let all: Vec<_> = files.collect();
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for &file in &all {
        groups.entry((&file.division, None)).or_default().push(file);
        groups.entry((&file.division, Some(&file.family))).or_default().push(file);
    }
    let labelled = groups.into_iter().map(|((division, family), files)| {
        (family.map_or_else(|| division.clone(), |family| format!("  {family}")), files)
    });
    labelled.chain([("total".to_owned(), all)]).collect()
}

/// Solved files, PAR-2 and mean peak memory of each solver, and our PAR-2 over each peer's.
pub(super) fn summary(results: &Results) -> String {
    let mut header = vec![String::new(), "files".into()];
    for Solver { name, .. } in &results.solvers {
        header.extend([format!("| {name}"), "PAR-2".into(), "MiB".into()]);
        header.extend((name != OURS).then(|| "ratio".into()));
    }
    let mut rows = vec![header];
    for (label, files) in groups(results.files.iter()) {
        let mut row = vec![label, files.len().to_string()];
        for solver in &results.solvers {
            row.extend(score(&files, &solver.name, results.timeout_seconds));
        }
        rows.push(row);
    }
    let legend = "Under each solver: files solved, PAR-2 in seconds, mean peak memory, and our PAR-2 over its own.";
    format!("{}{legend}\n", table::render(&rows))
}

/// A solver's cells in one row. They cover only the files that it ran, and so does the ratio.
fn score(files: &[&File], solver: &str, timeout: f64) -> Vec<String> {
    let pairs: Vec<_> =
        files.iter().filter_map(|file| Some((file.ours(), file.runs.get(solver)?))).collect();
    if pairs.is_empty() {
        return vec!["-".into(); 4];
    }
    let solved = pairs.iter().filter(|(_, run)| run.is_solved()).count();
    let par2: f64 = pairs.iter().map(|(_, run)| run.par2(timeout)).sum();
    let our_par2: f64 = pairs.iter().map(|(ours, _)| ours.par2(timeout)).sum();
    let memory = pairs.iter().map(|(_, run)| mebibytes(run)).sum::<f64>() / pairs.len() as f64;
    let out_of =
        if pairs.len() < files.len() { format!("/{}", pairs.len()) } else { String::new() };
    let mut cells = vec![format!("{solved}{out_of}"), format!("{par2:.2}"), format!("{memory:.1}")];
    cells.extend((solver != OURS).then(|| format!("{:.2}", our_par2 / par2)));
    cells
}

fn mebibytes(run: &Run) -> f64 {
    run.peak_kib as f64 / 1024.0
}

/// A run's time if it solved the file, and otherwise what happened.
pub(super) fn time_or_outcome(run: &Run) -> String {
    if run.is_solved() {
        format!("{:.3}", run.seconds)
    } else {
        format!("{:?}", run.outcome).to_lowercase()
    }
}

pub(super) fn files(results: &Results) -> String {
    let mut rows = vec![vec!["file".into(), "answer".into()]];
    rows[0].extend(results.solvers.iter().flat_map(|solver| [solver.name.clone(), "MiB".into()]));
    for file in &results.files {
        let answer = match file.expected.as_slice() {
            [only] => only.to_string(),
            all => format!("{} checks", all.len()),
        };
        let mut row = vec![file.name.clone(), answer];
        row.extend(results.solvers.iter().flat_map(|solver| match file.runs.get(&solver.name) {
            Some(run) => [time_or_outcome(run), format!("{:.1}", mebibytes(run))],
            None => ["-".into(), "-".into()],
        }));
        rows.push(row);
    }
    table::render(&rows)
}

/// Versions and median start-up times.
pub(super) fn solvers(solvers: &[Solver]) -> String {
    let mut rows =
        vec![["solver", "version", "start-up ms", "ours over it"].map(String::from).into()];
    for Solver { name, version, startup_seconds, .. } in solvers {
        let ratio = format!("{:.2}", solvers[0].startup_seconds / startup_seconds);
        rows.push(vec![
            name.clone(),
            version.clone(),
            format!("{:.2}", startup_seconds * 1e3),
            ratio,
        ]);
    }
    table::render(&rows)
}

/// Wrong answers, crashes, errors and disputes. Ours come last, where the eye lands.
pub(super) fn troubles(results: &Results) -> Option<String> {
    let (mut notes, mut alarms) = (String::new(), String::new());
    for file in &results.files {
        for (solver, run) in &file.runs {
            let Some(message) = &run.message else { continue };
            let kind = match run.outcome {
                Outcome::Wrong => "wrong answer",
                Outcome::Crash => "crash",
                _ => "error",
            };
            if solver == OURS {
                alarms += &format!("!!! {} on {}: {message}\n", kind.to_uppercase(), file.name);
            } else {
                notes += &format!("{solver}: {kind} on {}: {message}\n", file.name);
            }
        }
        if is_disputed(file) {
            notes +=
                &format!("the peers disagree on {}, which has no expected answer\n", file.name);
        }
    }
    Some(notes + &alarms).filter(|text| !text.is_empty())
}

fn is_disputed(file: &File) -> bool {
    // Had the peers with a verdict agreed, it would have become the expected answer.
    let peers = || file.runs.iter().filter(|(solver, _)| *solver != OURS).map(|(_, run)| run);
    peers().any(|run| {
        run.answers
            .iter()
            .zip(&file.expected)
            .any(|(given, expected)| given.is_verdict() && !expected.is_verdict())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_peer_is_scored_on_the_files_that_it_ran() {
        let text = summary(&Results::sample());
        let row = |label| {
            let line = text.lines().find(|line| line.trim_start().starts_with(label)).unwrap();
            line.split_whitespace().collect::<Vec<_>>().join(" ")
        };
        assert_eq!(row("chain"), "chain 2 2 5.00 4.0 1 25.00 20.0 0.20");
        assert_eq!(row("other"), "other 1 0 20.00 1.0 - - - -");
        assert_eq!(row("total"), "total 3 2 25.00 3.0 1/2 25.00 20.0 0.20");
    }

    #[test]
    fn our_crash_stands_out() {
        assert_eq!(
            troubles(&Results::sample()).unwrap(),
            "!!! CRASH on euf/other/c.smt2: signal 11\n"
        );
    }
}
