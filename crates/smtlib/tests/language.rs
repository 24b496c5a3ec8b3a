//! What scripts mean.

mod common;

use common::reprint;
use quilt_smtlib::{Command, NamedTerm, Parser};
use quilt_term::TermStore;

const TOUR: &str = include_str!("tour.smt2");

fn last_line(script: &str) -> String {
    reprint(script.as_bytes()).pop().unwrap()
}

fn last_command(script: &str) -> Command {
    let (mut parser, mut terms) = (Parser::new(script.as_bytes()), TermStore::new());
    std::iter::from_fn(|| parser.next_command(&mut terms)).map(Result::unwrap).last().unwrap()
}

#[test]
fn tour() {
    insta::assert_snapshot!(reprint(TOUR.as_bytes()).join("\n"));
}

#[test]
fn printed_commands_read_back_the_same() {
    let printed = reprint(TOUR.as_bytes());
    assert_eq!(reprint(printed.join("\n").as_bytes()), printed);
}

#[test]
fn let_is_parallel_and_ends_with_its_body() {
    let script = "(declare-const x Int) (declare-const y Int)
        (assert (< (let ((x y) (y (let ((x 1)) (+ x y))) (z x)) (- x y z)) x y))";
    assert_eq!(last_line(script), "(assert (< (- y (+ 1 y) x) x y))");
}

#[test]
fn the_later_of_two_bindings_wins() {
    let script = "(declare-const p Bool) (assert (or (let ((p true) (p false)) p) p))";
    assert_eq!(last_line(script), "(assert (or false p))");
}

#[test]
fn sorts_choose_among_overloads() {
    let script = "(define-const f Int 1) (define-const f Bool true) (declare-fun f (Bool) Int)
        (define-fun f ((x Real)) Real (- x)) (define-fun f ((p Bool)) Bool (not p))
        (push) (define-fun f ((n Int)) Int (+ n n))";
    let uses = "(get-value ((as f Int) ((as f Bool) (as f Bool)) ((as f Int) true) (f 2)))";
    let printed = |last| format!("(get-value (1 (not true) (f true) {last}))");
    assert_eq!(last_line(&format!("{script} {uses}")), printed("(+ 2 2)"));
    assert_eq!(last_line(&format!("{script} (pop) {uses}")), printed("(- 2.0)"));
}

#[test]
fn a_definition_captures_nothing() {
    let script = "(declare-const x Int) (define-fun f ((y Int)) Int (- x y))
        (define-fun g ((x Int) (y Int)) Int (* (f x) y))
        (assert (let ((x 1) (y 2)) (= (g y x) 0)))";
    assert_eq!(last_line(script), "(assert (= (* (- x 2) 1) 0))");
}

#[test]
fn a_use_of_a_definition_has_the_declared_sort() {
    let script = "(define-fun f ((n Int)) Real (^ 2 n)) (declare-const s (Set Real))
        (assert (= s (set.singleton (f 3))))";
    assert_eq!(last_line(script), "(assert (= s (set.singleton (to_real (^ 2 3)))))");
}

#[test]
fn the_logic_decides_the_sort_of_numerals() {
    for (logic, numeral) in [
        ("QF_LRA", "1.0"),
        ("QF_RDL", "1.0"),
        ("QF_UFNRA", "1.0"),
        ("QF_LIA", "1"),
        ("QF_LIRA", "1"),
        ("QF_UF", "1"),
        ("ALL", "1"),
        ("Invented", "1"),
    ] {
        let line = last_line(&format!("(set-logic {logic}) (get-value (1))"));
        assert_eq!(line, format!("(get-value ({numeral}))"), "{logic}");
    }
    assert_eq!(last_line("(set-logic QF_LRA) (reset) (get-value (1))"), "(get-value (1))");
}

#[test]
fn symbols_of_absent_theories_can_be_declared() {
    let script = "(declare-sort Int 0) (declare-fun div (Int) Bool) (declare-const abs Int)
        (declare-const -5 Int) (declare-const lambda Bool)
        (assert (and lambda (div abs) (div -5)))";
    for logic in ["(set-logic QF_UF)", "(set-logic QF_LRA)", ""] {
        let line = last_line(&format!("{logic} {script}"));
        assert_eq!(line, "(assert (and |lambda| (div abs) (div |-5|)))");
    }
}

#[test]
fn terms_keep_their_text_when_a_reply_needs_it() {
    let Command::GetValue(items) =
        last_command("(declare-const x Int) (get-value (|x| ( +\tx ; (one\r\n 1.50(- |x|) ) -5))")
    else {
        panic!("not get-value");
    };
    let texts: Vec<_> = items.iter().map(|item| &item.text).collect();
    assert_eq!(texts, ["|x|", "(+ x 1.50 (- |x|))", "-5"]);

    for (option, text) in [("true", Some("(let ((|a  b| true)) |a  b|)")), ("false", None)] {
        let script = format!(
            "(set-option :produce-assertions {option}) (assert (let((|a  b|  true))\n|a  b|))"
        );
        let Command::Assert(assertion) = last_command(&script) else { panic!("not assert") };
        assert_eq!(assertion.text.as_deref(), text);
    }
}

#[test]
fn names_are_reported_and_defined_only_on_success() {
    let script = "(assert (! true :named old))
        (assert (and (! true :named part) 1))
        (assert (! (let ((p false)) (or (! p :named part) part)) :named whole))";
    let (mut parser, mut terms) = (Parser::new(script.as_bytes()), TermStore::new());
    let names = |named: &[NamedTerm]| named.iter().map(|n| n.name.clone()).collect::<Vec<_>>();
    parser.next_command(&mut terms).unwrap().unwrap();
    parser.next_command(&mut terms).unwrap().unwrap_err();
    assert_eq!(parser.newly_named_terms(), []);
    let Some(Ok(Command::Assert(assertion))) = parser.next_command(&mut terms) else {
        panic!("not assert");
    };
    assert_eq!(assertion.names, ["whole"]);
    assert_eq!(names(parser.newly_named_terms()), ["part", "whole"]);
    assert_eq!(names(parser.named_terms()), ["old", "part", "whole"]);
}

#[test]
fn names_that_differ_in_one_byte_or_in_length_are_distinct() {
    let mut names = vec![String::new()];
    for length in 1..20 {
        names.push("a".repeat(length));
        names.extend(
            (0..length).map(|at| format!("{}b{}", "a".repeat(at), "a".repeat(length - at - 1))),
        );
    }
    let script: String = names.iter().map(|name| format!("(declare-const |{name}| Int)")).collect();
    let lines = reprint(script.as_bytes());
    assert_eq!(lines.iter().filter(|line| line.starts_with("(declare-fun")).count(), names.len());
}

#[test]
fn plain_string_literals_can_be_compared_and_no_more() {
    let read = |term: &str| common::reprint(format!("(assert {term})").as_bytes()).concat();
    for (term, truth) in [
        (r#"(= "A" "")"#, false),
        (r#"(= "a""b" "a""b" "a""b")"#, true),
        (r#"(distinct "a" "b" "a")"#, false),
        (r#"(distinct "a" "A")"#, true),
    ] {
        assert_eq!(read(term), format!("(assert {truth})"));
    }
    for term in
        [r#"(= "A" "\u{41}")"#, r#"(= "a")"#, r#"(= "a" true)"#, r#"(= true "a")"#, r#""a""#]
    {
        assert!(read(term).contains("strings"), "{term}");
    }
}
