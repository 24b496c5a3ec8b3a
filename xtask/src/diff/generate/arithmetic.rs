//! Linear arithmetic over the reals, the integers, and both.

use super::Logic;
use super::builder::{Builder, apply};
use super::numbers::{INT, REAL};
use super::systems::{crowded, near_a_point, pseudo_boolean, slabs, trees};

pub(super) const FOR_REALS: &[&str] = &["simplex", "fourier-motzkin", "loos-weispfenning"];
pub(super) const FOR_INTEGERS: &[&str] = &["omega", "branch-and-cut"];

pub(super) const QF_LRA: Logic = Logic {
    name: "QF_LRA",
    procedures: &[FOR_REALS],
    sorts: &[REAL],
    declare,
    atom,
    term,
    patterns: &[near_a_point, near_a_point, near_a_point, slabs, trees, pseudo_boolean],
};

pub(super) const QF_LIA: Logic = Logic {
    name: "QF_LIA",
    procedures: &[FOR_INTEGERS, &["bounded-blast", "local-search"]],
    sorts: &[INT],
    patterns: &[
        near_a_point,
        near_a_point,
        slabs,
        slabs,
        trees,
        pseudo_boolean,
        pseudo_boolean,
        crowded,
    ],
    ..QF_LRA
};

pub(super) const QF_LIRA: Logic = Logic {
    name: "QF_LIRA",
    procedures: &[FOR_INTEGERS, FOR_REALS],
    sorts: &[INT, REAL],
    ..QF_LIA
};

pub(super) fn declare(builder: &mut Builder) {
    let most = if is_mixed(builder) { 3 } else { 5 };
    for sort in builder.logic.sorts {
        builder.declare_constants(2..=most, sort);
    }
}

pub(super) fn is_mixed(builder: &Builder) -> bool {
    builder.logic.sorts.len() > 1
}

fn atom(builder: &mut Builder, depth: usize) -> String {
    let sort = builder.sort();
    comparison(builder, &sort, depth)
}

pub(super) fn comparison(builder: &mut Builder, sort: &str, depth: usize) -> String {
    if sort == INT && builder.sometimes("divisible", 12) {
        return format!("((_ divisible {}) {})", builder.nonzero().abs(), builder.term(INT, depth));
    }
    if sort == REAL && is_mixed(builder) && builder.sometimes("is_int", 25) {
        return apply("is_int", &[builder.term(REAL, depth)]);
    }
    let relation = builder.relation();
    let left = match builder.rng.u32(..10) {
        0..=4 => return apply(relation, &builder.operands(sort, depth)),
        5 | 6 => builder.term(sort, depth),
        _ => combination(builder, sort, depth.saturating_sub(1)),
    };
    apply(relation, &[left, builder.number(sort)])
}

fn combination(builder: &mut Builder, sort: &str, depth: usize) -> String {
    let row = builder.several(2..=3, |builder| (builder.integer(), builder.term(sort, depth)));
    builder.sum(&row, sort)
}

pub(super) fn term(builder: &mut Builder, sort: &str, depth: usize) -> String {
    if sort == REAL && is_mixed(builder) && builder.chance(25) {
        return apply("to_real", &[builder.term(INT, depth.saturating_sub(1))]);
    }
    if depth == 0 || builder.chance(20) {
        return if builder.chance(8) { builder.number(sort) } else { builder.constant(sort) };
    }
    let depth = depth - 1;
    if builder.sometimes("division", 25) {
        return division(builder, sort, depth);
    }
    if sort == INT && builder.sometimes("abs", 10) {
        return apply("abs", &[builder.term(INT, depth)]);
    }
    if sort == INT && is_mixed(builder) && builder.sometimes("to_int", 30) {
        return apply("to_int", &[builder.term(REAL, depth + 1)]);
    }
    match builder.rng.u32(..10) {
        0..=2 => apply("+", &builder.operands(sort, depth)),
        3 | 4 => apply("-", &builder.operands(sort, depth)),
        5 => apply("-", &[builder.term(sort, depth)]),
        6 | 7 => {
            let mut factors: Vec<_> =
                (1..builder.arity().min(3)).map(|_| builder.number(sort)).collect();
            factors.push(builder.term(sort, depth));
            builder.rng.shuffle(&mut factors);
            apply("*", &factors)
        }
        _ => combination(builder, sort, depth),
    }
}

fn division(builder: &mut Builder, sort: &str, depth: usize) -> String {
    let operator = if sort == REAL { "/" } else { builder.pick(&["div", "mod"]) };
    let mut operands = vec![builder.term(sort, depth)];
    for _ in 1..if operator == "mod" { 2 } else { builder.arity().min(3) } {
        let divisor = if builder.sometimes("division by zero", 35) { 0 } else { builder.nonzero() };
        operands.push(builder.coefficient(divisor, sort));
    }
    apply(operator, &operands)
}
