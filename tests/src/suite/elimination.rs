//! Quantifiers over arithmetic and bit-vectors: deciding them, and `get-qe` and `apply`.

use fastrand::Rng;
use insta::assert_snapshot;
use quilt_smt::{Interpreter, TraceFormat, Tracer};

use super::support::{dialogue, expected_answers, forcing, run, run_on, script};

/// A random formula, with its quantifiers and with each written out over its few values.
struct Twins {
    rng: Rng,
    sort: &'static str,
    /// The values to which a bound variable is confined. With none, there is no second twin.
    values: &'static [&'static str],
    scope: Vec<String>,
}

impl Twins {
    fn pick(&mut self, words: &'static str) -> &'static str {
        self.rng.choice(words.split(' ').collect::<Vec<_>>()).unwrap()
    }

    fn term(&mut self) -> String {
        let [x, y] = [(); 2].map(|()| self.rng.choice(&self.scope).unwrap().clone());
        let [k, c] = [(); 2].map(|()| self.pick("1 2 3 5"));
        match (self.sort, self.rng.u32(..8)) {
            (_, 0) => format!("(ite (= {x} a) {y} b)"),
            ("Int", 1) => format!("({} (+ {x} {y}) {k})", self.pick("div mod")),
            ("Int", 2) => format!("(abs (- {x} {c}))"),
            ("Int" | "Real", 3 | 4) => format!("(- (* {k} {x}) {y} {c})"),
            ("Int" | "Real", _) => format!("(* {k} {x})"),
            (_, 1 | 2) => x,
            _ => format!("({} {x} {y})", self.pick("bvadd bvsub bvmul bvand bvxor bvshl bvudiv")),
        }
    }

    fn formula(&mut self, depth: u32) -> [String; 2] {
        if depth == 0 {
            let is_word = self.sort.starts_with('(');
            let relation =
                self.pick(if is_word { "= distinct bvult bvsle" } else { "= distinct < <=" });
            let atom = format!("({relation} {} {})", self.term(), self.term());
            return [atom.clone(), atom];
        } else if depth % 2 == 1 {
            let connective = self.pick("and and or or => =");
            let (left, right) = (self.formula(depth - 1), self.formula(0));
            return [0, 1].map(|at| format!("({connective} {} {})", left[at], right[at]));
        }
        let (name, sort) = (format!("x{depth}"), self.sort);
        self.scope.extend([name.clone(), name.clone()]);
        let [body, written] = self.formula(depth - 1);
        self.scope.truncate(self.scope.len() - 2);
        let [quantifier, guard, junction] =
            if self.rng.bool() { ["forall", "=>", "and"] } else { ["exists", "and", "or"] };
        let range = match (sort, self.values) {
            ("Int", [first, .., last]) => format!("(<= {first} {name} {last})"),
            _ => "true".into(),
        };
        let case = |value| format!(" (let (({name} {value})) {written})");
        let cases: String = self.values.iter().map(case).collect();
        [
            format!("({quantifier} (({name} {sort})) ({guard} {range} {body}))"),
            format!("({junction}{cases})"),
        ]
    }
}

/// Holds `get-qe` under each of `selections`, and `check-sat`, to the written-out formula, or if there
/// is none to the first result.
fn agree(sort: &'static str, values: &'static [&'static str], selections: &[&[&str]]) {
    let (declarations, mut open) =
        (format!("(declare-const a {sort}) (declare-const b {sort})"), 0);
    for seed in 0..40 {
        let scope = vec!["a".into(), "b".into()];
        let [formula, written] =
            Twins { rng: Rng::with_seed(seed), sort, values, scope }.formula(4);
        let mut reference = (!values.is_empty()).then_some(written);
        for procedures in selections {
            let mut interpreter = Interpreter::with_options(forcing(procedures));
            let result =
                run_on(&mut interpreter, &format!("{declarations} (get-qe {formula})")).replies;
            assert!(
                !["error", "forall", "exists"].iter().any(|it| result.contains(it)),
                "{result}"
            );
            let reference = reference.get_or_insert_with(|| result.clone());
            let check =
                run(&format!("{declarations} (assert (xor {result} {reference})) (check-sat)"));
            assert_eq!(check.replies, "unsat\n", "{procedures:?} on {formula}: {result}");
            open += usize::from(result.starts_with('('));
        }
        let reference = reference.unwrap();
        let decide = |formula: &str| {
            let checks =
                format!("(check-sat-assuming ({formula})) (assert (not {formula})) (check-sat)");
            run(&format!("{declarations} {checks}")).replies
        };
        assert_eq!(decide(&formula), decide(&reference), "{formula}");
        let check =
            run(&format!("{declarations} (assert (xor {formula} {reference})) (check-sat)"));
        assert_eq!(check.replies, "unsat\n", "{formula}");
    }
    assert!(open >= 10 * selections.len(), "{open}");
}

#[test]
fn bounded_integers_agree_with_enumeration() {
    agree("Int", &["(- 1)", "0", "1", "2"], &[&[], &["omega"]]);
}

#[test]
fn narrow_bit_vectors_agree_with_enumeration() {
    agree("(_ BitVec 2)", &["#b00", "#b01", "#b10", "#b11"], &[&[]]);
}

#[test]
fn the_methods_agree_on_reals() {
    agree("Real", &[], &[&["loos-weispfenning"], &["fourier-motzkin"], &[]]);
}

#[test]
fn the_scripts_take_few_steps_by_every_method_that_applies() {
    let reals: &[&[&str]] = &[&[], &["fourier-motzkin"], &["loos-weispfenning"], &["omega"]];
    let integers: &[&[&str]] = &[&[], &["cooper"], &["omega"]];
    for (file, selections) in [
        ("quantifiers/dense-order.smt2", reals),
        ("quantifiers/frobenius.smt2", integers),
        ("traps/qe-mixed-radix.smt2", integers),
    ] {
        for procedures in selections {
            let (mut interpreter, script) =
                (Interpreter::with_options(forcing(procedures)), script(file));
            interpreter.monitor().budget.set_step_limit(Some(1_000_000));
            let run = run_on(&mut interpreter, &script);
            assert_eq!(Some(run.answers()), expected_answers(&script), "{file} {procedures:?}");
        }
    }
}

#[test]
fn large_constants_and_wide_words_are_not_enumerated() {
    for (claim, answer) in [
        ("(forall ((x Int)) (or (< x 0) (> n (mod (* 4 (div x 5)) 1000002))))", "sat"),
        ("(forall ((x Int)) (not (<= n (* 1000003 x) (+ n 1000002))))", "unsat"),
        ("(forall ((r Real)) (exists ((x Int)) (and (<= x r) (< r (+ x 1)))))", "sat"),
        ("(forall ((r Real)) (=> (is_int (* 2 r)) (exists ((x Int)) (= r x))))", "unsat"),
        (
            "(forall ((x (_ BitVec 64))) (distinct w (bvadd (bvmul x (_ bv3 64)) (_ bv7 64))))",
            "unsat",
        ),
        (
            "(forall ((x (_ BitVec 64))) (exists ((y (_ BitVec 64))) (= (bvxor y w) (bvnot x))))",
            "sat",
        ),
    ] {
        let script = format!(
            "(set-option :reproducible-resource-limit 1000000)
             (declare-const n Int) (declare-const w (_ BitVec 64)) (assert {claim}) (check-sat)"
        );
        assert_eq!(run(&script).answers(), [answer], "{claim}");
    }
}

#[test]
fn models_cores_and_scopes() {
    let script = "
        (set-option :produce-unsat-cores true) (set-option :produce-unsat-assumptions true)
        (declare-const n Int) (declare-const p Bool) (declare-const q Bool) (declare-fun f (Int) Int)
        (define-fun divides ((k Int)) Bool (exists ((x Int)) (= k (* 4 x))))
        (assert (! (divides n) :named whole)) (assert (! (< 5 n 10) :named range))
        (assert (=> p (forall ((x Int)) (=> (> x n) (> x (f 0) 20)))))
        (check-sat) (get-value (n p))
        (check-sat-assuming (q p)) (get-unsat-assumptions)
        (push 1) (assert (! (divides (+ n 2)) :named shifted)) (check-sat) (get-unsat-core) (pop 1)
        (declare-const r Real) (assert (forall ((x Real)) (= (< x r) (< (* 2 x) n))))
        (check-sat) (get-value (r))";
    assert_snapshot!(dialogue(Interpreter::new(), script));
}

#[test]
fn commands() {
    let script = "
        (declare-const a Real) (declare-const b Real) (declare-const n Int) (declare-const p Bool)
        (declare-fun f (Int) Int)
        (get-qe (exists ((x Real)) (and (< a x) (<= (* 2 x) b))))
        (get-qe (forall ((x Real) (q Bool)) (or (< x a) (> x b) (and q p) (not q))))
        (get-qe (exists ((x Int)) (= (f n) (+ (* 6 x) 2))))
        (get-qe (exists ((x Int)) (= a x)))
        (get-qe (exists ((x Int)) (= (f x) n)))
        (get-qe (exists ((x Real)) (= (* x x) a)))
        (get-qe (exists ((x Int)) (= (* x x) n)))
        (get-qe (exists ((x Real)) (= (/ x (+ 1 (- x x))) a)))
        (apply qe)
        (assert (exists ((x Real)) (and (< a x b) p)))
        (apply (then qe-light qe2))
        (apply ctx-solver-simplify)
        (apply (then qe bit-blast))
        (set-option :reproducible-resource-limit 1) (apply qe)";
    assert_snapshot!(dialogue(Interpreter::new(), script));
}

#[test]
fn the_trace_of_a_game() {
    let mut interpreter = Interpreter::new();
    interpreter.monitor().tracer = Tracer::recording(TraceFormat::Text);
    let script = "(declare-const a Real) (assert (< a 3))
        (assert (forall ((x Real)) (=> (< x 1) (exists ((y Real)) (< x y a))))) (check-sat)";
    assert_eq!(run_on(&mut interpreter, script).answers(), ["sat"]);
    assert_snapshot!(interpreter.monitor().tracer.recorded());
}
