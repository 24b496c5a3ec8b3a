//! Branch-and-cut on textbook problems, as its trace shows them.

use quilt_lia::{BranchAndCut, Linear, Monitor, System, TraceFormat, Tracer};

/// The trace for bounds `low <= ax + by + cz <= high` over integers, each as `(low, [a, b, c], high)`.
fn trace(format: TraceFormat, slabs: &[(i64, [i64; 3], i64)]) -> String {
    let mut system = System::new();
    let variables = ["x", "y", "z"].map(|name| system.integer(name));
    for &(low, coefficients, high) in slabs {
        let sum: Linear = variables.iter().zip(coefficients).map(|(x, factor)| factor * x).sum();
        system.add(sum.ge(low));
        system.add(sum.le(high));
    }
    let mut monitor = Monitor::default();
    monitor.tracer = Tracer::recording(format);
    let answer = match BranchAndCut::new().solve(&system, &mut monitor).model() {
        Some(model) => system.display_assignment(&model).to_string(),
        None => "unsat".into(),
    };
    // The pivots are pinned by the simplex's own tests.
    let steps = monitor.tracer.recorded().lines().filter(|line| line.contains("branch-and-cut"));
    steps.chain([answer.as_str()]).collect::<Vec<_>>().join("\n")
}

fn text(slabs: &[(i64, [i64; 3], i64)]) -> String {
    trace(TraceFormat::Text, slabs)
}

#[test]
fn even_is_not_odd() {
    insta::assert_snapshot!(text(&[(0, [1, -2, 0], 0), (1, [1, 0, -2], 1)]));
}

#[test]
fn a_patch_solves_one_equation() {
    insta::assert_snapshot!(text(&[(1, [7, 12, 0], 1)]));
    insta::assert_snapshot!(trace(TraceFormat::Json, &[(1, [7, 12, 0], 1)]));
}

#[test]
fn a_parallelogram_without_a_point() {
    insta::assert_snapshot!(text(&[(27, [11, 13, 0], 45), (-10, [7, -9, 0], 4)]));
}

/// Branches on single variables would follow it for ever.
#[test]
fn an_endless_prism() {
    insta::assert_snapshot!(text(&[(27, [11, 13, -24], 45), (-10, [7, -9, 2], 4)]));
}

/// Only the real variable ties `x` to `y`, and the thin direction shows through it.
#[test]
fn a_thin_strip_behind_a_real_variable() {
    let mut system = System::new();
    let (x, y, r) = (system.integer("x"), system.integer("y"), system.real("r"));
    for bound in [(3 * r - 3000 * x).ge(1), (3 * r - 3000 * x).le(2), r.equals(7000 * y + 500)] {
        system.add(bound);
    }
    let mut monitor = Monitor::default();
    monitor.tracer = Tracer::recording(TraceFormat::Text);
    assert!(BranchAndCut::new().solve(&system, &mut monitor).is_unsat());
    assert!(
        monitor.tracer.recorded().contains("thinnest first: x - 7y"),
        "{}",
        monitor.tracer.recorded()
    );
}

/// Branches on single variables would take billions of steps.
#[test]
fn a_long_thin_rhombus() {
    let (a, b) = (28_300_000_000, 24_500_000_000);
    insta::assert_snapshot!(text(&[
        (0, [a, -b - 1, 0], 99_999_999),
        (1, [a + 1, -b, 0], 100_000_000)
    ]));
}
