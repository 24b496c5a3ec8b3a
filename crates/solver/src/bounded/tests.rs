use fastrand::Rng;
use quilt_term::{Model, Op, Sort, Term, TermStore, Value};

use crate::{Answer, Options, Procedure, Solver};

const RELATIONS: [Op; 6] = [Op::Eq, Op::Distinct, Op::Le, Op::Lt, Op::Ge, Op::Gt];

fn blaster() -> Solver {
    Solver::with_options(Options {
        procedures: vec![Procedure::BoundedBlast],
        ..Options::default()
    })
}

fn number(rng: &mut Rng, terms: &mut TermStore, leaves: &[Term], depth: u32) -> Term {
    let (op, count) = match rng.u8(..if depth == 0 { 3 } else { 10 }) {
        0 => return terms.integer(rng.i64(-9..=9)),
        1 | 2 => return leaves[rng.usize(..leaves.len())],
        3 => (Op::Add, rng.usize(2..4)),
        4 => (Op::Sub, rng.usize(1..4)),
        5 => (Op::Mul, 2),
        6 => (Op::Abs, 1),
        7 => (Op::Ite, 2),
        8 => (Op::IntDiv, 1),
        _ => (Op::Mod, 1),
    };
    let mut args: Vec<Term> = (0..count).map(|_| number(rng, terms, leaves, depth - 1)).collect();
    match op {
        Op::Ite => args.insert(0, atom(rng, terms, leaves, depth - 1)),
        Op::IntDiv | Op::Mod => args.push(terms.integer(rng.i64(1..=9))),
        _ => {}
    }
    terms.build(op, &args)
}

fn atom(rng: &mut Rng, terms: &mut TermStore, leaves: &[Term], depth: u32) -> Term {
    let sides: Vec<Term> =
        (0..rng.usize(2..4)).map(|_| number(rng, terms, leaves, depth)).collect();
    let atom = terms.build(RELATIONS[rng.usize(..RELATIONS.len())], &sides);
    if rng.u8(..3) == 0 { terms.negate(atom) } else { atom }
}

/// A formula that keeps `leaf` within -6 and 6, in one of the ways that are read as limits.
fn limits(rng: &mut Rng, terms: &mut TermStore, leaf: Term) -> Term {
    let [low, high] = [rng.i64(-6..=2), rng.i64(-2..=6)].map(|it| terms.integer(it));
    match rng.u8(..3) {
        0 => terms.build(Op::Le, &[low, leaf, high]),
        1 => {
            let cases = [low, high].map(|value| terms.build(Op::Eq, &[value, leaf]));
            terms.build(Op::Or, &cases)
        }
        _ => {
            let factor = terms.integer(rng.i64(-3..0));
            let multiple = terms.build(Op::Mul, &[factor, leaf]);
            let [above, outside] = [low, high].map(|limit| terms.build(Op::Gt, &[multiple, limit]));
            let below = terms.negate(outside);
            terms.build(Op::And, &[above, below])
        }
    }
}

#[test]
fn bounded_problems_get_the_answer_of_brute_force() {
    let mut satisfiable = 0;
    for seed in 0..300 {
        let (rng, mut solver) = (&mut Rng::with_seed(seed), blaster());
        let terms = solver.terms_mut();
        let leaves = ["x", "y"].map(|name| terms.declare_constant(name, Sort::INT));
        let mut parts = leaves.map(|leaf| limits(rng, terms, leaf)).to_vec();
        parts.push(atom(rng, terms, &leaves, 2));
        let formula = terms.build(Op::And, &parts);
        let holds_at = |point: [i64; 2]| {
            let mut model = Model::new();
            for (leaf, value) in leaves.into_iter().zip(point) {
                model.assign(terms, leaf, Value::Number(value.into()));
            }
            model.evaluate(terms, formula) == Value::Bool(true)
        };
        let has_model = (-6..=6).any(|x| (-6..=6).any(|y| holds_at([x, y])));
        satisfiable += u32::from(has_model);
        solver.assert(formula);
        assert_eq!(solver.check(), if has_model { Answer::Sat } else { Answer::Unsat }, "{seed}");
    }
    assert!((60..240).contains(&satisfiable), "{satisfiable}");
}

/// The search is cut short at some stage, and has to go on from there in the later checks.
#[cfg(feature = "nra")]
#[test]
fn a_search_that_takes_turns_gives_right_answers_and_goes_on() {
    let mut wins = 0;
    for number in 15_001..15_013 {
        let mut solver = Solver::new();
        let [x, y] = ["x", "y"].map(|name| solver.declare(name, crate::Int::SORT));
        solver.assert(x.ge(2) & x.le(200) & x.le(y) & y.ge(2) & y.le(200));
        solver.push();
        solver.assert_tracked((x * y).equals(number));
        let has_factors = (2..=200).any(|x| number % x == 0 && (x..=200).contains(&(number / x)));
        assert_eq!(solver.check(), if has_factors { Answer::Sat } else { Answer::Unsat });
        assert!(has_factors || solver.core().unwrap().assertions.len() == 1);
        wins += solver.statistics().get("checks-won-by-bounded-blast");
        solver.assert(y.le(3));
        assert_eq!(solver.check(), Answer::Unsat);
        solver.pop_and_free();
        solver.assert((x + y).equals(7));
        assert_eq!(solver.check(), Answer::Sat);
    }
    assert!(wins > 0);
}

#[test]
fn a_window_widens_until_it_has_a_model_and_never_refutes() {
    for (limit, is_reached) in [(1_i64 << 20, true), (i64::MAX, false)] {
        let mut solver = blaster();
        let [x, y] = ["x", "y"].map(|name| solver.declare(name, crate::Int::SORT));
        solver.assert((x - y).gt(limit) & (x + y).gt(limit));
        let answer = solver.check();
        assert!(if is_reached {
            answer == Answer::Sat
        } else {
            matches!(answer, Answer::Unknown(_))
        });
    }
}
