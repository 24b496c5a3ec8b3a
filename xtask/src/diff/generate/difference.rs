//! Difference constraints, written in many ways.
//!
//! Every term is a variable plus a constant, or a choice among such, so comparing two of them
//! stays in the logic.

use super::arithmetic::{FOR_INTEGERS, FOR_REALS};
use super::builder::{Builder, apply, join};
use super::numbers::{INT, REAL};
use super::{Logic, systems};

pub(super) const QF_RDL: Logic = Logic {
    name: "QF_RDL",
    procedures: &[&["bellman-ford"], FOR_REALS],
    sorts: &[REAL],
    declare,
    atom,
    term,
    patterns: &[cycles, cycles, machine],
};

pub(super) const QF_IDL: Logic = Logic {
    name: "QF_IDL",
    procedures: &[&["bellman-ford"], FOR_INTEGERS],
    sorts: &[INT],
    patterns: &[cycles, cycles, cycles, machine, machine, systems::crowded],
    ..QF_RDL
};

fn sort(builder: &Builder) -> &'static str {
    builder.logic.sorts[0]
}

fn declare(builder: &mut Builder) {
    builder.declare_constants(4..=8, sort(builder));
}

fn term(builder: &mut Builder, sort: &str, depth: usize) -> String {
    if depth == 0 || builder.chance(40) {
        return if builder.sometimes("bounds", 15) {
            builder.number(sort)
        } else {
            builder.constant(sort)
        };
    }
    let (base, offset) = (builder.term(sort, depth - 1), builder.number(sort));
    match builder.rng.u32(..3) {
        0 => format!("(+ {base} {offset})"),
        1 => format!("(+ {offset} {base})"),
        _ => format!("(- {base} {offset})"),
    }
}

fn atom(builder: &mut Builder, depth: usize) -> String {
    let (sort, relation) = (sort(builder), builder.relation());
    // Once a solver has settled on a graph, and where the declared logic allows, it must move off it.
    if builder.has_checked && !builder.announced && builder.chance(20) {
        let row = builder
            .several(2..=3, |builder| (builder.pick(&[-2, -1, 1, 1, 3]), builder.constant(sort)));
        return apply(relation, &[builder.sum(&row, sort), builder.number(sort)]);
    }
    let operands = builder.operands(sort, depth);
    if builder.chance(35) {
        return apply(relation, &operands);
    }
    let weight = builder.integer();
    edge(builder, relation, &operands[0], &operands[1], weight)
}

/// Says `x - y relation weight`.
fn edge(builder: &mut Builder, relation: &str, x: &str, y: &str, weight: i128) -> String {
    let sort = sort(builder);
    let [bound, negated, zero, two] =
        [weight, -weight, 0, 2].map(|value| builder.spell(value, sort));
    let spelling = if builder.enabled("spellings") { builder.rng.u32(..10) } else { 0 };
    let (left, right) = match spelling {
        1 => (x.into(), format!("(+ {y} {bound})")),
        2 => (format!("(- {x} {bound})"), y.into()),
        3 => (negated, format!("(- {y} {x})")),
        4 => (format!("(- {x} {y} {bound})"), zero),
        5 => (builder.sum(&[(-1, y.into()), (1, x.into())], sort), bound),
        6 => (format!("(- (+ {x} {x}) (+ {y} {y}))"), format!("(* {two} {bound})")),
        7 => {
            let other = builder.constant(sort);
            (format!("(+ {x} {other})"), format!("(+ {other} {bound} {y})"))
        }
        // Scaled, and perhaps a fraction off, which the integers must round.
        8 => {
            let factor = builder.rng.i128(2..=4);
            let bound = factor * weight + builder.pick(&[-1, 0, 0, 1]);
            (
                builder.sum(&[(factor, x.into()), (-factor, y.into())], sort),
                builder.spell(bound, sort),
            )
        }
        _ => (format!("(- {x} {y})"), bound),
    };
    builder.compare(relation, &left, &right)
}

/// Cycles, some through diamonds, whose weight is about zero however large their edges are.
fn cycles(builder: &mut Builder) -> Vec<String> {
    let sort = sort(builder);
    builder.declare_constants(0..=5, sort);
    let mut vertices: Vec<_> =
        builder.constants(sort).into_iter().map(|name| (name, builder.integer())).collect();
    let tight = |builder: &mut Builder, (x, p): &(String, i128), (y, q): &(String, i128)| {
        let (relation, slack) = builder.pick(&[
            ("<=", 0),
            ("<=", 0),
            ("<=", 0),
            ("<=", 1),
            ("<=", -1),
            ("<", 0),
            ("<", 1),
            ("=", 0),
        ]);
        edge(builder, relation, x, y, p - q + slack)
    };
    let mut formulas = Vec::new();
    for _ in 0..builder.rng.usize(1..=3) {
        builder.rng.shuffle(&mut vertices);
        let length = builder.rng.usize(2..=vertices.len());
        for (from, to) in vertices[..length].iter().zip(vertices[..length].iter().cycle().skip(1)) {
            let mut routes = vec![tight(builder, from, to)];
            if builder.sometimes("diamonds", 60) {
                let via = builder.pick(&vertices);
                routes.push(apply("and", &[tight(builder, from, &via), tight(builder, &via, to)]));
            }
            formulas.push(join("or", &routes));
        }
    }
    formulas
}

/// Tasks that share a machine, with a deadline about as long as all of them.
fn machine(builder: &mut Builder) -> Vec<String> {
    let starts = builder.declare_constants(2..=4, sort(builder));
    let origin = builder.declare_constant(sort(builder));
    let tasks: Vec<_> = starts.iter().map(|start| (start, builder.nonzero().abs())).collect();
    let deadline = tasks.iter().map(|(_, length)| length).sum::<i128>() - builder.rng.i128(0..=1);
    let mut formulas = Vec::new();
    for (index, &(start, length)) in tasks.iter().enumerate() {
        formulas.push(edge(builder, ">=", start, &origin, 0));
        formulas.push(edge(builder, "<=", start, &origin, deadline - length));
        for &(other, other_length) in &tasks[..index] {
            let orders = [
                edge(builder, ">=", other, start, length),
                edge(builder, ">=", start, other, other_length),
            ];
            formulas.push(apply("or", &orders));
        }
    }
    formulas
}
