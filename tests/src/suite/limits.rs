//! Limits hold and leave the solver usable, and depth costs no stack.

mod size;

use std::time::Duration;

use quilt_smt::{Budget, Interpreter, Procedure};

use super::support::{forcing, pigeons, run, run_on};

const ASK: &str = "(check-sat) (get-info :reason-unknown)";
const OUT_OF_STEPS: &str = "unknown\n(:reason-unknown \"step limit reached\")\n";
const DEPTH: usize = 50_000;

fn limit(steps: u64) -> String {
    format!("(set-option :reproducible-resource-limit {steps})")
}

#[test]
fn a_script_sets_and_lifts_its_own_limit() {
    let (problem, tight, none) = (pigeons(5), limit(5), limit(0));
    let lifted = run(&format!("{tight} {problem} {ASK} {none} (check-sat)"));
    assert_eq!(lifted.replies, format!("{OUT_OF_STEPS}unsat\n"));
    assert_eq!(lifted.diagnostics, "");
    assert_eq!(run(&format!("{tight} (reset) {problem} (check-sat)")).replies, "unsat\n");
    let verbose = run(&format!("(set-option :verbosity 1) {tight} {problem} (check-sat)"));
    assert_eq!(verbose.diagnostics, "; step limit reached\n");
}

#[test]
fn scopes_survive_a_limit_at_any_step() {
    let (long, short) = (format!("(or {})", "p q ".repeat(50)), "(xor p (and p (= q (not p))))");
    for steps in 1..40 {
        let script = format!(
            "(declare-const p Bool) (declare-const q Bool) (assert (or p q))
            (push 1) (assert (=> p q)) (push 1) (assert {short}) {} (check-sat) {}
            (pop 1) (assert {long}) (pop 1) (assert (not {long})) (check-sat)",
            limit(steps),
            limit(0)
        );
        assert_eq!(run(&script).answers()[1], "unsat", "{steps} steps");
    }
}

#[test]
fn a_script_cannot_loosen_the_limits_of_its_host() {
    let mut interpreter = Interpreter::new();
    interpreter.monitor().budget.set_step_limit(Some(5));
    let problem = pigeons(5);
    for preamble in [&limit(u64::MAX), "(reset-assertions)", "(reset)"] {
        let run = run_on(&mut interpreter, &format!("{preamble} {problem} {ASK}"));
        assert_eq!(run.replies, OUT_OF_STEPS);
    }
    interpreter.monitor().budget.set_step_limit(None);
    interpreter.monitor().budget.set_time_limit(Some(Duration::ZERO));
    let run = run_on(&mut interpreter, &format!("(set-option :timeout 1000000) {ASK}"));
    assert_eq!(run.replies, "unknown\n(:reason-unknown timeout)\n");
}

#[test]
fn a_timeout_ends_a_check_that_would_not_end() {
    let run = run(&format!("(set-option :timeout 1) {} {ASK}", pigeons(20)));
    assert_eq!(run.replies, "unknown\n(:reason-unknown timeout)\n");
}

#[test]
fn an_interrupt_ends_one_check() {
    let mut interpreter = Interpreter::new();
    interpreter.monitor().budget.interrupt().raise();
    let run = run_on(&mut interpreter, &format!("{} {ASK} (check-sat)", pigeons(4)));
    assert_eq!(run.replies, "unknown\n(:reason-unknown interrupted)\nunsat\n");
}

#[test]
fn every_procedure_stops_at_each_limit_and_goes_on() {
    type Limit = fn(&mut Budget);
    let limits: [(Limit, &str); 3] = [
        (|budget| budget.set_time_limit(Some(Duration::ZERO)), "timeout"),
        (|budget| budget.set_memory_limit(Some(1)), "memout"),
        (|budget| budget.interrupt().raise(), "interrupted"),
    ];
    for procedure in Procedure::all() {
        let mut interpreter = Interpreter::with_options(forcing(&[procedure.name()]));
        // Local search refutes nothing, so it gets a problem with a model.
        let (problem, answer) = match procedure {
            Procedure::LocalSearch => ("(declare-const x Int) (assert (< 3 x 9))".into(), "sat\n"),
            _ => (pigeons(3), "unsat\n"),
        };
        run_on(&mut interpreter, &problem);
        for (impose, reason) in limits {
            impose(&mut interpreter.monitor().budget);
            let replies = run_on(&mut interpreter, ASK).replies;
            assert_eq!(replies, format!("unknown\n(:reason-unknown {reason})\n"), "{procedure}");
            interpreter.monitor().budget = Budget::default();
        }
        assert_eq!(run_on(&mut interpreter, "(check-sat)").replies, answer, "{procedure}");
    }
}

/// `innermost` within `DEPTH` copies of `opening`, which leaves one parenthesis open.
fn nested(opening: &str, innermost: &str) -> String {
    format!("{}{innermost}{}", opening.repeat(DEPTH), ")".repeat(DEPTH))
}

#[test]
fn deep_formulas() {
    let formula = nested("(xor p ", "q");
    let script = format!(
        "(declare-const p Bool) (declare-const q Bool) (assert {formula}) (assert p)
        (check-sat) (get-value (q)) (get-value ({formula}))"
    );
    assert!(run(&script).replies == format!("sat\n((q true))\n(({formula} true))\n"));
}

#[test]
fn deep_applications() {
    let term = nested("(f ", "a");
    let script = format!(
        "(declare-sort U 0) (declare-const a U) (declare-fun f (U) U)
        (assert (distinct {term} a)) (check-sat) (assert (= (f a) a)) (check-sat)"
    );
    assert_eq!(run(&script).replies, "sat\nunsat\n");
}

#[test]
fn deep_sums_and_bindings() {
    let (sum, bindings) = (nested("(+ 1 ", "x"), nested("(let ((y (- y 1))) ", "(= y 0)"));
    let script = format!(
        "(declare-const x Real) (declare-const y Real) (assert (= {sum} 0)) (assert {bindings})
        (check-sat) (get-value (x y))"
    );
    assert_eq!(run(&script).replies, format!("sat\n((x (- {DEPTH}.0))\n (y {DEPTH}.0))\n"));
}

#[test]
fn deep_products_stop_at_a_limit() {
    let product = nested("(* x ", "x");
    let tight = limit(1000);
    let run = run(&format!("(declare-const x Real) (assert (> {product} 1)) {tight} {ASK}"));
    assert_eq!((run.replies.as_str(), run.summary.errors), (OUT_OF_STEPS, 0));
}

/// The closure has room for only so many `distinct` atoms, and writes later ones as clauses.
#[test]
fn wide_distincts_before_and_after_many_others() {
    let names: Vec<_> = (0..130).map(|index| format!("c{index}")).collect();
    let constants: String = names.iter().map(|name| format!("(declare-const {name} U)")).collect();
    let (all, later) = (names.join(" "), names[1..].join(" "));
    for count in [0, 70] {
        let other = |three: &[String]| format!("(assert (distinct {}))", three.join(" "));
        let others: String = names.windows(3).take(count).map(other).collect();
        let script = format!(
            "(declare-sort U 0) (declare-fun f (U) U) {constants} {others}
            (assert (not (distinct {all}))) (check-sat) (assert (distinct {later})) (check-sat)
            (check-sat-assuming ((= c1 c129)))
            (push 1) (assert (distinct (f c0) {later})) (assert (= (f c0) c0)) (check-sat)
            (pop 1) (check-sat)"
        );
        assert_eq!(run(&script).replies, "sat\nsat\nunsat\nunsat\nsat\n");
    }
}

#[test]
fn a_limit_holds_on_the_way_down_past_long_sums() {
    let level = |index| format!("(let ((x (+ x v{index}))) (let ((y (ite (< y x) x y))) ");
    let constants: String = (0..DEPTH).map(|at| format!("(declare-const v{at} Int)")).collect();
    let script = format!(
        "(declare-const x Int) (declare-const y Int) {constants} (assert {}(< y 0){}) {} {ASK}",
        (0..DEPTH).map(level).collect::<String>(),
        "))".repeat(DEPTH),
        limit(10_000)
    );
    assert_eq!(run(&script).replies, OUT_OF_STEPS);
}

#[test]
fn many_open_scopes() {
    const SCOPES: usize = 2000;
    let opening = "(push 1) (assert p)".repeat(SCOPES);
    let script = format!(
        "(declare-const p Bool) {opening} (check-sat-assuming ((not p)))
        (pop {SCOPES}) (check-sat-assuming ((not p)))"
    );
    assert_eq!(run(&script).replies, "unsat\nsat\n");
}

#[test]
fn a_value_that_takes_solving_heeds_the_limit_of_the_script() {
    let ask = "(get-value ((forall ((y Int)) (exists ((z Int)) (< x y z (+ y 2))))))";
    let script = format!("(declare-const x Int) (check-sat) {} {ask} {} {ask}", limit(1), limit(0));
    let replies = run(&script).replies;
    let [_, limited, free] = replies.lines().collect::<Vec<_>>()[..] else { panic!("{replies}") };
    assert!(limited.contains("step limit reached") && free.ends_with("false))"), "{replies}");
}
