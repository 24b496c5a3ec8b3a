//! Thin unbounded polyhedra, on which plain branch and bound need not stop.
//!
//! Fewer slabs than variables leave unbounded directions. A satisfiable instance lays its slabs
//! around a hidden point. An unsatisfiable one lifts a parallelogram that has real points but no
//! integer ones, from Pugh's paper on the Omega test, along two random integer forms.

use crate::Instance;
use crate::script::{Script, Status, dot, linear, number};
use fastrand::Rng;

const FAMILY: &str = "thin-polyhedra";

pub(crate) fn instances(rng: &mut Rng) -> Vec<Instance> {
    let mut all = Vec::from([6, 10, 14].map(|size| around_a_point(size, 1000, rng)));
    all.extend([3, 6].map(|size| lattice_free(size, rng)));
    all
}

fn random_row(size: usize, rng: &mut Rng) -> Vec<i64> {
    (0..size).map(|_| rng.i64(1..=12) * if rng.bool() { 1 } else { -1 }).collect()
}

fn slab(row: &[i64], variables: &[String], low: i64, high: i64) -> String {
    let sum = linear(row, variables);
    format!("(and (<= {} {sum}) (<= {sum} {}))", number(low), number(high))
}

fn around_a_point(size: usize, spread: i64, rng: &mut Rng) -> Instance {
    let mut script = Script::new("QF_LIA");
    let variables = script.declare_many("x", size, "Int");
    let point: Vec<_> = (0..size).map(|_| rng.i64(-spread..=spread)).collect();
    for _ in 0..size / 2 {
        let row = random_row(size, rng);
        let value = dot(&row, &point);
        script.assert(slab(&row, &variables, value - rng.i64(0..=2), value + rng.i64(1..=2)));
    }
    script.finish(FAMILY, format!("point{size}"), Status::Sat)
}

fn lattice_free(size: usize, rng: &mut Rng) -> Instance {
    let mut script = Script::new("QF_LIA");
    let variables = script.declare_many("x", size, "Int");
    let (u, v) = (random_row(size, rng), random_row(size, rng));
    for (a, b, low, high) in [(11, 13, 27, 45), (7, -9, -10, 4)] {
        let row: Vec<_> = u.iter().zip(&v).map(|(u, v)| a * u + b * v).collect();
        script.assert(slab(&row, &variables, low, high));
    }
    script.finish(FAMILY, format!("empty{size}"), Status::Unsat)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::confirm;

    #[test]
    fn only_slabs_around_a_point_hold_one() {
        confirm(&around_a_point(4, 3, &mut Rng::with_seed(0)), -3..=3);
        confirm(&lattice_free(2, &mut Rng::with_seed(0)), -30..=30);
    }
}
