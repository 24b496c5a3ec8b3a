//! Coverings on problems whose answers are known, and against the textbook decomposition.

mod common;

use std::cmp::Ordering;

use fastrand::Rng;
use quilt_nra::{
    Algebraic, Cad, Constraint, Formula, Monitor, Outcome, Polynomial, Rational, Reason, System,
    Variable,
};

fn system<const N: usize>(constraints: impl FnOnce([Variable; N]) -> Vec<Constraint>) -> System {
    let mut system = System::new();
    let variables = std::array::from_fn(|at| system.variable(format!("v{at}")));
    constraints(variables).into_iter().for_each(|constraint| _ = system.add(constraint));
    system
}

/// Whether there is a solution. One that is found is checked.
fn is_sat(system: &System) -> bool {
    match system.check() {
        Outcome::Sat(model) => {
            assert!(system.constraints().iter().all(|it| it.holds(model.values())), "{system:?}");
            true
        }
        Outcome::Unsat(_) => false,
        Outcome::Unknown(reason) => panic!("{reason}"),
    }
}

#[test]
fn a_disc_touches_a_hyperbola() {
    assert!(is_sat(&system(|[x, y]| vec![(x * x + y * y).le(4), (x * y).ge(2)])));
    assert!(!is_sat(&system(|[x, y]| vec![(x * x + y * y).lt(4), (x * y).ge(2)])));
}

#[test]
fn a_tower_of_roots_is_given_out_by_minimal_polynomials() {
    let tower = system(|[x, y, z]| {
        vec![(x * x).equals(2), (y * y).equals(x + 2), (z * y).equals(x), x.gt(0), y.gt(0)]
    });
    assert_eq!(
        tower.display_assignment(&tower.check().model().unwrap()).to_string(),
        "v0 = root 2 of x^2 - 2, v1 = root 4 of x^4 - 4x^2 + 2, v2 = root 3 of x^4 - 4x^2 + 2"
    );
}

/// Each polynomial vanishes over a line of the space of the other variables.
#[test]
fn polynomials_may_vanish_over_cells() {
    let umbrella = |[x, y, z]: [Variable; 3]| vec![(x * x).equals(y * y * z), z.lt(0)];
    assert!(is_sat(&system(umbrella)));
    assert!(!is_sat(&system(|v| [umbrella(v), vec![(v[0] * v[0] + v[1] * v[1]).gt(0)]].concat())));
    let pencil = |[a, b, c, x]: [Variable; 4]| {
        vec![(a * a).equals(2), ((a * b - 2) * x + (b - a) * c).equals(0), (x * x).gt(c * c + 1)]
    };
    assert!(is_sat(&system(
        |v| [pencil(v), vec![(v[1] * v[1]).equals(2), (v[0] * v[1]).gt(0)]].concat()
    )));
    assert!(!is_sat(&system(
        |v| [pencil(v), vec![(v[1] * v[1]).equals(2), (v[0] * v[1]).lt(0)]].concat()
    )));
}

#[test]
fn a_conflict_leaves_out_what_has_no_part_in_it() {
    let mut system = System::new();
    let [x, y, z] = ["x", "y", "z"].map(|name| system.variable(name));
    let constraints = [(z * z).equals(3), (x * y).gt(1), (z * x).lt(7), x.gt(0), y.le(0)];
    let [_, product, _, positive, negative] = constraints.map(|it| system.add(it));
    assert_eq!(system.check().conflict(), Some(vec![product, positive, negative]));
}

#[test]
fn a_step_limit_holds() {
    let hard = system(|[x, y, z]| {
        let [a, b] = [(x + y * z + 1).pow(5) + x.pow(7) - z, (x * y - z).pow(4) + y.pow(9) - 3];
        vec![(&a * &a + &b * &b + 1).lt(0)]
    });
    let mut monitor = Monitor::default();
    monitor.budget.set_step_limit(Some(20_000));
    assert_eq!(hard.check_with(&mut monitor), Outcome::Unknown(Reason::Steps));
}

#[test]
fn models_hold_and_the_decomposition_confirms_each_conflict() {
    let (rng, mut conflicts) = (&mut Rng::with_seed(1), 0);
    for _ in 0..400 {
        let system = system::<3>(|variables| {
            (0..rng.usize(2..6)).map(|_| common::constraint(rng, &variables, 3)).collect()
        });
        if !is_sat(&system) {
            let core = system.check().conflict().unwrap().into_iter();
            let core = core.fold(Formula::from(true), |all, id| all & system[id].clone());
            assert_eq!(Cad::new().decide(&[], &core), Ok(false), "{system:?}");
            conflicts += 1;
        }
    }
    assert!(conflicts > 60, "{conflicts}");
}

/// Each constraint holds at one point, most of them only just, so there is often no other solution.
#[test]
fn a_planted_solution_is_never_refuted() {
    let rng = &mut Rng::with_seed(2);
    let two = Algebraic::from(Rational::from(2)).root(2);
    let values = [0, 0, 1, -1].map(|it| Algebraic::from(Rational::from(it)));
    let values = [&values[..], &[-&two, two.clone(), two.root(2)]].concat();
    for _ in 0..150 {
        let point = [(); 4].map(|()| values[rng.usize(..values.len())].clone());
        let system = system::<4>(|variables| {
            let mut constraints = Vec::new();
            while constraints.len() < 7 {
                let mut polynomial = common::constraint(rng, &variables, 2).polynomial().clone();
                let value = polynomial.value(&point);
                if let Some(value) = value.as_rational().filter(|_| rng.bool()) {
                    polynomial = polynomial - value.numerator();
                }
                constraints.push(match polynomial.value(&point).signum() {
                    Ordering::Equal if rng.bool() => polynomial.equals(0),
                    Ordering::Equal => polynomial.ge(0),
                    _ if rng.u8(..4) > 0 => continue,
                    Ordering::Less => polynomial.lt(0),
                    Ordering::Greater => polynomial.gt(0),
                });
            }
            constraints
        });
        assert!(is_sat(&system), "{system:?}");
    }
}

#[test]
fn a_polynomial_may_have_two_hundred_variables_and_no_more() {
    let product =
        |variables: &[Variable]| variables.iter().fold(1.into(), |a: Polynomial, &b| a * b);
    assert!(is_sat(&system::<200>(|v| vec![(product(&v) * (v[0] + v[199])).lt(0)])));
    let wide = system::<201>(|v| vec![product(&v).lt(0)]);
    assert!(matches!(wide.check(), Outcome::Unknown(Reason::Incomplete(_))));
}

#[test]
fn ten_spheres_touch_one() {
    let mut system = System::new();
    let centres = [(); 10].map(|()| ["x", "y", "z"].map(|name| system.variable(name)));
    let square =
        |sides: [Polynomial; 3]| sides.iter().fold(0.into(), |sum: Polynomial, it| sum + it * it);
    for (at, a) in centres.iter().enumerate() {
        system.add(square(a.map(Polynomial::from)).equals(1));
        for b in &centres[..at] {
            system.add(square([0, 1, 2].map(|axis| a[axis] - b[axis])).ge(1));
        }
    }
    assert!(is_sat(&system));
}
