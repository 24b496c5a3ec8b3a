//! The pigeonhole principle over the integers, with one pigeon too many, in two encodings.
//!
//! Distinct bounded integers need a search. Sums of 0/1 variables fall to linear reasoning.

use crate::Instance;
use crate::script::{Script, Status, join};

const FAMILY: &str = "integer-pigeons";

pub(crate) fn instances() -> Vec<Instance> {
    [5, 6, 7].map(distinct).into_iter().chain([10, 25].map(sums)).collect()
}

fn distinct(holes: usize) -> Instance {
    let mut script = Script::new("QF_LIA");
    let pigeons = script.declare_many("p", holes + 1, "Int");
    for pigeon in &pigeons {
        script.assert(format!("(and (<= 1 {pigeon}) (<= {pigeon} {holes}))"));
    }
    script.assert(join("distinct", pigeons));
    script.finish(FAMILY, format!("distinct{holes}"), Status::Unsat)
}

fn sums(holes: usize) -> Instance {
    let mut script = Script::new("QF_LIA");
    let sits: Vec<_> = (0..=holes)
        .map(|pigeon| script.declare_many(&format!("p{pigeon}_"), holes, "Int"))
        .collect();
    for row in &sits {
        for cell in row {
            script.assert(format!("(and (<= 0 {cell}) (<= {cell} 1))"));
        }
        script.assert(format!("(>= {} 1)", join("+", row.clone())));
    }
    for hole in 0..holes {
        script.assert(format!("(<= {} 1)", join("+", sits.iter().map(|row| row[hole].clone()))));
    }
    script.finish(FAMILY, format!("sums{holes}"), Status::Unsat)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::confirm;

    #[test]
    fn neither_encoding_has_a_solution() {
        confirm(&distinct(3), 0..=4);
        confirm(&sums(2), -1..=2);
    }
}
