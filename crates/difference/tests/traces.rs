//! The steps and pictures of the native API.

use quilt_difference::{Monitor, Rational, System};
use quilt_theory::{TraceFormat, Tracer};

fn trace(system: &System, format: TraceFormat) -> String {
    let mut monitor = Monitor::default();
    monitor.tracer = Tracer::recording(format);
    let _ = system.check_with(&mut monitor);
    monitor.tracer.recorded().to_owned()
}

fn negative_cycle() -> System {
    let mut system = System::new();
    let [x, y, z] = ["x", "y", "z \"quoted\""].map(|name| system.integer(name));
    system.add(x.ge(0));
    system.add((x - y).le(2));
    system.add((y - z).lt(-2));
    system.add((x - z).ge(0));
    system
}

#[test]
fn a_negative_cycle() {
    insta::assert_snapshot!(trace(&negative_cycle(), TraceFormat::Text));
}

#[test]
fn a_negative_cycle_in_json() {
    insta::assert_snapshot!(trace(&negative_cycle(), TraceFormat::Json));
}

#[test]
fn a_negative_cycle_in_graphviz() {
    let system = negative_cycle();
    insta::assert_snapshot!(system.to_graphviz(system.check().conflict().as_ref()).unwrap());
}

#[test]
fn strict_reals_with_a_disequality() {
    let mut system = System::new();
    let [x, y] = ["x", "y"].map(|name| system.real(name));
    system.add(x.gt(0));
    system.add(y.lt(Rational::new(1, 2)));
    system.add((y - x).ge(0));
    system.distinct(&[x, y]);
    insta::assert_snapshot!(trace(&system, TraceFormat::Text));
}
