//! What other solvers' clients send.

use super::support::run;

fn replies(script: &str) -> String {
    let run = run(script);
    assert_eq!(run.diagnostics, "");
    run.replies
}

fn reply_to_option(option: &str) -> String {
    replies(&format!("(set-option :print-success true) (set-option {option})")).split_off(8)
}

#[test]
fn the_options_of_clients_get_success() {
    let options = ":produce-models true, :diagnostic-output-channel \"stdout\", :random-seed 7, \
        :produce-unsat-assumptions true, :produce-interpolants true, :smt.core.minimize true, \
        :smt.mbqi false, :model.compact false, :pp.bv_literals false, :timeout 4294967295, \
        :rlimit 0, :auto_config false, :auto-config false, :type_check true, :smt.case_split 3, \
        :smt.qi.eager_threshold 100.0, :smt.delay_units true, :smt.arith.solver 2, \
        :SMT.Relevancy 0, :global-declarations true, :smtlib2_compliant true, \
        :pp.max_depth 4294967295, :pp.min_alias_size 4294967295, :model.inline_def true, \
        :pp.decimal false, :pp.decimal_precision 16, :opt.priority box, :incremental true, \
        :yices-ef-max-iters 1000000000, :rewriter.hi_div0 true";
    for option in options.split(", ") {
        assert_eq!(reply_to_option(option), "success\n", "{option}");
    }
}

#[test]
fn an_option_that_changes_a_meaning_is_not_ignored() {
    let options = ":rewriter.hi_div0 false, :smt.arith.ignore_int true, :model.v2 true, \
        :smt.array.extensional false, :solve-real-as-int true, :arith-no-partial-fun true, \
        :sat.drat.file a";
    for option in options.split(", ") {
        assert_eq!(reply_to_option(option), "unsupported\n", "{option}");
    }
}

#[test]
fn another_name_of_an_option_sets_and_gets_ours() {
    let script = "(set-option :smt.random_seed 5) (get-option :random-seed) (get-option :seed)
        (set-option :global-decls true) (push) (declare-const p Bool) (pop) (check-sat p)";
    assert_eq!(replies(script), "5\n5\nsat\n");
}

#[test]
fn the_precision_is_a_positive_number() {
    let script = "(set-option :precision 0.001) (set-option :precision 0) (get-option :precision)";
    let refusal = "(error \"line 1 column 31: :precision must be a positive number\")";
    assert_eq!(replies(script), format!("{refusal}\n0.001\n"));
}

#[test]
fn the_operators_of_other_solvers_have_their_meanings() {
    let facts = [
        "(implies (iff p q) (= q p))",
        "(is-insert (insert 1 (as nil (List Int))))",
        "(= (bv2int #xF) (bv2nat #xF) (ubv_to_int #xF) (- 14 (sbv_to_int #xF)))",
        "(= ((_ int2bv 4) 19) ((_ int_to_bv 4) -13) (ext_rotate_left #x9 #x1))",
        "(and (bvuaddo #xF #x1) (bvumul_noovfl #x3 #x5) (= (bvredor #x2) #b1))",
        "(= (rem 7 -2) -1)",
        "(= (+ 8) (* 16 (/ 1 2)))",
        "(= (select ((as const Table) 4) 9) 4)",
        "(= ((_ at-most 1) p q) ((_ pble 2 1 2) p q) (not (and p q)))",
        "(= ((_ pbeq 2 1 2) p q) (and (not p) (and q)))",
        "((_ divisible 3) (+ 6 (* 3 p)))",
        "(<= 0 (+ p q) 2)",
    ];
    let start = "(set-option :bool-as-number true) (define-sort Table () (Array Int Int))
        (declare-const p Bool) (declare-const q Bool) (declare-const l (List Int))";
    for fact in facts {
        let script = format!("{start} (check-sat {fact}) (check-sat (not {fact}))");
        assert_eq!(replies(&script), "sat\nunsat\n", "{fact}");
    }
    assert!(replies("(assert (< true 1))").starts_with("(error"));
}

#[test]
fn the_commands_of_z3() {
    let script = "(declare-const x Int) (define-const y Int (+ x 1)) (assert (! (= y 3) :lblpos a))
        (check-sat-using (try-for (then simplify smt) 600000)) (eval (* x y) :completion true)
        (get-info :reason-unknown) (labels) (simplify (- y x) :som true) (check-sat (> x 2))";
    assert_eq!(replies(script), "sat\n6\n(:reason-unknown \"\")\n(labels)\n1\nunsat\n");
}

#[test]
fn a_tactics_time_limit_lasts_for_its_check() {
    let script = format!(
        "(push) {} (check-sat-using (try-for smt 1)) (get-info :reason-unknown) (pop)
        (get-option :timeout)",
        super::support::pigeons(20)
    );
    assert_eq!(replies(&script), "unknown\n(:reason-unknown timeout)\n0\n");
}

/// Halmos and CBMC ask for values whatever the answer, and skip an error without parentheses.
#[test]
fn a_question_after_unsat_gets_one_plain_error() {
    let script = "(set-option :produce-unsat-cores true) (declare-const |(a)| Bool)
        (assert (! |(a)| :named <12>)) (assert (not |(a)|)) (check-sat) (get-model)
        (get-value (|(b)|)) (get-unsat-core)";
    let replies = replies(script);
    let ["unsat", first, second, "(<12>)"] = Vec::from_iter(replies.lines())[..] else {
        panic!("{replies}");
    };
    for error in [first, second] {
        assert!(error.starts_with("(error ") && error.matches(['(', ')']).count() == 2, "{error}");
    }
}

#[test]
fn what_we_lack_is_named() {
    for (script, feature) in [
        ("(declare-const s String)", "strings"),
        ("(assert (= (str.len \"a\") 1))", "strings"),
        ("(declare-const f (_ FloatingPoint 8 24))", "floating point"),
        ("(declare-sort-parameter T)", "polymorphism"),
        ("(declare-const f (-> Int Int))", "higher-order"),
        ("(assert (select (lambda ((x Int)) true) 1))", "higher-order"),
        ("(benchmark a :logic QF_LIA :formula true)", "SMT-LIB 1"),
    ] {
        let reply = replies(script);
        assert!(reply.contains("unsupported: ") && reply.contains(feature), "{reply}");
    }
}
