//! Any bytes give a formula or a one-line error. A formula reads back as it is written, and the
//! search agrees with a truth table on it.

#![no_main]

use quilt_sat::dimacs::{Cnf, ProofFormat};
use quilt_sat::{Monitor, Outcome, Settings, Statistics};
use quilt_theory::Reason;

const MOST_STEPS: u64 = 20_000;
const MOST_TABLE_VARIABLES: usize = 10;

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    match Cnf::read(text, &mut Monitor::default()) {
        Ok(cnf) => {
            reads_back(&cnf);
            decide(&cnf, if text.len() % 2 == 0 { ProofFormat::Drat } else { ProofFormat::Lrat });
        }
        Err(error) => assert!(!error.to_string().contains(['\n', '\r']), "{error}"),
    }
});

fn reads_back(cnf: &Cnf) {
    let mut text = Vec::new();
    cnf.write(&mut text).unwrap();
    let copy = Cnf::read(&text[..], &mut Monitor::default()).unwrap();
    assert!(copy.clauses().eq(cnf.clauses()));
    assert_eq!(copy.warnings().next(), None);
}

fn decide(cnf: &Cnf, format: ProofFormat) {
    let (mut monitor, mut statistics) = (Monitor::default(), Statistics::default());
    monitor.budget.set_step_limit(Some(MOST_STEPS));
    let proof = std::io::sink();
    match cnf.solve_with_proof(Settings::default(), &mut monitor, &mut statistics, format, proof) {
        Ok(Outcome::Sat(model)) => {
            let holds = |lit: &i32| {
                model
                    .binary_search_by_key(&lit.abs(), |it| it.abs())
                    .is_ok_and(|at| model[at] == *lit)
            };
            assert!(cnf.clauses().all(|clause| clause.iter().any(holds)));
        }
        Ok(Outcome::Unsat(())) => assert_ne!(has_model(cnf), Some(true)),
        other => assert_eq!(other.unwrap(), Outcome::Unknown(Reason::Steps)),
    }
}

/// By a truth table, if that is small.
fn has_model(cnf: &Cnf) -> Option<bool> {
    let mut variables: Vec<i32> = cnf.clauses().flatten().map(|lit| lit.abs()).collect();
    variables.sort_unstable();
    variables.dedup();
    let satisfies = |row: u32| {
        let is_true = |var| row >> variables.partition_point(|&it| it < var) & 1 == 1;
        cnf.clauses().all(|clause| clause.iter().any(|&lit| is_true(lit.abs()) == (lit > 0)))
    };
    (variables.len() <= MOST_TABLE_VARIABLES).then(|| (0..1 << variables.len()).any(satisfies))
}
