//! Each technique alone: its trace on one problem, and its claims held to the Omega test on many.

use fastrand::Rng;
use quilt_lra::{Assignment, Constraint, Linear, System, Variable};
use quilt_num::Integer;
use quilt_theory::{Lit, Monitor, TraceFormat, Tracer};

use super::lattice::Lattice;
use super::native::{impose, tableau_for};
use super::node::{Attempt, Node, Step};
use super::strategy::test_and_patch_rows;
use crate::Omega;

type Technique = fn(&mut Node) -> Attempt;

fn equations(node: &mut Node) -> Attempt {
    node.solve_equations(&mut Lattice::new(node.tableau.variable_count()))
}

/// Runs `technique` within the solutions of the equations, unless those settle the node.
fn within(node: &mut Node, technique: impl FnOnce(&mut Node, Lattice) -> Attempt) -> Attempt {
    let mut lattice = Lattice::new(node.tableau.variable_count());
    if node.solve_equations(&mut lattice)?.is_some() { Ok(None) } else { technique(node, lattice) }
}

fn cube(node: &mut Node) -> Attempt {
    within(node, |node, lattice| node.cube_test(&lattice))
}

fn basis(node: &mut Node) -> Attempt {
    within(node, |node, lattice| Ok(node.reduce_basis(&lattice, u64::MAX, 0)?.break_value()))
}

fn proofs(node: &mut Node) -> Attempt {
    within(node, |node, lattice| node.cut_from_proof(lattice))
}

/// After a cube test, which leaves the assignment off the vertex.
fn gomory(node: &mut Node) -> Attempt {
    if cube(node)?.is_some() { Ok(None) } else { node.gomory_cuts() }
}

/// After a cube test too.
fn row(node: &mut Node) -> Attempt {
    if cube(node)?.is_some() {
        return Ok(None);
    }
    let sum = node.choose_unknown(1).and_then(|unknown| node.whole_part_of_row(unknown));
    Ok(sum.map(|sum| node.branch_on(sum)))
}

fn assert_refuted(system: &System, premises: &[Lit], extra: Option<Constraint>) {
    let mut part = system.clone();
    part.truncate(0);
    let premises = premises.iter().map(|lit| system.constraints()[lit.index()].clone());
    premises.chain(extra).for_each(|constraint| _ = part.add(constraint));
    assert!(Omega::new().solve(&part, &mut Monitor::default()).is_unsat(), "{system}\n{part}");
}

/// Checks what `technique` makes of the relaxation, if that is fractional, and returns it.
fn judge(system: &System, technique: Technique, monitor: &mut Monitor) -> Option<Step> {
    let mut node = Node { tableau: &mut tableau_for(system), monitor, only_branches: false };
    let mut constraints = system.constraints().iter().enumerate();
    if !constraints.all(|(index, each)| impose(node.tableau, each, Lit::from_index(index)))
        || node.check().unwrap().is_some()
        || node.is_solved()
    {
        return None;
    }
    let (bounds, step) = (node.tableau.bounds().len(), technique(&mut node).unwrap());
    let epsilon = node.tableau.epsilon();
    let values = system.variables().map(|x| node.tableau.value(x).at(&epsilon));
    let point = Assignment::from(values.collect::<Vec<_>>());
    assert_eq!(node.tableau.bounds().len(), bounds);
    assert!(system.constraints().iter().all(|each| point.satisfies(each)), "{system}");
    match step.as_ref()? {
        Step::Solved => assert!(node.is_solved(), "{system}"),
        Step::Conflict(premises) => assert_refuted(system, premises, None),
        Step::Branch(first) => {
            assert!(first.monomials().iter().all(|(x, a)| system.is_integer(*x) && a.is_integer()));
        }
        Step::Cuts(cuts) => {
            for cut in cuts {
                assert_refuted(system, &cut.premises, Some(cut.inequality.gt(0)));
                let excess = node.evaluate(&cut.inequality).real + cut.inequality.constant();
                assert!(!excess.is_negative(), "{system}");
            }
        }
    }
    step
}

fn random_system(random: &mut Rng) -> System {
    let mut system = System::new();
    let mut variables: Vec<_> = ["x", "y", "z"].map(|name| system.integer(name)).into();
    variables.extend((random.u32(..4) == 0).then(|| system.real("r")));
    variables.extend((random.u32(..4) == 0).then(|| system.integer("w")));
    let scale = if random.u32(..16) == 0 { Integer::from(10).pow(20) } else { Integer::ONE };
    for _ in 0..random.usize(2..=4) {
        random.shuffle(&mut variables);
        let parts = variables[..random.usize(1..=3)].iter().map(|x| x * random.i64(-6..=6));
        let sum = parts.sum::<Linear>() + random.i64(-9..=9);
        match random.u32(..4) {
            0 => _ = system.add((sum * &scale + variables[0]).equals(0)),
            1 => _ = system.add(sum.lt(0)),
            _ => _ = [sum.ge(0), sum.le(random.i64(0..=9))].map(|bound| system.add(bound)),
        }
    }
    system
}

/// How many models, conflicts, cuts and branches `technique` found, all of them right.
fn tally(technique: Technique) -> [usize; 4] {
    let (random, mut tally) = (&mut Rng::with_seed(1), [0; 4]);
    for _ in 0..2000 {
        match judge(&random_system(random), technique, &mut Monitor::default()) {
            Some(Step::Solved) => tally[0] += 1,
            Some(Step::Conflict(_)) => tally[1] += 1,
            Some(Step::Cuts(_)) => tally[2] += 1,
            Some(Step::Branch(_)) => tally[3] += 1,
            None => {}
        }
    }
    tally
}

fn trace(technique: Technique, constraints: impl Fn([Variable; 3]) -> Vec<Constraint>) -> String {
    let (mut system, mut monitor) = (System::new(), Monitor::default());
    for constraint in constraints(["x", "y", "z"].map(|name| system.integer(name))) {
        system.add(constraint);
    }
    monitor.tracer = Tracer::recording(TraceFormat::Text);
    assert!(judge(&system, technique, &mut monitor).is_some());
    let steps = monitor.tracer.recorded().lines().filter(|line| line.starts_with(super::NAME));
    steps.collect::<Vec<_>>().join("\n")
}

fn assert_at_least(tally: [usize; 4], least: [usize; 4]) {
    assert!(tally.iter().zip(&least).all(|(found, least)| found >= least), "{tally:?}");
}

#[test]
fn the_gcd_test_and_patching() {
    assert_at_least(tally(test_and_patch_rows), [100, 20, 0, 0]);
    insta::assert_snapshot!(trace(test_and_patch_rows, |[x, y, z]| {
        vec![(4 * x + 8 * y + z).equals(3), z.ge(0), z.le(2)]
    }));
}

#[test]
fn diophantine_equations_and_tightening() {
    assert_at_least(tally(equations), [0, 20, 50, 0]);
    insta::assert_snapshot!(trace(equations, |[x, y, z]| {
        vec![(3 * x + 2 * y + z).equals(1), (x + 4 * y + 3 * z).equals(0)]
    }));
    insta::assert_snapshot!(trace(equations, |[x, y, z]| {
        vec![x.equals(3 * y + 3 * z + 1), x.ge(2)]
    }));
}

#[test]
fn the_cube_test() {
    assert_at_least(tally(cube), [100, 0, 0, 0]);
    insta::assert_snapshot!(trace(cube, |[x, y, _]| {
        vec![(7 * x - 5 * y).ge(1), (4 * y - 5 * x).ge(2)]
    }));
}

#[test]
fn basis_reduction() {
    assert_at_least(tally(basis), [100, 0, 0, 0]);
    insta::assert_snapshot!(trace(basis, |[x, y, _]| {
        let (along, across) = (3 * x + 2 * y, 17 * x - 12 * y);
        vec![along.ge(20), along.le(60), across.ge(5), across.le(6)]
    }));
}

#[test]
fn cuts_from_proofs() {
    assert_at_least(tally(proofs), [0, 0, 0, 100]);
    insta::assert_snapshot!(trace(proofs, |[x, y, z]| {
        vec![(3 * y + z - 3 * x).le(-1), (3 * x - 3 * y + z).le(2), z.ge(0)]
    }));
}

#[test]
fn a_branch_on_a_row_is_across_the_strip() {
    assert_at_least(tally(row), [0, 0, 0, 100]);
    let steps = trace(row, |[x, y, z]| {
        let strip = 1000 * x - 1000 * y + z;
        vec![strip.ge(300), strip.le(600), z.ge(0), z.le(10)]
    });
    assert!(steps.ends_with("x - y <= 0 or x - y >= 1"), "{steps}");
}

#[test]
fn gomory_cuts() {
    assert_at_least(tally(gomory), [0, 0, 100, 0]);
    insta::assert_snapshot!(trace(
        |node| node.gomory_cuts(),
        |[x, y, _]| { vec![(3 * x + 2 * y).ge(7), (3 * x - 2 * y).le(0), y.ge(0)] }
    ));
}
