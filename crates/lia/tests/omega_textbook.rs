//! The Omega test on textbook problems: its steps, and its projections as a reader sees them.

use quilt_lia::{Constraint, Integer, Monitor, Omega, System, TraceFormat, Tracer, Variable};

fn system<const N: usize>(
    names: [&str; N],
    constraints: impl FnOnce([Variable; N]) -> Vec<Constraint>,
) -> System {
    let mut system = System::new();
    let declare = |name: &str| if name == "r" { system.real(name) } else { system.integer(name) };
    for constraint in constraints(names.map(declare)) {
        system.add(constraint);
    }
    system
}

fn trace(system: &System, is_satisfiable: bool) -> String {
    let mut monitor = Monitor::default();
    monitor.tracer = Tracer::recording(TraceFormat::Text);
    let outcome = Omega::new().solve(system, &mut monitor);
    assert_eq!((outcome.is_sat(), outcome.is_unsat()), (is_satisfiable, !is_satisfiable));
    monitor.tracer.recorded().into()
}

/// The projection on the first `kept` variables, or why there is none.
fn projection(system: &System, kept: usize) -> String {
    let eliminated: Vec<_> = system.variables().skip(kept).collect();
    match Omega::new().project(system, &eliminated, &mut Monitor::default()) {
        Ok(union) => union.display(system).to_string(),
        Err(reason) => reason.to_string(),
    }
}

#[test]
fn the_gcd_test() {
    let system = system(["x", "y"], |[x, y]| vec![(3 * x + 6 * y).equals(8)]);
    insta::assert_snapshot!(trace(&system, false));
}

#[test]
fn symmetric_remainders() {
    let system = system(["x", "y", "z"], |[x, y, z]| {
        let equations = [(7 * x + 12 * y + 31 * z).equals(17), (3 * x + 5 * y + 14 * z).equals(7)];
        [&equations[..], &[x.ge(1), x.le(40)]].concat()
    });
    insta::assert_snapshot!(trace(&system, true));
}

#[test]
fn a_triangle_with_one_point() {
    let mut system = system(["x", "y"], |[x, y]| {
        vec![(2 * x - 3 * y).le(1), (2 * x + 3 * y).le(5), (5 * x + 4 * y).ge(7)]
    });
    insta::assert_snapshot!(trace(&system, true));
    system.add(Variable::from_index(0).differs(1));
    insta::assert_snapshot!(trace(&system, false));
}

#[test]
fn splinters() {
    let system = system(["x", "y"], |[x, y]| {
        let (first, second) = (11 * x + 13 * y, 7 * x - 9 * y);
        vec![first.ge(27), first.le(45), second.ge(-10), second.le(4)]
    });
    let trace = trace(&system, false);
    let (shadows, splinters) = trace.split_at(trace.find("omega: splinter").unwrap());
    let outline = splinters
        .lines()
        .filter(|line| line.contains("splinter") || line.contains("contradiction"));
    insta::assert_snapshot!(shadows.lines().chain(outline).collect::<Vec<_>>().join("\n"));
}

#[test]
fn a_real_variable_goes_first() {
    let system = system(["x", "y", "r"], |[x, y, r]| vec![x.lt(r), r.lt(y), (x + y).equals(4)]);
    insta::assert_snapshot!(trace(&system, true));
}

#[test]
fn small_refutations_take_few_steps() {
    let refuted = [
        system(["x", "y"], |[x, y]| vec![(x - y).equals(x - y + 1)]),
        system(["x", "y"], |[x, y]| vec![(x + 2 * y).equals(20), (x - y).equals(2), x.differs(8)]),
        // The quotient of -7 by 2, with a remainder that is not negative.
        system(["q", "m"], |[q, m]| vec![(2 * q + m).equals(-7), m.ge(0), m.lt(2), q.differs(-4)]),
        // An unbounded prism.
        system(["x", "y", "z"], |[x, y, z]| {
            let (first, second) = (11 * (x - z) + 13 * (y - z), 7 * (x - z) - 9 * (y - z));
            vec![first.ge(27), first.le(45), second.ge(-10), second.le(4)]
        }),
    ];
    for system in refuted {
        let outcome =
            Monitor::default().within_steps(1000, |monitor| Omega::new().solve(&system, monitor));
        assert!(outcome.is_unsat(), "{system}");
    }
}

#[test]
fn projections() {
    let huge = Integer::from(10).pow(20);
    let shown = [
        // The distances of a dependence from `a[2i]` to `a[2j + 4]`, and `a[3i]` to `a[5j + 1]`.
        system(["d", "i", "j"], |[d, i, j]| {
            vec![(2 * i).equals(2 * j + 4), d.equals(j - i), i.ge(0), i.le(9), j.ge(0), j.le(9)]
        }),
        system(["d", "i", "j"], |[d, i, j]| {
            vec![(3 * i).equals(5 * j + 1), d.equals(j - i), j.ge(0)]
        }),
        // The sums that coins of 3 and 5 can pay.
        system(["n", "a", "b"], |[n, a, b]| vec![n.equals(3 * a + 5 * b), a.ge(0), b.ge(0)]),
        system(["n", "i"], |[n, i]| vec![(3 * i).ge(n), (3 * i).le(n + 1)]),
        system(["n", "i"], |[n, i]| vec![i.ge(0), i.le(n), i.differs(0), (2 * i).differs(n)]),
        system(["n", "i"], |[n, i]| {
            vec![i.ge(0), i.le(1), (i * &huge).le(n), (i * &huge).ge(n - 5)]
        }),
        system(["n", "i", "r"], |[n, i, r]| vec![(2 * i).lt(r), r.lt(n), i.ge(1)]),
        system(["n", "i"], |[n, i]| vec![(2 * i).equals(2 * n + 1)]),
        system(["n", "i"], |[n, i]| vec![(2 * i).ge(n)]),
        system(["r", "i"], |[r, i]| vec![i.le(r), i.ge(0)]),
    ]
    .map(|system| format!("{system}=> {}\n", projection(&system, 1)));
    insta::assert_snapshot!(shown.join("\n"));
}
