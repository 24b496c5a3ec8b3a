//! Definitions that each use the last one twice, so that as trees they would be exponential.

use super::{Shape, each};

/// Defines `d1` to `d{levels}` of `sort`, each as `body` with the one before it for `@`.
fn chain(levels: usize, sort: &str, body: &str) -> String {
    let definition = |at| {
        format!("(define-fun d{} () {sort} {})\n", at + 1, body.replace('@', &format!("d{at}")))
    };
    format!("(declare-const d0 {sort})\n{}", each(levels, definition))
}

/// Problems whose trees have two to the power of `levels` leaves.
pub fn doubling(levels: usize) -> Vec<Shape> {
    let last = format!("d{levels}");
    let shape = |name, preamble: &str, sort, body, claim: &str, contradiction: &str| {
        let (chain, claim) = (chain(levels, sort, body), claim.replace('@', &last));
        let problem = format!("{preamble} {chain} (assert {claim})");
        Shape::new(name, problem, &last, &contradiction.replace('@', &last))
    };
    let flags = "(declare-const p Bool) (declare-const q Bool)";
    let function = "(declare-sort U 0) (declare-fun f (U U) U)";
    let tree = "(declare-datatype T ((leaf) (node (left T) (right T))))";
    let (word, array) = ("(_ BitVec 4)", "(Array Int Int)");
    let bound = "(forall ((u U)) (distinct (f u @) d0))";
    vec![
        shape(
            "doubled-formula",
            flags,
            "Bool",
            "(and (or p @) (or q @))",
            "(and @ (not p))",
            "(not d0)",
        ),
        shape("doubled-conjunction", flags, "Bool", "(and @ (and p @))", "@", "(not d0)"),
        shape("doubled-sum", "", "Int", "(+ @ @)", "(> @ 0)", "(< d0 0)"),
        shape(
            "doubled-ite",
            flags,
            "Real",
            "(ite p (+ @ 1.0) (+ @ 2.0))",
            "(< @ 0.0)",
            "(> d0 0.0)",
        ),
        shape("doubled-function", function, "U", "(f @ @)", "(distinct d0 @)", "(= d0 d1)"),
        shape("doubled-quantified", function, "U", "(f @ @)", bound, "(= d0 d1)"),
        shape(
            "doubled-word",
            "",
            word,
            "(bvxor @ (bvlshr @ #x1))",
            "(distinct @ #x0)",
            "(= d0 #x0)",
        ),
        shape(
            "doubled-store",
            "",
            array,
            "(store @ 0 (select @ 1))",
            "(> (select @ 0) 0)",
            "(< (select d0 1) 0)",
        ),
        shape(
            "doubled-tree",
            &format!("{tree} (declare-const t T)"),
            "T",
            "(node @ @)",
            "(= t @)",
            "(= t d0)",
        ),
        macros(levels),
    ]
}

fn macros(levels: usize) -> Shape {
    let definition = |at| format!("(define-fun m{} ((x U)) U (f (m{at} x) (m{at} x)))\n", at + 1);
    let problem = format!(
        "(declare-sort U 0) (declare-fun f (U U) U) (declare-const a U) (define-fun m0 ((x U)) U x)
        {} (assert (distinct a (m{levels} a)))",
        each(levels, definition)
    );
    Shape::new("doubled-macro", problem, &format!("(m{levels} a)"), "(= a (f a a))")
}
