//! Sets and multisets.

use quilt_smt::Interpreter;

use super::support::{dialogue, expected_answers, forcing, run, run_on, script};

/// The answers to `text`, which are the same with and without simplification.
#[track_caller]
fn answers(text: &str) -> String {
    let [simplified, as_written] = [&[][..], &["congruence-closure"]].map(|procedures| {
        let run = run_on(&mut Interpreter::with_options(forcing(procedures)), text);
        assert_eq!((run.summary.errors, &run.diagnostics[..]), (0, ""), "{}", run.replies);
        run.answers().join(" ")
    });
    assert_eq!(simplified, as_written);
    simplified
}

#[test]
fn the_scripts_give_their_answers() {
    for name in ["inclusion-exclusion", "multiset-count"] {
        let text = script(&format!("sets/{name}.smt2"));
        assert_eq!(answers(&text), expected_answers(&text).unwrap().join(" "));
    }
}

#[test]
fn a_finite_sort_bounds_cardinalities() {
    for (sort, size) in [
        ("Bool", 2),
        ("Colour", 3),
        ("(_ BitVec 8)", 256),
        ("(Set Colour)", 8),
        ("(Array Bool Colour)", 9),
        ("Tagged", 13),
    ] {
        let text = format!(
            "(declare-datatype Colour ((red) (green) (blue)))
            (declare-datatype Tagged ((none) (some (colour Colour) (flags (Set Bool)))))
            (declare-const s (Set {sort})) (declare-const x {sort})
            (push) (assert (= (set.card s) {size})) (check-sat)
            (assert (not (set.member x s))) (check-sat) (pop)
            (declare-const b (Bag {sort})) (assert (> (bag.card b) (* 2 {size}))) (check-sat)
            (assert (= b (bag.setof b))) (check-sat)"
        );
        assert_eq!(answers(&text), "sat unsat sat unsat", "{sort}");
    }
    let wide = "(declare-const s (Set (_ BitVec 64)))
        (assert (> (set.card s) 18446744073709551616)) (check-sat)";
    assert_eq!(answers(wide), "unsat");
}

#[test]
fn equal_contents_are_equal_to_other_theories() {
    for context in ["(f @)", "(select a @)", "(box @)", "(set.choose @)", "(bag @ 2)"] {
        let [left, right] = ["s", "t"].map(|set| context.replace('@', set));
        let text = format!(
            "(declare-datatype Box ((box (contents (Set Int))))) (declare-fun f ((Set Int)) Real)
            (declare-const a (Array (Set Int) Int))
            (declare-const s (Set Int)) (declare-const t (Set Int))
            (assert (distinct {left} {right})) (assert (set.subset s t)) (check-sat)
            (assert (<= (set.card t) (set.card s))) (check-sat)"
        );
        assert_eq!(answers(&text), "sat unsat", "{context}");
    }
}

#[test]
fn elements_count_once_however_many_names_they_have() {
    let names: Vec<String> = (0..12).map(|at| format!("x{at}")).collect();
    let declare = |name| format!("(declare-const {name} Int) (assert (<= 0 {name} 11))");
    let text = format!(
        "{} (define-fun size () Int (set.card (set.insert {} (as set.empty (Set Int)))))
        (push) (assert (= size 3)) (check-sat) (pop)
        (assert (= size 12)) (check-sat) (assert (= (* 2 x3) (+ x3 x11))) (check-sat)",
        names.iter().map(declare).collect::<String>(),
        names.join(" "),
    );
    assert_eq!(answers(&text), "sat sat unsat");
}

#[test]
fn an_integer_element_keeps_the_sort_of_a_set_of_reals() {
    let text = "(declare-const x Real) (declare-const i Int) (declare-const s (Set Real))
        (assert (= x 1.0)) (assert (= s (set.insert i (set.singleton x))))
        (assert (set.is_singleton s)) (check-sat) (assert (> i 1)) (check-sat)";
    assert_eq!(answers(text), "sat unsat");
}

#[test]
fn a_model_reads_back_as_itself() {
    let sort = "(Set (Bag (Set Real)))";
    let problem = format!(
        "(declare-const s {sort}) (assert (= (set.card s) 3))
        (assert (set.member (bag (set.singleton (- 0.5)) 2) s))"
    );
    let value = |script: &str| {
        let replies = run(&format!("{script} (check-sat) (get-value (s))")).replies;
        replies.strip_prefix("sat\n((s ").unwrap().strip_suffix("))\n").unwrap().to_owned()
    };
    let first = value(&problem);
    assert_eq!(value(&format!("{problem} (assert (= s {first}))")), first);
}

#[test]
fn a_quantifier_that_bounds_the_elements_gives_no_wrong_model() {
    for claim in
        ["(= (set.card s) 2)", "(forall ((n Int)) (exists ((t (Set U))) (> (set.card t) n)))"]
    {
        let text = format!(
            "(set-option :reproducible-resource-limit 100000)
            (declare-sort U 0) (declare-const a U) (declare-const s (Set U))
            (assert (forall ((x U)) (= x a))) (assert {claim}) (check-sat)"
        );
        assert!(matches!(run(&text).answers()[..], ["unsat" | "unknown"]), "{claim}");
    }
}

#[test]
fn cores_proofs_and_limits() {
    let text = "
        (set-option :produce-unsat-cores true) (set-option :produce-proofs true)
        (declare-const s (Set Int)) (declare-const t (Set Int)) (declare-const u (Set Int))
        (assert (! (set.subset s t) :named within)) (assert (! (set.member 1 u) :named idle))
        (push) (assert (! (> (set.card s) (set.card t)) :named larger)) (check-sat)
        (get-unsat-core)
        (get-proof)
        (pop) (assert (= (set.card s) 1000000000000)) (check-sat) (get-info :reason-unknown)
        (assert (set.subset t (set.singleton 1))) (check-sat)";
    let replies = dialogue(Interpreter::new(), text);
    for wanted in [":rule hole", "> unknown", "too large to list"] {
        assert!(
            replies.lines().any(|it| it.starts_with("  >") && it.contains(wanted)),
            "{replies}"
        );
    }
    assert!(replies.contains("> (within larger)") && replies.ends_with("> unsat\n"), "{replies}");
}
