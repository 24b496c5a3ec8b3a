//! Random polynomials that are small, and often degenerate.

use fastrand::Rng;
use quilt_nra::{Constraint, Polynomial, Relation, Variable};

fn sum_of_terms(rng: &mut Rng, variables: &[Variable], degree: usize) -> Polynomial {
    (0..rng.usize(2..4)).fold(Polynomial::default(), |sum, _| {
        let coefficient = Polynomial::from([1, -1, 1, -1, 2, -2, 3][rng.usize(..7)]);
        let factors = (0..rng.usize(..=degree)).map(|_| variables[rng.usize(..variables.len())]);
        sum + factors.fold(coefficient, |product, variable| product * variable)
    })
}

pub(crate) fn constraint(rng: &mut Rng, variables: &[Variable], degree: usize) -> Constraint {
    use Relation::{Eq, Ge, Gt, Le, Lt, Ne};
    let polynomial = match rng.u8(..6) {
        0 => sum_of_terms(rng, variables, 1) * sum_of_terms(rng, variables, degree - 1),
        1 => variables[rng.usize(..variables.len())].pow(2) - rng.i64(2..4),
        _ => sum_of_terms(rng, variables, degree),
    };
    Constraint::new(polynomial, [Lt, Le, Eq, Eq, Ne, Ge, Gt][rng.usize(..7)])
}
