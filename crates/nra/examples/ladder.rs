//! How long a ladder can be carried round a corner, and when a cubic has a positive root.

use quilt_nra::{Cad, Quantifier, System};

fn main() {
    // The corridors are 1 and 2 wide. A ladder is stuck if it touches the inner corner while its ends
    // are on the outer walls, at `x` and at `y`.
    let mut system = System::new();
    let [x, y, length] = ["x", "y", "length"].map(|name| system.variable(name));
    for constraint in [x.gt(0), y.gt(0), length.gt(0)] {
        system.add(constraint);
    }
    system.add((y + 2 * x).equals(x * y));
    system.add((x * x + y * y).equals(length * length));
    system.add(length.le(5));
    let stuck = system.check().model().expect("a long ladder gets stuck");
    println!("stuck: {}", system.display_assignment(&stuck));

    system.add(length.le(4));
    for id in system.check().conflict().expect("a short ladder passes") {
        println!("conflict: {}", system.display_constraint(&system[id]));
    }

    let mut cad = Cad::new();
    let [p, q, x] = ["p", "q", "x"].map(|name| cad.variable(name));
    let positive_root = (x.pow(3) + p * x + q).equals(0) & x.gt(0);
    let condition =
        cad.eliminate(&[Quantifier::Exists(x)], &positive_root).expect("no limit is set");
    println!("x^3 + p*x + q has a positive root if {}", cad.display(&condition));
}
