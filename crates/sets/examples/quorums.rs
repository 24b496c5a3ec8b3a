//! Of 100 servers, 33 may lie. How many votes must a quorum have, so that any two quorums share an
//! honest server?

use quilt_sets::{Outcome, SetSolver};

fn main() {
    let mut solver = SetSolver::new();
    let [servers, liars, first, second] =
        ["servers", "liars", "first", "second"].map(|name| solver.set(name));
    let shared = solver.intersection(first, second);
    let mut claims = vec![solver.subset(shared, liars)];
    claims.extend([liars, first, second].map(|group| solver.subset(group, servers)));
    for (group, most) in [(servers, 100), (liars, 33)] {
        let (size, most) = (solver.size(group), solver.number(most));
        claims.push(solver.at_most(size, most));
    }
    claims.into_iter().for_each(|claim| _ = solver.assert(claim));

    for votes in 65.. {
        for quorum in [first, second] {
            let (least, size) = (solver.number(votes), solver.size(quorum));
            let is_large = solver.at_most(least, size);
            solver.assert(is_large);
        }
        match solver.check() {
            Outcome::Sat(contents) => {
                let count = solver.members_in(&contents, shared).len();
                println!("{votes} votes: two quorums may share nothing but {count} liars");
            }
            Outcome::Unsat(_) => return println!("{votes} votes: any two share an honest server"),
            Outcome::Unknown(reason) => return println!("{votes} votes: {reason}"),
        }
    }
}
