//! If f³(a) = a and f⁵(a) = a, then f(a) = a.

use quilt_euf::CongruenceClosure;

fn main() {
    let mut closure = CongruenceClosure::new();
    let mut powers = vec![closure.constant("a")];
    (0..5).for_each(|n| powers.push(closure.apply("f", &[powers[n]])));
    closure.assert_equal(powers[3], powers[0]);
    closure.assert_distinct(&powers[..2]);
    let model = closure.check().model().expect("a cycle of three");
    println!("model: {}", closure.display_partition(&model));

    closure.assert_equal(powers[5], powers[0]);
    for fact in closure.check().conflict().expect("3 and 5 are coprime") {
        println!("conflict: {}", closure.display_fact(fact));
    }
}
