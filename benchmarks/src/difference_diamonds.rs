//! A ring of diamonds of difference constraints, after Strichman, Seshia and Bryant.
//!
//! Both sides of every diamond weigh zero, and a strict edge closes the ring, so each of the
//! exponentially many cycles is contradictory.

use crate::Instance;
use crate::script::{Script, Status, join, number};
use fastrand::Rng;

const EDGES_PER_SIDE: usize = 4;

pub(crate) fn instances(rng: &mut Rng) -> Vec<Instance> {
    let mut all = Vec::new();
    for (logic, sort) in [("QF_IDL", "Int"), ("QF_RDL", "Real")] {
        all.extend([10, 12, 14].map(|count| ring(logic, sort, count, rng)));
    }
    all
}

fn ring(logic: &'static str, sort: &str, count: usize, rng: &mut Rng) -> Instance {
    let mut script = Script::new(logic);
    let joints = script.declare_many("x", count + 1, sort);
    for (index, ends) in joints.windows(2).enumerate() {
        let sides = ["y", "z"].map(|side| {
            let inner = script.declare_many(&format!("{side}{index}_"), EDGES_PER_SIDE - 1, sort);
            weightless_path(&[&ends[..1], &inner, &ends[1..]].concat(), rng)
        });
        script.assert(join("or", sides));
    }
    script.assert(format!("(< (- {} {}) 0)", joints[count], joints[0]));
    script.finish("difference-diamonds", format!("n{count}"), Status::Unsat)
}

fn weightless_path(vertices: &[String], rng: &mut Rng) -> String {
    let mut weights: Vec<_> = (2..vertices.len()).map(|_| rng.i64(-5..=5)).collect();
    weights.push(-weights.iter().sum::<i64>());
    let edges = vertices.windows(2).zip(weights);
    join(
        "and",
        edges.map(|(ends, weight)| format!("(<= (- {} {}) {})", ends[0], ends[1], number(weight))),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::confirm;

    #[test]
    fn a_small_ring_has_no_solution_near_zero() {
        confirm(&ring("QF_IDL", "Int", 1, &mut Rng::with_seed(0)), -2..=2);
    }
}
