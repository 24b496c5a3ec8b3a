//! Arrays, datatypes, lists and bit-vectors.

mod common;

use std::fmt::Write;

use common::reprint;
use quilt_smtlib::{Command, Parser};
use quilt_term::{Model, TermStore, Value};

const DATATYPES: &str = "(declare-datatype Colour ((red) (green) (blue)))
    (declare-datatypes ((Lst 1)) ((par (T) ((nil) (cons (hd T) (tl (Lst T)))))))
    (declare-const c Colour) (declare-const l (Lst Int)) (declare-const r (Lst Real))";

/// Each line of `cases`, with what is read from it after `prelude`. What is accepted must read back.
fn report(prelude: &str, cases: &str) -> String {
    let (mut report, skipped) = (String::new(), reprint(prelude.as_bytes()).len());
    for case in cases.lines().map(str::trim) {
        let lines = reprint(format!("{prelude}\n{case}").as_bytes());
        if lines.iter().all(|line| line.starts_with('(')) {
            assert_eq!(reprint(lines.join("\n").as_bytes()), lines);
        }
        writeln!(report, "{case}\n    {}", lines[skipped..].join("\n    ")).unwrap();
    }
    report
}

fn last_line(script: &str) -> String {
    reprint(script.as_bytes()).pop().unwrap()
}

#[test]
fn sets_and_bags() {
    let report = report(
        "(declare-const s (Set Real)) (declare-const b (Bag Int)) (declare-const i Int)",
        "(assert (set.member i (set.union s s (set.insert 1 2.5 (as set.empty (Set Real))))))
        (assert (= s ((as set.singleton (Set Real)) 1)))
        (assert (bag.subbag (bag i (set.card s)) (bag.duplicate_removal b)))
        (declare-sort Set 0) (declare-const bag Set) (declare-fun set.card (Set) Int)
        (declare-datatypes () ((Set (none) (more (rest Set)))))
        (assert (set.member i b))
        (assert (set.member true s))
        (assert (set.member i))
        (assert (set.is_empty set.empty))
        (assert (set.is_empty (as set.empty Int)))
        (assert (= s (set.singleton 1)))
        (assert (= s (set.complement s)))
        (assert (= s (set.map f s)))
        (assert (= s (rel.transpose s)))
        (declare-const t (Set Int Int))
        (declare-datatype Tree ((node (children (Set Tree)))))",
    );
    insta::assert_snapshot!(report);
}

#[test]
fn arrays_and_lists() {
    let report = report(
        "(declare-const a (Array Int Real)) (declare-const i Int) (declare-const x Real)",
        "(define-sort M (X) (Array X Real)) (assert (= (store a i 1) ((as const (M Int)) 0)))
        (declare-fun select (Int) Real) (assert (= (select i) (select a i)))
        (declare-datatype E ((const (v Int)))) (get-value (((as const E) 1) ((as const (Array E Int)) 1)))
        (assert (lisp.atom (lisp.car (lisp.cons 0 x))))
        (assert (= ((as const Int) 0) i))
        (assert (= (select a x) x))
        (assert (lisp.atom true))
        (assert (lisp.atom))
        (declare-const b (Array Int))
        (set-logic QF_UF) (declare-sort Array 0) (declare-const store Array)
        (set-logic QF_AX) (declare-sort Array 0)",
    );
    insta::assert_snapshot!(report);
}

#[test]
fn bit_vectors() {
    let report = report(
        "(declare-const x (_ BitVec 4))",
        "(get-value (#b00101 #xaF (_ bv17 4) (_ bv18446744073709551617 68) #x10000000000000002))
        (get-value (((_ int2bv 3) (bv2nat x)) ((_ nat2bv 3) (bv2int x)) (bvrol x x) (bvudiv_i x x)))
        (assert (= ((_ repeat 2) ((_ extract 3 2) x)) ((_ rotate_left 9) ((_ sign_extend 0) x))))
        (define-fun bvnego ((y (_ BitVec 4))) Bool false) (assert (or (bvnego x) (bvnego #b1)))
        (assert (= x #b102))
        (assert (= x #x))
        (assert (= x (_ bv1 0)))
        (assert (= x (_ bv1.5 4)))
        (assert (= x (_ extract 1 0)))
        (assert (= x ((_ extract 4 1) x)))
        (assert (= x ((_ repeat 4294967295) x)))
        (assert (= x ((_ zero_extend 99999999999999999999) x)))
        (assert (bvsmul_noovfl x))
        (declare-const y (_ BitVec 16777217))",
    );
    insta::assert_snapshot!(report);
}

#[test]
fn declarations_of_datatypes() {
    let report = report(
        DATATYPES,
        "(declare-datatypes ((A 0) (B 0)) (((a (b B))) ((none) (more (all (Lst A))))))
        (declare-datatypes () ((A (a (b B))) (B none (more (first A)))))
        (declare-datatypes (X) ((Tree leaf (node (v X) (kids Forest))) (Forest (f (t (Tree X))))))
        (declare-datatype Two (par (X Y) ((two (x X) (y Y))))) (get-value ((y (two 1 c))))
        (declare-datatype Opt (par (X) ((nil) (some (hd X))))) (get-value ((hd (some (hd l)))))
        (declare-datatype D ((red (v Int)))) (get-value ((red 1) red ((_ is red) c)))
        (declare-datatype D ((d (next D)))) (declare-const d Int) (declare-sort D 0)
        (declare-datatype D ())
        (declare-datatype D ((d) (d (e Int))))
        (declare-datatype D ((d (e Int) (e Int))))
        (declare-datatype D ((d) (e (f (Array Int D)))))
        (declare-datatype D (par (X) ((d) (e (f (D (Lst X)))))))
        (declare-datatypes ((D 1)) (((d))))
        (declare-datatypes ((D 0) (E 0)) (((d))))
        (declare-datatypes () ((D (d (e Missing)))))
        (declare-datatypes () ((D d) (D e)))
        (push) (declare-datatype D ((d))) (pop) (get-value (d)) (declare-datatype D ((d (e Int))))
        (set-option :global-declarations true) (push) (declare-datatype D ((d))) (pop) (get-value (d))",
    );
    insta::assert_snapshot!(report);
}

#[test]
fn terms_of_datatypes() {
    let report = report(
        DATATYPES,
        "(get-value ((cons 1 r) (cons 1 (as nil (Lst Int))) ((as cons (Lst Real)) 1 r) (is-cons l)))
        (get-value ((match l (((cons c l) (+ c (hd l))) (nil 0.5))) c))
        (get-value ((match c ((green 1) (green 2) (other (ite (= other red) 3 4)) (red 5)))))
        (get-value ((match l (((cons _ _) (match c ((_ 1)))) (_ 2)))))
        (get-value ((let ((red 1)) (match c ((red red) (green 2) (blue 3))))))
        (declare-fun match (Int) Int) (get-value ((match 1)))
        (get-value (nil))
        (get-value ((cons true l)))
        (get-value ((hd c)))
        (get-value ((as nil Colour)))
        (get-value (((_ is red) l)))
        (get-value ((is-pink c)))
        (get-value ((match c ((red 1) (blue 2)))))
        (get-value ((match c ((red 1) (_ 2) (blue true)))))
        (get-value ((match l (((cons h) 1) (nil 2)))))
        (get-value ((match l (((red h) 1)))))
        (get-value ((match l ())))",
    );
    insta::assert_snapshot!(report);
}

#[test]
fn lists_are_built_in_only_without_a_logic() {
    let script = "(declare-const l (List Int)) (assert (= (insert (head l) nil) (tail l)))";
    assert_eq!(last_line(script), "(assert (= (insert (head l) (as nil (List Int))) (tail l)))");
    let line = last_line("(set-logic ALL) (declare-const l (List Int))");
    assert!(line.ends_with("List is not a declared sort"), "{line}");
}

#[test]
fn abstract_values_stand_only_in_get_value() {
    let read =
        |command| last_line(&format!("(declare-sort U 0) (declare-fun p (U) Bool) {command}"));
    assert_eq!(read("(get-value ((p (as @U_1 U))))"), "(get-value ((p @U_1)))");
    assert!(read("(get-value (true)) (assert (p (as @U_1 U)))").starts_with("Unsupported!"));
}

#[test]
fn sorts_cannot_grow_without_bound() {
    let nested =
        |open: &str, core: &str| format!("{}{core}{}", open.repeat(5000), ")".repeat(5000));
    let doubled = (0..40).map(|n| format!("(define-sort S{} () (Array S{n} S{n}))", n + 1));
    for script in [
        format!("(declare-const a {})", nested("(Array Int ", "Int")),
        format!(
            "(declare-datatype B (par (T) ((box (v T))))) (get-value ({}))",
            nested("(box ", "1")
        ),
        format!("(define-sort S0 () Int) {}", doubled.collect::<String>()),
    ] {
        assert!(reprint(script.as_bytes()).iter().any(|line| line.contains("sorts over 100 deep")));
    }
}

#[test]
fn matches_nest_without_recursion() {
    let (open, close) = ("(match c ((red false) (_ ".repeat(30_000), ")))".repeat(30_000));
    let line = last_line(&format!("{DATATYPES} (assert {open}true{close})"));
    assert_eq!(line.matches("ite").count(), 30_000);
}

#[test]
fn the_claims_that_a_product_fits_agree_with_arithmetic() {
    for (x, y) in (0..64_i32).map(|pair| (pair / 8, pair % 8)) {
        let signed = (x - x / 4 * 8) * (y - y / 4 * 8);
        for (name, holds) in
            [("umul_noovfl", x * y < 8), ("smul_noovfl", signed < 4), ("smul_noudfl", signed >= -4)]
        {
            let (script, mut terms) =
                (format!("(assert (bv{name} (_ bv{x} 3) (_ bv{y} 3)))"), TermStore::new());
            let Some(Ok(Command::Assert(claim))) =
                Parser::new(script.as_bytes()).next_command(&mut terms)
            else {
                panic!("{script} was refused");
            };
            assert_eq!(Model::new().evaluate(&terms, claim.term), Value::Bool(holds), "{script}");
        }
    }
}
