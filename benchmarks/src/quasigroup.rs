//! Finite model search: idempotent quasigroups with `((y x) y) y = x`, the problem known as QG5.
//!
//! They exist for orders 5, 7 and 8, and not for 6 or 9.

use crate::Instance;
use crate::script::{Script, Status, join, one_of};

pub(crate) fn instances() -> Vec<Instance> {
    use Status::{Sat, Unsat};
    [(5, Sat), (6, Unsat), (7, Sat), (8, Sat), (9, Unsat)].map(|(n, s)| search(n, s)).into()
}

fn search(order: usize, status: Status) -> Instance {
    let mut script = Script::new("QF_UF");
    script.command("(declare-sort U 0)\n(declare-fun op (U U) U)");
    let elements = script.declare_many("e", order, "U");
    script.assert(join("distinct", elements.clone()));
    for x in &elements {
        let row: Vec<_> = elements.iter().map(|y| format!("(op {x} {y})")).collect();
        let column: Vec<_> = elements.iter().map(|y| format!("(op {y} {x})")).collect();
        for y in &elements {
            script.assert(one_of(&format!("(op {x} {y})"), &elements));
            script.assert(one_of(y, &row));
            script.assert(one_of(y, &column));
            script.assert(format!("(= (op (op (op {y} {x}) {y}) {y}) {x})"));
        }
        script.assert(join("distinct", row));
        script.assert(join("distinct", column));
        script.assert(format!("(= (op {x} {x}) {x})"));
    }
    script.finish("quasigroup", format!("order{order}"), status)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::confirm;

    #[test]
    fn order_five_exists_and_order_three_does_not() {
        confirm(&search(3, Status::Unsat), 0..=2);
        confirm(&search(5, Status::Sat), 0..=4);
    }
}
