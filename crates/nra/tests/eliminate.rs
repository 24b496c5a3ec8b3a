//! Elimination on terms, against the evaluator.

use fastrand::Rng;
use quilt_nra::{Monitor, Rational, Reason, eliminate};
use quilt_term::{Evaluator, Model, Op, Sort, Term, TermStore};

fn eliminated(terms: &mut TermStore, formula: Term) -> Result<Term, Reason> {
    eliminate(terms, &mut Monitor::default(), formula)
}

#[test]
fn a_monic_quadratic_has_a_root_by_its_discriminant() {
    let terms = &mut TermStore::new();
    let [p, q, x] = ["p", "q", "x"].map(|name| terms.declare_constant(name, Sort::REAL));
    let summands = [terms.build(Op::Mul, &[x, x]), terms.build(Op::Mul, &[p, x]), q];
    let sides = [terms.build(Op::Add, &summands), terms.real(0)];
    let equation = terms.build(Op::Eq, &sides);
    let has_root = terms.exists(&[x], equation);
    let solution = eliminated(terms, has_root).unwrap();
    assert_eq!(terms.display(solution).to_string(), "(>= (* p p) (* 4.0 q))");
    let for_some_q = terms.exists(&[q], has_root);
    for (body, truth) in [(for_some_q, Term::TRUE), (terms.forall(&[q], has_root), Term::FALSE)] {
        let closed = terms.forall(&[p], body);
        assert_eq!(eliminated(terms, closed), Ok(truth));
    }
}

#[test]
fn what_is_no_real_polynomial_is_refused() {
    let terms = &mut TermStore::new();
    let [x, y] = ["x", "y"].map(|name| terms.declare_constant(name, Sort::REAL));
    let n = terms.declare_constant("n", Sort::INT);
    let [zero, half, minus] =
        [Rational::ZERO, Rational::new(1, 2), -Rational::ONE].map(|it| terms.real(it));
    let (div, power) = (Op::Div, Op::Power);
    for (op, args) in [
        (div, [x, y]),
        (div, [x, zero]),
        (power, [x, half]),
        (power, [x, minus]),
        (power, [y, x]),
        (Op::Add, [x, n]),
    ] {
        let number = terms.build(op, &args);
        let atom = terms.build(Op::Lt, &[number, y]);
        let formula = terms.exists(&[x], atom);
        assert!(matches!(eliminated(terms, formula), Err(Reason::Incomplete(_))), "{op:?}");
    }
}

fn number(terms: &mut TermStore, rng: &mut Rng, leaves: &Leaves, depth: u32) -> Term {
    if depth == 0 || rng.u8(..4) == 0 {
        return if rng.u8(..3) == 0 {
            terms.real(rng.i64(-2..3))
        } else {
            leaves.0[rng.usize(..2)]
        };
    }
    let [a, b] = [(); 2].map(|()| number(terms, rng, leaves, depth - 1));
    let (op, args) = match rng.u8(..8) {
        0 => (Op::Abs, vec![a]),
        1 => (Op::Sub, vec![a]),
        2 => (Op::Div, vec![a, terms.real(Rational::new(-3, 2))]),
        3 => (Op::Power, vec![a, terms.real(rng.i64(0..3))]),
        4 => (Op::Ite, vec![formula(terms, rng, leaves, 0), a, b]),
        other => ([Op::Add, Op::Sub, Op::Mul][usize::from(other) - 5], vec![a, b]),
    };
    terms.build(op, &args)
}

/// Reals and Booleans.
type Leaves = ([Term; 2], [Term; 2]);

fn formula(terms: &mut TermStore, rng: &mut Rng, leaves: &Leaves, depth: u32) -> Term {
    let count = 2 + usize::from(rng.u8(..4) == 0);
    if depth == 0 && rng.u8(..3) == 0 {
        return leaves.1[rng.usize(..2)];
    }
    if depth == 0 {
        let args: Vec<_> =
            (0..count).map(|at| number(terms, rng, leaves, 2 * u32::from(at == 0))).collect();
        return terms
            .build([Op::Lt, Op::Le, Op::Ge, Op::Gt, Op::Eq, Op::Distinct][rng.usize(..6)], &args);
    }
    let op = [Op::And, Op::Or, Op::Xor, Op::Implies, Op::Eq, Op::Distinct, Op::Ite, Op::Not]
        [rng.usize(..8)];
    let count = if op == Op::Not {
        1
    } else if op == Op::Ite {
        3
    } else {
        count
    };
    let args: Vec<_> = (0..count).map(|_| formula(terms, rng, leaves, depth - 1)).collect();
    terms.build(op, &args)
}

/// A bound real is tied to a number, so the evaluator can say what the quantifier means.
#[test]
fn every_operator_keeps_its_meaning() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..100 {
        let terms = &mut TermStore::new();
        let [a, x] = ["a", "x"].map(|name| terms.declare_constant(name, Sort::REAL));
        let [p, q] = ["p", "q"].map(|name| terms.declare_constant(name, Sort::BOOL));
        let depth = rng.u32(1..3);
        let body = formula(terms, rng, &([a, x], [p, q]), depth);
        let (is_universal, tied) = (rng.bool(), terms.real(rng.i64(-2..3)));
        let tie = terms.build(Op::Eq, &[x, tied]);
        let matrix = terms.build(if is_universal { Op::Implies } else { Op::And }, &[tie, body]);
        let bind = if is_universal { TermStore::forall } else { TermStore::exists };
        let quantified = bind(terms, &[x, q], matrix);
        let solution = eliminated(terms, quantified).unwrap();
        let cases =
            [Term::TRUE, Term::FALSE].map(|it| terms.substitute(body, &[(x, tied), (q, it)]));
        let expected = terms.build(if is_universal { Op::And } else { Op::Or }, &cases);
        let same = terms.build(Op::Eq, &[solution, expected]);
        for (halves, flag) in (-6..7).flat_map(|it| [(it, Term::TRUE), (it, Term::FALSE)]) {
            let value = terms.real(Rational::new(halves, 2));
            let ground = terms.substitute(same, &[(a, value), (p, flag)]);
            assert!(
                Evaluator::default().holds(terms, &Model::new(), ground),
                "{}",
                terms.display(ground)
            );
        }
    }
}
