//! Coverings on problems whose answers are known, and against the textbook decomposition.

mod common;

use fastrand::Rng;
use quilt_nra::{Constraint, Outcome, System, Variable};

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

#[test]
fn random_systems() {
    let (rng, mut satisfiable) = (&mut Rng::with_seed(1), 0);
    for _ in 0..300 {
        let system = system::<3>(|variables| {
            (0..rng.usize(2..6)).map(|_| common::constraint(rng, &variables, 3)).collect()
        });
        satisfiable += usize::from(is_sat(&system));
    }
    assert!((100..250).contains(&satisfiable), "{satisfiable}");
}
