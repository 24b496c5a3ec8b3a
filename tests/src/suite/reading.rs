//! The limits hold while a script is read, and what is absurd is refused.

use std::fmt::Write;

use super::binary::{quietly, quilt};
use super::support::run;

/// Each definition is twice the size of the one before, even as a graph.
fn doubling() -> String {
    let mut script =
        "(push) (declare-fun g (Int) Int) (define-fun f0 ((x Int)) Int (g x))".to_owned();
    for n in 0..60 {
        write!(script, "(define-fun f{} ((x Int)) Int (f{n} (f{n} x)))", n + 1).unwrap();
    }
    script + "(assert (= (f60 0) 1)) (check-sat) (get-info :reason-unknown) (pop)"
}

const NEXT: &str = "(declare-const p Bool) (assert p) (check-sat) (check-sat-assuming ((not p)))";

#[test]
fn time_runs_out_in_an_expansion_and_the_next_command_works() {
    let replies = "unknown\n(:reason-unknown timeout)\nsat\nunsat\n";
    assert_eq!(quilt(&["--timeout", "1"], doubling() + NEXT), quietly(replies));
}

#[cfg(target_os = "linux")]
#[test]
fn memory_runs_out_in_an_expansion_and_the_next_command_works() {
    let replies = "unknown\n(:reason-unknown memout)\nsat\nunsat\n";
    assert_eq!(quilt(&["--memory", "60"], doubling() + NEXT), quietly(replies));
}

#[test]
fn a_token_that_would_fill_the_memory_ends_the_input() {
    let mut interpreter = quilt_smt::Interpreter::new();
    interpreter.monitor().budget.set_memory_limit(Some(1 << 20));
    let endless = std::io::Read::chain(&b"(echo \""[..], std::io::repeat(b'a'));
    let mut replies = Vec::new();
    interpreter.run(endless, &mut replies, std::io::sink()).unwrap();
    assert!(String::from_utf8(replies).unwrap().contains("over its memory limit"));
}

#[test]
fn what_is_absurd_is_refused_and_the_next_command_works() {
    let digits = "9".repeat(1_000_001);
    for (command, cause) in [
        ("(declare-const x (_ BitVec 4000000000))".into(), "from 1 to 16777216 bits"),
        ("(simplify (_ bv1 99999999999999999999999))".into(), "from 1 to 16777216 bits"),
        ("(simplify ((_ repeat 4000000000) #xFF))".into(), "16777216"),
        ("(simplify ((_ zero_extend 4000000000) #xFF))".into(), "16777216"),
        ("(simplify (^ 2 99999999999))".into(), "exponent"),
        ("(push 99999999999999999999)".into(), "a smaller numeral"),
        (format!("(simplify {digits})"), "over 1000000 digits"),
        (format!("(simplify 0.{digits})"), "over 1000000 digits"),
        (format!("(simplify (_ bv{digits} 8))"), "over 1000000 digits"),
        (format!("(push {digits})"), "over 1000000 digits"),
    ] {
        let replies = run(&(command + NEXT)).replies;
        assert!(replies.contains(cause) && replies.ends_with("\")\nsat\nunsat\n"), "{replies}");
    }
}
