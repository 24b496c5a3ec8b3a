//! What is refused, in which words, and how reading goes on.

mod common;

use std::fmt::Write;

use common::reprint;

const PRELUDE: &str = "(set-logic QF_UFLIA) (declare-sort U 0) (declare-sort List 1) \
    (declare-const p Bool) (declare-const x Int) (declare-fun f (U) U) \
    (define-fun inc ((n Int)) Int (+ n 1))";

/// Each line of `cases`, with what is read from it after the prelude and before `(check-sat)`.
fn report(cases: &str) -> String {
    let mut report = String::new();
    let skipped = reprint(PRELUDE.as_bytes()).len();
    for case in cases.lines().map(str::trim) {
        let lines = reprint(format!("{PRELUDE}\n{case}\n(check-sat)").as_bytes());
        writeln!(report, "{case}\n    {}", lines[skipped..].join("\n    ")).unwrap();
    }
    report
}

#[test]
fn malformed() {
    let report = report(
        r#"(assert)
        (assert p p)
        (assert (and p q))
        (assert (let ((|é| p)) |q ("r")|))
        (assert (p))
        (assert (and f))
        (assert ((and p) p))
        (assert (< x 1e5))
        (assert (< x |-5|))
        (assert (< x {1}))
        (assert (let ((a p) (b a)) b))
        (assert (let (a p) a))
        (assert (let ((a p))))
        (assert (! p))
        (assert (! p :named x))
        (declare-const x Int)
        (declare-const div Int)
        (declare-const let Int)
        (declare-const y V)
        (declare-const y (List))
        (declare-sort Int 0)
        (define-fun g ((n Int)) Int (g n))
        (define-fun g ((n Int)) Int (! (+ n 1) :named m))
        (get-value ())
        (echo hello)
        (pop)
        (push -1)
        (push 99999999999999999999)
        (set-logic QF_LRA)
        (set-option :global-declarations 1)
        (push) (set-option :global-declarations true)"#,
    );
    insta::assert_snapshot!(report);
}

#[test]
fn ill_sorted() {
    let report = report(
        "(assert x)
        (assert (and p (not x)))
        (assert (= (f) x))
        (assert (= (inc 1 2) x))
        (assert (= (inc 0.5) x))
        (assert (as p Int))
        (assert ((as not Int) p))
        (assert ((_ divisible 0) x))
        (check-sat-assuming (p x))
        (declare-const x Bool) (assert x) (assert (x 1)) (assert (as x U))
        (declare-const y List)
        (declare-const y (Int Int))
        (define-fun g () Int 0.5)",
    );
    insta::assert_snapshot!(report);
}

#[test]
fn unsupported() {
    let report = report(
        r#"(assert (= (_ as-array f) x))
        (assert (= ((_ to_fp 8 24) x) x))
        (assert (= "a" "\u0061"))
        (declare-const y (_ FloatingPoint 8 24))
        (declare-const y (Seq Int))
        (declare-codatatypes ((Unit 0)) (((unit))))"#,
    );
    insta::assert_snapshot!(report);
}

#[test]
fn quantifiers() {
    let report = report(
        r"(assert (forall ((n Int) (u U)) (exists ((x U)) (and (< n 0) (= u (f x))))))
        (assert (forall ((u U)) (! (= u (f u)) :pattern ((f u)) :weight 2 :qid |a b| :pattern (u))))
        (assert (forall ((u U)) (let ((v (f u))) (! (= u v) :pattern (v)))))
        (assert (forall ((u U)) (! (= u u) :pattern ()))) (assert (! p :pattern (x) :qid q))
        (assert (exists ((x Bool)) x)) (assert (< x 0))
        (assert (! (forall ((n Int)) (< n x)) :named all)) (assert all)
        (define-fun some ((b Bool)) Bool (exists ((n Int)) (and b (< n 0)))) (assert (some (some p)))
        (assert (forall () p))
        (assert (forall (n Int) p))
        (assert (forall ((n Nat)) p))
        (assert (forall ((n Int)) n))
        (assert (forall ((n Int)) p p))
        (assert (or (forall ((n Int)) p) (< n 0)))
        (assert (forall ((n Int)) (! (< n 0) :named open)))
        (assert (forall ((n Int)) (! p :pattern ((f n))))) (assert (< n 0))",
    );
    insta::assert_snapshot!(report);
}

#[test]
fn recursion() {
    let report = report(
        r"(define-fun-rec g ((n Int)) Int (ite (< n 0) 0 (g (- n 1)))) (assert (= (g 1) x))
        (define-fun-rec c () Int (+ c 1))
        (define-funs-rec ((g ((n Int)) Bool) (h ((n U)) Bool)) ((h (f (f n))) p))
        (define-funs-rec ((g ((n Int)) Bool) (h ((u U)) Bool)) ((and p (g n)) (g x)))
        (define-funs-rec ((g ((n Int)) Bool) (h ((u U)) Bool)) ((g n) (g n))) (assert (g 0))
        (define-funs-rec ((g ((n Int)) Bool) (h ((u U)) Bool)) (p))
        (define-fun-rec g ((n Int)) Int p) (declare-const g Bool)
        (define-fun-rec x () Int 0)",
    );
    insta::assert_snapshot!(report);
}

#[test]
fn objectives_and_tactics() {
    let report = report(
        r"(minimize x) (maximize (inc x) :id gain) (get-objectives)
        (assert-soft p) (assert-soft (< x 0) :weight 2.5 :id g)
        (assert ((_ at-most 1) p (< x 0))) (assert ((_ pbge 2 3 -1) p p))
        (check-allsat (p x))
        (get-qe (exists ((n Int)) (< n x))) (apply qe) (get-proof)
        (minimize p)
        (assert-soft p :weight x)
        (assert ((_ pble 2 3) p p))
        (get-qe x)",
    );
    insta::assert_snapshot!(report);
}

#[test]
fn recovery() {
    let report = report(
        r#")
        ()
        (asert p)
        assert p)
        (declare-const y Int (assert false))
        (declare-const y Int 0) (declare-const y Bool) (assert y)
        (assert (let ((x p)) (+ x))) (assert (< x 1))
        (get-value (q ")" |)| (a (b))))
        (declare-const y Int
        (echo "never closed)
        (declare-const |never closed Int)"#,
    );
    insta::assert_snapshot!(report);
}

#[test]
fn positions_count_characters_under_any_line_ending() {
    for ending in ["\n", "\r\n", "\r"] {
        let script = "\u{FEFF}?\n; é\n\n(set-info :a |\né|) (assert q)".replace('\n', ending);
        let lines = reprint(script.as_bytes());
        assert!(lines[0].starts_with("Malformed! line 1 column 1:"), "{lines:?}");
        assert_eq!(lines[2], "Malformed! line 5 column 13: q is not declared");
    }
}

#[test]
fn other_encodings() {
    let latin = b"; \xE9\n(declare-const |\xE9| Int) (declare-const |\xE8| Int) (exit \xE9)";
    let lines = reprint(&latin[..]);
    assert_eq!(lines[..2], ["(declare-fun |\u{FFFD}| () Int)"; 2]);
    assert!(lines[2].ends_with("found the byte 0xE9, which is not UTF-8"), "{lines:?}");

    for script in ["\u{FEFF}(exit)", "(exit)"] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = script.encode_utf16().flat_map(to_bytes).collect();
            let lines = reprint(&bytes[..]);
            assert!(matches!(&lines[..], [line] if line.contains("UTF-16")), "{lines:?}");
        }
    }
}
