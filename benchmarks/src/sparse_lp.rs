//! Random disjunctions of two sparse inequalities over a box.
//!
//! A planted instance keeps only clauses that a hidden point satisfies. The others have no answer
//! by construction.

use crate::Instance;
use crate::script::{Script, Status, dot, linear, number};
use fastrand::Rng;

pub(crate) fn instances(rng: &mut Rng) -> Vec<Instance> {
    let sizes = [(12, 60, true), (15, 70, true), (20, 60, true), (8, 70, false), (9, 90, false)];
    sizes.map(|(variables, clauses, planted)| system(variables, clauses, planted, rng)).into()
}

/// An inequality in up to three variables, and whether it holds at `point`.
fn inequality(variables: &[String], point: &[i64], rng: &mut Rng) -> (String, bool) {
    let mut row = vec![0; variables.len()];
    for _ in 0..3 {
        row[rng.usize(..variables.len())] = rng.i64(1..=9) * if rng.bool() { 1 } else { -1 };
    }
    let bound = rng.i64(-40..=40);
    (format!("(<= {} {})", linear(&row, variables), number(bound)), dot(&row, point) <= bound)
}

fn system(size: usize, clauses: usize, planted: bool, rng: &mut Rng) -> Instance {
    let mut script = Script::new("QF_LRA");
    let variables = script.declare_many("x", size, "Real");
    let point: Vec<_> = (0..size).map(|_| rng.i64(-10..=10)).collect();
    for variable in &variables {
        script.assert(format!("(and (<= (- 10) {variable}) (<= {variable} 10))"));
    }
    let candidates =
        std::iter::repeat_with(|| [(); 2].map(|()| inequality(&variables, &point, rng)));
    for [a, b] in candidates.filter(|[a, b]| !planted || a.1 || b.1).take(clauses) {
        script.assert(format!("(or {} {})", a.0, b.0));
    }
    let (kind, status) = if planted { ("planted", Status::Sat) } else { ("free", Status::Unknown) };
    script.finish("sparse-lp", format!("{kind}-v{size}-c{clauses}"), status)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::confirm;

    #[test]
    fn a_planted_system_has_a_solution() {
        confirm(&system(3, 30, true, &mut Rng::with_seed(0)), -10..=10);
    }
}
