//! The steps of the native API.

use quilt_intervals::{Formula, Monitor, System, Variable};
use quilt_theory::{TraceFormat, Tracer};

fn trace(format: TraceFormat, formula: impl FnOnce(Variable, Variable) -> Formula) -> String {
    let (mut system, mut monitor) = (System::new(), Monitor::default());
    let [x, y] = ["x", "y"].map(|name| system.real(name));
    system.add(formula(x, y));
    system.set_precision(0.25);
    monitor.tracer = Tracer::recording(format);
    let _ = system.check_with(&mut monitor);
    monitor.tracer.recorded().to_owned()
}

fn wave(x: Variable, _: Variable) -> Formula {
    x.within(0, 4) & (x.sin() + x.cos()).gt(1.5)
}

#[test]
fn a_refutation() {
    insta::assert_snapshot!(trace(TraceFormat::Text, wave));
}

#[test]
fn a_refutation_in_json() {
    insta::assert_snapshot!(trace(TraceFormat::Json, wave));
}

#[test]
fn a_verified_root() {
    insta::assert_snapshot!(trace(TraceFormat::Text, |x, y| x.cos().equals(x) & y.gt(x.exp())));
}

#[test]
fn cases() {
    let formula = |x: Variable, y: Variable| {
        let either = (x * y.sin()).gt(2) | (x * y.cos()).gt(2) | (y - y.sin()).gt(x + 9);
        x.within(-3, 3) & y.within(-4, 4) & either & (x * x + x * y.exp()).abs().lt(0.1)
    };
    insta::assert_snapshot!(trace(TraceFormat::Text, formula));
}

#[test]
fn a_box_that_is_left() {
    let touching = |x: Variable, _| x.within(0.5, 1) & (x.sin() * x.cos()).gt(0.5);
    insta::assert_snapshot!(trace(TraceFormat::Text, touching));
}
