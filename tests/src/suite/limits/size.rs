//! Depth costs no stack, and sharing is never undone. `cargo xtask bench --stress depth` goes to the
//! full million.

use quilt_benchmarks::stress::{self, Shape, deep, doubling};
use quilt_smt::{Interpreter, ProofFormat};

use crate::suite::support::{run, run_on};

const DEPTH: usize = 4000;
/// At 32 bytes to a level, no recursion fits: a frame of a debug build has more.
const STACK: usize = 32 * DEPTH;
const DOUBLINGS: usize = 100;

fn on_a_small_stack(shape: Shape, work: fn(&Shape)) {
    let thread = std::thread::Builder::new().name(shape.name.into()).stack_size(STACK);
    thread.spawn(move || work(&shape)).unwrap().join().unwrap();
}

fn solve(shape: &Shape) {
    let script = shape.solving();
    let run = run(&script);
    assert_eq!((run.answers(), run.summary.errors), (vec!["sat", "unsat"], 0), "{}", shape.name);
    assert!(run.replies.len() < 10 * script.len(), "{}", shape.name);
}

fn refute(shape: &Shape) {
    let mut interpreter = Interpreter::new();
    interpreter.certify();
    interpreter.write_proofs(ProofFormat::Alethe, std::io::sink());
    assert_eq!(run_on(&mut interpreter, &shape.refuting()).replies, "unsat\n", "{}", shape.name);
}

#[test]
fn deep_problems_are_solved_printed_and_freed() {
    deep(DEPTH).for_each(|shape| on_a_small_stack(shape, solve));
}

#[test]
fn deep_problems_are_proved() {
    for (shape, shallow) in deep(DEPTH).zip(deep(50)) {
        on_a_small_stack(if shape.has_linear_proof { shape } else { shallow }, refute);
    }
}

#[test]
fn definitions_that_double_stay_shared() {
    for shape in doubling(DOUBLINGS) {
        solve(&shape);
        refute(&shape);
    }
}

#[test]
fn a_shared_value_reads_back() {
    let shape = doubling(DOUBLINGS).into_iter().find(|it| it.name == "doubled-tree").unwrap();
    let problem = format!("{} (assert (= d0 leaf)) (check-sat)", shape.problem);
    let replies = run(&format!("{problem} (get-value (t))")).replies;
    let value = replies.strip_prefix("sat\n((t ").and_then(|it| it.strip_suffix("))\n")).unwrap();
    let check = format!("{problem} (check-sat-assuming ((distinct t {value})))");
    assert_eq!(run(&check).replies, "sat\nunsat\n");
}

#[test]
fn a_sort_that_could_not_be_printed_is_refused() {
    let double = |at| format!("(define-sort S{} () (Pair S{at} S{at}))", at + 1);
    let script = |levels| {
        let definitions: String = (0..levels).map(double).collect();
        run(&format!("(declare-sort Pair 2) (define-sort S0 () Int) {definitions}")).replies
    };
    assert_eq!(script(23), "");
    assert!(script(24).contains("sorts of over 16777216 symbols"));
}

/// Such blocks no longer copy their variables, which two uses of one definition must not then share.
#[test]
fn deep_blocks_from_one_definition_are_independent() {
    let level = |at| format!("(exists ((b{at} Bool)) (and b{at} ");
    let (opening, closing): (String, _) = ((0..250).map(level).collect(), "))".repeat(250));
    let script = format!(
        "(define-fun near ((k Int)) Bool 
          (exists ((x Int)) (and (= (* 2 x) k) (exists ((y Int)) (< x y)))))
        (declare-const n Int) (assert {opening}(and (near n) (near (+ n 2))){closing}) (check-sat)
        (assert {opening}(and (near (+ n 4)) (not (near (+ n 6)))){closing}) (check-sat)"
    );
    assert_eq!(run(&script).replies, "sat\nunsat\n");
}

#[test]
fn the_scripts_of_the_trials_have_the_answers_that_they_claim() {
    for logic in stress::LARGE_LOGICS {
        assert_eq!(run(&(stress::large(logic, 20_000) + "(check-sat)")).replies, "sat\n");
    }
    for logic in stress::ROUND_LOGICS {
        let ((mut script, rounds), mut answers) = (stress::rounds(logic), String::new());
        for round in rounds.take(50) {
            script += &round.text;
            answers += if round.is_sat { "sat\n" } else { "unsat\n" };
        }
        assert_eq!(run(&script).replies, answers);
    }
}
