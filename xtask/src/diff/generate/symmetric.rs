//! Finite-domain problems that are symmetric in the domain's elements, or very nearly.
//!
//! Breaking a symmetry that is not there gives a wrong `unsat`. The elements stay in scope, so a
//! later assertion can also spoil a symmetry that an earlier check had.

use super::builder::{BOOL, Builder, apply, join};
use super::equality::declare_sort;

/// Placeholders for elements in an axiom's schema.
const HOLES: [&str; 2] = ["?a", "?b"];

pub(super) fn finite_domain(builder: &mut Builder) -> Vec<String> {
    let sort = declare_sort(builder);
    let elements = builder.declare_constants(2..=4, &sort);
    let points = builder.declare_constants(1..=5, &sort);
    let unary = builder.declare_function(vec![sort.clone()], &sort);
    let predicate = builder.declare_function(vec![sort.clone()], BOOL);
    let mut leaves = points.clone();
    leaves.extend(points.iter().take(2).map(|point| format!("({unary} {point})")));
    let mut images = vec![format!("({unary} ?a)")];
    if elements.len() < 4 && builder.chance(40) {
        let binary = builder.declare_function(vec![sort.clone(); 2], &sort);
        images.extend([format!("({binary} ?a ?b)"), format!("({binary} ?b ?a)")]);
    }

    let mut formulas = differences(builder, &elements);
    let ranged: Vec<_> =
        leaves.iter().chain(images.iter().take(2)).filter(|_| builder.chance(85)).collect();
    for term in ranged.into_iter().flat_map(|schema| instances(schema, &elements)) {
        formulas.push(membership(builder, &term, &elements));
    }
    let open_leaves = [&leaves[..2], &images, &images, &HOLES.map(String::from)].concat();
    for _ in 0..builder.rng.usize(..=3) {
        let schema = clause(builder, &open_leaves, &unary, &predicate, 2);
        formulas.extend(instances(&schema, &elements));
    }
    formulas
        .extend(builder.several(1..=5, |builder| clause(builder, &leaves, &unary, &predicate, 1)));
    if points.len() > 1 && builder.chance(35) {
        formulas.push(apply("distinct", &points));
    }
    if builder.chance(50) {
        spoil(builder, &mut formulas, &leaves, &elements);
    }
    formulas
}

fn differences(builder: &mut Builder, elements: &[String]) -> Vec<String> {
    if builder.rng.bool() {
        return vec![apply("distinct", elements)];
    }
    let pairs =
        elements.iter().enumerate().flat_map(|(i, a)| elements[..i].iter().map(move |b| (a, b)));
    pairs.map(|(a, b)| format!("(not (= {a} {b}))")).collect()
}

fn membership(builder: &mut Builder, term: &str, elements: &[String]) -> String {
    let mut options: Vec<_> =
        elements.iter().map(|element| format!("(= {term} {element})")).collect();
    if builder.sometimes("shuffled domains", 50) {
        builder.rng.shuffle(&mut options);
    }
    if builder.enabled("nested domains") {
        options = options.into_iter().reduce(|a, b| format!("(or {a} {b})")).into_iter().collect();
    }
    join("or", &options)
}

/// The schema with its holes filled in every way.
fn instances(schema: &str, elements: &[String]) -> Vec<String> {
    let mut all = vec![schema.to_owned()];
    for hole in HOLES.into_iter().filter(|hole| schema.contains(hole)) {
        all = all
            .iter()
            .flat_map(|text| elements.iter().map(|element| text.replace(hole, element)))
            .collect();
    }
    all
}

fn clause(
    builder: &mut Builder,
    leaves: &[String],
    unary: &str,
    predicate: &str,
    least: usize,
) -> String {
    let literals = builder.several(least..=least + 1, |builder| {
        let [a, b] = [(); 2].map(|()| builder.pick(leaves));
        let atom = match builder.rng.u32(..6) {
            0 => format!("({predicate} {a})"),
            1 | 2 => format!("(= ({unary} {a}) {b})"),
            _ if a == b => format!("({predicate} ({unary} {a}))"),
            _ => format!("(= {a} {b})"),
        };
        builder.signed(atom)
    });
    join("or", &literals)
}

/// Makes one element special, in a way that is easy to overlook.
fn spoil(
    builder: &mut Builder,
    formulas: &mut Vec<String>,
    leaves: &[String],
    elements: &[String],
) {
    let (leaf, element) = (builder.pick(leaves), builder.pick(elements));
    match builder.rng.u32(..5) {
        0 => drop(formulas.remove(builder.rng.usize(..formulas.len()))),
        1 => formulas.push(format!("(not (= {leaf} {element}))")),
        2 => formulas.push(format!("(= {leaf} {element})")),
        3 => formulas.push(membership(builder, &leaf, &elements[1..])),
        // Symmetric under rotation, but not under a swap.
        _ => {
            let other = builder.pick(leaves);
            let steps = elements.iter().zip(elements.iter().cycle().skip(1));
            formulas.extend(steps.map(|(a, b)| format!("(=> (= {leaf} {a}) (= {other} {b}))")));
        }
    }
}
