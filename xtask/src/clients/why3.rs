//! Why3, through the prover entries that we ship.

use super::stage::{Stage, printed, shipped};
use super::{Finding, install};
use crate::workspace;
use anyhow::Result;
use std::process::Command;

/// Why3 does not detect a Z3 that is newer than itself. These are its own drivers and flags for Z3.
const Z3_ENTRIES: [(&str, &str, &str); 2] =
    [("z3", "z3_471", "-T:%t"), ("z3-ce", "z3_471_counterexample", "-t:%t000")];

pub(super) fn install() -> Result<()> {
    install::debian_package("why3", install::runs("why3", "--version"))
}

/// Writes a configuration, so that the user's own plays no part.
pub(super) fn configure(stage: &Stage) -> Result<()> {
    let entry = |(name, driver, limit)| {
        format!(
            "[prover]\nname = \"{name}\"\nversion = \"any\"\ndriver = \"{driver}\"\ncommand = \"z3 \
             -smt2 {limit} sat.random_seed=42 nlsat.randomize=false smt.random_seed=42 -st %f\"\n"
        )
    };
    workspace::write(&stage.file("z3.conf"), Z3_ENTRIES.map(entry).concat())?;
    workspace::write(&stage.file("why3.conf"), "")
}

pub(super) fn prove(stage: &Stage, prover: &str, seconds: u32) -> Command {
    let mut command = stage.command("why3");
    command.args(["prove", "--config=why3.conf", "--extra-config=z3.conf", "--extra-config"]);
    command.arg(shipped("why3/quilt-smt.conf")).args(["-P", prover, "-t", &seconds.to_string()]);
    command
}

/// Whether each goal was proved.
pub(super) fn verdicts(output: &str) -> Vec<bool> {
    let results = output.lines().filter_map(|line| line.strip_prefix("Prover result is: "));
    results.map(|result| result.starts_with("Valid")).collect()
}

pub(super) fn findings(stage: &Stage) -> Result<Vec<Finding>> {
    configure(stage)?;
    let provers =
        [("by its entry", if stage.is_ours { "quilt-smt" } else { "z3" }), ("as z3", "z3")];
    let mut findings = Vec::new();
    for (way, prover) in provers {
        let run = |prover: &str, seconds, arguments: &[&str]| {
            printed(prove(stage, prover, seconds).arg(shipped("why3/search.mlw")).args(arguments))
        };
        let proof = run(prover, 30, &["-T", "Search"])?;
        let found = if verdicts(&proof) == [true] { "proved" } else { "not proved" }.into();
        findings.push(Finding {
            name: format!("Why3 {way}: a true goal"),
            wanted: "proved",
            found,
        });

        // Why3 runs the program on the values of the model, and sees it break its contract.
        let refutation = run(&format!("{prover}-ce"), 2, &["-T", "Distance", "--check-ce"])?;
        let is_refuted = verdicts(&refutation) == [false]
            && ["does not comply", "y = 42"].iter().all(|part| refutation.contains(part));
        let found = if is_refuted { "refuted" } else { "not refuted" }.into();
        findings.push(Finding {
            name: format!("Why3 {way}: a false goal"),
            wanted: "refuted",
            found,
        });
    }
    Ok(findings)
}
