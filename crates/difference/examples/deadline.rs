//! Plans two tasks, then shows why a deadline cannot be met.

use quilt_difference::System;

fn main() {
    let mut system = System::new();
    let [bake, cool, serve] = ["bake", "cool", "serve"].map(|name| system.integer(name));
    system.add(bake.equals(0));
    system.add((cool - bake).ge(40));
    system.add((serve - cool).ge(15));
    println!("serve at {}", system.check().model().expect("there is time")[serve]);

    system.add((serve - bake).lt(50));
    let conflict = system.check().conflict().expect("there is not");
    conflict.constraints().iter().for_each(|&id| println!("{}", system.display(id)));
}

#[test]
fn finds_a_plan_and_then_a_conflict() {
    main();
}
