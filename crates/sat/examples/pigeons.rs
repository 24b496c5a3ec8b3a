//! Three pigeons do not fit two holes. Prints each step of the search.

use quilt_sat::{Solver, TraceFormat, Tracer};

fn main() {
    let mut solver = Solver::new();
    solver.monitor().tracer = Tracer::writing(TraceFormat::Text, std::io::stdout());
    let sits =
        ["a", "b", "c"].map(|bird| [1, 2].map(|hole| solver.variable(&format!("{bird}{hole}"))));
    for (index, bird) in sits.iter().enumerate() {
        solver.add_clause(bird);
        for other in &sits[..index] {
            (0..2).for_each(|hole| solver.add_clause(&[!bird[hole], !other[hole]]));
        }
    }
    assert!(solver.solve(&[]).is_unsat());
}
