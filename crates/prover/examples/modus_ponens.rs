//! Refutes `p`, `p => q` and `not q`, and prints the proof.

use quilt_proof::Format;
use quilt_prover::{Detail, Prover};
use quilt_sat::{NoTheory, Search, Settings};
use quilt_term::{Op, Sort};
use quilt_theory::{Context, Reason};

fn main() -> Result<(), Reason> {
    let mut cx = Context::default();
    let [p, q] = ["p", "q"].map(|name| cx.terms.declare_constant(name, Sort::BOOL));
    let formulas = [p, cx.terms.build(Op::Implies, &[p, q]), cx.terms.negate(q)];
    let outcome = Prover::new(&mut cx, &formulas, &[], Detail::Full)?
        .run(&mut Search::new(NoTheory, Settings::default()));
    if let Some(proof) = outcome.conflict() {
        println!("{}", proof.display(&cx.terms, Format::Steps));
    }
    Ok(())
}
