//! The typed interface of the facade.

use quilt_smt::{
    Answer, Bool, Element, Expr, Handle, Int, Integer, Interpreter, Op, Rational, Real, Reason,
    Solver, Validity,
};

fn show<T: Handle>(solver: &mut Solver, expr: Expr<T>) -> String {
    let term = solver.define::<T>(expr).into();
    solver.terms().display(term).to_string()
}

#[test]
fn operators_build_what_they_say() {
    let mut solver = Solver::new();
    let [p, q] = ["p", "q"].map(|name| solver.declare(name, Bool::SORT));
    let [m, n] = ["m", "n"].map(|name| solver.declare(name, Int::SORT));
    let x = solver.declare("x", Real::SORT);
    let f = solver.declare_function("f", (Int::SORT, Bool::SORT), Real::SORT);
    let total: Expr<Int> = [m, n, m].into_iter().sum();
    let nothing: Expr<Real> = std::iter::empty::<Real>().sum();
    let formulas = [
        (p & q & true | !p ^ q, "(or (and p q true) (xor (not p) q))"),
        (p.implies(q).implies(p.equals(q)), "(=> (=> p q) (= p q))"),
        ((m - n - 1).lt(m - (n - 1)), "(< (- m n 1) (- m (- n 1)))"),
        ((-m - n).le(2 * m + n * Integer::from(3)), "(<= (- (- m) n) (+ (* 2 m) (* n 3)))"),
        (
            (x * Rational::new(1, 2)).gt(m.into_real() + 1),
            "(> (* x (/ 1.0 2.0)) (+ (to_real m) 1.0))",
        ),
        (f.call(1, !p).ge(p.ite(x, 0)), "(>= (f 1 (not p)) (ite p x 0.0))"),
        (total.differs_from(0) & nothing.equals(x), "(and (distinct (+ m n m) 0) (= 0.0 x))"),
        (Expr::all([p, q]) | Expr::any([p, q]), "(or (and p q) (or p q))"),
        (Expr::distinct([m, n]) & Expr::distinct([x]), "(and (distinct m n) true)"),
        (Expr::all([p; 0]).implies(Expr::any([p; 0])), "(=> true false)"),
    ];
    for (formula, text) in formulas {
        assert_eq!(show(&mut solver, formula), text);
    }
}

#[test]
fn a_model_gives_rust_values_until_the_assertions_change() {
    let mut solver = Solver::new();
    let p = solver.declare("p", Bool::SORT);
    let [m, n] = ["m", "n"].map(|name| solver.declare(name, Int::SORT));
    solver.assert(m.gt(2) & m.lt(4) & p.equals(n.gt(m)) & (n - m).equals(-5));
    assert_eq!(solver.value(m), None);
    assert_eq!(solver.check(), Answer::Sat);
    assert_eq!(solver.value(p), Some(false));
    assert_eq!(solver.value(n), Some(Integer::from(-2)));
    assert_eq!(solver.value(m.into_real() * Rational::new(1, 2)), Some(Rational::new(3, 2)));
    solver.assert(p);
    assert_eq!(solver.value(p), None);
}

#[test]
fn proving_uses_the_assertions_and_leaves_them() {
    let mut solver = Solver::new();
    let [x, y, idle] = ["x", "y", "idle"].map(|name| solver.declare(name, Real::SORT));
    solver.assert((2 * y).equals(1));
    assert_eq!(solver.prove(y.gt(0)), Validity::Valid);
    let Validity::Invalid(example) = solver.prove(x.differs_from(-3)) else { panic!() };
    assert_eq!(example.to_string(), "x = -3, y = 1/2");
    assert_eq!((example.value(x), example.value(idle)), (Some((-3).into()), None));
    assert_eq!(solver.value(x + 2 * y), Some((-2).into()));
    assert_eq!(solver.assertions().count(), 1);

    solver.monitor().budget.interrupt().raise();
    assert_eq!(solver.prove(x.gt(y)), Validity::Unknown(Reason::Interrupted));
}

#[test]
fn handles_and_terms_mix() {
    let mut solver = Solver::new();
    let x = solver.declare("x", Real::SORT);
    let size = solver.terms_mut().build(Op::Abs, &[x.into()]);
    let size: Real = solver.define(size);
    let is_negative = solver.define(size.lt(0));
    solver.assert_tracked(is_negative);
    assert_eq!(solver.check(), Answer::Unsat);
    assert_eq!(solver.core().unwrap().assertions, [is_negative.into()]);
}

#[test]
#[should_panic(expected = "needs sort U as argument 2, but is given V")]
fn elements_of_two_sorts_do_not_mix() {
    let mut solver = Solver::new();
    let [u, v] = ["U", "V"].map(|name| solver.declare_sort(name));
    let (a, b) = (solver.declare("a", u), solver.declare("b", v));
    solver.assert(a.equals(b));
}

#[test]
#[should_panic(expected = "sort Int does not fit here")]
fn a_term_must_have_the_sort_of_its_handle() {
    let mut solver = Solver::new();
    let one = solver.terms_mut().integer(1);
    solver.define::<Element>(one);
}

#[test]
fn deep_expressions_cost_no_stack() {
    const DEPTH: i64 = 100_000;
    let mut solver = Solver::new();
    let x = solver.declare("x", Real::SORT);
    let to_the_left = (0..DEPTH).fold(Expr::from(x), |sum: Expr<Real>, _| sum + 2 - 1);
    let to_the_right = (0..DEPTH).fold(Expr::from(x), |rest: Expr<Real>, _| x - rest);
    drop(to_the_right.clone());
    solver.assert(to_the_left.equals(0));
    assert_eq!(solver.check(), Answer::Sat);
    assert_eq!(solver.value(to_the_right), Some((-DEPTH).into()));
}

#[test]
fn solvers_and_expressions_move_between_threads() {
    let (mut solver, interpreter) = (Solver::new(), Interpreter::new());
    let p = solver.declare("p", Bool::SORT);
    let claim = p | !p;
    let work = move || (solver.prove(claim), interpreter.statistics().get("checks"));
    assert_eq!(std::thread::spawn(work).join().unwrap(), (Validity::Valid, 0));
}
