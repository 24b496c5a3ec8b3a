//! The steps of both procedures.

use quilt_nra::{Cad, Monitor, Quantifier, System, TraceFormat, Tracer};

fn trace(system: &System, format: TraceFormat) -> String {
    let mut monitor = Monitor::default();
    monitor.tracer = Tracer::recording(format);
    let _ = system.check_with(&mut monitor);
    monitor.tracer.recorded().to_owned()
}

#[test]
fn a_disc_misses_a_hyperbola() {
    let mut system = System::new();
    let [x, y] = ["x", "y"].map(|name| system.variable(name));
    system.add((x * x + y * y).lt(1));
    system.add((x * y).gt(1));
    insta::assert_snapshot!(trace(&system, TraceFormat::Text));
}

#[test]
fn a_line_meets_a_circle_in_json() {
    let mut system = System::new();
    let [x, y] = ["x", "y"].map(|name| system.variable(name));
    system.add((x * x + y * y).equals(3));
    system.add(y.equals(x + 1));
    insta::assert_snapshot!(trace(&system, TraceFormat::Json));
}

#[test]
fn the_shadow_of_a_parabola() {
    let mut cad = Cad::new();
    let [x, y] = ["x", "y"].map(|name| cad.variable(name));
    cad.monitor().tracer = Tracer::recording(TraceFormat::Text);
    cad.eliminate(&[Quantifier::Exists(y)], &(y * y + 1).equals(x).into()).unwrap();
    insta::assert_snapshot!(cad.monitor().tracer.recorded());
}
