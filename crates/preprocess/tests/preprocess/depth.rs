//! Deep terms cost no stack, and about linear work.

use quilt_preprocess::Style;
use quilt_term::{Model, Op, Sort, Term, TermStore, Value};
use quilt_theory::Monitor;

use crate::oracle::holds;
use crate::script;

const DEPTH: usize = 100_000;

/// Prepares `assertions` within a number of steps that is proportional to their size.
fn prepare(
    terms: &mut TermStore,
    style: Style,
    assertions: &[Term],
) -> (quilt_preprocess::Preprocessor, Vec<Term>) {
    let mut monitor = Monitor::default();
    monitor.budget.set_step_limit(Some(30 * terms.term_count() as u64));
    let (preprocessor, prepared) = script::prepare(terms, &mut monitor, style, assertions);
    (preprocessor, prepared.assertions)
}

fn constants(terms: &mut TermStore, sort: Sort) -> Vec<Term> {
    (0..DEPTH).map(|_| terms.fresh_constant("c", sort)).collect()
}

#[test]
fn connectives() {
    let mut terms = TermStore::new();
    let parts = constants(&mut terms, Sort::BOOL)
        .into_iter()
        .zip([Op::And, Op::Or, Op::Xor].into_iter().cycle());
    let formula = parts.fold(Term::TRUE, |inner, (part, op)| terms.build(op, &[part, inner]));
    let formula = terms.negate(formula);
    let (preprocessor, prepared) = prepare(&mut terms, Style::AsWritten, &[formula]);
    let mut model = Model::new();
    assert!(holds(&terms, &model, &prepared));
    preprocessor.extend_model(&terms, &mut model);
    assert!(holds(&terms, &model, &[formula]));
}

#[test]
fn chain_of_definitions() {
    let mut terms = TermStore::new();
    let (chain, one) = (constants(&mut terms, Sort::INT), terms.integer(1));
    let link = |pair: &[Term]| {
        let next = terms.build(Op::Add, &[pair[1], one]);
        terms.build(Op::Eq, &[pair[0], next])
    };
    let links: Vec<_> = chain.windows(2).map(link).collect();
    let (preprocessor, prepared) = prepare(&mut terms, Style::Simplified, &links);
    assert_eq!(prepared, []);
    let mut model = Model::new();
    preprocessor.extend_model(&terms, &mut model);
    assert!(holds(&terms, &model, &links));
}

/// `(= tree 1)`, where each level is 0 or the level below plus `offset`, which is shared unless 0.
fn check_tree(offset: i64) {
    let mut terms = TermStore::new();
    let conditions = constants(&mut terms, Sort::BOOL);
    let [zero, one, step, goal] =
        [0, 1, offset, 1 + offset * DEPTH as i64].map(|value| terms.integer(value));
    let tree = conditions.iter().fold(one, |below, &condition| {
        let below = terms.build(Op::Add, &[below, step]);
        terms.build(Op::Ite, &[condition, zero, below])
    });
    let formula = terms.build(Op::Eq, &[tree, goal]);
    let (_, prepared) = prepare(&mut terms, Style::Simplified, &[formula]);
    let mut model = Model::new();
    assert!(holds(&terms, &model, &prepared));
    model.assign(&terms, conditions[DEPTH / 2], Value::Bool(true));
    assert!(!holds(&terms, &model, &prepared));
}

#[test]
fn one_tree() {
    check_tree(0);
}

#[test]
fn trees_within_sums() {
    check_tree(1);
}
