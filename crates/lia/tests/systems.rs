//! The Omega test and branch-and-cut, held to brute force and to each other.

use fastrand::Rng;
use quilt_lia::{
    Assignment, BranchAndCut, Constraint, ConstraintId, Integer, Linear, Monitor, Omega, Outcome,
    Rational, Reason, Relation, System, TraceFormat, Tracer, Variable,
};
use quilt_lra::LoosWeispfenning;

const RELATIONS: [Relation; 6] =
    [Relation::Le, Relation::Le, Relation::Le, Relation::Lt, Relation::Eq, Relation::Ne];

/// `count` integer variables, with no constraint yet.
fn integers(count: usize) -> (System, Vec<Variable>) {
    let mut system = System::new();
    let variables = (0..count).map(|index| system.integer(format!("x{index}"))).collect();
    (system, variables)
}

fn confine(system: &mut System, variables: &[Variable], radius: i64) {
    for x in variables {
        system.add(x.ge(-radius));
        system.add(x.le(radius));
    }
}

fn random_form(random: &mut Rng, variables: &[Variable], largest: i64) -> Linear {
    variables.iter().map(|&x| x * random.i64(-largest..=largest)).sum()
}

/// Thin slabs are common, since they are where the shadows differ.
fn add_random(random: &mut Rng, system: &mut System, variables: &[Variable], largest: i64) {
    let form = random_form(random, variables, largest) + random.i64(-largest..=largest);
    if random.u32(..3) == 0 {
        system.add(form.ge(-random.i64(0..=largest)));
        system.add(form.le(0));
    } else {
        system.add(Constraint::new(form, RELATIONS[random.usize(..RELATIONS.len())]));
    }
}

fn box_points(dimension: usize, radius: i64) -> impl Iterator<Item = Assignment> {
    let side = 2 * radius + 1;
    (0..side.pow(dimension as u32)).map(move |number| {
        let digit = |place| Rational::from(number / side.pow(place) % side - radius);
        Assignment::from((0..dimension as u32).map(digit).collect::<Vec<_>>())
    })
}

fn is_model(point: &Assignment, constraints: &[Constraint]) -> bool {
    constraints.iter().all(|constraint| point.satisfies(constraint))
}

fn with_constraints(system: &System, constraints: impl IntoIterator<Item = Constraint>) -> System {
    let mut other = system.clone();
    other.truncate(0);
    constraints.into_iter().for_each(|constraint| _ = other.add(constraint));
    other
}

/// The Omega test's conflict as a system, or nothing if there is a model. Branch-and-cut must agree.
fn conflict_of(system: &System) -> Option<System> {
    let by_omega = |system| checked(system, Omega::new().solve(system, &mut Monitor::default()));
    let other = checked(system, BranchAndCut::new().solve(system, &mut Monitor::default()));
    let conflict = by_omega(system);
    assert_eq!(other.as_ref().and_then(by_omega).is_some(), conflict.is_some(), "{system}");
    assert_eq!(other.is_some(), conflict.is_some(), "{system}");
    conflict
}

/// The conflict as a system, or nothing if there is a model, which is checked.
fn checked(system: &System, outcome: Outcome<Assignment, Vec<ConstraintId>>) -> Option<System> {
    match outcome {
        Outcome::Sat(model) => {
            let fits = |x| !system.is_integer(x) || model[x].is_integer();
            assert!(
                is_model(&model, system.constraints()) && system.variables().all(fits),
                "{system}"
            );
            None
        }
        Outcome::Unsat(ids) => {
            Some(with_constraints(system, ids.iter().map(|&id| system[id].clone())))
        }
        Outcome::Unknown(reason) => panic!("{reason} for\n{system}"),
    }
}

/// Checks the answer, and that no point of the box satisfies a conflict. Says if there is a model.
fn agrees_with_box(system: &System, radius: i64) -> bool {
    let Some(conflict) = conflict_of(system) else { return true };
    let mut points = box_points(system.variable_count(), radius);
    assert!(!points.any(|point| is_model(&point, conflict.constraints())), "{system}");
    false
}

fn assert_balanced(cases: usize, mut is_satisfiable: impl FnMut() -> bool) {
    let satisfiable = (0..cases).filter(|_| is_satisfiable()).count();
    assert!((cases / 10..cases * 9 / 10).contains(&satisfiable), "{satisfiable} of {cases}");
}

#[test]
fn boxed_systems_agree_with_brute_force() {
    let random = &mut Rng::with_seed(1);
    assert_balanced(1000, || {
        let (mut system, variables) = integers(random.usize(1..=3));
        confine(&mut system, &variables, 3);
        let largest = [2, 5, 12, 40][random.usize(..4)];
        (0..random.usize(1..=5)).for_each(|_| add_random(random, &mut system, &variables, largest));
        agrees_with_box(&system, 4)
    });
}

/// Their shadows grow so fast that a probe gives way to a split.
#[test]
fn dense_zero_one_systems_agree_with_brute_force() {
    let random = &mut Rng::with_seed(8);
    assert_balanced(20, || {
        let (mut system, variables) = integers(8);
        for x in &variables {
            system.add(x.ge(0));
            system.add(x.le(1));
        }
        (0..9).for_each(|_| _ = system.add(random_form(random, &variables, 20).lt(0)));
        let corner = |bits: i64| (0..8).map(|place| (bits >> place & 1).into()).collect::<Vec<_>>();
        let expected = (0..256).any(|bits| is_model(&corner(bits).into(), system.constraints()));
        assert_eq!(conflict_of(&system).is_none(), expected, "{system}");
        expected
    });
}

/// With no box to enumerate, the dark shadow and the splinters decide.
#[test]
fn free_systems_have_no_model_that_is_missed() {
    let random = &mut Rng::with_seed(2);
    assert_balanced(1000, || {
        let (mut system, variables) = integers(random.usize(2..=3));
        (0..random.usize(2..=5)).for_each(|_| add_random(random, &mut system, &variables, 7));
        agrees_with_box(&system, 4)
    });
}

#[test]
fn a_system_built_around_a_point_is_satisfiable() {
    let random = &mut Rng::with_seed(3);
    for _ in 0..500 {
        let (mut system, variables) = integers(random.usize(2..=4));
        let values = variables.iter().map(|_| Rational::from(random.i64(-50..=50)));
        let point = Assignment::from(values.collect::<Vec<_>>());
        for _ in 0..variables.len() + random.usize(1..=3) {
            let form = random_form(random, &variables, 6);
            system.add(form.le(point.evaluate(&form) + Rational::from(random.i64(0..=3))));
        }
        assert!(conflict_of(&system).is_none(), "{system}");
    }
}

/// These have few solutions, so that one wrong cut or conflict is likely to lose them all.
#[test]
fn no_technique_cuts_off_a_planted_point() {
    let (random, mut monitor) = (&mut Rng::with_seed(9), Monitor::default());
    monitor.tracer = Tracer::recording(TraceFormat::Text);
    for _ in 0..400 {
        let (mut system, mut variables) = integers(random.usize(5..=7));
        variables.extend((random.u32(..3) == 0).then(|| system.real("r")));
        let point = variables.iter().map(|_| Rational::from(random.i64(-50..=50)));
        let point = Assignment::from(point.collect::<Vec<_>>());
        for _ in 0..2 * variables.len() {
            random.shuffle(&mut variables);
            let count = random.usize(2..=variables.len());
            let form = random_form(random, &variables[..count], 12);
            let form = &form - point.evaluate(&form);
            match random.u32(..32) {
                0 => _ = system.add(form.equals(0)),
                1..=30 => _ = system.add(form.lt(random.i64(1..=8))),
                _ => _ = [1, -1].map(|sign| system.add((&form * sign).le(random.i64(0..=9)))),
            }
        }
        let outcome = BranchAndCut::new().solve(&system, &mut monitor);
        assert!(checked(&system, outcome).is_none(), "{system}");
    }
    let backtracks = monitor.tracer.recorded().matches("backtrack").count();
    assert!(backtracks > 50, "{backtracks}");
}

#[test]
fn branch_and_cut_stops_at_any_step_limit() {
    let (space, v) = integers(3);
    let system = with_constraints(&space, parallelogram(v[0] - v[2], v[1] - v[2]));
    let monitor = &mut Monitor::default();
    assert!(BranchAndCut::new().solve(&system, monitor).is_unsat());
    for limit in 0..monitor.budget.steps() {
        monitor.budget.set_step_limit(Some(limit));
        assert_eq!(BranchAndCut::new().solve(&system, monitor), Outcome::Unknown(Reason::Steps));
    }
}

#[test]
fn coefficients_may_pass_64_bits() {
    let (random, huge) = (&mut Rng::with_seed(4), Integer::from(10).pow(21));
    assert_balanced(150, || {
        let (mut system, variables) = integers(random.usize(2..=3));
        confine(&mut system, &variables, 2);
        for _ in 0..random.usize(1..=4) {
            let form = random_form(random, &variables, 9) * &huge
                + random_form(random, &variables, i64::MAX);
            let values = variables.iter().map(|_| Rational::from(random.i64(-2..=2)));
            let near = Assignment::from(values.collect::<Vec<_>>()).evaluate(&form);
            let form = form - near + random.i64(0..=1);
            system.add(Constraint::new(form, RELATIONS[random.usize(..RELATIONS.len())]));
        }
        agrees_with_box(&system, 2)
    });
}

/// A unimodular change of variables that brings in a new one hides the box, and keeps the answer.
#[test]
fn a_slanted_unbounded_prism_has_the_answer_of_its_base() {
    let random = &mut Rng::with_seed(5);
    assert_balanced(300, || {
        let (mut base, variables) = integers(3);
        confine(&mut base, &variables, 2);
        (0..3).for_each(|_| add_random(random, &mut base, &variables, 6));
        let (space, axes) = integers(4);
        let mut images: Vec<Linear> = axes.iter().map(|&axis| axis.into()).collect();
        for _ in 0..6 {
            let (target, offset) = (random.usize(..4), random.usize(1..4));
            images[target] = &images[target] + &images[(target + offset) % 4] * random.i64(-2..=2);
        }
        let slanted = base.constraints().iter().map(|constraint| {
            let form = constraint.expression();
            let image: Linear =
                form.monomials().iter().map(|(x, a)| &images[x.index()] * a.clone()).sum();
            Constraint::new(image + form.constant().clone(), constraint.relation())
        });
        let expected = box_points(3, 2).any(|point| is_model(&point, base.constraints()));
        assert_eq!(conflict_of(&with_constraints(&space, slanted)).is_none(), expected, "{base}");
        expected
    });
}

/// Whether the real variables, which come last, can extend a `point` of the others.
fn extends_over_the_reals(system: &System, point: &Assignment) -> bool {
    let mut relaxed = System::new();
    for x in system.variables() {
        relaxed.real(system.name(x));
    }
    let fixed = relaxed.variables().zip(point.values()).map(|(x, value)| x.equals(value.clone()));
    let relaxed = with_constraints(&relaxed, fixed.chain(system.constraints().iter().cloned()));
    LoosWeispfenning::new().solve(&relaxed, &mut Monitor::default()).is_sat()
}

#[test]
fn mixed_systems_agree_with_brute_force_over_the_integers() {
    let random = &mut Rng::with_seed(6);
    assert_balanced(300, || {
        let (mut system, mut variables) = integers(2);
        confine(&mut system, &variables, 1);
        variables.extend(["r", "s"].map(|name| system.real(name)).iter().take(random.usize(1..=2)));
        (0..random.usize(3..=6)).for_each(|_| add_random(random, &mut system, &variables, 3));
        let Some(conflict) = conflict_of(&system) else { return true };
        assert!(
            !box_points(2, 2).any(|point| extends_over_the_reals(&conflict, &point)),
            "{system}"
        );
        false
    });
}

#[test]
fn a_point_is_in_the_projection_exactly_if_it_extends_to_a_model() {
    let (random, monitor) = (&mut Rng::with_seed(7), &mut Monitor::default());
    let (mut inside, mut unions, mut strided) = (0, 0, 0);
    for _ in 0..150 {
        let (mut system, mut variables) = integers(random.usize(3..=4));
        if variables.len() == 3 && random.bool() {
            variables.push(system.real("r"));
        }
        (0..random.usize(1..=3)).for_each(|_| add_random(random, &mut system, &variables, 3));
        let projection = Omega::new().project(&system, &variables[2..], monitor).unwrap();
        unions += usize::from(projection.regions().len() > 1);
        strided += usize::from(projection.regions().iter().any(|each| !each.strides().is_empty()));
        for point in box_points(2, 2) {
            let mut fixed = system.clone();
            variables[..2].iter().for_each(|&x| _ = fixed.add(x.equals(point[x].clone())));
            let extends = conflict_of(&fixed).is_none();
            inside += usize::from(extends);
            // The point has no value for an eliminated variable, so none may be left.
            assert_eq!(projection.contains(&point), extends, "{fixed}");
        }
    }
    assert!(inside > 500 && unions > 10 && strided > 10, "{inside} {unions} {strided}");
}

#[test]
fn disequalities_make_a_pigeonhole() {
    for (holes, fits) in [(4, true), (3, false)] {
        let (mut system, pigeons) = integers(4);
        for (position, &pigeon) in pigeons.iter().enumerate() {
            system.add(pigeon.ge(1));
            system.add(pigeon.le(holes));
            pigeons[..position].iter().for_each(|&other| _ = system.add(pigeon.differs(other)));
        }
        assert_eq!(conflict_of(&system).is_none(), fits);
    }
}

/// A parallelogram that holds no integer point.
fn parallelogram(x: Linear, y: Linear) -> [Constraint; 4] {
    let (first, second) = (11 * &x + 13 * &y, 7 * x - 9 * y);
    [first.ge(27), first.le(45), second.ge(-10), second.le(4)]
}

#[test]
fn a_conflict_leaves_out_what_it_did_not_use() {
    let (space, v) = integers(5);
    let bystanders =
        [(2 * v[0] + 3 * v[1]).le(7), (3 * v[0] - 2 * v[1]).ge(1), (v[0] + v[2]).differs(0)];
    let constraints = parallelogram(v[2] - v[4], v[3] - v[4]).into_iter().chain(bystanders);
    let outcome =
        Omega::new().solve(&with_constraints(&space, constraints), &mut Monitor::default());
    assert_eq!(outcome.conflict(), Some((0..4).map(ConstraintId::from_index).collect()));
}

#[test]
fn a_step_limit_stops_it_and_spares_the_budget() {
    let (space, v) = integers(2);
    let system = with_constraints(&space, parallelogram(v[0].into(), v[1].into()));
    let monitor = &mut Monitor::default();
    assert!(Omega::new().solve(&system, monitor).is_unsat());
    let needed = monitor.budget.steps();
    for limit in 0..needed {
        let outcome = monitor.within_steps(limit, |monitor| Omega::new().solve(&system, monitor));
        assert_eq!(outcome, Outcome::Unknown(Reason::Steps));
    }
    assert!(
        monitor.within_steps(needed, |monitor| Omega::new().solve(&system, monitor)).is_unsat()
    );

    monitor.budget.set_step_limit(Some(needed - 1));
    let outcome = monitor.within_steps(needed, |monitor| Omega::new().solve(&system, monitor));
    assert_eq!(outcome, Outcome::Unknown(Reason::Steps));
    assert_eq!(monitor.budget.poll(), Err(Reason::Steps));
}
