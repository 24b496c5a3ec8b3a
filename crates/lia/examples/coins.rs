//! Pays with coins of 6, 9 and 20, which can make 44 but not 43.

use quilt_lia::{BranchAndCut, Monitor, Outcome, System};

fn main() {
    for amount in [44, 43] {
        let mut system = System::new();
        let [sixes, nines, twenties] =
            ["sixes", "nines", "twenties"].map(|name| system.integer(name));
        system.add((6 * sixes + 9 * nines + 20 * twenties).equals(amount));
        [sixes, nines, twenties].iter().for_each(|count| _ = system.add(count.ge(0)));
        match BranchAndCut::new().solve(&system, &mut Monitor::default()) {
            Outcome::Sat(model) => println!("model: {}", system.display_assignment(&model)),
            Outcome::Unsat(ids) => ids
                .iter()
                .for_each(|&id| println!("conflict: {}", system.display_constraint(&system[id]))),
            Outcome::Unknown(reason) => println!("unknown: {reason}"),
        }
    }
}
