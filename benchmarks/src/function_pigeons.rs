//! The pigeonhole principle with functions: no map into fewer holes has a left inverse.

use crate::Instance;
use crate::script::{Script, Status, join, one_of};

pub(crate) fn instances() -> Vec<Instance> {
    [(7, 6), (8, 7), (9, 8), (40, 40)].map(|(pigeons, holes)| nest(pigeons, holes)).into()
}

fn nest(pigeon_count: usize, hole_count: usize) -> Instance {
    let mut script = Script::new("QF_UF");
    script.command("(declare-sort Pigeon 0)\n(declare-sort Hole 0)");
    script.command("(declare-fun home (Pigeon) Hole)\n(declare-fun tenant (Hole) Pigeon)");
    let pigeons = script.declare_many("p", pigeon_count, "Pigeon");
    let holes = script.declare_many("h", hole_count, "Hole");
    script.assert(join("distinct", pigeons.clone()));
    script.assert(join("distinct", holes.clone()));
    for pigeon in &pigeons {
        script.assert(one_of(&format!("(home {pigeon})"), &holes));
        script.assert(format!("(= (tenant (home {pigeon})) {pigeon})"));
    }
    let status = if pigeon_count > hole_count { Status::Unsat } else { Status::Sat };
    script.finish("function-pigeons", format!("p{pigeon_count}-h{hole_count}"), status)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::confirm;

    #[test]
    fn pigeons_fit_if_there_are_enough_holes() {
        confirm(&nest(3, 2), 0..=2);
        confirm(&nest(3, 3), 0..=2);
    }
}
