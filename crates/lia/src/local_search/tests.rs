use fastrand::Rng;
use quilt_num::Rational;
use quilt_term::{Model, Op, Sort, Term, TermStore, Value};
use quilt_theory::{Monitor, Reason, TraceFormat, Tracer};

use super::LocalSearch;

const RELATIONS: [Op; 6] = [Op::Eq, Op::Distinct, Op::Le, Op::Lt, Op::Ge, Op::Gt];

fn search(
    terms: &mut TermStore,
    monitor: &mut Monitor,
    formulas: &[Term],
) -> Result<Model, Reason> {
    monitor.budget.set_step_limit(Some(3_000));
    let mut search = LocalSearch::new(terms, &mut monitor.budget, formulas, 0)?;
    Ok(Model::from_values(terms, &search.run(terms, monitor)?))
}

fn formula(rng: &mut Rng, terms: &mut TermStore, [p, x, y]: [Term; 3], depth: u32) -> Term {
    let (op, count) = match rng.u8(..if depth == 0 { 4 } else { 9 }) {
        0 => return p,
        1..4 => {
            let monomials = [x, y].map(|leaf| {
                let factor = terms.real(Rational::new(rng.i64(-3..=3), rng.i64(1..=2)));
                terms.build(Op::Mul, &[factor, leaf])
            });
            let sides = [terms.build(Op::Add, &monomials), terms.integer(rng.i64(-6..=6))];
            return terms.build(RELATIONS[rng.usize(..RELATIONS.len())], &sides);
        }
        4 => (Op::Not, 1),
        5 => (Op::And, 2),
        6 => (Op::Or, 3),
        7 => (Op::Xor, 2),
        _ => (Op::Ite, 3),
    };
    let args: Vec<_> = (0..count).map(|_| formula(rng, terms, [p, x, y], depth - 1)).collect();
    terms.build(op, &args)
}

#[test]
fn it_finds_a_model_exactly_if_brute_force_does() {
    let mut satisfiable = 0;
    for seed in 0..400 {
        let (rng, terms) = (&mut Rng::with_seed(seed), &mut TermStore::new());
        let leaves @ [p, x, y] = [("p", Sort::BOOL), ("x", Sort::INT), ("y", Sort::INT)]
            .map(|(name, sort)| terms.declare_constant(name, sort));
        let mut formulas: Vec<_> = (0..3).map(|_| formula(rng, terms, leaves, 2)).collect();
        let [low, high] = [-3, 3].map(|limit| terms.integer(limit));
        formulas
            .extend([[low, x], [x, high], [low, y], [y, high]].map(|it| terms.build(Op::Le, &it)));
        let all = terms.build(Op::And, &formulas);
        let found = search(terms, &mut Monitor::default(), &formulas);
        let holds = |model: &Model| model.evaluate(terms, all) == Value::Bool(true);
        let has_model = (0..98_i64).any(|code| {
            let mut model = Model::new();
            model.assign(terms, p, Value::Bool(code >= 49));
            model.assign(terms, x, Value::Number((code % 7 - 3).into()));
            model.assign(terms, y, Value::Number((code / 7 % 7 - 3).into()));
            holds(&model)
        });
        assert_eq!(found.ok().as_ref().map(holds), has_model.then_some(true), "{seed}");
        satisfiable += u32::from(has_model);
    }
    assert!((100..350).contains(&satisfiable), "{satisfiable}");
}

#[test]
fn numbers_beyond_its_words_give_no_false_model() {
    let terms = &mut TermStore::new();
    let [x, y] = ["x", "y"].map(|name| terms.declare_constant(name, Sort::INT));
    for factor in [(1 << 30) - 1, 1 << 30, i64::MAX] {
        for limit in [i128::from(i64::MIN), 1 << 59, 1 << 60, i64::MAX.into(), -1 << 90, 1 << 90] {
            let [factor, limit] = [factor.into(), limit].map(|it: i128| terms.integer(it));
            let product = terms.build(Op::Mul, &[factor, x]);
            let sum = terms.build(Op::Sub, &[product, y]);
            for op in RELATIONS {
                let atom = terms.build(op, &[sum, limit]);
                match search(terms, &mut Monitor::default(), &[atom]) {
                    Ok(model) => assert_eq!(model.evaluate(terms, atom), Value::Bool(true)),
                    Err(reason) => assert!(matches!(reason, Reason::Steps | Reason::Incomplete(_))),
                }
            }
        }
    }
}

#[test]
fn a_product_is_refused_with_its_atom() {
    let terms = &mut TermStore::new();
    let x = terms.declare_constant("x", Sort::INT);
    let square = terms.build(Op::Mul, &[x, x]);
    let atom = terms.build(Op::Gt, &[square, x]);
    assert_eq!(
        search(terms, &mut Monitor::default(), &[atom]).unwrap_err().to_string(),
        "incomplete: local-search cannot decide (> (* x x) x): it is not linear in constants"
    );
}

#[test]
fn the_trace_shows_each_move() {
    let (terms, mut monitor) = (&mut TermStore::new(), Monitor::default());
    monitor.tracer = Tracer::recording(TraceFormat::Text);
    let [x, y] = ["x", "y"].map(|name| terms.declare_constant(name, Sort::INT));
    let (sum, seven) = (terms.build(Op::Add, &[x, y]), terms.integer(7));
    let formulas = [terms.build(Op::Eq, &[sum, seven]), terms.build(Op::Gt, &[x, y])];
    search(terms, &mut monitor, &formulas).unwrap();
    assert_eq!(monitor.tracer.recorded(), "local-search: move x to 7; false clauses: 0\n");
}
