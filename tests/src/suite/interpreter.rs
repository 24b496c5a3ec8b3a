//! How an interpreter treats its streams, and what it keeps.

use std::io;

use quilt_smt::{Interpreter, Notice, TraceFormat, Tracer};

use super::support::{forcing, pigeons, run, run_on, script};

#[test]
fn the_summary_counts_errors_and_tells_of_exit() {
    let summary = run("(pop 1) (set-option :colour blue) (get-model)").summary;
    assert_eq!((summary.errors, summary.has_exited), (2, false));
    let summary = run("(exit) (pop 1)").summary;
    assert_eq!((summary.errors, summary.has_exited), (0, true));
}

#[test]
fn the_tracer_and_the_counters_outlast_both_resets() {
    let mut interpreter = Interpreter::with_options(forcing(&["congruence-closure"]));
    interpreter.monitor().tracer = Tracer::recording(TraceFormat::Text);
    let problem = script("euf/nested-argument.smt2").replace("(set-logic QF_UF)", "");
    run_on(&mut interpreter, &problem);
    let (trace, counters) =
        (interpreter.monitor().tracer.recorded().to_owned(), interpreter.statistics());
    run_on(&mut interpreter, &format!("(reset) {problem} (reset-assertions) {problem}"));

    assert!(!trace.is_empty());
    assert_eq!(interpreter.monitor().tracer.recorded(), trace.repeat(3));
    assert_eq!(counters.get("checks"), 1);
    for (name, count) in counters.iter() {
        assert_eq!(interpreter.statistics().get(name), 3 * count, "{name}");
    }
}

#[test]
fn a_channel_may_be_a_file_which_is_appended_to() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("replies");
    let redirect = |path: &std::path::Path| {
        run(&format!("(set-option :regular-output-channel \"{}\") (check-sat)", path.display()))
    };
    assert_eq!(redirect(&path).replies + &redirect(&path).replies, "");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "sat\nsat\n");

    let refused = redirect(folder.path());
    assert!(refused.replies.starts_with("(error \"line 1 column 1: cannot open "), "{refused:?}");
    assert_eq!(refused.answers(), ["sat"]);
}

#[test]
fn a_reply_that_cannot_be_written_ends_the_run() {
    let mut interpreter = Interpreter::new();
    let full: &mut [u8] = &mut [];
    let result = interpreter.run(
        &b"(declare-const p Bool) (check-sat) (assert false)"[..],
        full,
        io::sink(),
    );
    assert_eq!(result.unwrap_err().kind(), io::ErrorKind::WriteZero);
    assert_eq!(run_on(&mut interpreter, "(check-sat-assuming (p))").replies, "sat\n");
}

#[test]
fn a_printed_model_reads_back_and_satisfies_the_assertions() {
    let assertions = "(assert (and (xor (f true p) (f p false)) (g (f p p)) (not (g q))))";
    let declarations = "(declare-const p Bool) (declare-const q Bool)
        (declare-fun f (Bool Bool) Bool) (declare-fun g (Bool) Bool)";
    let replies = run(&format!("{declarations} {assertions} (check-sat) (get-model)")).replies;
    let definitions =
        replies.strip_prefix("sat\n(").and_then(|rest| rest.strip_suffix(")\n")).unwrap();
    assert_eq!(run(&format!("{definitions} {assertions} (check-sat)")).replies, "sat\n");
}

#[test]
fn another_thread_can_interrupt_a_check() {
    let mut interpreter = Interpreter::new();
    let (interrupt, (sender, starts)) =
        (interpreter.monitor().budget.interrupt(), std::sync::mpsc::channel());
    interpreter.observe(move |notice| _ = (notice == Notice::Started).then(|| sender.send(())));
    std::thread::spawn(move || starts.recv().map(|()| interrupt.raise()));
    let script = format!("(push) {} (check-sat) (get-info :reason-unknown) (pop)", pigeons(20));
    let replies = run_on(&mut interpreter, &(script + "(check-sat)")).replies;
    assert_eq!(replies, "unknown\n(:reason-unknown interrupted)\nsat\n");
}

#[test]
fn an_observer_hears_of_near_names() {
    let (mut interpreter, (sender, names)) = (Interpreter::new(), std::sync::mpsc::channel());
    interpreter.suggest_names();
    interpreter.observe(move |notice| {
        if let Notice::Refused { near_name, .. } = notice {
            sender.send(near_name.unwrap_or("-").to_owned()).unwrap();
        }
    });
    let script = "(declare-sort Colour 0) (declare-const weight Int) (chek-sat)
        (declare-const c Color) (declare-const n int) (assert (< wieght 1)) (assert (distinkt 1 2))
        (assert (let ((local 1)) (= locol 1))) (assert (= locol 1)) (assert q)";
    run_on(&mut interpreter, script);
    let wanted = ["check-sat", "Colour", "Int", "weight", "distinct", "local", "-", "-"];
    assert_eq!(Vec::from_iter(names.try_iter()), wanted);
}
