//! Checks that a function which clamps a number to a range stays in that range.

use quilt_smt::{Expr, Real, Solver, Validity};

fn clamp(x: Real, low: Real, high: Real) -> Expr<Real> {
    x.lt(low).ite(low, x.gt(high).ite(high, x))
}

fn report(claim: &str, validity: Validity) {
    match validity {
        Validity::Valid => println!("{claim}: holds"),
        Validity::Invalid(example) => println!("{claim}: fails at {example}"),
        Validity::Unknown(reason) => println!("{claim}: undecided, {reason}"),
    }
}

fn main() {
    let mut solver = Solver::new();
    let [x, low, high] = ["x", "low", "high"].map(|name| solver.declare(name, Real::SORT));
    let result = solver.define(clamp(x, low, high));
    let is_in_range = solver.define(low.le(result) & result.le(high));

    report("for any bounds", solver.prove(is_in_range));
    solver.assert(low.le(high));
    report("for ordered bounds", solver.prove(is_in_range));
}
