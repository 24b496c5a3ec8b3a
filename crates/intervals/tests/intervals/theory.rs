//! The procedure behind the theory trait.

use quilt_intervals::Intervals;
use quilt_term::{Elementary, Op, Rational, Sort, TermStore};
use quilt_theory::Conjunction;
use quilt_theory::kit::{Coverage, Kit};

#[test]
fn keeps_the_contract() {
    let mut terms = TermStore::new();
    let [x, y] = ["x", "y"].map(|name| terms.declare_constant(name, Sort::REAL));
    let [product, square] = [[x, y], [x, x]].map(|args| terms.build(Op::Mul, &args));
    let sides = [x, y, product, square, x, y, square];
    let atom = |(at, &side): (usize, &_)| {
        let bound = terms.real(Rational::new(at as i64 * 7 - 16, 11));
        terms.build(if at % 2 == 0 { Op::Le } else { Op::Gt }, &[side, bound])
    };
    let atoms = sides.iter().enumerate().map(atom).collect();
    let (kit, mut coverage) = (Kit::new(terms, atoms), Coverage::default());
    for seed in 0..10 {
        coverage += kit.run(Intervals::default(), seed).unwrap();
    }
    assert!(coverage.models > 10 && coverage.conflicts > 10, "{coverage:?}");
}

#[test]
fn decides_transcendental_atoms_and_values_shared_terms() {
    let mut terms = TermStore::new();
    let [x, y] = ["x", "y"].map(|name| terms.declare_constant(name, Sort::REAL));
    let [sine, cosine] =
        [Elementary::Sin, Elementary::Cos].map(|it| terms.build(Op::Elementary(it), &[x]));
    let (one, twice) = (terms.real(1), terms.build(Op::Add, &[x, x]));
    let atoms = [[cosine, sine], [one, y], [y, sine]].map(|sides| terms.build(Op::Lt, &sides));
    let fixed = terms.build(Op::Eq, &[cosine, x]);

    let mut conjunction = Conjunction::new(Intervals::default(), terms);
    conjunction.share(twice).unwrap();
    let model = conjunction.decide(&atoms[..2]).model().unwrap();
    let x = model.evaluate(&conjunction.context().terms, x).as_number().unwrap().to_f64();
    assert!(x.cos() < x.sin());
    assert_eq!(conjunction.decide(&atoms).conflict().unwrap(), [1, 2]);
    let inexact = conjunction.decide(&[fixed]);
    assert!(!inexact.is_sat() && !inexact.is_unsat());
}
