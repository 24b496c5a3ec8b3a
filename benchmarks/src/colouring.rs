//! Four-colouring of a random graph whose edges respect a hidden colouring, so one exists.

use crate::Instance;
use crate::script::{Script, Status, join, one_of};
use fastrand::Rng;

const COLOURS: usize = 4;

pub(crate) fn instances(rng: &mut Rng) -> Vec<Instance> {
    [80, 110, 140].map(|vertices| graph(vertices, rng)).into()
}

fn graph(size: usize, rng: &mut Rng) -> Instance {
    let mut script = Script::new("QF_UF");
    script.command("(declare-sort Colour 0)");
    let colours = script.declare_many("c", COLOURS, "Colour");
    let vertices = script.declare_many("v", size, "Colour");
    script.assert(join("distinct", colours.clone()));
    for vertex in &vertices {
        script.assert(one_of(vertex, &colours));
    }
    let hidden: Vec<_> = (0..size).map(|_| rng.usize(..COLOURS)).collect();
    let pairs = std::iter::repeat_with(|| (rng.usize(..size), rng.usize(..size)));
    // An average degree of 8.6 is close to where random graphs stop being four-colourable.
    for (a, b) in pairs.filter(|&(a, b)| hidden[a] != hidden[b]).take(size * 43 / 10) {
        script.assert(format!("(not (= {} {}))", vertices[a], vertices[b]));
    }
    script.finish("colouring", format!("v{size}"), Status::Sat)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::confirm;

    #[test]
    fn a_small_graph_has_a_colouring() {
        confirm(&graph(8, &mut Rng::with_seed(0)), 0..=3);
    }
}
