//! Each division against its best peer.

use std::collections::BTreeMap;

use super::results::{File, OURS, Results, Run};
use crate::table;

/// Two times that are both below this mostly compare start-up.
const LEAST_SECONDS: f64 = 0.1;

/// A file that `solver` did not run counts as not solved.
fn par2(files: &[&File], solver: &str, timeout: f64) -> f64 {
    let score = |file: &&File| file.runs.get(solver).map_or(2.0 * timeout, |run| run.par2(timeout));
    files.iter().map(score).sum()
}

fn solved<'a>(file: &'a File, solver: &str) -> Option<&'a Run> {
    file.runs.get(solver).filter(|run| run.is_solved())
}

/// The geometric mean of our time over the peer's, and the number of files that it is over.
fn typical_ratio(files: &[&File], peer: &str) -> [String; 2] {
    let times = |file: &&File| Some((solved(file, OURS)?.seconds, solved(file, peer)?.seconds));
    let long = files.iter().filter_map(times).filter(|(a, b)| a.max(*b) > LEAST_SECONDS);
    let logarithms: Vec<f64> = long.map(|(ours, theirs)| (ours / theirs).ln()).collect();
    let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
    [if mean.is_nan() { "-".into() } else { format!("{mean:.2}") }, logarithms.len().to_string()]
}

/// A row for each division that a peer has run.
pub(super) fn report(results: &Results) -> Option<String> {
    let mut divisions: BTreeMap<&str, Vec<&File>> = BTreeMap::new();
    results.files.iter().for_each(|file| divisions.entry(&file.division).or_default().push(file));
    let header = ["", "best peer", "solved", "its", "PAR-2", "its", "ratio", "typical", "files"];
    let mut rows = vec![Vec::from(header.map(String::from))];
    for (division, files) in divisions {
        let score = |solver: &str| par2(&files, solver, results.timeout_seconds);
        let peers = files.iter().flat_map(|file| file.runs.keys()).filter(|name| *name != OURS);
        let Some(best) = peers.min_by(|a, b| score(a).total_cmp(&score(b))) else { continue };
        let count = |solver| files.iter().filter_map(|file| solved(file, solver)).count();
        let mut row = vec![division.to_owned(), best.clone()];
        row.extend([OURS, best].map(|solver| count(solver).to_string()));
        row.extend(
            [score(OURS), score(best), score(OURS) / score(best)].map(|it| format!("{it:.2}")),
        );
        row.extend(typical_ratio(&files, best));
        rows.push(row);
    }
    let legend = "Typical: the geometric mean of our time over the peer's, on the files that both solve and either takes over 0.1 s on.";
    (rows.len() > 1).then(|| format!("{}{legend}\n", table::render(&rows)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(results: &Results) -> String {
        let text = report(results).unwrap();
        text.lines().nth(1).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn the_best_peer_is_judged_on_all_files() {
        let mut results = Results::sample();
        assert_eq!(row(&results), "euf z3 2 1 25.00 45.00 0.56 0.20 1");
        for (file, seconds) in results.files.iter_mut().zip([2.0, 0.5]) {
            file.runs.insert("yices".into(), Run { seconds, ..file.ours().clone() });
        }
        assert_eq!(row(&results), "euf yices 2 2 25.00 22.50 1.11 2.00 2");
        results.files.iter_mut().for_each(|file| file.runs.retain(|name, _| name == OURS));
        assert_eq!(report(&results), None);
    }
}
