//! Finds the angles at which an arm with two joints reaches a point, then proves that it misses another.

use quilt_intervals::System;

fn main() {
    let mut system = System::new();
    let [shoulder, elbow] = ["shoulder", "elbow"].map(|name| system.real(name));
    system.add(shoulder.within(0, 1.5) & elbow.within(0.2, 2.5));
    let x = || shoulder.cos() * 2 + (shoulder + elbow).cos();
    let y = || shoulder.sin() * 2 + (shoulder + elbow).sin();

    let target = system.add(x().equals(1.2) & y().equals(2.1));
    let angles = system.check().model().expect("the point is in reach");
    println!("shoulder in {}\nelbow in {}", angles[shoulder], angles[elbow]);

    system.remove_from(target);
    system.add(x().ge(2.12) & y().ge(2.12));
    assert!(system.check().is_unsat());
    println!("no angles reach (2.12, 2.12): {} boxes", system.statistics().get("boxes"));
}

#[test]
fn reaches_one_point_and_misses_the_other() {
    main();
}
