//! Seeded generators of SMT-LIB benchmarks, one family to a file.
//!
//! Where a construction fixes the answer, the instance carries it.
//!
//! ```
//! let suite = quilt_benchmarks::suite(0);
//! let queens = suite.iter().find(|instance| instance.family == "queens").unwrap();
//! assert!(queens.text.contains("(set-logic QF_IDL)"));
//! ```

mod colouring;
mod difference_diamonds;
mod equality_diamonds;
mod equivalence;
mod factoring;
mod function_pigeons;
mod integer_pigeons;
mod job_shop;
mod knapsack;
mod pipeline;
mod quasigroup;
mod queens;
mod ring_buffer;
mod script;
#[cfg(test)]
mod search;
#[cfg(test)]
mod solve;
mod sparse_lp;
mod store_chains;
pub mod stress;
mod strip_packing;
mod thermostats;
mod thin_polyhedra;
mod vertex_cover;
mod write_buffer;

use fastrand::Rng;

/// One generated problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance {
    /// The SMT-LIB logic that the script declares.
    pub logic: &'static str,
    /// The generator's name.
    pub family: &'static str,
    /// The instance's name, unique within its logic and family.
    pub name: String,
    /// The script. Each `:status` is the answer of the next check by construction, or `unknown`.
    /// A line `; optimum:` gives the value of its objective.
    pub text: String,
}

/// The default suite. The same seed gives the same instances.
pub fn suite(seed: u64) -> Vec<Instance> {
    // Each family has a generator of its own, so that adding one leaves the others as they were.
    let rng = || Rng::with_seed(seed);
    let families = [
        equality_diamonds::instances(),
        quasigroup::instances(),
        function_pigeons::instances(),
        pipeline::instances(),
        colouring::instances(&mut rng()),
        strip_packing::instances(&mut rng()),
        thermostats::instances(&mut rng()),
        sparse_lp::instances(&mut rng()),
        job_shop::instances(&mut rng()),
        queens::instances(),
        difference_diamonds::instances(&mut rng()),
        integer_pigeons::instances(),
        thin_polyhedra::instances(&mut rng()),
        store_chains::instances(&mut rng()),
        ring_buffer::instances(&mut rng()),
        equivalence::instances(&mut rng()),
        factoring::instances(&mut rng()),
        write_buffer::instances(&mut rng()),
        strip_packing::lowest_strips(&mut rng()),
        job_shop::shortest_schedules(&mut rng()),
        knapsack::instances(&mut rng()),
        vertex_cover::instances(&mut rng()),
    ];
    families.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::suite;
    use std::collections::BTreeSet;

    #[test]
    fn the_seed_decides_the_suite() {
        let first = suite(1);
        assert!(first == suite(1));
        assert!(first != suite(2));
    }

    #[test]
    fn instances_are_balanced_scripts_with_unique_names() {
        let mut names = BTreeSet::new();
        for instance in suite(0) {
            let count = |byte| instance.text.bytes().filter(|&other| other == byte).count();
            assert_eq!(count(b'('), count(b')'), "{}", instance.name);
            assert!(names.insert((instance.logic, instance.family, instance.name)));
        }
    }
}
