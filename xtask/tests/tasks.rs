//! Runs each task from end to end, with a shell script as both peer and solver.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

struct Run {
    passed: bool,
    printed: String,
    target: PathBuf,
}

/// Runs `cargo xtask` with these words, and a folder of the given name as `$TARGET`.
fn xtask(name: &str, words: &str) -> Run {
    let root = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("..");
    let target = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    let words = words.replace("$CORPUS", "xtask/tests/data/corpus");
    let output = Command::new(env!("CARGO_BIN_EXE_xtask"))
        .args(words.split(' ').map(|word| word.replace("$TARGET", &target.to_string_lossy())))
        .args(["--solver", "xtask/tests/mocks/z3"])
        .current_dir(&root)
        .env("PATH", root.join("xtask/tests/mocks"))
        .env("CARGO_TARGET_DIR", &target)
        .output()
        .unwrap();
    let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    Run { passed: output.status.success(), printed, target }
}

impl Run {
    #[track_caller]
    fn expect(&self, passed: bool, text: &str) {
        assert!(self.passed == passed && self.printed.contains(text), "{}", self.printed);
    }

    /// The script that `diff` saved for its first failure.
    fn evidence(&self) -> String {
        let path = self.printed.lines().find_map(|line| line.strip_prefix("FAILED "));
        fs::read_to_string(path.expect(&self.printed)).unwrap()
    }
}

fn diff_with(flaw: &str) -> Run {
    let options = "--logic QF_UF --count 20 --max-failures 1 --timeout 600";
    xtask(flaw, &format!("diff {options} --procedure default --arg {flaw}"))
}

#[test]
fn diff_passes_an_honest_solver_and_counts_what_a_procedure_leaves_open() {
    let run = xtask("honest", "diff --logic QF_LIA --count 6 --timeout 600");
    run.expect(true, "6 passed, 0 failed\n");
    let rows: Vec<Vec<_>> =
        run.printed.lines().map(|row| row.split_whitespace().collect()).collect();
    assert!(rows.contains(&vec!["lazy", "6", "0", "0", "0"]), "{rows:?}");
    assert!(rows.contains(&vec!["offline", "0", "6", "0", "0"]), "{rows:?}");
}

#[test]
fn diff_catches_a_lie_and_shrinks_it() {
    let run = diff_with("lie");
    run.expect(false, "; default: check 1 is sat, but the answer was unsat\n; expect: sat\n");
    let evidence = run.evidence();
    let commands: Vec<_> =
        evidence.lines().skip(2).filter(|line| !line.contains("set-logic")).collect();
    assert_eq!(commands.len(), 2, "{evidence}");
    assert!(commands[0].starts_with("(assert (distinct") && commands[0].len() < 32, "{evidence}");
}

#[test]
fn diff_catches_crashes_and_unknowns() {
    diff_with("crash").expect(false, "; default: exit status: 101: panicked");
    diff_with("shrug").expect(false, "; default: the answer was unknown");
}

#[test]
fn diff_has_the_oracle_confirm_cores() {
    let options = "--logic QF_UF --count 200 --max-failures 1 --timeout 600";
    let run = xtask("core", &format!("diff {options} --procedure default"));
    run.expect(false, "the oracle satisfies all that (get-unsat-core) blames");
}

#[test]
fn diff_keeps_the_earlier_scripts_when_a_fault_needs_them() {
    let run = diff_with("stale");
    run.expect(false, "It passes alone.");
    assert!(run.evidence().contains("(reset)"));
}

#[test]
fn conformance_reads_the_index_and_expect_lines() {
    let run = |words| xtask("conformance", &format!("conformance $CORPUS {words}"));
    run("--procedure default --procedure offline").expect(true, "4 passed, 0 failed\n");
    run("--arg lie").expect(false, "but the answer was unsat\n1 passed, 1 failed\n");
    run("--arg shrug").expect(false, "but got unknown\n1 passed, 1 failed\n");
    run("--arg lie --logic QF_LRA").expect(true, "1 passed, 0 failed\n");
    run("--procedure magic").expect(false, "the solver lists no procedure `magic`");
}

#[test]
fn bench_saves_a_run_that_a_later_one_can_use() {
    let first = xtask("bench", "bench --corpus $CORPUS/QF_UF --files");
    first.expect(true, "QF_UF/small/indexed.smt2");
    let saved = first.target.join("bench/results.json");
    let json: serde_json::Value = serde_json::from_slice(&fs::read(&saved).unwrap()).unwrap();
    assert_eq!(json["files"][0]["name"], "QF_UF/small/indexed.smt2");
    assert!(json["files"][0]["runs"]["z3"]["peak_kib"].as_u64() > Some(0));

    let reuse = "--compare $TARGET/bench/results.json --reuse-peers $TARGET/bench/results.json";
    let second = xtask("bench", &format!("bench --corpus $CORPUS {reuse}"));
    second.expect(true, "against the saved run");
}

#[test]
fn bench_fails_on_a_wrong_answer() {
    let run = xtask("bench-lie", "bench --corpus $CORPUS --peers none --arg lie");
    run.expect(false, "!!! WRONG ANSWER on QF_UF/small/indexed.smt2");
}

#[test]
fn bench_reads_dimacs_and_skips_what_the_solver_lacks() {
    let run = xtask("bench-cnf", "bench --corpus xtask/tests/data/mixed --supported --files");
    run.expect(false, "1 skipped for strings");
    run.expect(false, "WRONG ANSWER on satisfiable.cnf");
    run.expect(false, "wrong answers on 1 of 2 files");
}

#[test]
fn the_manuals_examples_run() {
    let manual = include_str!("../../docs/tooling.md");
    let examples: Vec<_> =
        manual.lines().filter_map(|line| line.strip_prefix("cargo xtask ")).collect();
    assert!(!examples.is_empty());
    for words in examples {
        let run = xtask("manual", words);
        assert!(run.passed, "{words}: {}", run.printed);
    }
}

#[test]
fn a_trial_fails_on_a_wrong_answer() {
    // The mock finds every round satisfiable, and sees no contradiction in a deep formula.
    xtask("rounds", "bench --stress rounds --size 20").expect(false, ", which is unsat");
    let depth = xtask("depth", "bench --stress depth --size 10 --filter xor");
    depth.expect(false, "solved, proved\n");
}
