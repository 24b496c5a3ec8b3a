//! Transcendental functions.

use quilt_smt::{Answer, Interpreter, Op, Options, Rational, Real, Solver, Sort};

use super::support::{dialogue, forcing, run, run_on};

const DECLARATIONS: &str = "
    (declare-const x Real) (declare-const y Real) (declare-const z Real) (declare-const n Int)
    (declare-const p Bool) (declare-const b (_ BitVec 4)) (declare-fun f (Real) Real)";

fn answer(formula: &str) -> String {
    answer_to(&format!("{DECLARATIONS} (assert (and true {formula})) (check-sat)"))
}

fn answer_to(script: &str) -> String {
    let mut interpreter = Interpreter::new();
    interpreter.monitor().budget.set_step_limit(Some(500_000));
    run_on(&mut interpreter, script).replies.trim().to_owned()
}

fn assert_all(expected: &str, formulas: &[&str]) {
    let answers = formulas.iter().map(|formula| (formula, answer(formula)));
    let wrong: Vec<_> = answers.filter(|it| it.1 != expected).collect();
    assert!(wrong.is_empty(), "not {expected}: {wrong:#?}");
}

#[test]
fn refutations() {
    assert_all(
        "unsat",
        &[
            "(<= 0.5 x 3) (> (sin x) (exp x))",
            "(not (< 3.14159265358979 real.pi 3.1415926535898))",
            "(distinct (sin real.pi) 0)",
            "(distinct (cos (/ real.pi 3)) 0.5)",
            "(distinct (log (exp x)) x)",
            "(= (exp x) 0)",
            "(> (arctan x) 1.6)",
            "(< (- 1) x 1) (> (+ (arcsin x) (arccos x)) 1.7)",
            "(> y 0) (< (arctan2 y x) (- 0.1))",
            "(<= 1 x 2) (<= 1 y 3) (> (^ x y) 8.001)",
            "(> x 0) (< (/ 1 x) (- (sin y) 1.5))",
            "(< 0 x 1) (<= 1 y 2) (< (^ x (- y)) 0.9)",
            "(= (^ 2 n) 12)",
            "(= (^ (- 2) n) 8) (< 0 n 9)",
            "(< 0 n 20) (= (mod n 3) 1) (> (sin (div n 3)) 0.95)",
            "(= y (ite p (sin x) (cos x))) (> y 1)",
            "(xor p (> (exp x) 0)) p",
            "(= x (* y z)) (<= 0 x 1) (> (sin x) (+ x 0.01))",
            "(forall ((t Real)) (=> (<= 0 t 4) (> (sin t) x))) (> x (- 0.7))",
            "(forall ((k Int)) (=> (<= 1 k 5) (> (cos k) (- 0.9))))",
            "(exists ((t Real)) (> (sin t) 1))",
        ],
    );
}

#[test]
fn solutions() {
    assert_all(
        "sat",
        &[
            "(= (cos x) x)",
            "(= x real.pi) (> x 3)",
            "(= (exp x) 2) (= (sin y) x)",
            "(= (^ 2 n) 1024)",
            "(= (^ (- 2) n) (- 8))",
            "(= (^ x x) 27)",
            "(= (^ x 0.1234567) 2)",
            "(> n 100) (> (sin n) 0.999)",
            "(= (tan x) 1000) (< 0 x 2)",
            "(= (/ (sin x) y) 0) (= y 0) (= x 1)",
            "(or (= (sin x) 2) (and p (= (sin x) 0.3)))",
            "(forall ((t Real)) (> (exp t) x))",
            "(forall ((t Real)) (=> (<= 0 t 1) (exists ((u Real)) (= u (sin t)))))",
        ],
    );
}

#[test]
fn values_outside_a_domain_refute_nothing() {
    for formula in [
        "(= (log (- 1)) 5)",
        "(= n 0) (= (div 1 n) 3) (= (mod 1 n) 4) (= (/ 1 n) 5) (< (sin x) 1)",
        "(= x 0) (= (^ x y) 7)",
        "(= x (- 2)) (= (^ x y) 7)",
        "(forall ((t Real)) (=> (<= 2 t 3) (= (arcsin t) t)))",
    ] {
        assert_ne!(answer(formula), "unsat", "{formula}");
    }
}

#[test]
fn quantifiers_that_share_a_variable_get_a_value_each() {
    let script = "(define-fun hits ((v Real)) Bool (exists ((t Real)) (= (sin t) v)))
        (assert (and (hits 0.25) (hits 0.5))) (check-sat)";
    assert_eq!(run(script).answers(), ["sat"]);
}

#[test]
fn other_theories_take_part() {
    assert_all(
        "unsat",
        &[
            "(< x y z) (< z (+ x (- (sin y) (sin y))))",
            "(<= x y) (<= y x) (distinct (sin x) (sin y))",
            "(= x y) (> (f x) 2) (< (f y) (sin z)) (< (sin z) 1.5)",
            "(bvult b #x0) (> (sin x) 0)",
            "(or (bvugt b #xf) (> (sin x) 1))",
            "(= x y) (distinct (f (sin x)) (f (sin y)))",
        ],
    );
    assert_all(
        "sat",
        &[
            "(bvugt b #x7) (= (cos x) x)",
            "(> (f x) 2) (< (f y) (sin z))",
            "(or (bvugt b #xf) (> (sin x) 0.9))",
        ],
    );
}

#[test]
fn a_long_chain_of_cases_is_left_to_the_lazy_loop() {
    let mut script = "(declare-const s0 Real) (assert (= s0 0))".to_owned();
    for (last, next) in (0..24).zip(1..) {
        script += &format!(
            "(declare-const s{next} Real) (declare-const u{next} Real)
            (assert (or (<= s{last} s{next}) (< (+ s{last} (exp u{next})) s{next})))"
        );
    }
    script += "(assert (< s24 0)) (check-sat)";
    assert_eq!(answer_to(&script), "unsat");
}

#[test]
fn models_cores_and_scopes() {
    let script = "
        (set-option :produce-unsat-cores true) (set-option :produce-unsat-assumptions true)
        (set-option :produce-assignments true)
        (declare-const x Real) (declare-const y Real) (declare-const p Bool) (declare-const q Bool)
        (assert (! (= (cos x) x) :named fixed))
        (assert (! (> (exp y) 20) :named large))
        (check-sat)
        (get-model)
        (get-value (x y (+ x y) (sin y) (exp 0) (< x 1) (= (cos x) x)))
        (get-value ((= x (cos x))))
        (get-assignment)
        (push 1)
        (assert (! (> x 1) :named beyond))
        (check-sat)
        (get-unsat-core)
        (pop 1)
        (assert (and (=> p (< y 2)) (=> q (< x 2))))
        (check-sat-assuming (q p))
        (get-unsat-assumptions)
        (check-sat-assuming (q))
        (reset-assertions)
        (declare-const w Real) (assert (= w 2))
        (check-sat)
        (get-value ((log w) real.pi))";
    insta::assert_snapshot!(dialogue(Interpreter::new(), script));
}

#[test]
fn unknown_comes_with_a_box_of_the_precision() {
    let script = "(declare-const x Real) (assert (and (<= 0 x 1) (> (* (sin x) (cos x)) 0.5)))
        (check-sat) (get-info :reason-unknown)";
    let width = |precision: Option<Rational>| {
        let mut options = Options::default();
        options.precision = precision;
        let replies = run_on(&mut Interpreter::with_options(options), script).replies;
        let (_, side) = replies.split_once("x in [").expect(&replies);
        let (lower, upper) = side.split_once(']').unwrap().0.split_once(", ").unwrap();
        let [lower, upper] = [lower, upper].map(|end| end.parse::<f64>().unwrap());
        assert!((lower - std::f64::consts::FRAC_PI_4).abs() < 0.1, "{replies}");
        upper - lower
    };
    assert!(width(None) <= 1e-9);
    assert!((1e-4..=0.01).contains(&width(Some(Rational::new(1, 100)))));
}

#[test]
fn it_can_be_asked_for_by_name() {
    let mut interpreter = Interpreter::with_options(forcing(&["intervals"]));
    let script = "(declare-const x Real) (assert (= (* x x) 2)) (check-sat) (get-value (x))
        (assert (< (abs x) 1)) (check-sat)";
    let run = run_on(&mut interpreter, script);
    assert_eq!(run.answers(), ["sat", "unsat"]);
    assert!(run.replies.contains("1.4142135623730"), "{}", run.replies);
}

#[test]
fn the_typed_api_encloses_what_it_cannot_value() {
    let mut solver = Solver::new();
    let terms = solver.terms_mut();
    let x = terms.declare_constant("x", Sort::REAL);
    let cosine = terms.build(Op::Elementary(quilt_term::Elementary::Cos), &[x]);
    let equation = terms.build(Op::Eq, &[cosine, x]);
    solver.assert(equation);
    assert_eq!(solver.check(), Answer::Sat);
    assert_eq!(solver.value::<Real>(x), None);
    let bounds = solver.enclosure(x).unwrap();
    let [lower, upper] = [bounds.lower, bounds.upper].map(|end| end.unwrap().to_f64());
    assert!((lower..=upper).contains(&0.7390851332151607) && upper - lower < 1e-13);
}
