//! Each round is sent only once the last one is answered, as a real client does.

use super::pipe::Pipe;
use super::{Trial, megabytes, peer};
use crate::peers::Kind;
use anyhow::{Result, ensure};
use quilt_benchmarks::stress::{ROUND_LOGICS, Round, rounds};
use std::process::Command;
use std::time::Instant;

/// Memory is flat if it grows by no more than this after the first tenth of the rounds.
const SLACK_KIB: u64 = 512;

struct Session {
    seconds: f64,
    early_kib: u64,
    late_kib: u64,
}

pub(super) fn run(trial: &mut Trial, count: usize) -> Result<()> {
    let z3 = peer(Kind::Z3)?;
    trial.head(&["logic", "seconds", "z3", "z3 / ours", "MB at a tenth", "MB at the end"]);
    for logic in ROUND_LOGICS.into_iter().filter(|logic| trial.options.keeps(logic)) {
        let (context, rounds) = rounds(logic);
        let rounds: Vec<Round> = rounds.take(count).collect();
        let texts: String = rounds.iter().map(|round| round.text.as_str()).collect();
        trial.save(&format!("rounds-{logic}"), &(context.clone() + &texts))?;
        let ours = play(trial.ours(), &context, &rounds)?;
        let theirs = play(z3.interactive(), &context, &rounds)?;
        let ratio = theirs.seconds / ours.seconds;
        let mut cells = vec![logic.into()];
        cells.extend([ours.seconds, theirs.seconds, ratio].map(|it| format!("{it:.2}")));
        cells.extend([ours.early_kib, ours.late_kib].map(megabytes));
        let is_flat = ours.late_kib <= ours.early_kib + SLACK_KIB;
        trial.row(cells, &[("twice as fast", ratio >= 2.0), ("flat", is_flat)]);
    }
    Ok(())
}

fn play(command: Command, context: &str, rounds: &[Round]) -> Result<Session> {
    let (name, start) = (command.get_program().display().to_string(), Instant::now());
    let (mut pipe, mut early_kib) = (Pipe::open(command)?, 0);
    pipe.ask(format!("{context}(echo \"ready\")\n").as_bytes())?;
    for (index, round) in rounds.iter().enumerate() {
        let answer = pipe.ask(round.text.as_bytes())?;
        let expected = if round.is_sat { "sat" } else { "unsat" };
        ensure!(
            answer == expected,
            "{name} answers {answer} in round {index}, which is {expected}"
        );
        if index == rounds.len() / 10 {
            early_kib = pipe.peak_kib()?;
        }
    }
    Ok(Session { seconds: start.elapsed().as_secs_f64(), early_kib, late_kib: pipe.peak_kib()? })
}
