//! The native simplex, against Fourier-Motzkin.

use fastrand::Rng;
use quilt_lra::{
    Conflict, Constraint, FourierMotzkin, Integer, Linear, Monitor, Optimum, Outcome, Rational,
    Relation, Simplex, System, TraceFormat, Tracer, Variable,
};

fn is_satisfiable(system: &System, extra: Option<Constraint>) -> bool {
    let mut system = system.clone();
    extra.map(|constraint| system.add(constraint));
    FourierMotzkin::new().solve(&system, &mut Monitor::default()).is_sat()
}

fn random_form(random: &mut Rng, variables: &[Variable]) -> Linear {
    let huge = Rational::from(Integer::from(3).pow(50));
    let factor = |random: &mut Rng| match random.u8(..30) {
        0 => huge.clone(),
        1 | 2 => Rational::new(random.i64(-5..=5), 3),
        3..=14 => Rational::ZERO,
        _ => random.i64(-2..=2).into(),
    };
    Linear::new(
        variables.iter().map(|&x| (x, factor(random))).collect::<Vec<_>>(),
        random.i64(-3..=2).into(),
    )
}

fn check_conflict(system: &System, conflict: &Conflict) {
    let mut part = system.clone();
    part.truncate(0);
    conflict.constraints.iter().for_each(|&id| _ = part.add(system[id].clone()));
    assert!(!is_satisfiable(&part, None), "{part}");
    let Some(multipliers) = &conflict.multipliers else {
        return assert!(part.constraints().iter().any(|each| each.relation() == Relation::Ne));
    };
    let weighted = part.constraints().iter().zip(multipliers);
    assert!(weighted.clone().all(|(each, m)| m.is_positive() || each.relation() == Relation::Eq));
    let sum: Linear = weighted.map(|(each, m)| each.expression().clone() * m.clone()).sum();
    let is_strict = part.constraints().iter().any(|each| each.relation() == Relation::Lt);
    assert!(sum.monomials().is_empty());
    assert!(sum.constant().is_positive() || (sum.constant().is_zero() && is_strict));
}

#[test]
fn models_conflicts_and_optima_are_right() {
    let mut seen = [0; 4];
    for seed in 0..250 {
        let (mut random, mut simplex, mut depth) = (Rng::with_seed(seed), Simplex::new(), 0);
        let variables: Vec<_> = (0..random.usize(1..=4)).map(|_| simplex.variable("x")).collect();
        for _ in 0..14 {
            simplex.push();
            depth += 1;
            let relation = [
                Relation::Le,
                Relation::Le,
                Relation::Le,
                Relation::Lt,
                Relation::Eq,
                Relation::Ne,
            ][random.usize(..6)];
            simplex.add(Constraint::new(random_form(&mut random, &variables), relation));
            let objective = random_form(&mut random, &variables);
            let outcome = simplex.maximize(objective.clone());
            let reaches = |constraint| is_satisfiable(simplex.system(), Some(constraint));
            match outcome {
                Outcome::Sat(Optimum::Attained(best, model)) => {
                    assert!(
                        simplex.system().constraints().iter().all(|each| model.satisfies(each))
                    );
                    assert_eq!(model.evaluate(&objective), best);
                    assert!(!reaches(objective.gt(best)));
                    seen[0] += 1;
                }
                Outcome::Sat(Optimum::Approached(best)) => {
                    assert!(reaches(objective.clone().gt(&best - Rational::new(1, 1 << 30))));
                    assert!(!reaches(objective.ge(best)));
                    seen[1] += 1;
                }
                Outcome::Sat(Optimum::Unbounded) => {
                    assert!(reaches(objective.gt(Rational::from(Integer::from(10).pow(200)))));
                    seen[2] += 1;
                }
                Outcome::Unsat(conflict) => {
                    check_conflict(simplex.system(), &conflict);
                    let levels = random.usize(1..=depth.min(3));
                    (0..levels).for_each(|_| simplex.pop());
                    depth -= levels;
                    seen[3] += 1;
                }
                Outcome::Unknown(reason) => panic!("{reason}"),
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn trace_of_pivots_and_a_conflict() {
    let mut simplex = Simplex::new();
    simplex.monitor().tracer = Tracer::recording(TraceFormat::Text);
    let [x, y] = ["x", "y"].map(|name| simplex.variable(name));
    for constraint in [(x + y).ge(2), (2 * x - y).ge(0), (2 * y - x).ge(1)] {
        simplex.add(constraint);
    }
    assert!(simplex.check().is_sat());
    simplex.add(y.lt(1));
    assert!(simplex.check().is_unsat());
    insta::assert_snapshot!(simplex.monitor().tracer.recorded());
}
