//! The steps of Fourier-Motzkin and Loos-Weispfenning on textbook problems.

use quilt_lra::{FourierMotzkin, LoosWeispfenning, Monitor, System, TraceFormat, Tracer};

fn traces(system: &System, format: TraceFormat) -> String {
    let mut monitor = Monitor::default();
    monitor.tracer = Tracer::recording(format);
    let first = FourierMotzkin::new().solve(system, &mut monitor);
    assert_eq!(first.is_sat(), LoosWeispfenning::new().solve(system, &mut monitor).is_sat());
    monitor.tracer.recorded().into()
}

#[test]
fn a_conflict() {
    let mut system = System::new();
    let [x, y, z] = ["x", "y", "z"].map(|name| system.real(name));
    for constraint in [x.le(y), x.le(z), (y + 2 * z).le(x), x.ge(1)] {
        system.add(constraint);
    }
    insta::assert_snapshot!(traces(&system, TraceFormat::Text));
}

#[test]
fn a_model_between_strict_bounds() {
    let mut system = System::new();
    let [x, y, z] = ["x", "y", "z"].map(|name| system.real(name));
    for constraint in [x.gt(0), x.lt(y), (x + y).lt(1), (2 * x).gt(y), z.equals(x + y)] {
        system.add(constraint);
    }
    insta::assert_snapshot!(traces(&system, TraceFormat::Text));
}

#[test]
fn a_disequality() {
    let mut system = System::new();
    let [x, y] = ["x", "y"].map(|name| system.real(name));
    for constraint in [x.le(y), (-y).le(x), x.differs(0), y.le(1)] {
        system.add(constraint);
    }
    insta::assert_snapshot!(traces(&system, TraceFormat::Text));
}

#[test]
fn as_json() {
    let mut system = System::new();
    let x = system.real("x");
    system.add(x.gt(0));
    system.add(x.lt(1));
    insta::assert_snapshot!(traces(&system, TraceFormat::Json));
}
