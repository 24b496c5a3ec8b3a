//! The replies to each command, as snapshots.

use insta::assert_snapshot;
use quilt_smt::Interpreter;

use super::support::{dialogue, forcing};

fn talk(script: &str) -> String {
    dialogue(Interpreter::new(), script)
}

#[test]
fn options() {
    assert_snapshot!(talk(
        r#"(get-option :print-success) (get-option :produce-models) (get-option :random-seed)
        (set-option :print-success true)
        (set-option :produce-models true) (set-option :produce-unsat-cores true)
        (set-option :random-seed 18446744073709551615) (get-option :random-seed)
        (set-option :diagnostic-output-channel "stdout") (get-option :diagnostic-output-channel)
        (set-option :produce-proofs false) (set-option :produce-proofs true) (get-proof)
        (set-option :colour blue) (get-option :colour)
        (set-option :verbosity true)
        (set-option :produce-models 1)
        (set-option :regular-output-channel stdout)
        (set-option :timeout 18446744073709551616)
        (set-logic QF_UF) (set-info :status sat) (declare-sort U 0) (push 1) (assert true) (pop 1)
        (reset-assertions) (get-option :produce-unsat-cores)
        (reset) (get-option :produce-unsat-cores) (get-option :print-success)
        (set-option :regular-output-channel "stderr") (echo "a ""quoted"" word")
        (set-option :regular-output-channel "stdout") (set-option :print-success true) (exit) (check-sat)"#
    ));
}

#[test]
fn information() {
    let text = talk(
        "(get-info :name) (get-info :version) (get-info :authors) (get-info :error-behavior)
        (get-info :all-statistics) (get-info :colour)
        (get-info :reason-unknown)
        (push 2) (push) (get-info :assertion-stack-levels)",
    );
    assert_snapshot!(text.replace(env!("CARGO_PKG_VERSION"), "VERSION"));
}

#[test]
fn models() {
    assert_snapshot!(talk(
        "(declare-const x Real) (declare-const |a b| Real) (declare-const p Bool) (define-const y Real (* 3 x))
        (get-model)
        (assert (and (= y (- 1)) (= |a b| 2) p)) (check-sat) (get-model)
        (get-value (|x| (+   y |a b|) (not p)))
        (assert (not p)) (get-value (x))
        (check-sat) (get-model)
        (reset) (set-option :produce-models false) (check-sat) (get-model)
        (set-option :produce-models true) (get-model)"
    ));
}

#[test]
fn functions() {
    assert_snapshot!(talk(
        "(declare-sort U 0) (declare-const a U) (declare-fun unused (U Int) Real)
        (declare-fun both (Bool Bool) Bool) (declare-fun f (U) U)
        (assert (and (both true true) (both true false) (not (both false true))))
        (assert (and (distinct (f a) a) (= (f (f a)) a)))
        (check-sat) (get-model) (get-value (a (f (f (f a)))))"
    ));
}

#[test]
fn assignments_and_assertions() {
    assert_snapshot!(talk(
        "(declare-const x Real) (assert (> x 1)) (check-sat)
        (get-assignment)
        (get-assertions)
        (set-option :produce-assertions true) (set-option :produce-assignments true) (get-assertions)
        (reset-assertions) (declare-const x Real) (get-assertions)
        (assert (xor (! (> (! (* 2 x) :named twice) 2) :named big) (! (< x 0) :named |is low|)))
        (push 1) (assert (let ((y x)) (! (>  y 0) :named positive)))
        (check-sat) (get-assignment) (get-assertions)
        (pop 1) (get-assertions)"
    ));
}

#[test]
fn cores() {
    assert_snapshot!(talk(
        "(declare-const p Bool) (declare-const q Bool) (declare-const r Bool) (declare-const s Bool)
        (push 1) (assert (! p :named early)) (assert (! (not p) :named |also early|)) (check-sat)
        (get-unsat-core)
        (get-unsat-assumptions)
        (set-option :produce-unsat-cores true) (get-unsat-core)
        (pop 1) (set-option :produce-unsat-assumptions true)
        (assert (! (=> p q) :named rule)) (assert (! s :named idle)) (assert (! (=> p q) :named again))
        (check-sat) (get-unsat-core)
        (check-sat-assuming (r |p| (not   q) p)) (get-unsat-core) (get-unsat-assumptions)
        (assert (! (not q) :named denial)) (get-unsat-core)
        (assert p) (check-sat) (get-unsat-core) (get-unsat-assumptions)"
    ));
}

#[test]
fn scopes() {
    assert_snapshot!(talk(
        "(declare-const p Bool) (push 1000000000000) (declare-const q Bool) (assert (and q (not q)))
        (check-sat) (pop 0) (check-sat)
        (pop 1) (check-sat) (get-info :assertion-stack-levels) (get-value (q))
        (assert p) (push 2) (assert (not p)) (check-sat)
        (pop 2) (check-sat-assuming ((not p)))
        (push 2) (pop 3) (check-sat-assuming ((not p)))
        (pop 1000000000000)
        (reset-assertions) (get-info :assertion-stack-levels) (check-sat) (get-value (p))
        (set-option :global-declarations true) (push 1) (declare-const x Real) (assert (< x x)) (pop 1)
        (define-const two Real 2) (assert false) (reset-assertions) (assert (= x two)) (check-sat) (get-model)
        (reset) (check-sat) (get-model)"
    ));
}

#[test]
fn errors() {
    assert_snapshot!(talk(
        "(declare-const x Real) (declare-const x Real)
        (get-value ((! (> x 0) :named fresh))) (declare-const fresh Bool)
        (check-sat)
        (push 2) (assert (< x y))
        (check-sat) (get-info :reason-unknown) (get-model)
        (push 1) (assert (+ x 1)) (assert (< x x)) (check-sat)
        (pop 1) (check-sat)
        (pop 1) (check-sat)
        (asert false) (check-sat)
        (reset-assertions) (check-sat)
        (check-sat"
    ));
}

#[test]
fn outside_a_fragment() {
    let script = "(declare-const x Real) (declare-const y Real)
        (push 1) (assert (< (* x y) 0)) (check-sat) (get-info :reason-unknown)
        (pop 1) (assert (= (+ x y) 1)) (check-sat)";
    let forced = dialogue(Interpreter::with_options(forcing(&["bellman-ford"])), script);
    assert_snapshot!(format!("by default:\n{}\nwith bellman-ford:\n{forced}", talk(script)));
}
