//! Short scripts that would take long, or much memory, each in another part of a solver.

use fastrand::Rng;

use super::{constants, each};
use crate::script::number;

/// The name and the text of each script. It ends with its only check.
pub fn endless() -> Vec<(&'static str, String)> {
    let word = |width: u32| constants("x", 3, &format!("(_ BitVec {width})"));
    let names = |count| each(count, |at| format!(" x{at}"));
    let distinct = |count, sort| {
        format!("{} (assert (distinct{}))", constants("x", count, sort), names(count))
    };
    let factors = "(assert (bvult x0 (bvmul x0 x1))) (assert (bvult (bvudiv x2 x1) (bvmul x2 x0)))";
    let scripts = [
        ("wide-products", format!("{} {factors}", word(20_000))),
        ("wide-shift", word(200_000) + "(assert (bvult (bvlshr x1 x0) (bvadd x1 (bvshl x0 x1))))"),
        ("distinct-integers", distinct(20_000, "Int") + "(assert (< 0 x0 x1 x2))"),
        ("distinct-words", distinct(20_000, "(_ BitVec 15)")),
        ("distinct-arrays", distinct(5_000, "(Array Int Bool)")),
        ("dense-reals", dense("Real", 300, "")),
        ("dense-integers", dense("Int", 150, "")),
        (
            "dense-alternation",
            dense("Int", 12, "(forall ((x0 Int) (x1 Int)) (exists ((x2 Int) (x3 Int) (x4 Int)) "),
        ),
        ("dense-cubics", cubics(6, "")),
        ("quantified-cubics", cubics(6, "(forall ((x0 Real) (x1 Real)) (exists ((x2 Real)) ")),
        ("flat-waves", waves(9)),
        ("many-sets", unions(14)),
        ("many-applications", applications(20_000)),
        ("matching-loop", MATCHING_LOOP.into()),
        ("many-instances", instances(300)),
        ("nested-definitions", nested_definitions(40)),
    ];
    scripts.into_iter().map(|(name, text)| (name, text + "\n(check-sat)\n")).collect()
}

const MATCHING_LOOP: &str = "(declare-fun f (Int Int) Int) (declare-fun g (Int) Int)
(assert (forall ((x Int) (y Int)) (! (< (f (g x) y) (f x y) (f x (g y))) :pattern ((f x y)))))
(assert (forall ((x Int)) (> (g x) x))) (assert (= (f 0 0) 0))";

/// Narrow slabs in which every unknown has a part, under `binders`.
fn dense(sort: &str, unknowns: usize, binders: &str) -> String {
    let mut rng = Rng::with_seed(0);
    let slabs = each(unknowns, |_| {
        let sum = each(unknowns, |at| format!(" (* {} x{at})", number(rng.i64(-99..100))));
        let low = rng.i64(1..1000);
        format!("\n(<= {low} (+{sum}) {})", low + 20)
    });
    format!("{} {}", constants("x", unknowns, sort), conjunction(binders, &slabs))
}

fn conjunction(binders: &str, parts: &str) -> String {
    let closing = ")".repeat(binders.matches('(').count() - binders.matches(')').count());
    format!("(assert {binders}(and{parts}){closing})")
}

/// As many equations of degree three as unknowns, under `binders`.
fn cubics(unknowns: usize, binders: &str) -> String {
    let mut rng = Rng::with_seed(0);
    let equations = each(unknowns, |_| {
        let sum = each(12, |_| {
            let factors = each(3, |_| format!(" x{}", rng.usize(..unknowns)));
            format!(" (* {}{factors})", number(rng.i64(-99..100)))
        });
        format!("\n(= (+{sum}) {})", rng.i64(1..100))
    });
    format!("{} {}", constants("x", unknowns, "Real"), conjunction(binders, &equations))
}

/// A sum that is constant, which intervals see only in tiny boxes.
fn waves(unknowns: usize) -> String {
    let bounds = each(unknowns, |at| format!(" (< 0 x{at} 9)"));
    let sum = each(unknowns, |at| format!(" (^ (sin x{at}) 2) (^ (cos x{at}) 2)"));
    let excess = format!("{bounds} (> (+{sum}) {unknowns}.000001)");
    format!("{} {}", constants("x", unknowns, "Real"), conjunction("", &excess))
}

/// Sets whose sizes, and those of all unions of two, are the sizes of some random sets.
fn unions(count: usize) -> String {
    let mut rng = Rng::with_seed(0);
    let masks: Vec<u64> = (0..count).map(|_| rng.u64(..)).collect();
    let sizes = each(count, |at| {
        each(at + 1, |other| {
            let size = (masks[at] | masks[other]).count_ones();
            format!("\n(= (set.card (set.union x{at} x{other})) {size})")
        })
    });
    format!("{} {}", constants("x", count, "(Set Int)"), conjunction("", &sizes))
}

/// An ascending function on too few places.
fn applications(count: usize) -> String {
    let step = |at| format!("(assert (and (< 0 x{at} {count}) (< (f x{at}) (f x{}))))\n", at + 1);
    format!("(declare-fun f (Int) Int) {} {}", constants("x", count + 1, "Int"), each(count, step))
}

/// An axiom with `count` to the fourth power of instances.
fn instances(count: usize) -> String {
    format!(
        "(declare-sort U 0) (declare-fun p (U) Bool) (declare-fun r (U U U U) Bool) {} {}
        (assert (distinct{}))
        (assert (forall ((a U) (b U) (c U) (d U))
          (! (=> (and (p a) (p b) (p c) (p d)) (xor (r a b c d) (r b c d a) (= a c)))
           :pattern ((p a) (p b) (p c) (p d)))))",
        constants("x", count, "U"),
        each(count, |at| format!("(assert (p x{at}))\n")),
        each(count, |at| format!(" x{at}"))
    )
}

/// Axioms that define each function as the last one twice over, which no sharing keeps small.
fn nested_definitions(levels: usize) -> String {
    let level = |at| {
        let next = at + 1;
        format!(
            "(declare-fun f{next} (Int) Int)
            (assert (forall ((x Int)) (= (f{next} x) (f{at} (+ 1 (f{at} x))))))\n"
        )
    };
    format!(
        "(declare-fun f0 (Int) Int) {} (assert (forall ((x Int)) (> (f{levels} x) x)))",
        each(levels, level)
    )
}
