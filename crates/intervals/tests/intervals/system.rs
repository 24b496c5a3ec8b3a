//! The native API, on problems whose answers are known.

use quilt_intervals::{Expression, Formula, Monitor, Outcome, Rational, Reading, System, Variable};
use quilt_theory::Reason;

fn check(system: &mut System) -> &'static str {
    let mut monitor = Monitor::default();
    monitor.budget.set_step_limit(Some(400_000));
    match system.check_with(&mut monitor) {
        Outcome::Sat(_) => "sat",
        Outcome::Unsat(_) => "unsat",
        Outcome::Unknown(Reason::Incomplete(_)) => "unknown",
        Outcome::Unknown(_) => "too long",
    }
}

fn answer(formula: impl FnOnce(&mut System, Variable, Variable) -> Formula) -> &'static str {
    let mut system = System::new();
    let [x, y] = ["x", "y"].map(|name| system.real(name));
    let formula = formula(&mut system, x, y);
    system.add(formula);
    check(&mut system)
}

#[test]
fn unbounded_variables() {
    assert_eq!(answer(|_, x, _| x.exp().le(0)), "unsat");
    assert_eq!(answer(|_, x, _| x.exp().lt(x + 0.99)), "unsat");
    assert_eq!(answer(|_, x, y| y.equals(x.exp()) & y.le(0)), "unsat");
    assert_eq!(answer(|_, x, y| (x.sin() + y.cos()).gt(2)), "unsat");
    assert_eq!(answer(|_, x, _| x.gt(0) & x.log().ge(x)), "unsat");
    assert_eq!(answer(|_, x, _| x.gt(1e6) & x.sin().gt(0.9999)), "sat");
    assert_eq!(answer(|_, x, _| x.log().gt(50)), "sat");
    assert_eq!(answer(|_, x, _| (x.sin().pow(2) + x.cos().pow(2)).gt(1.5)), "unknown");
}

#[test]
fn a_bound_that_no_float_satisfies_refutes_nothing() {
    let power = |exponent| Expression::from(10).pow(exponent);
    for bound in [power(400), power(-400), Expression::from(2).pow(1024)] {
        let it = || bound.clone();
        assert_ne!(answer(|_, x, y| x.ge(it()) & y.sin().gt(0.5)), "unsat");
        assert_ne!(answer(|_, x, y| x.lt(-it()) & y.sin().gt(0.5)), "unsat");
        assert_ne!(answer(|_, x, y| x.equals(it()) & y.sin().gt(0.5)), "unsat");
        assert_ne!(answer(|_, x, y| x.within(it(), it() * 2) & x.exp().gt(y.sin())), "unsat");
        assert_ne!(answer(|_, x, y| x.gt(it()) & (x + y.sin()).lt(it() * 2)), "unsat");
    }
}

#[test]
fn nothing_is_assumed_outside_a_domain() {
    assert_ne!(answer(|_, x, _| x.lt(0) & x.sqrt().lt(-1)), "unsat");
    assert_ne!(answer(|_, x, _| x.equals(0) & x.log().equals(7)), "unsat");
    assert_ne!(answer(|_, x, _| x.equals(2) & x.arcsin().gt(9)), "unsat");
    assert_ne!(answer(|_, x, _| x.equals(-1) & x.sqrt().gt(x.pow(0.5))), "unsat");
    assert_ne!(answer(|_, x, _| x.equals(-1) & x.sqrt().pow(2).gt(3)), "unsat");
    assert_ne!(answer(|_, x, y| y.equals(0) & (x * 2 / y).gt(x / y * 2)), "unsat");
    assert_ne!(answer(|_, x, y| x.equals(0) & y.equals(0) & x.arctan2(y).gt(4)), "unsat");
    assert_ne!(answer(|_, x, _| x.equals(Expression::pi() / 2) & x.tan().equals(1)), "unsat");
    assert_eq!(answer(|_, x, _| x.lt(0) & x.log().equals(0)), "sat");
    assert_eq!(answer(|_, x, _| x.lt(0) & x.log().gt(1) & x.log().lt(0)), "unsat");
}

#[test]
fn a_solution_keeps_to_the_domains_if_it_easily_can() {
    let mut system = System::new();
    let x = system.real("x");
    system.add(x.within(-4, 0.5) & x.log().gt(-1));
    assert!(system.check().model().unwrap()[x].range().lower() > 0.36);
}

#[test]
fn simple_solutions_are_exact() {
    let mut system = System::new();
    let [x, y, z] = ["x", "y", "z"].map(|name| system.real(name));
    system.add(x.within(0.1, 0.1) & (y * 3 - 1).exp().equals(1) & (z * z).equals(x * 40) & z.gt(0));
    let solution = system.check().model().unwrap();
    let expected = [(1, 10), (1, 3), (2, 1)].map(|(a, b)| Reading::Exact(Rational::new(a, b)));
    assert_eq!([x, y, z].map(|it| solution[it].clone()), expected);
}

#[test]
fn equations_are_verified_in_a_small_box() {
    let mut system = System::new();
    let [x, y] = ["x", "y"].map(|name| system.real(name));
    system.add((x * x + y * y).equals(1) & (x.exp() * y).equals(x * y + 0.5) & x.lt(0));
    let solution = system.check().model().unwrap();
    let [x, y] = [x, y].map(|it| solution[it].range());
    assert!(x.width() < 1e-12 && y.width() < 1e-12);
    let (x, y) = (x.middle(), y.middle());
    assert!((x * x + y * y - 1.0).abs() < 1e-12 && (x.exp() * y - x * y - 0.5).abs() < 1e-12);

    assert_eq!(answer(|_, x, _| x.cos().le(x) & x.cos().ge(x)), "sat");
}

#[test]
fn a_near_miss_is_no_solution() {
    assert_eq!(answer(|_, x, _| (x.sin() - 0.5).pow(2).equals(-1e-300)), "unsat");
    assert_ne!(answer(|_, x, _| x.within(0, 3) & (x.sin() + x.cos()).pow(2).gt(2)), "sat");
    assert_ne!(answer(|_, x, _| x.cos().lt(x) & x.cos().ge(x)), "sat");
    assert_ne!(answer(|_, x, _| x.cos().equals(x) & (x.cos() + 1e-20).equals(x)), "sat");
    // The jump of the angle and the pole of the tangent are no zeros.
    assert_ne!(answer(|_, x, _| x.within(-1, 1) & x.arctan2(-1).equals(0)), "sat");
    assert_ne!(answer(|_, x, _| x.within(1, 2) & x.tan().equals(1)), "sat");
}

#[test]
fn integers_agree_with_brute_force() {
    for level in [0.9, 0.99, 0.9999, 0.999999] {
        let mut system = System::new();
        let [m, n] = ["m", "n"].map(|name| system.integer(name));
        system.add(m.within(1, 12) & n.within(-12, 12) & (m * 0.7 + n).sin().gt(level));
        let holds = |m: f64, n: f64| (m * 0.7 + n).sin() > level;
        let exists = (1..=12).any(|m| (-12..=12).any(|n| holds(m.into(), n.into())));
        match system.check() {
            Outcome::Sat(solution) => {
                let [m, n] =
                    [m, n].map(|it| solution[it].exact().unwrap().to_i64().unwrap() as f64);
                assert!(holds(m, n));
            }
            outcome => assert!(outcome.is_unsat() && !exists),
        }
    }
}

#[test]
fn quantifiers() {
    assert_eq!(answer(|s, _, _| s.for_all([0, 3], |_, t| t.sin().gt(-0.01))), "sat");
    assert_eq!(answer(|s, _, _| s.for_all([0, 4], |_, t| t.sin().gt(-0.01))), "unsat");
    let near = |bound: f64| {
        answer(|s, x, y| s.for_all([0, 1], |_, t| (t.exp() - x * t - y).abs().le(bound)))
    };
    // The best line is 0.1059 from the exponential.
    assert_eq!([near(0.11), near(0.1)], ["sat", "unsat"]);
    let onto = |top: f64| {
        answer(|s, _, _| {
            s.for_all([0.0, top], |s, a| s.exists([-1, 1], |_, b| (b + b.sin()).equals(a)))
        })
    };
    assert_eq!([onto(1.8), onto(1.9)], ["sat", "unsat"]);
    let up_to = |least: f64| {
        let positive = |s: &mut System, x: Variable| {
            s.for_all([Expression::from(0), x.into()], |_, t| t.cos().gt(0))
        };
        answer(|s, x, _| x.ge(least) & positive(s, x))
    };
    assert_eq!([up_to(1.5), up_to(1.6)], ["sat", "unsat"]);
}

#[test]
fn constraints_that_only_conflict_together_take_few_boxes() {
    let mut system = System::new();
    let variables = ["a", "b", "c", "d", "e", "f"].map(|name| system.real(name));
    for (at, &x) in variables.iter().enumerate() {
        let next = variables[(at + 1) % 6];
        system.add(x.within(0, 1) & (x + x.sin()).gt(next + next.sin() + 1e-6));
    }
    assert_eq!(check(&mut system), "unsat");
    assert!(system.statistics().get("boxes") < 5000, "{:?}", system.statistics());
}

#[test]
fn the_budget_stops_a_check() {
    let mut system = System::new();
    let x = system.real("x");
    system.add(x.within(0, 1e6) & (x.sin().pow(2) + x.cos().pow(2)).gt(1.001));
    let mut monitor = Monitor::default();
    monitor.budget.set_step_limit(Some(1000));
    assert!(matches!(system.check_with(&mut monitor), Outcome::Unknown(Reason::Steps)));
    assert_eq!(system.remainder(x), None);
}

#[test]
fn deep_expressions_need_no_stack() {
    let deep = |x: Variable| (0..20_000).fold(x.sin(), |inner, _| inner.abs());
    assert_eq!(answer(|_, x, _| deep(x).gt(1.5)), "unsat");
}
