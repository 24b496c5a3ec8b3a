//! The theory, under a random caller.

use fastrand::Rng;
use quilt_nra::Nra;
use quilt_term::{LinearSum, Model, Op, Rational, Sort, Term, TermStore, Value};
use quilt_theory::kit::Kit;

/// Comparisons of small polynomials in `count` variables, and those.
fn atoms(random: &mut Rng, terms: &mut TermStore, sort: Sort, count: usize) -> [Vec<Term>; 2] {
    let variables: Vec<Term> =
        (0..count).map(|at| terms.declare_constant(&format!("x{at}"), sort)).collect();
    let mut atoms = Vec::new();
    while atoms.len() < 6 {
        let mut sum = LinearSum::from(Rational::from(random.i64(-4..=4)));
        for _ in 0..random.usize(1..=2) {
            let mut monomial =
                LinearSum::from(Rational::from(random.choice([-2, -1, 1, 3]).unwrap()));
            for _ in 0..random.usize(1..=2) {
                monomial = monomial.times(&variables[random.usize(..count)].into(), terms);
            }
            sum = sum.minus(&monomial);
        }
        let limit = LinearSum::from(-sum.take_constant());
        if !sum.monomials().is_empty() {
            let sides = [sum, limit].map(|side| side.to_term(terms));
            let op = random.choice([Op::Le, Op::Lt, Op::Ge, Op::Gt, Op::Eq]).unwrap();
            atoms.push(terms.build(op, &sides));
        }
    }
    [atoms, variables]
}

/// Whether a point of a grid satisfies the literals, which shows any conflict among them to be wrong.
fn has_grid_point(terms: &TermStore, variables: &[Term], literals: &[(Term, bool)]) -> bool {
    let denominator = if terms.sort(variables[0]) == Sort::INT { 1 } else { 2 };
    (0..9_i64.pow(variables.len() as u32)).any(|point| {
        let mut model = Model::new();
        for (place, &variable) in (0..).zip(variables) {
            let value = Rational::new(point / 9_i64.pow(place) % 9 - 4, denominator);
            model.assign(terms, variable, Value::Number(value));
        }
        literals.iter().all(|&(atom, holds)| model.evaluate(terms, atom) == holds.into())
    })
}

fn exercise(theory: fn() -> Nra, sort: Sort, seeds: std::ops::Range<u64>) {
    let (mut models, mut conflicts) = (0, 0);
    for seed in seeds {
        let mut terms = TermStore::new();
        let [atoms, variables] = atoms(&mut Rng::with_seed(seed), &mut terms, sort, 2);
        let oracle = move |terms: &TermStore, literals: &[(Term, bool)]| {
            has_grid_point(terms, &variables, literals).then_some(true)
        };
        let kit = Kit::new(terms, atoms).with_oracle(oracle).with_steps(40);
        let coverage = kit.run(theory(), seed).unwrap_or_else(|breach| panic!("{seed}: {breach}"));
        (models, conflicts) = (models + coverage.models, conflicts + coverage.conflicts);
    }
    assert!(models > 10 && conflicts > 10, "{models} models, {conflicts} conflicts");
}

#[test]
fn linearization_keeps_the_contract() {
    exercise(Nra::default, Sort::REAL, 0..40);
}

#[test]
fn coverings_keep_the_contract() {
    exercise(Nra::by_coverings, Sort::REAL, 40..80);
}

#[test]
fn decomposition_keeps_the_contract() {
    exercise(Nra::by_decomposition, Sort::REAL, 80..110);
}
