//! Compares our solver's results with those of a saved run, on the files that both have.

use super::report::{groups, time_or_outcome};
use super::results::{File, Results, Run};
use crate::table;

/// A file is listed when its score moves by this factor and by this many seconds.
const NOTABLE_FACTOR: f64 = 1.5;
const NOTABLE_SECONDS: f64 = 0.05;

pub(super) fn report(before: &Results, now: &Results) -> String {
    // Under the shorter limit, neither run gains from having had more time.
    let timeout = before.timeout_seconds.min(now.timeout_seconds);
    let earlier = |file: &File| before.find(&file.name, &file.digest).map(File::ours);
    let common: Vec<_> = now.files.iter().filter(|file| earlier(file).is_some()).collect();
    if common.is_empty() {
        return "The saved run has none of these files.\n".into();
    }
    let header =
        ["against the saved run", "files", "solved before", "now", "PAR-2 before", "now", "ratio"];
    let mut rows = vec![header.map(String::from).into()];
    for (label, files) in groups(common.iter().copied()) {
        let (old_solved, old) = totals(files.iter().filter_map(|file| earlier(file)), timeout);
        let (new_solved, new) = totals(files.iter().map(|file| file.ours()), timeout);
        let counts = [files.len(), old_solved, new_solved].map(|count| count.to_string());
        let scores = [old, new, new / old].map(|score| format!("{score:.2}"));
        rows.push([label].into_iter().chain(counts).chain(scores).collect());
    }
    let mut text = table::render(&rows);
    for (file, earlier) in common.iter().filter_map(|file| Some((file, earlier(file)?))) {
        let (old, new) = (earlier.par2(timeout), file.ours().par2(timeout));
        if (old - new).abs() > NOTABLE_SECONDS && old.max(new) > NOTABLE_FACTOR * old.min(new) {
            let direction = if new < old { "faster" } else { "slower" };
            let (old, new) = (time_or_outcome(earlier), time_or_outcome(file.ours()));
            text += &format!("{direction}: {} {old} -> {new}\n", file.name);
        }
    }
    if before.machine != now.machine {
        text += "The saved run comes from another machine.\n";
    }
    text
}

/// The number solved and the PAR-2 score.
fn totals<'a>(runs: impl Iterator<Item = &'a Run>, timeout: f64) -> (usize, f64) {
    let scores = runs.map(|run| run.par2(timeout));
    scores.fold((0, 0.0), |(solved, sum), score| {
        (solved + usize::from(score <= timeout), sum + score)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_file_that_changed_is_listed() {
        let mut now = Results::sample();
        now.files[0].runs.values_mut().for_each(|run| run.seconds = 6.0);
        let text = report(&Results::sample(), &now);
        assert!(text.ends_with("1.20\nslower: euf/chain/a.smt2 1.000 -> 6.000\n"), "{text}");
    }
}
