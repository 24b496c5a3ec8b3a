//! Traces of the whole solver, and the stored form of the first version.

use insta::assert_snapshot;
use quilt_smt::{Interpreter, TraceFormat, Tracer};
use quilt_theory::read_trace;

use super::support::{forcing, run_on, script};

/// A procedure, and a script that shows it at work.
const CASES: [(&str, &str); 15] = [
    ("congruence-closure", "euf/lazy-loop.smt2"),
    ("rewrite-closure", "euf/nested-argument.smt2"),
    ("ackermann", "euf/nested-argument.smt2"),
    ("equality-graph", "euf/equality-logic.smt2"),
    ("simplex", "lra/fourier-motzkin-unsat.smt2"),
    ("fourier-motzkin", "lra/fourier-motzkin-unsat.smt2"),
    ("loos-weispfenning", "lra/fourier-motzkin-unsat.smt2"),
    ("branch-and-cut", "lia/branch-and-cut.smt2"),
    ("omega", "lia/two-equations.smt2"),
    ("bellman-ford", "difference/negative-cycle.smt2"),
    ("linearization", "nra/disc-and-hyperbola.smt2"),
    ("coverings", "nra/disc-and-hyperbola.smt2"),
    ("cad", "nra/irrational-model.smt2"),
    ("offline", "euf/lazy-loop.smt2"),
    ("varisat", "euf/lazy-loop.smt2"),
];

fn trace(procedures: &[&str], file: &str, format: TraceFormat) -> String {
    let mut interpreter = Interpreter::with_options(forcing(procedures));
    interpreter.monitor().tracer = Tracer::recording(format);
    assert_eq!(run_on(&mut interpreter, &script(file)).summary.errors, 0);
    interpreter.monitor().tracer.recorded().into()
}

#[test]
fn text() {
    for (procedure, file) in CASES {
        assert_snapshot!(procedure, trace(&[procedure], file, TraceFormat::Text), file);
    }
}

#[test]
fn by_default() {
    assert_snapshot!(trace(&[], "euf/lazy-loop.smt2", TraceFormat::Text));
}

#[test]
fn json() {
    assert_snapshot!(trace(&["offline"], "euf/lazy-loop.smt2", TraceFormat::Json));
}

#[test]
fn json_reads_back_as_the_text() {
    for (procedure, file) in CASES {
        let records = read_trace(&trace(&[procedure], file, TraceFormat::Json)).unwrap();
        let lines: String = records.iter().map(|record| format!("{record}\n")).collect();
        assert_eq!(lines, trace(&[procedure], file, TraceFormat::Text));
    }
}

/// The file stands for those that users have kept, so it is never regenerated.
#[test]
fn a_stored_trace_of_version_1_opens_whole() {
    let stored = include_str!("../../data/trace-v1.jsonl");
    let records = read_trace(stored).unwrap();
    assert_eq!(records.len(), stored.lines().count() - 1);
    for (record, line) in records.into_iter().zip(stored.lines().skip(1)) {
        let mut whole = record.fields;
        whole.insert("procedure".into(), record.procedure.into());
        whole.insert("event".into(), record.event.into());
        whole.insert("text".into(), record.text.into());
        assert_eq!(whole, serde_json::from_str(line).unwrap());
    }
}

#[test]
fn symmetry_is_broken_at_the_first_check_after_each_reset() {
    let problem = "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const x U)
        (assert (distinct a b)) (assert (or (= x a) (= x b))) (check-sat) (check-sat) (reset)";
    let mut interpreter = Interpreter::new();
    interpreter.monitor().tracer = Tracer::recording(TraceFormat::Text);
    assert_eq!(run_on(&mut interpreter, &problem.repeat(3)).answers(), ["sat"; 6]);
    assert_eq!(interpreter.monitor().tracer.recorded().matches("are interchangeable").count(), 3);
}
