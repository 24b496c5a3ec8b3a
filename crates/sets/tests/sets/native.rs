//! The native API, and the traces.

use quilt_sets::{Collection, Fact, Integer, Outcome, Set, SetSolver, TraceFormat, Tracer};

fn fix_size(solver: &mut SetSolver, collection: impl Collection, size: impl Into<Integer>) -> Fact {
    let (found, wanted) = (solver.size(collection), solver.number(size));
    let claim = solver.equal(found, wanted);
    solver.assert(claim)
}

/// The answer, after the steps of this theory.
fn trace(solver: &mut SetSolver, format: TraceFormat) -> String {
    solver.monitor().tracer = Tracer::recording(format);
    let answer = match solver.check() {
        Outcome::Sat(_) => "sat".into(),
        Outcome::Unsat(_) => "unsat".into(),
        Outcome::Unknown(reason) => reason.to_string(),
    };
    let lines = solver.monitor().tracer.recorded().lines();
    let is_ours = |line: &&str| line.starts_with("sets:") || line.contains(r#""procedure":"sets""#);
    lines.filter(is_ours).chain([answer.as_str()]).collect::<Vec<_>>().join("\n")
}

/// Three sets, of which any two differ in `distance` elements. The three distances add up to an even
/// number, which no inequality says.
fn triangle(distance: i32) -> SetSolver {
    let mut solver = SetSolver::new();
    let [a, b, c] = ["a", "b", "c"].map(|name| solver.set(name));
    for (left, right) in [(a, b), (b, c), (a, c)] {
        let (either, both) = (solver.union(left, right), solver.intersection(left, right));
        let apart = solver.difference(either, both);
        fix_size(&mut solver, apart, distance);
    }
    solver
}

#[test]
fn the_trace_of_inclusion_and_exclusion() {
    let mut solver = SetSolver::new();
    let [a, b, c] = ["a", "b", "c"].map(|name| solver.set(name));
    let (either, both) = (solver.union(a, b), solver.intersection(a, b));
    let within = solver.subset(either, c);
    solver.assert(within);
    for (set, size) in [(a, 3), (b, 3), (c, 4)] {
        fix_size(&mut solver, set, size);
    }
    let before = trace(&mut solver, TraceFormat::Text);
    fix_size(&mut solver, both, 1);
    insta::assert_snapshot!([before, trace(&mut solver, TraceFormat::Text)].join("\n"));
}

#[test]
fn the_trace_of_an_odd_triangle() {
    insta::assert_snapshot!(trace(&mut triangle(1), TraceFormat::Text));
}

#[test]
fn the_trace_of_two_names_for_one_element() {
    let mut solver = SetSolver::new();
    let (bag, [x, y]) = (solver.bag("b"), ["x", "y"].map(|name| solver.element(name)));
    let (nothing, twice) = (solver.empty(), solver.copies(x, 2));
    let rest = solver.without(bag, twice);
    for claim in [solver.subset(twice, bag), solver.member(y, bag), !solver.equal(bag, nothing)] {
        solver.assert(claim);
    }
    fix_size(&mut solver, rest, 0);
    insta::assert_snapshot!(trace(&mut solver, TraceFormat::Json));
    let contents = solver.check().model().unwrap();
    assert_eq!(solver.element_in(&contents, x), solver.element_in(&contents, y));
}

#[test]
fn parity_decides_a_triangle_of_any_size() {
    assert!(triangle(1_000_001).check().is_unsat());
    assert!(triangle(1_000).check().is_sat());
}

#[test]
fn twenty_sets_need_few_of_their_venn_regions() {
    let mut solver = SetSolver::new();
    let sets: Vec<Set> = (0..20).map(|at| solver.set(&format!("s{at}"))).collect();
    sets.iter().for_each(|&set| _ = fix_size(&mut solver, set, 5));
    let all = sets.into_iter().reduce(|all, set| solver.union(all, set)).unwrap();
    for (size, is_possible) in [(4, false), (47, true), (101, false)] {
        solver.push();
        fix_size(&mut solver, all, size);
        match solver.check() {
            Outcome::Sat(contents) => {
                assert_eq!(solver.members_in(&contents, all).len(), size as usize);
            }
            other => assert!(other.is_unsat() && !is_possible, "{size}"),
        }
        solver.pop();
    }
}

#[test]
fn a_huge_set_is_unknown_but_a_huge_bag_is_not() {
    let (mut solver, huge) = (SetSolver::new(), Integer::from(10).pow(30));
    let (bag, set) = (solver.bag("b"), solver.set("s"));
    let support = solver.support(bag);
    fix_size(&mut solver, bag, huge.clone());
    fix_size(&mut solver, support, 3);
    let contents = solver.check().model().unwrap();
    let (size, members) = (solver.size(bag), solver.members_in(&contents, bag));
    assert_eq!((solver.number_in(&contents, size), members.len()), (huge.clone(), 3));

    let first = fix_size(&mut solver, set, huge);
    let Outcome::Unknown(reason) = solver.check() else { panic!("it cannot be listed") };
    assert_eq!(reason.to_string(), "incomplete: the sets of the model are too large to list");
    let x = solver.element("x");
    let only = solver.singleton(x);
    let claim = solver.subset(set, only);
    let second = solver.assert(claim);
    assert_eq!(solver.check().conflict(), Some(vec![first, second]));
    assert_eq!(solver.display_fact(second).to_string(), "(set.subset s (set.singleton x))");
}

#[test]
fn multiplicities_take_part_in_sums() {
    let mut solver = SetSolver::new();
    let ([a, b], x) = (["a", "b"].map(|name| solver.bag(name)), solver.element("x"));
    let (both, n) = (solver.disjoint_union(a, b), solver.unknown("n"));
    let [in_a, in_b] = [a, b].map(|bag| solver.count(x, bag));
    let (double, triple) = (solver.sum(&[(2, n)]), solver.sum(&[(1, in_a), (1, n)]));
    for claim in [solver.equal(in_a, double), solver.equal(in_b, triple), solver.member(x, a)] {
        solver.assert(claim);
    }
    fix_size(&mut solver, both, 9);
    let contents = solver.check().model().unwrap();
    assert_eq!(
        [n, in_a, in_b].map(|it| solver.number_in(&contents, it)),
        [1, 2, 3].map(Integer::from)
    );
}
