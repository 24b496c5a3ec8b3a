//! The trace of each technique.

use insta::assert_snapshot;
use quilt_preprocess::Style;
use quilt_theory::TraceFormat;

use crate::script::{self, declare};

fn problem(assertions: &str) -> String {
    let constants = [declare("p q r", "Bool"), declare("x y z", "Int"), declare("a b c d e", "U")];
    format!("(declare-sort U 0) {} {assertions}", constants.concat())
}

fn trace(assertions: &str) -> String {
    script::trace(Style::Simplified, TraceFormat::Text, &problem(assertions))
}

#[test]
fn substitution() {
    assert_snapshot!(trace("(assert (and (= x (+ y 1)) (= y (* 2 z)) p (=> p (< x z))))"));
}

#[test]
fn cycle_in_json() {
    let problem = problem("(assert (= x (+ y 1))) (assert (= y (+ x 1)))");
    assert_snapshot!(script::trace(Style::Simplified, TraceFormat::Json, &problem));
}

#[test]
fn common_equality() {
    assert_snapshot!(trace("(assert (or (and (= a b) (= b d)) (and (= a c) (= c d))))"));
}

#[test]
fn symmetry() {
    assert_snapshot!(trace(
        "(assert (distinct a b c)) (assert (not (= d e)))
         (assert (or (= d a) (= d b) (= d c))) (assert (or (= e a) (= e b) (= e c)))"
    ));
}

#[test]
fn lowering_as_written() {
    let problem = problem("(assert (< (ite p x y) (div z 3) (mod x 0)))");
    assert_snapshot!(script::trace(Style::AsWritten, TraceFormat::Text, &problem));
}

#[test]
fn switch() {
    assert_snapshot!(trace(
        "(assert (let ((s (ite p 1 (ite q 2 3)))) (= (ite (= s 1) 3 (ite (= s 2) (ite r 4 s) s)) 3)))"
    ));
}

#[test]
fn tree_with_an_offset_and_a_constant() {
    assert_snapshot!(trace(
        "(assert (let ((t (ite p 0 x))) (and (< t 9) (= (ite q (+ t 1) t) 5))))"
    ));
}

#[test]
fn names_have_bounds_and_strides() {
    assert_snapshot!(trace("(assert (< (+ (ite p 2 5) (ite q x (- x 16)) (ite r 0 1) y) z))"));
}

#[test]
fn zero_one() {
    assert_snapshot!(trace(
        "(assert (and (<= 0 x 1) (<= 0 y 1) (<= 0 z 1))) (assert (>= (+ (* 2 x) y z) 2))"
    ));
}

#[test]
fn guarded_equations() {
    assert_snapshot!(trace(
        "(assert (=> p (= x (+ y z)))) (assert (or p (= x (+ y z 8)))) (assert (< (* 2 x) (* 3 y)))"
    ));
}

#[test]
fn digits() {
    assert_snapshot!(trace("(assert (= (+ (ite p 1 0) (ite q 1 0) (ite r 3 0)) 4))"));
}
