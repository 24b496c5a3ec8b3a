//! yosys-smtbmc on a queue, whole and with a fault.

use super::Finding;
use super::stage::{Stage, printed, shipped};
use anyhow::{Result, ensure};
use std::fs;

/// Whether the design has its fault, the flags of the check, and its verdict.
const CHECKS: [(&str, bool, &[&str], &str); 4] = [
    ("bounded", false, &[], "PASSED"),
    ("induction", false, &["-i"], "PASSED"),
    ("bounded, faulty", true, &["--dump-vcd", "trace.vcd"], "FAILED, count 0 1 2 3 4 5"),
    ("induction, faulty", true, &["-i"], "FAILED"),
];

pub(super) fn findings(stage: &Stage) -> Result<Vec<Finding>> {
    fs::copy(shipped("yosys/queue.v"), stage.file("queue.v"))?;
    // The state of the design is a declared sort, or with `-stdt` a datatype.
    let ways = [("z3", ""), ("z3", " -stdt"), ("yices", ""), ("cvc5", "")];
    let mut findings = Vec::new();
    for (solver, form) in ways.into_iter().filter(|way| stage.is_ours || way.0 == "z3") {
        for (check, is_faulty, flags, wanted) in CHECKS {
            write_design(stage, is_faulty, form)?;
            let mut command = stage.command("yosys-smtbmc");
            command.args(["-s", solver, "-t", "8", "--timeout", "60", "--noprogress"]);
            let output = printed(command.args(flags).arg("queue.smt2"))?;
            let last = output.lines().last().unwrap_or_default();
            let mut found = last.rsplit("Status: ").next().unwrap_or(last).to_owned();
            if let Ok(trace) = fs::read_to_string(stage.file("trace.vcd")) {
                found += &format!(", count {}", values(&trace, "count").join(" "));
                fs::remove_file(stage.file("trace.vcd"))?;
            }
            findings.push(Finding {
                name: format!("yosys as {solver}{form}: {check}"),
                wanted,
                found,
            });
        }
    }
    Ok(findings)
}

fn write_design(stage: &Stage, is_faulty: bool, form: &str) -> Result<()> {
    let script = format!(
        "read_verilog -formal queue.v; chparam -set FAULTY {} queue; prep -top queue; \
         write_smt2 -wires{form} queue.smt2",
        u8::from(is_faulty)
    );
    let status = stage.command("yosys").args(["-q", "-p", &script]).status()?;
    ensure!(status.success(), "yosys could not read the design");
    Ok(())
}

/// The values that a signal takes in turn in a value change dump.
fn values(trace: &str, signal: &str) -> Vec<String> {
    let declared = format!(" {signal} $end");
    let code = trace.lines().find_map(|line| line.strip_suffix(&declared)?.rsplit(' ').next());
    let value = |line: &str| {
        let (bits, _) = line.strip_prefix('b')?.split_once(' ').filter(|it| Some(it.1) == code)?;
        Some(u64::from_str_radix(bits, 2).ok()?.to_string())
    };
    let mut values: Vec<_> = trace.lines().filter_map(value).collect();
    values.dedup();
    values
}
