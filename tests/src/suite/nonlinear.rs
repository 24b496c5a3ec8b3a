//! Products, quotients, powers and irrational values through the whole solver.

use insta::assert_snapshot;
use quilt_smt::{Answer, Interpreter, Real, Solver};

use super::support::{dialogue, expected_answers, forcing, run, run_on, script};

const REALS: &str = "(declare-const x Real) (declare-const y Real) (declare-const z Real)
    (declare-const i Int) (declare-const j Int) (declare-const k Int)
    (declare-fun f (Real) Real) (declare-const a (Array Real Real))
    (set-option :reproducible-resource-limit 20000000)";

fn expect(cases: &[(&str, &str)]) {
    for (formula, answer) in cases {
        let run = run(&format!("{REALS} (assert {formula}) (check-sat)"));
        assert_eq!(run.replies.trim(), *answer, "{formula}");
    }
}

#[test]
fn the_examples_are_decided_by_each_procedure() {
    for name in ["disc-and-hyperbola", "discriminant", "irrational-model"] {
        let script = script(&format!("nra/{name}.smt2"));
        for forced in [&[][..], &["linearization"], &["coverings"], &["cad"]] {
            let run = run_on(&mut Interpreter::with_options(forcing(forced)), &script);
            assert_eq!(Some(run.answers()), expected_answers(&script), "{name} {forced:?}");
        }
    }
}

#[test]
fn what_is_undefined_is_open_but_a_function() {
    expect(&[
        ("(and (= y 0) (= (/ x y) 7))", "sat"),
        ("(and (= x 1) (= y 0) (= (* (/ x y) (/ x y)) 2))", "sat"),
        ("(and (= x (- 1)) (= (* (sqrt x) (sqrt x)) 2))", "sat"),
        ("(and (= y z 0) (distinct (/ x y) (/ x z)))", "unsat"),
        ("(and (= y 0) (distinct (/ x y) (/ x 0)))", "unsat"),
        ("(and (distinct y 0) (distinct (* y (/ x y)) x))", "unsat"),
        ("(and (< x 0) (= (sqrt x) (- 3)))", "sat"),
        ("(and (>= x 0) (< (sqrt x) 0))", "unsat"),
        ("(and (= x y (- 1)) (distinct (^ x 0.5) (^ y 0.5)))", "unsat"),
        ("(and (= x 0) (distinct (^ x (- 2)) (/ 1 0)))", "unsat"),
        ("(distinct (^ x 0) 1)", "unsat"),
        ("(and (> (^ x 300) 1) (< 0 x 1))", "unsat"),
        ("(and (= j 0) (= (div i j) 3) (= (mod i j) (- 5)))", "sat"),
        ("(and (< j 0) (>= (mod i j) (- j)))", "unsat"),
    ]);
}

#[test]
fn irrational_values_pass_to_other_theories() {
    expect(&[
        ("(and (= (* x x) (* y y) 2) (distinct (f x) (f y)))", "sat"),
        ("(and (= (* x x) (* y y) (* z z) 2) (distinct (f x) (f y) (f z)))", "unsat"),
        ("(and (= (* x x) 2) (= (* y y) 8) (> x 0) (> y 0) (distinct (f y) (f (* 2 x))))", "unsat"),
        ("(and (= (* x x) 3) (= (select (store a x y) z) (* z z) 3) (= z (- x)) (= y 0))", "sat"),
        ("(and (= (* x x) 2) (= (to_int x) (- 2)))", "sat"),
        ("(and (= (* x x) 2) (is_int x))", "unsat"),
    ]);
}

#[test]
fn integers_get_a_best_effort() {
    expect(&[
        ("(= (* i i) 2)", "unsat"),
        ("(and (= (* i j) 391) (< 1 i j))", "sat"),
        ("(and (= (+ (* i i) (* j j)) (* k k)) (< 4 i j k))", "sat"),
        ("(and (< 0 i j) (< 0 k) (>= (* i k) (* j k)))", "unsat"),
        ("(and (< 0 i 5) (< 0 j 5) (= (* i j) 11))", "unsat"),
    ]);
    let cubes = "(assert (and (= (+ (^ i 3) (^ j 3)) (^ k 3)) (< 0 i) (< 0 j)))";
    let limit = "(set-option :reproducible-resource-limit 200000)";
    assert_eq!(run(&format!("{REALS} {limit} {cubes} (check-sat)")).answers(), ["unknown"]);
}

#[test]
fn quantifiers_range_over_polynomials() {
    expect(&[
        ("(forall ((u Real)) (exists ((v Real)) (= (* v v v) u)))", "sat"),
        ("(forall ((u Real)) (exists ((v Real)) (= (* v v) u)))", "unsat"),
        ("(and (= (* x x) 2) (forall ((u Real)) (> (+ (* u u) (* x u) 1) 0)))", "sat"),
        ("(and (> (* x x) 4) (forall ((u Real)) (> (+ (* u u) (* x u) 1) 0)))", "unsat"),
    ]);
}

#[test]
fn a_hint_that_is_a_theorem_does_not_keep_a_model_from_being_found() {
    for (relation, answer) in [("<=", "sat"), ("<", "unsat")] {
        let premise = "(and (<= u v) (<= 0 w))";
        let hint = format!("(=> {premise} ({relation} (* u w) (* v w)))");
        let hint = format!("(assert (forall ((u Int) (v Int) (w Int)) {hint}))");
        let script = format!("{REALS} {hint} (assert (< (f i) j)) (check-sat)");
        assert_eq!(run(&script).answers(), [answer]);
    }
}

#[test]
fn an_objective_is_not_mistaken_for_an_unbounded_function() {
    for (bounds, objective, optimum) in [
        ("(<= 0 i 3)", "(^ i 2)", "9"),
        ("(or (= x 1) (= x 4))", "(sqrt x)", "2"),
        ("true", "(set.card flags)", "2"),
        ("(<= 0 i 3)", "(bag.count 0 (bag 0 i))", "3"),
    ] {
        let problem = format!("(assert {bounds}) (maximize {objective})");
        let flags = "(declare-const flags (Set Bool))";
        let run = run(&format!("{REALS} {flags} {problem} (check-sat) (get-objectives)"));
        assert_eq!(run.replies, format!("sat\n(objectives\n ({objective} {optimum})\n)\n"));
    }
}

#[test]
fn replies() {
    assert_snapshot!(dialogue(
        Interpreter::new(),
        "(declare-const x Real) (declare-const y Real) (declare-const n Int)
        (assert (and (= (* x x) 2) (< x 0) (= (* 4 y) 1)))
        (check-sat)
        (get-value (x (* x x) (+ x y) (^ 2 3) (sqrt 9) (^ 8 (/ 1 3))))
        (check-sat-assuming ((distinct x (root-obj (+ (^ x 2) (- 2)) 1))))
        (check-sat-assuming ((= x (root-obj (+ (^ x 3) (* (- 2) x)) 3))))
        (eval (root-obj (+ (^ x 2) (- 2)) 3))
        (eval (root-obj (+ (^ y 2) 1) 1))
        (set-option :pp.decimal true) (set-option :pp.decimal_precision 4)
        (check-sat) (get-model) (get-value ((/ y 3)))
        (get-qe (exists ((t Real)) (= (+ (* t t) (* x t) y) 0)))
        (get-qe (exists ((m Int)) (< (sqrt x) m n)))
        (minimize x) (check-sat) (get-info :reason-unknown)"
    ));
}

#[test]
fn powers_of_powers_exhaust_nothing() {
    let large = "(define-fun p ((e Int)) Real (^ 3.0 e)) (assert (< x (p 10000000000)))";
    let tower = "(assert (< (^ (^ (^ 2 65536) 65536) 65536) y))";
    for script in [large, tower] {
        let run = run(&format!("{REALS} {script} (check-sat)"));
        assert!(matches!(run.replies.trim(), "sat" | "unknown"), "{run:?}");
    }
}

#[test]
fn an_irrational_value_is_no_fraction_in_rust() {
    let mut solver = Solver::new();
    let x = solver.declare("x", Real::SORT);
    solver.assert((x * x).equals(2) & (x / x * x).gt(0));
    assert_eq!(solver.check(), Answer::Sat);
    assert_eq!(solver.value(x), None);
    assert_eq!(solver.value(x * x), Some(2.into()));
    assert_eq!(solver.real_value(x).unwrap().coefficients(), [-2, 0, 1].map(Into::into));
}
