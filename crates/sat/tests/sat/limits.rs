//! Work that counts no steps still looks at the limits.

use quilt_sat::{Lit, NoTheory, Search, Settings};
use quilt_term::{Op, Sort, Term};
use quilt_theory::{Context, Reason};

/// A context whose budget has just been looked at, and has been interrupted since.
fn interrupted() -> Context {
    let mut cx = Context::default();
    cx.monitor.budget.poll().unwrap();
    cx.monitor.budget.interrupt().raise();
    cx
}

/// `(and p (or q (and ... false)))`, with each `q` false: only its innermost part refutes it.
fn long_contradiction(cx: &mut Context) -> Term {
    let terms = &mut cx.terms;
    let [p, q] = ["p", "q"].map(|name| terms.declare_constant(name, Sort::BOOL));
    let nest = (0..1000).fold(Term::FALSE, |inner, _| {
        let choice = terms.build(Op::Or, &[q, inner]);
        terms.build(Op::And, &[p, choice])
    });
    let not_q = terms.negate(q);
    terms.build(Op::And, &[not_q, nest])
}

#[test]
fn one_long_formula_is_cut_short() {
    let mut cx = interrupted();
    let formula = long_contradiction(&mut cx);
    assert_eq!(cx.try_add_formula(Lit::TRUE, formula), Err(Reason::Interrupted));
    assert!(cx.var_count() < 1000);
}

#[test]
fn clauses_that_were_left_waiting_count_at_the_next_call() {
    let (mut cx, mut search) = (interrupted(), Search::new(NoTheory, Settings::default()));
    let formula = long_contradiction(&mut cx);
    cx.add_formula(Lit::TRUE, formula);
    assert_eq!(search.try_absorb(&mut cx), Err(Reason::Interrupted));
    assert!(cx.has_additions());
    cx.monitor.budget.restart();
    assert!(search.solve(&mut cx, &[]).is_unsat());
}
