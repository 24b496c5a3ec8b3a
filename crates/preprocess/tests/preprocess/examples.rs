//! Cases that random formulas are too small or too rare to reach.

use fastrand::Rng;
use quilt_preprocess::{Input, Prepared, Preprocessor, Style};
use quilt_term::{Model, Op, Sort, Term, TermStore, Value};

use crate::oracle::{self, Extender, holds};
use crate::properties::Ledger;
use crate::script::{self, declare};

fn prepare(terms: &mut TermStore, assertions: &[Term]) -> Prepared {
    script::prepare(terms, &mut Default::default(), Style::Simplified, assertions).1
}

#[test]
fn long_sums_of_choices_become_boolean() {
    for seed in 0..40 {
        let (mut terms, mut rng) = (TermStore::new(), Rng::with_seed(seed));
        let (count, heaviest) =
            if seed % 2 == 0 { (rng.usize(3..100), 1) } else { (rng.usize(3..20), 9) };
        let (mut items, mut parts, mut model) = (Vec::new(), Vec::new(), Model::new());
        for _ in 0..count {
            let (flag, weight) = (terms.fresh_constant("b", Sort::BOOL), rng.i64(1..=heaviest));
            let args = [flag, terms.integer(weight), terms.integer(0)];
            parts.push(terms.build(Op::Ite, &args));
            items.push(flag);
        }
        let sides = [terms.build(Op::Add, &parts), terms.integer(rng.i64(0..=count as i64))];
        let atom = [terms.build(rng.choice([Op::Le, Op::Gt, Op::Eq]).unwrap(), &sides)];
        let mut input = Input::new(&[]);
        let conditions = [atom[0], terms.negate(atom[0])];
        input.conditions = &conditions[seed as usize / 2 % 2..][..1];
        let prepared = Preprocessor::new(Style::Simplified)
            .prepare(&mut terms, &mut Default::default(), input)
            .unwrap();
        assert_eq!(prepared.atoms, [], "seed {seed}");
        // Raising and then lowering the flags in random order crosses the limit twice.
        for value in [true, false] {
            rng.shuffle(&mut items);
            for &flag in &items {
                model.assign(&terms, flag, Value::Bool(value));
                assert_eq!(
                    holds(&terms, &model, &prepared.conditions),
                    holds(&terms, &model, input.conditions),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn equations_that_may_pack_counts_become_boolean() {
    for seed in 0..150 {
        let (mut rng, count) = (Rng::with_seed(seed), 3 + seed as usize % 2);
        let middle = rng.i64(2..7);
        let weights = [0, 1, middle, rng.i64(middle * 3..middle * 4 + 3)];
        let (mut script, mut sum, mut total) = (String::new(), String::new(), rng.i64(..) % 2);
        for at in 0..count {
            let [a, b, c] = [0, rng.usize(1..4), rng.usize(..4)].map(|at| weights[at]);
            let sign = if seed % 8 == at as u64 { -1 } else { 1 };
            script += &declare(&format!("p{at} q{at}"), "Bool");
            sum += &format!("(* {sign} (ite p{at} {a} (ite q{at} {b} {c})))");
            total += sign * rng.choice([a, b, c]).unwrap();
        }
        let (mut terms, atom) = script::parse(&format!("{script} (assert (= (+ {sum}) {total}))"));
        let prepared = prepare(&mut terms, &atom);
        assert_eq!(prepared.atoms, [], "seed {seed}");
        for model in oracle::assignments(&terms, &Model::new(), &with_small_values(&terms, &atom)) {
            assert_eq!(
                holds(&terms, &model, &prepared.assertions),
                holds(&terms, &model, &atom),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_ring_of_clauses_goes_to_the_search_unless_its_cost_is_bounded() {
    let names: Vec<_> = (0..30).map(|at| format!("x{at}")).collect();
    let mut ring = declare(&names.join(" "), "Int");
    for (at, name) in names.iter().enumerate() {
        ring += &format!("(assert (<= 0 {name} 1)) (assert (>= (+ {name} x{}) 1))", (at + 1) % 30);
    }
    for (length, is_boolean) in [(10, true), (30, false)] {
        let cost = format!("(assert (<= (+ {}) {}))", names[..length].join(" "), length / 2);
        let (mut terms, assertions) = script::parse(&(ring.clone() + &cost));
        assert_eq!(prepare(&mut terms, &assertions).atoms.is_empty(), is_boolean);
    }
}

/// The constants of `formulas`, each with a few values.
fn with_small_values(terms: &TermStore, formulas: &[Term]) -> Vec<(Term, Vec<Value>)> {
    let values = |constant| match terms.sort(constant) {
        Sort::BOOL => (constant, [false, true].map(Value::Bool).to_vec()),
        _ => (constant, [0, 1, 2].map(|value| Value::Number(value.into())).to_vec()),
    };
    oracle::subterms(terms, formulas)
        .into_iter()
        .filter(|&term| terms.is_constant(term))
        .map(values)
        .collect()
}

/// Six pigeons in five holes, where `cell` gives the term that counts one pigeon in one hole.
fn pigeons(sort: &str, cell: fn(String) -> String) -> String {
    let name = |pigeon, hole| format!("x{pigeon}{hole}");
    let mut script = String::new();
    for pigeon in 0..6 {
        let names: Vec<_> = (0..5).map(|hole| name(pigeon, hole)).collect();
        script += &declare(&names.join(" "), sort);
        let cells: Vec<_> = names.into_iter().map(cell).collect();
        script.extend(cells.iter().map(|cell| format!("(assert (<= 0 {cell} 1))")));
        script += &format!("(assert (>= (+ {}) 1))", cells.join(" "));
    }
    for hole in 0..5 {
        let cells: Vec<_> = (0..6).map(|pigeon| cell(name(pigeon, hole))).collect();
        script += &format!("(assert (<= (+ {}) 1))", cells.join(" "));
    }
    script
}

#[test]
fn pigeons_stay_with_the_simplex() {
    for script in [pigeons("Int", |name| name), pigeons("Bool", |name| format!("(ite {name} 1 0)"))]
    {
        let (mut terms, assertions) = script::parse(&script);
        let atoms = prepare(&mut terms, &assertions).atoms;
        assert_eq!(
            atoms.iter().filter(|&&atom| terms.op(terms.args(atom)[0]) == Op::Add).count(),
            11
        );
    }
}

#[test]
fn division_by_zero_is_any_function_of_the_dividend() {
    let cases = [
        ("(distinct (div x 0) (div (+ x 1) 0))", true),
        ("(distinct (div x 0) (mod x 0))", true),
        ("(distinct (/ x 0) (div x 0))", true),
        ("(and (<= x y x) (distinct (div x 0) (div y 0)))", false),
        ("(and (<= x y x) (distinct (/ x 0) (/ y 0.0)))", false),
    ];
    for style in [Style::Simplified, Style::AsWritten] {
        for (formula, has_model) in cases {
            let (mut terms, assertions) =
                script::parse(&format!("{} (assert {formula})", declare("x y", "Int")));
            let (preprocessor, prepared) =
                script::prepare(&mut terms, &mut Default::default(), style, &assertions);
            let models = Extender::new(&terms, &prepared.assertions, &[], assertions[0])
                .models(&terms, &Model::new());
            assert_eq!(!models.is_empty(), has_model, "{formula}");
            for mut model in models {
                preprocessor.extend_model(&terms, &mut model);
                assert!(holds(&terms, &model, &assertions), "{formula}");
            }
        }
    }
}

/// Checks a script whose assertions come one batch at a time, on all small values of its constants.
fn check_in_batches(style: Style, script: &str) {
    let (mut terms, assertions) = script::parse(script);
    let constants = with_small_values(&terms, &assertions);
    let declared: Vec<_> = constants.iter().map(|constant| constant.0).collect();
    let grid = oracle::assignments(&terms, &Model::new(), &constants);
    let (mut ledger, mut preprocessor) = (Ledger::default(), Preprocessor::new(style));
    for assertion in assertions.chunks(1) {
        ledger.prepare(&mut terms, &mut preprocessor, Input::new(assertion));
        ledger.check(&terms, &preprocessor, &declared, &Vec::from_iter(&grid));
    }
}

#[test]
fn a_choice_named_by_a_real_can_later_be_used_as_an_integer() {
    for style in [Style::Simplified, Style::AsWritten] {
        check_in_batches(
            style,
            "(declare-fun f (Int) Bool) (declare-const p Bool) (declare-const r Real)
             (assert (< (- r 1) (ite p 1 2) (+ r 2)))
             (assert (or (f (ite p 1 2)) (< (div (ite p 1 2) 2) (+ r (mod (+ (ite p 1 2) 1) 0)))))",
        );
    }
}

#[test]
fn a_constant_that_case_analysis_dropped_can_later_be_confined() {
    check_in_batches(
        Style::Simplified,
        "(declare-const p Bool) (declare-const q Bool) (declare-const x Int)
         (assert (or (and q (<= x 0)) (< (ite p 1 2) 3)))
         (assert (and (<= 0 x 1) (xor p (and q (<= x 0)) q)))",
    );
}

#[test]
fn a_constant_that_the_search_has_is_neither_confined_nor_defined() {
    check_in_batches(
        Style::Simplified,
        "(declare-const x Int) (declare-const y Int) (assert (< x y)) (assert (<= 0 x 1)) (assert (= y 1))",
    );
}

#[test]
fn many_values_become_booleans_only_for_constants_that_are_just_equated() {
    for (atom, has_atoms) in [("(distinct x (+ y 3))", false), ("(< x y)", true)] {
        let limits = "(assert (<= 0 x 40)) (assert (<= 0 y 40))";
        let (mut terms, assertions) =
            script::parse(&format!("{} {limits} (assert {atom})", declare("x y", "Int")));
        let (_, prepared) =
            script::prepare(&mut terms, &mut Default::default(), Style::Simplified, &assertions);
        let is_numeric = |&term: &Term| terms.sort(term).is_numeric();
        assert_eq!(
            terms.subterms(&prepared.assertions).iter().any(is_numeric),
            has_atoms,
            "{atom}"
        );
    }
}
