//! Fourier-Motzkin and Loos-Weispfenning, held to each other and to the meaning of their answers.

use fastrand::Rng;
use quilt_lra::{
    Assignment, Constraint, ConstraintId, FourierMotzkin, Linear, LoosWeispfenning, Monitor,
    Outcome, Rational, Reason, Relation, System, Variable,
};

type Answer = Outcome<Assignment, Vec<ConstraintId>>;

const MIXED: &[Relation] =
    &[Relation::Le, Relation::Le, Relation::Le, Relation::Lt, Relation::Eq, Relation::Ne];

/// Small coefficients make parallel and touching constraints common.
fn random_system(random: &mut Rng, shape: (usize, usize), relations: &[Relation]) -> System {
    let mut system = System::new();
    let variables: Vec<_> = (0..shape.0).map(|index| system.real(format!("x{index}"))).collect();
    let largest = random.i64(1..=2);
    for _ in 0..shape.1 {
        let form: Linear = variables.iter().map(|&x| x * random.i64(-largest..=largest)).sum();
        let relation = relations[random.usize(..relations.len())];
        system.add(Constraint::new(form + random.i64(-2..=1), relation));
    }
    system
}

fn with_constraints(system: &System, constraints: impl IntoIterator<Item = Constraint>) -> System {
    let mut other = system.clone();
    other.truncate(0);
    for constraint in constraints {
        other.add(constraint);
    }
    other
}

/// The answer of both procedures, which must agree and give true models.
fn answers(system: &System) -> [Answer; 2] {
    let monitor = &mut Monitor::default();
    let answers = [
        FourierMotzkin::new().solve(system, monitor),
        LoosWeispfenning::new().solve(system, monitor),
    ];
    match &answers {
        [Outcome::Sat(first), Outcome::Sat(second)] => {
            let holds = |each| first.satisfies(each) && second.satisfies(each);
            assert!(system.constraints().iter().all(holds), "{system}");
        }
        [Outcome::Unsat(_), Outcome::Unsat(_)] => {}
        _ => panic!("{answers:?} for\n{system}"),
    }
    answers
}

fn is_satisfiable(system: &System) -> bool {
    answers(system)[0].is_sat()
}

#[test]
fn models_hold_and_conflicts_are_irreducible() {
    let (mut random, mut conflicts) = (Rng::with_seed(1), 0);
    for _ in 0..1000 {
        let shape = (random.usize(1..=4), random.usize(1..=10));
        let system = random_system(&mut random, shape, MIXED);
        for conflict in answers(&system).into_iter().filter_map(Outcome::conflict) {
            conflicts += 1;
            let without = |left_out: Option<ConstraintId>| {
                let kept = conflict.iter().filter(|&&id| Some(id) != left_out);
                with_constraints(&system, kept.map(|&id| system[id].clone()))
            };
            assert!(!is_satisfiable(&without(None)), "{system}");
            assert!(conflict.iter().all(|&id| is_satisfiable(&without(Some(id)))), "{system}");
        }
    }
    assert!((400..1600).contains(&conflicts), "{conflicts}");
}

/// Without equations, the rules that drop sums and skip test points do most of the work.
#[test]
fn pruning_loses_no_conflict_and_no_model() {
    let (mut random, mut satisfiable) = (Rng::with_seed(2), 0);
    for _ in 0..200 {
        let relations = [Relation::Le, Relation::Le, Relation::Lt];
        satisfiable +=
            usize::from(is_satisfiable(&random_system(&mut random, (5, 14), &relations)));
    }
    assert!((30..170).contains(&satisfiable), "{satisfiable}");
}

/// Chernikov's rule goes wrong here if a row forgets the history of one that it dominates.
#[test]
fn dominated_rows_still_count_in_histories() {
    let mut names = System::new();
    let [x, y, z, u, v] = ["x", "y", "z", "u", "v"].map(|name| names.real(name));
    let nonnegative = [
        x - y + u + v,
        x - y - z + u + v,
        x - z + u + v,
        u - z,
        x - z - u - v,
        z - x - u,
        u + v - x - y - z,
        x + y + z,
    ];
    let nonzero = [x + y + z + u + v, x + z + u + v, x + z + u - v, y - z - u];
    let constraints = nonnegative.iter().map(|form| form.ge(0));
    let constraints = constraints.chain(nonzero.map(|form| form.differs(0)));
    assert!(!is_satisfiable(&with_constraints(&names, constraints)));
}

/// The conflict at the point of the disequality has no bound from its side, so it is not yet one.
#[test]
fn a_disequality_alone_is_no_test_set() {
    let mut names = System::new();
    let [x, y, z, u] = ["x", "y", "z", "u"].map(|name| names.real(name));
    let nonnegative =
        [x + y - z, z + u - x - y, -x - z - u, x - y - z, x - z - u, x + y, y + z + u];
    let constraints = nonnegative.iter().map(|form| form.ge(0)).chain([(x + u).differs(z)]);
    assert!(is_satisfiable(&with_constraints(&names, constraints)));
}

#[test]
fn a_system_built_around_a_point_is_satisfiable() {
    let mut random = Rng::with_seed(3);
    for _ in 0..300 {
        let system = random_system(&mut random, (4, 12), MIXED);
        let values = system.variables().map(|_| Rational::new(random.i64(-2..=2), 2));
        let point = Assignment::from(values.collect::<Vec<_>>());
        let oriented = |each: &Constraint| match point.satisfies(each) {
            true => each.clone(),
            false => !each.clone(),
        };
        let system = with_constraints(&system, system.constraints().iter().map(oriented));
        assert!(is_satisfiable(&system), "{system}");
    }
}

#[test]
fn a_point_is_in_the_projection_exactly_if_it_extends_to_a_model() {
    let (mut random, monitor) = (Rng::with_seed(4), &mut Monitor::default());
    let (mut inside, mut unions) = (0, 0);
    for _ in 0..200 {
        let shape = (4, random.usize(2..=7));
        let system = random_system(&mut random, shape, &[MIXED, &[Relation::Le; 3]].concat());
        let variables: Vec<Variable> = system.variables().collect();
        let (kept, eliminated) = variables.split_at(2);
        let projections = [
            FourierMotzkin::new().project(&system, eliminated, monitor).unwrap(),
            LoosWeispfenning::new().project(&system, eliminated, monitor).unwrap(),
        ];
        unions += usize::from(projections[0].cases().len() > 1);
        for _ in 0..12 {
            let mut fixed = system.clone();
            let values: Vec<_> = kept.iter().map(|_| Rational::from(random.i64(-2..=2))).collect();
            for (variable, value) in kept.iter().zip(&values) {
                fixed.add(variable.equals(value.clone()));
            }
            // The point has no value for an eliminated variable, so none may be left.
            let (point, extends) = (Assignment::from(values), is_satisfiable(&fixed));
            inside += usize::from(extends);
            assert!(projections.iter().all(|each| each.contains(&point) == extends), "{fixed}");
        }
    }
    assert!((500..2000).contains(&inside) && unions > 3, "{inside} {unions}");
}

#[test]
fn a_consequence_follows_from_its_sources() {
    let (mut random, mut checked) = (Rng::with_seed(5), 0);
    for _ in 0..100 {
        let system = random_system(&mut random, (4, 7), MIXED);
        let eliminated: Vec<_> = system.variables().take(2).collect();
        let found =
            FourierMotzkin::new().consequences(&system, &eliminated, &mut Monitor::default());
        for consequence in found.unwrap() {
            let sources = consequence.sources.iter().map(|&id| system[id].clone());
            let denial = with_constraints(&system, sources.chain([!consequence.constraint]));
            assert!(!is_satisfiable(&denial), "{system}");
            checked += 1;
        }
    }
    assert!(checked > 100);
}

#[test]
fn projections_are_simplified() {
    let mut names = System::new();
    let [a, b, c, d, x] = ["a", "b", "c", "d", "x"].map(|name| names.real(name));
    let project = |constraints: &[Constraint]| {
        let system = with_constraints(&names, constraints.iter().cloned());
        let monitor = &mut Monitor::default();
        [
            FourierMotzkin::new().project(&system, &[x], monitor),
            LoosWeispfenning::new().project(&system, &[x], monitor),
        ]
        .map(|projection| projection.unwrap().display(&system).to_string())
        .join("\n")
    };
    assert_eq!(project(&[a.lt(x), x.differs(b)]), "true\ntrue");
    assert_eq!(project(&[a.lt(x), x.le(b), b.le(a)]), "false\nfalse");
    assert_eq!(project(&[a.le(x), x.le(b), b.le(a)]), "a - b = 0\na - b = 0");
    insta::assert_snapshot!(project(&[a.le(x), b.le(x), x.le(c), x.le(d), c.le(d)]));
    insta::assert_snapshot!(project(&[a.le(x), x.le(b), x.differs(c)]));
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let mut system = System::new();
    let chain: Vec<_> = (0..500).map(|index| system.real(format!("x{index}"))).collect();
    for pair in chain.windows(2) {
        system.add(pair[0].lt(pair[1]));
    }
    system.add((chain[499] - chain[0]).le(1));
    let small_stack = std::thread::Builder::new().stack_size(64 << 10);
    assert!(small_stack.spawn(move || is_satisfiable(&system)).unwrap().join().unwrap());
}

#[test]
fn the_budget_stops_both_procedures() {
    let system = random_system(&mut Rng::with_seed(6), (20, 80), &[Relation::Le]);
    let (monitor, half) =
        (&mut Monitor::default(), system.variables().take(10).collect::<Vec<_>>());
    monitor.budget.set_step_limit(Some(2000));
    assert_eq!(FourierMotzkin::new().solve(&system, monitor), Outcome::Unknown(Reason::Steps));
    monitor.budget.restart();
    assert_eq!(LoosWeispfenning::new().solve(&system, monitor), Outcome::Unknown(Reason::Steps));
    monitor.budget.restart();
    assert_eq!(LoosWeispfenning::new().project(&system, &half, monitor), Err(Reason::Steps));
}

#[test]
fn integer_variables_are_refused() {
    let (mut system, monitor) = (System::new(), &mut Monitor::default());
    let n = system.integer("n");
    system.add((2 * n).equals(1));
    let why = Reason::Incomplete("fourier-motzkin cannot eliminate the integer variable n".into());
    assert_eq!(FourierMotzkin::new().solve(&system, monitor), Outcome::Unknown(why.clone()));
    assert_eq!(FourierMotzkin::new().project(&system, &[n], monitor), Err(why));
}
