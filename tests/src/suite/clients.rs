//! The crates easy-smt and rsmt2 drive the command as they would Z3. They drive Z3 too, if it is in
//! `target/peers` or on the `PATH`, and must find the same.

use std::path::PathBuf;
use std::process::Command;

use easy_smt::{ContextBuilder, Response};
use rsmt2::{SmtConf, SmtRes, Solver};

use super::build::program;
use super::support::root;

fn solvers() -> Vec<PathBuf> {
    let runs = |path: &PathBuf| Command::new(path).arg("-version").output().is_ok();
    let z3 = [root().join("target/peers/bin/z3"), "z3".into()].into_iter().find(runs);
    [program("quilt-smt").to_owned()].into_iter().chain(z3).collect()
}

fn drive_by_easy_smt(builder: &mut ContextBuilder) -> std::io::Result<()> {
    let mut cx = builder.build()?;
    cx.set_option(":produce-unsat-cores", cx.true_())?;
    let boxes = cx.declare_const("boxes", cx.int_sort())?;
    let word = cx.declare_const("word", cx.bit_vec_sort(cx.numeral(8)))?;
    let is_heavy = cx.declare_const("heavy", cx.bool_sort())?;
    let load = cx.times(cx.numeral(7), boxes);
    cx.assert(cx.named("most", cx.lt(load, cx.numeral(28))))?;
    cx.assert(cx.named("least", cx.gt(load, cx.numeral(20))))?;
    cx.assert(cx.eq(cx.bvmul(word, cx.binary(8, 3_u8)), cx.binary(8, 1_u8)))?;
    cx.assert(cx.eq(is_heavy, cx.gt(boxes, cx.numeral(5))))?;

    assert_eq!(cx.check()?, Response::Sat);
    let values = cx.get_value(vec![boxes, word])?;
    assert_eq!([values[0].0, values[1].0], [boxes, word]);
    assert_eq!([cx.get_u8(values[0].1), cx.get_u8(values[1].1)], [Some(3), Some(171)]);
    let model = cx.get_model()?;
    let definitions = cx.get_list(model).unwrap().iter().map(|&it| cx.display(it).to_string());
    assert!(Vec::from_iter(definitions).contains(&"(define-fun boxes () Int 3)".into()));
    assert_eq!(cx.check_assuming([is_heavy])?, Response::Unsat);

    cx.push()?;
    cx.assert(cx.named("few", cx.lt(boxes, cx.numeral(2))))?;
    assert_eq!(cx.check()?, Response::Unsat);
    let core = cx.get_unsat_core()?;
    let mut names: Vec<_> = cx.get_list(core).unwrap().iter().map(|&it| cx.get_atom(it)).collect();
    names.sort();
    assert_eq!(names, [Some("few"), Some("least")]);
    cx.pop()?;
    assert_eq!(cx.check()?, Response::Sat);
    Ok(())
}

#[test]
fn easy_smt() {
    for solver in solvers() {
        drive_by_easy_smt(ContextBuilder::new().with_z3_defaults().solver(solver)).unwrap();
    }
    let ours = program("quilt-smt");
    drive_by_easy_smt(ContextBuilder::new().with_cvc5_defaults().solver(ours)).unwrap();
    drive_by_easy_smt(ContextBuilder::new().solver(ours)).unwrap();
}

fn drive_by_rsmt2(mut configuration: SmtConf) -> SmtRes<()> {
    configuration.models();
    configuration.incremental();
    configuration.check_success();
    let mut solver = Solver::new(configuration, ())?;
    solver.declare_const("n", "Int")?;
    solver.declare_fun("f", ["Int"], "Bool")?;
    solver.assert("(and (= (+ (* 3 n) 10) 4) (f n) (not (f 0)))")?;

    assert!(solver.check_sat()?);
    let values: Vec<(String, String)> = solver.get_values(["n", "(f (- 2))"])?;
    let values: Vec<_> = values.iter().map(|(term, value)| [term.trim(), value.trim()]).collect();
    assert_eq!(values, [["n", "(- 2)"], ["(f (- 2))", "true"]]);
    let mut model = solver.get_model::<String, String, String>()?;
    model.sort();
    let [(f, parameters, ..), (n, _, sort, value)] = &model[..] else { panic!("{model:?}") };
    assert_eq!([f, n, sort, value].map(|it| it.trim()), ["f", "n", "Int", "(- 2)"]);
    assert_eq!(parameters.len(), 1);

    solver.push(1)?;
    solver.assert("(f 0)")?;
    assert!(!solver.check_sat()?);
    solver.pop(1)?;
    if solver.conf().get_check_sat_assuming().is_some() {
        let literal = solver.get_actlit()?;
        solver.assert_act(&literal, "(> n 0)")?;
        // `check_sat_act` would await a `success` that no solver sends.
        assert!(!solver.check_sat_assuming([&literal])?);
        solver.de_actlit(literal)?;
    }
    assert!(solver.check_sat()?);
    solver.kill()
}

#[test]
fn rsmt2() {
    for solver in solvers() {
        drive_by_rsmt2(SmtConf::z3(solver.to_str().unwrap())).unwrap();
    }
    let ours = program("quilt-smt").to_str().unwrap();
    drive_by_rsmt2(SmtConf::cvc4(ours)).unwrap();
    drive_by_rsmt2(SmtConf::yices_2(ours)).unwrap();
}
