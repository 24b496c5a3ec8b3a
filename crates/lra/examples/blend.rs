//! Blends two alloys to a tin content, then asks for the impossible.

use quilt_lra::Simplex;

fn main() {
    let mut simplex = Simplex::new();
    let [rich, poor] = ["rich", "poor"].map(|name| simplex.variable(name));
    simplex.add((rich + poor).equals(10));
    simplex.add((30 * rich + 5 * poor).ge(120));
    let model = simplex.check().model().expect("there is a blend");
    println!("model: {}", simplex.system().display_assignment(&model));

    simplex.add(rich.lt(2));
    let conflict = simplex.check().conflict().expect("there is too little tin");
    for (&id, multiplier) in
        conflict.constraints.iter().zip(conflict.multipliers.unwrap_or_default())
    {
        println!(
            "conflict: {multiplier} times {}",
            simplex.system().display_constraint(&simplex.system()[id])
        );
    }
}
