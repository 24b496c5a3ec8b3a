//! Every construct of the language, nested in itself.

use super::{Shape, constants, each};

const LIST: &str = "(declare-datatype L ((nil) (cons (head Int) (tail L))))";

/// `innermost` within `depth` levels. Each is the opening of one list, and what comes last in it.
fn nest(depth: usize, innermost: &str, level: impl Fn(usize) -> (String, String)) -> String {
    let closings = each(depth, |at| level(depth - 1 - at).1 + ")");
    each(depth, |at| level(at).0) + innermost + &closings
}

/// The same, where nothing follows the inner level.
fn nest_last(depth: usize, innermost: &str, opening: impl Fn(usize) -> String) -> String {
    nest(depth, innermost, |at| (opening(at), String::new()))
}

/// Problems that nest `depth` deep, which is even. Each is made only when it is asked for.
pub fn deep(depth: usize) -> impl Iterator<Item = Shape> {
    let makers: [fn(usize) -> Shape; 19] = [
        negations,
        junctions,
        parities,
        bindings,
        definitions,
        choices,
        tables,
        counters,
        sums,
        applications,
        words,
        stores,
        constructors,
        selectors,
        quantifiers,
        witnesses,
        sorts,
        annotations,
        scopes,
    ];
    makers.into_iter().map(move |make| make(depth))
}

fn negations(depth: usize) -> Shape {
    let formula = nest_last(depth, "p", |_| "(not ".into());
    Shape::new("not", format!("(declare-const p Bool) (assert {formula})"), &formula, "(not p)")
}

fn junctions(depth: usize) -> Shape {
    let formula = nest_last(depth, "p0", |at| format!("({} p{at} ", ["and", "or"][at % 2]));
    let problem = format!("{} (assert (not {formula}))", constants("p", depth, "Bool"));
    let all = format!("(and{})", each(depth / 2, |at| format!(" p{}", 2 * at)));
    Shape::new("and-or", problem, &formula, &all)
}

fn parities(depth: usize) -> Shape {
    let formula = nest_last(depth, "q", |_| "(xor p ".into());
    let problem = format!("(declare-const p Bool) (declare-const q Bool) (assert {formula})");
    Shape::new("xor", problem, &formula, "(and p (not q))")
}

fn bindings(depth: usize) -> Shape {
    let formula = nest_last(depth, "(= x 0)", |_| "(let ((x (- x 1))) ".into());
    Shape::new("let", format!("(declare-const x Int) (assert {formula})"), &formula, "(< x 0)")
}

fn definitions(depth: usize) -> Shape {
    let chain = each(depth, |at| format!("(define-fun x{} () Real (+ x{at} 1.0))\n", at + 1));
    let problem = format!("(declare-const x0 Real) {chain} (assert (< x{depth} 0.0))");
    Shape::new("define-fun", problem, &format!("x{depth}"), "(> x0 0.0)")
}

fn choices(depth: usize) -> Shape {
    let term = nest_last(depth, "b", |at| format!("(ite p{at} a "));
    let problem = format!(
        "(declare-sort U 0) (declare-const a U) (declare-const b U) {} (assert (distinct a {term}))",
        constants("p", depth, "Bool")
    );
    Shape::new("ite", problem, &term, "(= a b)")
}

fn tables(depth: usize) -> Shape {
    let term = nest_last(depth, "0", |at| format!("(ite p{at} {at} "));
    let problem = format!("{} (assert (> {term} 1))", constants("p", depth, "Bool"));
    Shape::new("ite-of-numbers", problem, &term, "p0")
}

fn counters(depth: usize) -> Shape {
    let term = nest_last(depth, "x", |_| "(+ 1 ".into());
    Shape::new("plus-one", format!("(declare-const x Int) (assert (< {term} 0))"), &term, "(> x 0)")
}

fn sums(depth: usize) -> Shape {
    let term = nest_last(depth, "y", |at| format!("(+ x{at} "));
    let flat = each(depth, |at| format!(" x{at}"));
    let unknowns = constants("x", depth, "Real");
    let problem = format!("(declare-const y Real) {unknowns} (assert (> {term} 1.0))");
    Shape::new("plus", problem, &term, &format!("(< (+ y{flat}) 0.0)"))
}

fn applications(depth: usize) -> Shape {
    let term = nest_last(depth, "a", |_| "(f ".into());
    let problem = format!(
        "(declare-sort U 0) (declare-const a U) (declare-fun f (U) U) (assert (distinct a {term}))"
    );
    Shape::new("function", problem, &term, "(= (f a) a)")
}

/// A proof blasts every level, so the words are as narrow as can be.
fn words(depth: usize) -> Shape {
    let term = nest_last(depth, "x", |_| "(bvadd y ".into());
    let problem = format!(
        "(declare-const x (_ BitVec 1)) (declare-const y (_ BitVec 1)) (assert (bvult {term} #b1))"
    );
    Shape::new("bvadd", problem, &term, "(and (= x #b1) (= y #b0))")
}

fn stores(depth: usize) -> Shape {
    let term = nest(depth, "a", |at| ("(store ".into(), format!(" {at} {}", at + 1)));
    let problem = format!(
        "(declare-const a (Array Int Int)) (declare-const b (Array Int Int)) (assert (= b {term}))"
    );
    Shape::new("store", problem, "b", &format!("(= (select b {}) 0)", depth - 1))
}

fn constructors(depth: usize) -> Shape {
    let term = nest_last(depth, "end", |at| format!("(cons {at} "));
    let problem = format!("{LIST} (declare-const l L) (declare-const end L) (assert (= l {term}))");
    Shape::new("constructor", problem, "l", "(= l end)")
}

fn selectors(depth: usize) -> Shape {
    let term = nest_last(depth, "l", |_| "(tail ".into());
    let problem = format!("{LIST} (declare-const l L) (assert (distinct l {term}))");
    Shape::new("selector", problem, &term, "(= (tail l) l)")
}

fn quantifiers(depth: usize) -> Shape {
    let binder = |at: usize| format!("({} ((x{at} Int)) ", ["exists", "forall"][at % 2]);
    let formula = nest_last(depth, &format!("(or p (> x{} 0))", depth - 1), binder);
    implying_p("quantifier", &formula)
}

fn implying_p(name: &'static str, quantified: &str) -> Shape {
    let problem = format!("(declare-const p Bool) (assert {quantified})");
    Shape { has_linear_proof: false, ..Shape::new(name, problem, "p", "(not p)") }
}

fn witnesses(depth: usize) -> Shape {
    let level = |at| (format!("(exists ((b{at} Bool)) (and b{at} "), ")".into());
    implying_p("witness", &nest(depth, "p", level))
}

fn sorts(depth: usize) -> Shape {
    let problem = format!(
        "(declare-sort Box 1) (define-sort S () {})
        (declare-const a S) (declare-const b S) (assert (= a b))",
        nest_last(depth, "Int", |_| "(Box ".into())
    );
    Shape::new("sort", problem, "a", "(distinct a b)")
}

fn annotations(depth: usize) -> Shape {
    let formula = nest(depth, "p", |at| ("(! ".into(), format!(" :named n{at}")));
    let note = nest_last(depth, "note", |_| "(".into());
    let problem = format!("(set-info :notes {note}) (declare-const p Bool) (assert {formula})");
    Shape::new("annotation", problem, "n0", "(not p)")
}

fn scopes(depth: usize) -> Shape {
    let level = |at| format!("(push 1) (declare-const q{at} Bool) (assert (and p q{at}))\n");
    Shape::new("push", format!("(declare-const p Bool) {}", each(depth, level)), "q0", "(not p)")
}
