//! The command lines that clients give to other solvers.

use std::process::{Command, Stdio};

use super::binary::{finish, quietly, quilt, start};
use super::build::program;
use super::support::{pigeons, script_path};

const FILE: &str = "lra/strict-gap.smt2";

fn with(line: &str, input: &str) -> (i32, String, String) {
    quilt(&Vec::from_iter(line.split(' ')), input)
}

/// The standard output of the command, started through a link with this name.
fn under_name(name: &str, arguments: &[&str], script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let [link, file] = [name, "a.smt2"].map(|name| folder.path().join(name));
    std::os::unix::fs::symlink(program("quilt-smt"), &link).unwrap();
    std::fs::write(&file, script).unwrap();
    let child = Command::new(link).args(arguments).arg(file).stdout(Stdio::piped()).spawn();
    finish(child.unwrap()).1
}

#[test]
fn every_clients_flags_are_taken() {
    let lines = [
        "-smt2 -in -v:0",
        "--smt2 -in",
        "-nw -in -smt2 -T:600 -t:600000 -memory:100000",
        "-in -T:0 -t:0000",
        "-in sat.random_seed=42 nlsat.randomize=false model.compact=false rlimit=0 AUTO_CONFIG=false",
        "--incremental --smt2-model-format --bvconst-in-decimal -t 600",
        "--incremental --mcsat --delegate=cadical -v 0 -n 2",
        "--quiet --lang=smt2 --incremental",
        "-q --no-interactive --lang smt2.6 --tlimit=600000 --no-cbqi --rlimit 0",
        "--lang=smt --produce-models --interactive --tlimit-per=600000 --arrays-exp",
        "--lang=smt2 --time-limit-per=600000 --bv-output-format=16 --time-limit 600000",
        "--smt2 -i -m",
    ];
    for line in lines {
        assert_eq!(with(line, "(check-sat) (get-value (1))"), quietly("sat\n((1 1))\n"), "{line}");
    }
    assert_eq!(with(&format!("-smt2 -file:{FILE}"), ""), quietly("sat\nunsat\n"));
    assert_eq!(with("-dimacs -in", "1 0 -1 0").0, 20);
}

#[test]
fn what_would_change_the_meaning_is_refused() {
    for (line, cause) in [
        ("rewriter.hi_div0=false", "cannot set rewriter.hi_div0 to false"),
        ("smt.array.extensional=false", "not supported"),
        ("colour=blue", "cannot set colour"),
        ("timeout=soon", "must be a numeral"),
        ("--solve-real-as-int", "unexpected argument"),
        ("--arith-no-partial-fun", "unexpected argument"),
        ("--lang=sygus2", "invalid value 'sygus2'"),
        ("-dl", "unexpected argument"),
        ("-dimacs -t:5", "timeout is an option of scripts"),
    ] {
        let (code, out, err) = with(line, "");
        assert!(code == 2 && out.is_empty() && err.contains(cause), "{line}: {code} {err}");
    }
}

#[test]
fn flags_that_ask_for_something_get_it() {
    let script = "(declare-const p Bool) (assert p) (check-sat)";
    let successes = "success\nsuccess\nsat\nsuccess\nsuccess\n";
    assert_eq!(with("--print-success", &format!("{script} (reset) (push)")), quietly(successes));
    assert_eq!(with("-model", script), quietly("sat\n(\n  (define-fun p () Bool true)\n)\n"));
    let (code, out, err) = with("-in -st", script);
    assert!(code == 0 && err.is_empty() && out.starts_with("sat\n(:checks 1 "), "{out}");
    assert!(out.contains(" :rlimit-count "), "{out}");

    let hard = pigeons(20) + "(check-sat) (get-info :reason-unknown)";
    for line in ["-t:1", "--tlimit-per 1", "-in timeout=1"] {
        assert_eq!(with(line, &hard), quietly("unknown\n(:reason-unknown timeout)\n"), "{line}");
    }
    assert!(with("rlimit=9", &hard).1.contains("\"max. resource limit exceeded\""));
}

#[test]
fn the_total_limit_ends_a_run_that_is_only_waiting() {
    for flag in ["-T:1", "--tlimit=10", "--total-timeout=0.01"] {
        let mut child = start(&[flag]);
        let _open = child.stdin.take();
        assert_eq!(finish(child), quietly("timeout\n"));
    }
}

#[test]
fn a_file_or_a_value_is_never_taken_for_a_parameter() {
    let folder = tempfile::tempdir().unwrap();
    let [script, trace] = ["n=3.smt2", "a=b"].map(|name| folder.path().join(name));
    std::fs::copy(script_path(FILE), &script).unwrap();
    let arguments = ["--trace-file", trace.to_str().unwrap(), script.to_str().unwrap()];
    assert_eq!(quilt(&arguments, ""), quietly("sat\nunsat\n"));
    assert!(trace.exists());
}

#[test]
fn a_link_follows_the_solver_of_its_name() {
    let echo = "(echo \"a\")";
    for (name, flag, version, reply) in [
        ("z3", "-version", "Z3 version 4.", "a\n"),
        ("z3-4.12.1", "--version", "Z3 version 4.", "a\n"),
        ("yices-smt2", "-V", "Yices 2.", "a\n"),
        ("cvc5", "--version", "This is cvc5 version 1.", "\"a\"\n"),
        ("solver", "-version", "quilt-smt 0.", "\"a\"\n"),
    ] {
        let line = under_name(name, &[flag], "");
        assert!(line.starts_with(version) && line.contains("quilt-smt"), "{line}");
        assert_eq!(under_name(name, &[], echo), reply, "{name}");
    }
    assert_eq!(under_name("z3", &["--dialect", "standard"], echo), "\"a\"\n");
    assert_eq!(under_name("yices-smt2", &["--timeout=0"], "(check-sat)"), "sat\n");
}

#[test]
fn z3s_flags_bring_its_habits() {
    let script = "(declare-const p Bool) (declare-const q Bool) (reset-assertions)
        (assert (= (+ p q) 1)) (check-sat p q) (get-unsat-core)";
    assert_eq!(with("-in", script), quietly("unsat\n(p q)\n"));
    assert!(quilt(&[], script).1.starts_with("(error \"line 2 column 23: p is not declared"));
}
