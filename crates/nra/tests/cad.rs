//! The textbook decomposition: cells, decisions, and elimination against coverings at sample points.

mod common;

use fastrand::Rng;
use quilt_nra::Quantifier::{Exists, Forall};
use quilt_nra::{Cad, Constraint, Formula, Polynomial, Reason, System, Variable};

fn cad<const N: usize>(names: [&str; N]) -> (Cad, [Variable; N]) {
    let mut cad = Cad::new();
    let variables = names.map(|name| cad.variable(name));
    (cad, variables)
}

#[test]
fn a_circle_makes_thirteen_cells_and_a_sphere_twenty_five() {
    let (mut plane, [x, y]) = cad(["x", "y"]);
    let cells = plane.cells(&[x * x + y * y - 2]).unwrap();
    let count = |dimension| cells.iter().filter(|cell| cell.dimension() == dimension).count();
    assert_eq!([0, 1, 2].map(count), [2, 6, 5]);
    assert_eq!(
        (&cells[2].index[..], cells[2].sample[0].to_string()),
        (&[2, 2][..], "root 1 of x^2 - 2".into())
    );
    let (mut space, [x, y, z]) = cad(["x", "y", "z"]);
    assert_eq!(space.cells(&[x * x + y * y + z * z - 1]).unwrap().len(), 25);
}

#[test]
fn cells_have_the_signs_of_their_samples_and_miss_no_combination() {
    let (rng, (mut cad, variables)) = (&mut Rng::with_seed(1), cad(["x", "y"]));
    for _ in 0..40 {
        let polynomials =
            [(); 2].map(|()| common::constraint(rng, &variables, 3).polynomial().clone());
        let cells = cad.cells(&polynomials).unwrap();
        let signs =
            |point: &[_]| polynomials.iter().map(|it| it.value(point).signum()).collect::<Vec<_>>();
        assert!(cells.iter().all(|cell| cell.signs == signs(&cell.sample)), "{polynomials:?}");
        for _ in 0..20 {
            let found =
                signs(&[(); 2].map(|()| quilt_nra::Rational::new(rng.i64(-6..7), 2).into()));
            assert!(cells.iter().any(|cell| cell.signs == found), "{polynomials:?}");
        }
    }
}

#[test]
fn the_order_of_quantifiers_matters() {
    let (mut cad, [x, y]) = cad(["x", "y"]);
    let cube = y.pow(3).equals(x).into();
    assert_eq!(cad.decide(&[Forall(x), Exists(y)], &cube), Ok(true));
    assert_eq!(cad.decide(&[Exists(y), Forall(x)], &cube), Ok(false));
    assert_eq!(cad.decide(&[Forall(x), Exists(y)], &(x * y).equals(1).into()), Ok(false));
    assert_eq!(cad.decide(&[Exists(x), Forall(x)], &x.gt(0).into()), Ok(false));
}

#[test]
fn classic_eliminations_read_as_in_the_books() {
    let (mut cad, [a, b, c, x]) = cad(["a", "b", "c", "x"]);
    let mut solve = |quantifier, matrix: Formula| {
        let solution = cad.eliminate(&[quantifier], &matrix).unwrap();
        cad.display(&solution).to_string()
    };
    insta::assert_snapshot!(
        [
            solve(Exists(x), (x * x + b * x + c).equals(0).into()),
            solve(Exists(x), (a * x * x + b * x + c).equals(0).into()),
            solve(Forall(x), (a * x * x + b * x + c).gt(0).into()),
            solve(Forall(x), (x.pow(4) + a * x * x + b * x + c).ge(0).into()),
            solve(Exists(x), (a * a + x * x).lt(1) & (a + x).gt(0)),
            solve(Exists(x), (x * x).equals(2) & x.gt(0) & a.gt(x)),
        ]
        .join("\n")
    );
}

/// The cells of the result and of the matrix are tested, each by a covering of its fibre.
#[test]
fn elimination_agrees_with_coverings_at_sample_points() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..60 {
        let (mut cad, variables @ [a, b, x]) = cad(["a", "b", "x"]);
        let atoms = [(); 2].map(|()| common::constraint(rng, &variables, 3));
        let solution = cad.eliminate(&[Exists(x)], &(atoms[0].clone() & atoms[1].clone())).unwrap();
        for _ in 0..30 {
            let mut system = System::new();
            ["a", "b", "x"].into_iter().for_each(|name| _ = system.variable(name));
            let place = |variable: Variable| match rng.u8(..4) {
                0 => (variable * variable).equals(rng.i64(2..4)),
                _ => (rng.i64(1..3) * variable).equals(rng.i64(-4..5)),
            };
            [a, b].map(place).into_iter().for_each(|it| _ = system.add(it));
            system.add(a.ge(-1));
            let Some(point) = system.check().model() else { continue };
            let side = |variable: Variable| match point[variable].signum().is_lt() {
                true => variable.lt(0),
                false => variable.ge(0),
            };
            [a, b].map(side).into_iter().chain(atoms.clone()).for_each(|it| _ = system.add(it));
            assert_eq!(solution.holds(point.values()), system.check().is_sat(), "{system:?}");
        }
    }
}

/// Over `x = y = 0` the first polynomial vanishes, and its roots come near every number.
#[test]
fn a_polynomial_may_vanish_over_a_cell() {
    let (mut cad, [x, y, z]) = cad(["x", "y", "z"]);
    let matrix = (x * z - y).equals(0) & (z * z).lt(1);
    let solution = cad.eliminate(&[Exists(z)], &matrix).unwrap();
    let expected = (y * y).lt(x * x) | (x.equals(0) & y.equals(0));
    let same = (solution.clone() & expected.clone()) | (!solution & !expected);
    assert_eq!(cad.decide(&[Forall(x), Forall(y)], &same), Ok(true));
}

#[test]
fn limits_hold_and_leave_the_procedure_usable() {
    let (mut cad, [x, y, z]) = cad(["x", "y", "z"]);
    let hard = [(x + y * z + 1).pow(5) + x.pow(7) - z, (x * y - z).pow(4) + y.pow(9) - 3];
    cad.monitor().budget.set_step_limit(Some(5_000));
    assert_eq!(cad.cells(&hard), Err(Reason::Steps));
    assert_eq!(cad.cells(&[Polynomial::from(x)]).unwrap().len(), 3);
    let towering: Constraint = x.pow(u32::MAX).gt(y);
    assert!(matches!(cad.decide(&[], &towering.into()), Err(Reason::Incomplete(_))));
}
