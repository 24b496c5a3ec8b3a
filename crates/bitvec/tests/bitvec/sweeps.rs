//! Searches that are long enough to turn to the truth table.

use quilt_bitvec::{BitVecSearch, Strategy};
use quilt_sat::Settings;
use quilt_term::Model;
use quilt_theory::{Context, Outcome, Statistics};

use crate::common::{holds, parse};

/// The two sides differ nowhere but at `x = #x5a7` and `y = #x3c9`.
const NEEDLE: &str = "
    (assert (distinct (bvmul x y)
        (bvadd (bvmul (bvand x y) (bvor x y)) (bvmul (bvand x (bvnot y)) (bvand (bvnot x) y))
               (ite (and (= (bvmul x #x9e3) #x215) (= (bvmul y #x6b5) #x31d)) #x001 #x000))))
    (assert (bvult x y))
    (assert (bvult y x))";

fn sweeps(search: &BitVecSearch) -> u64 {
    let mut statistics = Statistics::default();
    search.statistics(&mut statistics);
    statistics.get("truth-tables")
}

#[test]
fn a_table_settles_a_scope_and_no_more() {
    let (terms, formulas) = parse("x y", 12, NEEDLE);
    let &[differ, below, above] = &formulas[..] else { unreachable!() };
    let (cx, mut search) =
        (&mut Context::new(terms), BitVecSearch::new(Strategy::Mixed, Settings::default()));
    search.add_formula(differ);
    search.open_scope(cx);
    search.add_formula(below);
    assert!(matches!(search.solve(cx, &[]), Outcome::Unsat(core) if core.is_empty()));
    assert_eq!(sweeps(&search), 1);
    search.close_scope(cx);
    let assumption = cx.literal(above);
    let values = search.solve(cx, &[assumption]).model().unwrap();
    let model = Model::from_values(&cx.terms, &values);
    assert!(holds(&cx.terms, &model, differ) && holds(&cx.terms, &model, above));
}
