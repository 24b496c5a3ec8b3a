//! Several threads, and several processes.

use std::fmt::Write;
use std::path::Path;
use std::process::{Command, Output};

use fastrand::Rng;
use quilt_smt::{Interpreter, Options, split_script};

use super::build::program;
use super::support::{expected_answers, pigeons, run, run_on, script_path};

fn on_threads(threads: usize) -> Interpreter {
    let mut options = Options::default();
    options.threads = threads;
    Interpreter::with_options(options)
}

/// Random clauses near the threshold, over differences of integers.
fn differences(seed: u64, clauses: usize) -> [String; 2] {
    let (mut random, mut text) = (Rng::with_seed(seed), String::new());
    for _ in 0..clauses {
        let mut atom = || {
            let [a, b] = [(); 2].map(|()| random.usize(..12));
            format!("(< (- x{a} x{b}) (- {} 20))", random.usize(..40))
        };
        writeln!(text, "(assert (or {} {}))", atom(), atom()).unwrap();
    }
    [(0..12).map(|at| format!("(declare-const x{at} Int)")).collect(), text]
}

#[test]
fn threads_give_the_expected_answers() {
    for folder in ["arrays", "difference", "euf", "lia", "lra", "nra", "quantifiers", "traps"] {
        for file in script_path(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let script = std::fs::read_to_string(&file).unwrap();
            let run = run_on(&mut on_threads(4), &script);
            assert_eq!(Some(run.answers()), expected_answers(&script), "{}", file.display());
            assert_eq!(run.summary.errors, 0, "{}: {run:?}", file.display());
        }
    }
}

#[test]
fn scopes_models_and_cores_are_as_with_one_thread() {
    for seed in 0..40 {
        let ([start, outer], [_, inner]) = (differences(seed, 40), differences(!seed, 40));
        let script = format!(
            "(set-option :produce-unsat-cores true) {start} {outer} (push) (declare-const n Int)
            (assert (! (= n (+ x0 1)) :named next)) (check-sat) (eval (- n x0))
            (check-sat-assuming ((< n x0))) (get-unsat-core) {inner} (check-sat) (pop)
            (declare-const p Bool) (assert p) (check-sat) (eval p)"
        );
        let (alone, raced) = (run(&script), run_on(&mut on_threads(4), &script));
        assert_eq!(raced.answers(), alone.answers(), "{seed}");
        if alone.answers() == ["sat", "unsat", "unsat", "sat"] {
            assert_eq!(raced.replies, "sat\n1\nunsat\n(next)\nunsat\nsat\ntrue\n", "{seed}");
        }
    }
}

#[test]
fn a_limit_stops_all_threads_and_the_next_check_works() {
    let limit = "(set-option :reproducible-resource-limit 30000)";
    let script =
        format!("(push) {} {limit} (check-sat) (check-sat) (pop) (check-sat)", pigeons(12));
    assert_eq!(run_on(&mut on_threads(3), &script).answers(), ["unknown", "unknown", "sat"]);
}

#[test]
fn a_script_is_satisfiable_just_if_one_of_its_parts_is() {
    let mut seen = [false; 2];
    for (seed, count) in (0..12).zip([1, 2, 5, 8].into_iter().cycle()) {
        let [start, assertions] = differences(seed, 60);
        let script = format!("{start} {assertions} (echo \"sat\") (check-sat)");
        let parts = split_script(script.as_bytes(), count).unwrap();
        let replies = parts.map(|part| run(str::from_utf8(&part).unwrap()).replies);
        let replies: Vec<String> = replies.collect();
        assert_eq!(replies.len(), count);
        assert!(replies.iter().all(|it| it == "sat\n" || it == "unsat\n"), "{replies:?}");
        let is_sat = run(&script).answers() == ["sat"];
        assert_eq!(replies.contains(&"sat\n".into()), is_sat, "{seed}");
        seen[usize::from(is_sat)] = true;
    }
    assert_eq!(seen, [true; 2]);
}

#[test]
fn the_cases_cover_everything_and_do_not_overlap() {
    let whole = pigeons(9);
    let declarations: String = whole.lines().filter(|it| it.starts_with("(declare")).collect();
    let case = |part: Vec<u8>| {
        let text = String::from_utf8(part).unwrap();
        let literals = text.split_once("; case").unwrap().1.lines();
        let literals = literals.filter_map(|it| it.strip_prefix("(assert ")?.strip_suffix(')'));
        format!("(ite (and {}) 1 0)", Vec::from_iter(literals).join(" "))
    };
    let parts = split_script(format!("{whole} (check-sat)").as_bytes(), 6).unwrap();
    let cases: String = parts.map(case).collect();
    let script = format!("{declarations} (assert (distinct 1 (+ {cases}))) (check-sat)");
    assert_eq!(run(&script).replies, "unsat\n");
}

#[test]
fn what_cannot_be_split_is_refused() {
    for (script, cause) in [
        ("(assert true)", "no check"),
        ("(check-sat) (check-sat)", "one check"),
        ("(declare-const x Int) (minimize x) (check-sat)", "optimisation"),
        ("(assert p) (check-sat)", "p is not declared"),
    ] {
        let error = split_script(script.as_bytes(), 2).err().unwrap();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

fn split(folder: &Path, script: &str) -> Output {
    let file = folder.join("whole.smt2");
    std::fs::write(&file, format!("{script} (check-sat)")).unwrap();
    let mut command = Command::new(program("quilt-smt"));
    command.arg("split").arg(file).args(["--parts", "4", "--out"]).arg(folder.join("parts"));
    command.output().unwrap()
}

/// The verdict of `run.sh`, with a solver that first runs `prologue` on the part `$1`.
fn conquer(folder: &Path, prologue: &str, options: &[&str]) -> String {
    let solver =
        format!("echo $1 >> ../started; {prologue}\nexec '{}' $1", program("quilt-smt").display());
    std::fs::write(folder.join("solver.sh"), solver).unwrap();
    let _ = std::fs::remove_file(folder.join("started"));
    let mut command = Command::new("sh");
    command.arg(folder.join("parts/run.sh")).args(["--jobs", "1"]).args(options);
    let output = command.env("SOLVER", "sh ../solver.sh").env("HOME", folder).output().unwrap();
    let started = std::fs::read_to_string(folder.join("started")).unwrap_or_default();
    let numbers: String = started.chars().filter(|it| !"part-smt.".contains(*it)).collect();
    let numbers: String = numbers.lines().map(|line| &line[..1]).collect();
    format!("{} after {numbers}", String::from_utf8_lossy(&output.stdout).trim())
}

#[test]
#[ignore = "needs GNU parallel"]
fn parallel_conquers_the_parts() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    assert!(split(folder, &pigeons(5)).status.success());
    assert_eq!(split(folder, "").status.code(), Some(2));
    let restart = || std::fs::remove_file(folder.join("parts/jobs.log")).unwrap();
    assert_eq!(conquer(folder, "", &[]), "unsat after 1234");
    assert_eq!(conquer(folder, "", &[]), "unsat after ");

    // GNU parallel tells each job its own process id.
    restart();
    let kill = "case $1 in *-3.*) kill -9 $PARALLEL_PID; exit;; esac";
    assert_eq!(conquer(folder, kill, &[]), "unknown after 123");
    assert_eq!(conquer(folder, "", &[]), "unsat after 34");

    restart();
    let stall = "case $1 in *-2.*) exec sleep 600;; esac";
    assert_eq!(conquer(folder, stall, &["--timeout", "5"]), "unknown after 1234");
    assert_eq!(conquer(folder, "", &[]), "unsat after 2");

    restart();
    let second = folder.join("parts/part-2.smt2");
    std::fs::remove_file(&second).unwrap();
    assert_eq!(conquer(folder, "", &[]), "unknown after 1234");

    restart();
    std::fs::write(&second, "(check-sat)").unwrap();
    assert_eq!(conquer(folder, "", &[]), "sat after 12");
}
