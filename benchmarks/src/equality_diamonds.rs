//! A chain of equality diamonds whose ends differ (Strichman and Rozanov).
//!
//! Each of the exponentially many paths joins the ends, so every instance is unsatisfiable.

use crate::Instance;
use crate::script::{Script, Status};

pub(crate) fn instances() -> Vec<Instance> {
    [15, 100, 1000].map(chain).into()
}

fn chain(length: usize) -> Instance {
    let mut script = Script::new("QF_UF");
    script.command("(declare-sort U 0)");
    let joints = script.declare_many("x", length + 1, "U");
    let upper = script.declare_many("y", length, "U");
    let lower = script.declare_many("z", length, "U");
    for i in 0..length {
        let via =
            |middle| format!("(and (= {} {middle}) (= {middle} {}))", joints[i], joints[i + 1]);
        script.assert(format!("(or {} {})", via(&upper[i]), via(&lower[i])));
    }
    script.assert(format!("(not (= {} {}))", joints[0], joints[length]));
    script.finish("equality-diamonds", format!("n{length}"), Status::Unsat)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::confirm;

    #[test]
    fn a_short_chain_joins_its_ends() {
        confirm(&chain(2), 0..=2);
    }
}
