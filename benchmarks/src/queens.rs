//! The queens problem in difference logic. Every board of side four or more has a solution.

use crate::Instance;
use crate::script::{Script, Status, join};

pub(crate) fn instances() -> Vec<Instance> {
    [12, 20, 30, 40].map(board).into()
}

fn board(side: usize) -> Instance {
    let mut script = Script::new("QF_IDL");
    script.declare("edge".into(), "Int");
    let columns = script.declare_many("q", side, "Int");
    script.assert(join("distinct", columns.clone()));
    for (row, queen) in columns.iter().enumerate() {
        script.assert(format!("(and (>= (- {queen} edge) 0) (< (- {queen} edge) {side}))"));
        for (above, other) in columns[..row].iter().enumerate() {
            script.assert(format!("(distinct (- {queen} {other}) {})", row - above));
            script.assert(format!("(distinct (- {other} {queen}) {})", row - above));
        }
    }
    script.finish("queens", format!("n{side}"), Status::Sat)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::confirm;

    #[test]
    fn small_boards_have_solutions() {
        for side in 4..=6 {
            confirm(&board(side), 0..=5);
        }
    }
}
