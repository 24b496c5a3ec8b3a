//! Every model is evaluated, and every conflict is held against small models.

use quilt_lia::Lia;
use quilt_nelson_oppen::ModelBased;
use quilt_sets::{Sets, simplify};
use quilt_term::{Evaluator, Integer, Model, Op, SetOp, Sort, Term, TermStore, Value};
use quilt_theory::kit::{Coverage, Kit};
use quilt_theory::{Conjunction, Outcome};

use crate::world::{Scene, SortMaker, World};

/// Sorts of elements, each with how many of them brute force tries.
const SORTS: [(SortMaker, usize); 4] = [
    (|_| Sort::BOOL, 2),
    (|_| Sort::INT, 3),
    (|terms| terms.declare_sort("E"), 3),
    (|terms| terms.set_sort(Sort::BOOL), 3),
];

/// Set `QUILT_SET_ROUNDS` to a factor for a longer run.
fn rounds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("QUILT_SET_ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}

fn with_arithmetic() -> ModelBased {
    ModelBased::new(vec![Box::new(Sets::default()), Box::new(Lia::default())])
}

fn show(terms: &TermStore, formulas: &[Term]) -> String {
    let line = |&formula| format!("\n(assert {})", terms.display(formula));
    formulas.iter().map(line).collect()
}

/// A conflict among `formulas`, unless they have a model.
fn conflict(terms: &TermStore, formulas: &[Term]) -> Option<Vec<Term>> {
    let mut conjunction = Conjunction::new(with_arithmetic(), terms.clone());
    conjunction.context_mut().monitor.budget.set_step_limit(Some(20_000_000));
    match conjunction.decide(formulas) {
        Outcome::Sat(model) => {
            let mut evaluator = Evaluator::default();
            let holds = |&formula: &Term| evaluator.holds(terms, &model, formula);
            assert!(formulas.iter().all(holds), "a wrong model of{}", show(terms, formulas));
            None
        }
        Outcome::Unsat(positions) => Some(positions.iter().map(|&at| formulas[at]).collect()),
        Outcome::Unknown(reason) => panic!("{reason} on{}", show(terms, formulas)),
    }
}

fn agrees_with_brute_force(is_of_bags: bool, collections: usize) {
    for (sort, size) in SORTS {
        let scenes = World::new(sort, is_of_bags, [collections, 2], 0).scenes(size);
        let mut answers = [0; 2];
        for seed in rounds(80) {
            let mut world = World::new(sort, is_of_bags, [collections, 2], seed);
            let formulas: Vec<Term> = (0..4).map(|_| world.literal()).collect();
            let core = conflict(&world.terms, &formulas);
            answers[usize::from(core.is_some())] += 1;
            let Some(core) = core else { continue };
            let is_model = |scene: &&Scene| core.iter().all(|&it| world.value(scene, it) == 1);
            let model = scenes.iter().find(is_model);
            assert!(model.is_none(), "{model:?} satisfies{}", show(&world.terms, &core));
        }
        assert!(answers.iter().all(|&count| count >= 10), "{answers:?}");
    }
}

#[test]
fn sets_are_decided_as_by_brute_force() {
    agrees_with_brute_force(false, 3);
}

#[test]
fn bags_are_decided_as_by_brute_force() {
    agrees_with_brute_force(true, 2);
}

/// Exact cardinalities leave few solutions, so a cut that is too strong would lose them all.
#[test]
fn what_is_true_of_a_hidden_model_is_satisfiable() {
    for seed in rounds(64) {
        let (sort, size) = [(SORTS[0].0, 2), (SORTS[1].0, 9), (SORTS[2].0, 5), (SORTS[3].0, 4)]
            [seed as usize / 2 % 4];
        let is_of_bags = seed % 2 == 1;
        let mut world = World::new(sort, is_of_bags, [if is_of_bags { 3 } else { 4 }, 2], seed);
        let (scene, mut formulas) = (world.random_scene(size), Vec::new());
        for _ in 0..if is_of_bags { 4 } else { 7 } {
            let number = world.number();
            let value = world.value(&scene, number);
            let sides = [number, world.terms.integer(value)];
            formulas.push(world.terms.build(Op::Eq, &sides));
        }
        for _ in 0..2 {
            let atom = world.relation();
            let holds = world.value(&scene, atom) == 1;
            formulas.push(if holds { atom } else { world.terms.negate(atom) });
        }
        let core = conflict(&world.terms, &formulas).map(|core| show(&world.terms, &core));
        assert_eq!(core, None, "{scene:?}");
    }
}

#[test]
fn the_evaluator_and_the_rewriter_keep_the_meaning() {
    let mut steps = 0;
    for seed in rounds(300) {
        let mut world = World::new(|_| Sort::INT, seed % 2 == 1, [2, 2], seed);
        let (scene, formula, mut model) = (world.random_scene(4), world.literal(), Model::new());
        let number = |at: usize| Value::Number(Integer::from(at as u64).into());
        for (&constant, &at) in world.elements.iter().zip(&scene.elements) {
            model.assign(&world.terms, constant, number(at));
        }
        for (&constant, counts) in world.collections.iter().zip(&scene.collections) {
            let entries = counts.iter().enumerate().map(|(at, &count)| (number(at), count.into()));
            model.assign(&world.terms, constant, Value::Bag(entries.collect()));
        }
        let truth = Value::Bool(world.value(&scene, formula) == 1);
        let terms = &mut world.terms;
        assert_eq!(model.evaluate(terms, formula), truth, "{}", terms.display(formula));
        for term in terms.subterms(&[formula]) {
            let (op, args) = (terms.op(term), terms.args(term).to_vec());
            let Some(image) = simplify(terms, op, &args) else { continue };
            let [before, after] = [term, image].map(|it| model.evaluate(terms, it));
            assert_eq!(before, after, "{}", terms.display(term));
            steps += 1;
        }
    }
    assert!(steps > 100);
}

#[test]
fn the_theory_keeps_the_contract_alone_and_beside_arithmetic() {
    let mut coverage = [Coverage::default(); 2];
    for seed in rounds(8) {
        let mut world = World::new(SORTS[2].0, false, [3, 2], seed);
        let atoms = (0..6).map(|_| world.relation()).collect();
        coverage[0] += Kit::new(world.terms, atoms).run(Sets::default(), seed).unwrap();

        let mut world = World::new(SORTS[1].0, seed % 2 == 1, [2, 2], seed);
        let literals: Vec<Term> = (0..5).map(|_| world.literal()).collect();
        let atoms = literals.iter().map(|&it| world.terms.strip_negations(it).0).collect();
        coverage[1] += Kit::new(world.terms, atoms).run(with_arithmetic(), seed).unwrap();
    }
    assert!(coverage.iter().all(|it| it.models > 20 && it.conflicts > 10), "{coverage:?}");
}

/// Each check adds one element, so literals are counted both before and after unknowns.
#[test]
fn a_literal_may_repeat_an_unknown_but_no_literal() {
    let mut terms = TermStore::new();
    let sort = terms.set_sort(Sort::INT);
    let set = terms.declare_constant("a", sort);
    let size = terms.build(Op::Set(SetOp::Card, sort), &[set]);
    let [x, y] = ["x", "y"].map(|name| terms.declare_constant(name, Sort::INT));
    let [one, two, three] = [1, 2, 3].map(|value| terms.integer(value));
    let (mut solver, mut members) = (Conjunction::new(with_arithmetic(), terms), Vec::new());
    for (element, least) in [(x, one), (one, one), (two, two), (y, two), (three, three)] {
        let terms = &mut solver.context_mut().terms;
        members.push(terms.build(Op::Set(SetOp::Member, sort), &[element, set]));
        let [below, within] = [Op::Lt, Op::Le].map(|op| terms.build(op, &[size, least]));
        assert!(solver.check(&[&members[..], &[below]].concat()).is_unsat());
        assert!(solver.check(&[&members[..], &[within]].concat()).is_sat());
    }
}
