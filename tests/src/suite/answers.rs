//! The scripts give their expected answers, however the solver is set up.

use quilt_smt::{Interpreter, Procedure, TheoryCheck};

use super::support::{expected_answers, forcing, most_steps, run_on, script, script_path};

const MODES: [TheoryCheck; 3] = [TheoryCheck::Eager, TheoryCheck::SomewhatLazy, TheoryCheck::Lazy];

/// Whether `procedure` must decide every problem of `logic`.
fn applies(procedure: &str, logic: &str) -> bool {
    let logics: &[&str] = match procedure {
        "congruence-closure" | "rewrite-closure" | "ackermann" | "equality-graph" => &["QF_UF"],
        "simplex" | "fourier-motzkin" | "loos-weispfenning" => &["QF_LRA", "QF_RDL"],
        "branch-and-cut" | "omega" => &["QF_LIA", "QF_LIRA", "QF_IDL", "QF_LRA", "QF_RDL"],
        "bellman-ford" => &["QF_IDL", "QF_RDL"],
        "eager-blast" | "lazy-blast" | "narrow-blast" => &["QF_BV", "QF_UFBV"],
        "linearization" | "coverings" => &["QF_NRA", "QF_LRA", "QF_RDL", "QF_LIA", "QF_IDL"],
        "cad" => &["QF_LRA", "QF_RDL"],
        "intervals" | "bounded-blast" | "local-search" => &[],
        "cooper" => return true,
        "shostak" => &["QF_UF"],
        "equality-exchange" | "arrangements" => return logic != "ALL" && !logic.ends_with("BV"),
        "model-based" | "offline" | "varisat" => return true,
        _ => panic!("{procedure} needs a row here"),
    };
    logics.contains(&logic)
}

/// The default, each procedure alone, and each procedure in the offline loop.
fn selections() -> Vec<Vec<&'static str>> {
    let alone = Procedure::all().map(|each| vec![each.name()]);
    let offline = Procedure::all().map(|each| vec![each.name(), "offline"]);
    [Vec::new()].into_iter().chain(alone).chain(offline).collect()
}

fn faults(script: &str) -> Vec<String> {
    let expected = expected_answers(script).expect("the script states its answers");
    let logic = script.split("(set-logic ").nth(1).and_then(|rest| rest.split(')').next()).unwrap();
    let mut faults = Vec::new();
    for procedures in selections() {
        let may_give_up = !procedures.iter().all(|procedure| applies(procedure, logic));
        let fits =
            |(found, wanted): (&&str, &&str)| found == wanted || may_give_up && *found == "unknown";
        for mode in MODES {
            let mut options = forcing(&procedures);
            options.theory_check = mode;
            let mut interpreter = Interpreter::with_options(options);
            interpreter.monitor().budget.set_step_limit(Some(most_steps(!may_give_up)));
            let run = run_on(&mut interpreter, script);
            let answers = run.answers();
            let is_right =
                answers.len() == expected.len() && answers.iter().zip(&expected).all(fits);
            if !is_right || run.summary.errors > 0 {
                faults.push(format!("{procedures:?} {mode:?}: {run:?}, not {expected:?}"));
            }
        }
    }
    faults
}

fn check_folder(folder: &str) {
    let files: Vec<_> =
        script_path(folder).read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    assert!(!files.is_empty());
    let mut report = String::new();
    for file in files {
        for fault in faults(&std::fs::read_to_string(&file).unwrap()) {
            report += &format!("{}: {fault}\n", file.file_name().unwrap().display());
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn equality() {
    check_folder("euf");
}

#[test]
fn reals() {
    check_folder("lra");
}

#[test]
fn integers() {
    check_folder("lia");
}

#[test]
fn differences() {
    check_folder("difference");
}

/// Two of these are beyond blasting whole, so each is run under the procedure that it is there for.
#[test]
fn bit_vectors() {
    let all = ["eager-blast", "lazy-blast", "narrow-blast", "varisat"];
    for (name, procedures) in [
        ("distributivity", &all[..]),
        ("division-by-zero", &all),
        ("wrap-around", &all),
        ("lazy-multiplier", &["lazy-blast"]),
        ("small-witness", &["narrow-blast"]),
    ] {
        let script = script(&format!("bitvec/{name}.smt2"));
        for forced in procedures.chunks(1).chain([&[][..]]) {
            let run = run_on(&mut Interpreter::with_options(forcing(forced)), &script);
            assert_eq!(Some(run.answers()), expected_answers(&script), "{name} {forced:?}");
        }
    }
}

#[test]
fn traps() {
    check_folder("traps");
}

#[test]
fn a_thin_strip_whose_points_are_far_out_takes_few_steps() {
    let script = "(declare-const x Int) (declare-const y Int) (declare-const z Int)
        (assert (<= 16684828764 (- (* 4294967296 z) (* 82506737 x)) 16684828767))
        (assert (<= 8590000148 (+ (* 3 x) (* (- 32767) y) (* 2147483649 z)) 8590000149))
        (set-option :reproducible-resource-limit 100000)
        (check-sat)";
    assert_eq!(run_on(&mut Interpreter::new(), script).answers(), ["sat"]);
}
