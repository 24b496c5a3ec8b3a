//! Each shape is solved, printed and freed, and then refuted with a proof that is written and checked.

use super::{Trial, answered, megabytes};
use crate::answer::Answer::{Sat, Unsat};
use crate::measure::Measured;
use anyhow::Result;
use quilt_benchmarks::stress::{Shape, deep, doubling};
use std::process::Command;

/// What Rust gives a new thread.
const STACK_KIB: usize = 2048;
const DOUBLINGS: usize = 100;
/// Ten times the depth may cost this much, which leaves room for caches and none for a square.
const MOST_GROWTH: f64 = 40.0;
/// Shorter times are mostly noise.
const LEAST_SECONDS: f64 = 0.05;

pub(super) fn run(trial: &mut Trial, depth: usize) -> Result<()> {
    trial.head(&["shape", "solved s", "times a tenth", "MB", "proved s", "times a tenth", "MB"]);
    let even = |depth: usize| depth.max(1).next_multiple_of(2);
    let shapes = |depth, levels| deep(even(depth)).chain(doubling(levels));
    for (small, big) in shapes(depth / 10, DOUBLINGS / 10).zip(shapes(depth, DOUBLINGS)) {
        if !trial.options.keeps(big.name) {
            continue;
        }
        let (mut cells, mut promises) = (vec![big.name.into()], Vec::new());
        for (task, proves, answers) in
            [("solved", false, &[Sat, Unsat][..]), ("proved", true, &[Unsat])]
        {
            if proves && !big.has_linear_proof {
                cells.extend(["-"; 3].map(String::from));
                continue;
            }
            let (small, big) = (attempt(trial, &small, proves)?, attempt(trial, &big, proves)?);
            let growth = big.usage.seconds / small.usage.seconds.max(LEAST_SECONDS);
            cells.extend([big.usage.seconds, growth].map(|it| format!("{it:.2}")));
            cells.push(megabytes(big.usage.peak_kib));
            promises.extend([(task, answered(&big, answers)), ("linear", growth <= MOST_GROWTH)]);
        }
        trial.row(cells, &promises);
    }
    Ok(())
}

fn attempt(trial: &Trial, shape: &Shape, proves: bool) -> Result<Measured> {
    let ours = trial.ours();
    let mut command = Command::new("/bin/sh");
    command.args(["-c", &format!("ulimit -s {STACK_KIB} && exec \"$@\""), "sh"]);
    command.arg(ours.get_program()).args(ours.get_args());
    if proves {
        command.args(["--certify", "--proof", "/dev/null"]);
        command.arg(trial.save(&format!("refute-{}", shape.name), &shape.refuting())?);
    } else {
        command.arg(trial.save(&format!("solve-{}", shape.name), &shape.solving())?);
    }
    trial.measure(&command)
}
