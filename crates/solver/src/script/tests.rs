use super::Interpreter;

fn replies(script: &str) -> String {
    let mut output = Vec::new();
    Interpreter::new().run(script.as_bytes(), &mut output, std::io::sink()).unwrap();
    String::from_utf8(output).unwrap()
}

#[test]
fn a_model_of_structured_values_reads_back() {
    let sorts = "(declare-datatype L (par (T) ((nil) (cons (hd T) (tl (L T))))))
        (declare-datatype Side (par (A B) ((left (l A)) (right (r B)))))";
    let symbols =
        "(declare-const a (Array (_ BitVec 3) (L Real))) (declare-const s (Side Int Bool))
        (declare-fun f ((Array (_ BitVec 3) (L Real)) (Side Int Bool)) (_ BitVec 68))";
    let checks = "(assert (= (select a #b101) (cons (- 0.5) (select a #b001))))
        (assert (match s (((left n) (< n 0)) (_ false))))
        (assert (bvugt (f a s) (f (store a #b101 (as nil (L Real))) s)))
        (check-sat)";
    let first = replies(&format!("{sorts}{symbols}{checks}(get-model)"));
    let model = first.strip_prefix("sat\n(").and_then(|rest| rest.strip_suffix(")\n"));
    assert_eq!(replies(&format!("{sorts}{}{checks}", model.expect(&first))), "sat\n");
}

#[test]
fn get_value_takes_the_abstract_values_that_it_gave() {
    let script = "(declare-sort U 0) (declare-const a U) (declare-const b U)
        (assert (distinct a b)) (check-sat)";
    let shown = replies(&format!("{script}(get-value (b))"));
    let value = shown.strip_prefix("sat\n((b ").and_then(|rest| rest.strip_suffix("))\n")).unwrap();
    assert_eq!(
        replies(&format!("{script}(get-value ((= a {value}) (= b {value})))")),
        format!("sat\n(((= a {value}) false)\n ((= b {value}) true))\n")
    );
}

#[test]
#[cfg(all(feature = "intervals", feature = "quantifiers", feature = "bitvec"))]
fn a_quantifier_without_a_value_does_not_pass_a_false_disjunct_for_a_true_one() {
    for disjunct in ["(xor a b)", "(distinct a b)", "(not (= b a))"] {
        let script = format!(
            "(declare-const x Real) (declare-const a Bool) (declare-const b Bool)
            (assert (or (forall ((v (_ BitVec 32))) (or (bvult v #x00000003) (< x 0))) {disjunct}))
            (assert (= a b)) (assert (> (exp x) 2)) (check-sat)"
        );
        let answer = replies(&script);
        assert!(["unsat\n", "unknown\n"].contains(&answer.as_str()), "{disjunct}: {answer}");
    }
}

#[test]
fn a_part_of_a_split_script_answers_first_however_an_option_is_spelt() {
    for option in [":print-success", ":smtlib2_compliant", ":SMTLIB2-compliant"] {
        let script =
            format!("(set-option {option} true) (declare-const p Bool) (assert p) (check-sat)");
        let part = super::split_script(script.as_bytes(), 1).unwrap().next().unwrap();
        assert_eq!(replies(str::from_utf8(&part).unwrap()), "sat\n", "{option}");
    }
}
