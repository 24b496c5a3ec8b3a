//! pySMT's generic wrapper.

use super::stage::{Stage, printed, shipped};
use super::{Finding, install};
use anyhow::Result;

pub(super) const PACKAGE: &str = "pysmt==0.9.6";
const PROBLEMS: [&str; 5] = ["integers", "reals", "bit-vectors", "arrays", "functions"];

pub(super) fn findings(stage: &Stage) -> Result<Vec<Finding>> {
    let solver: &[&str] =
        if stage.is_ours { &["quilt-smt", "--dialect=z3"] } else { &["z3", "-in"] };
    let mut python = stage.command("python3");
    python.env("PYTHONPATH", install::python_path(PACKAGE)?);
    let output = printed(python.arg(shipped("pysmt/verdicts.py")).args(solver))?;
    let finding = |problem: &str| {
        let found = output.lines().find_map(|line| line.strip_prefix(problem)?.strip_prefix(": "));
        let found = found.unwrap_or("none").into();
        Finding { name: format!("pySMT: {problem}"), wanted: "unsat, sat, sat", found }
    };
    Ok(PROBLEMS.map(finding).into())
}
