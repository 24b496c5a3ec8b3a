//! Finite sets and bags, with cardinality.

use super::builder::{BOOL, Builder, apply};
use super::exchange::{crowd, relay};
use super::numbers::INT;
use super::{Logic, arithmetic, arrays, bitvec, combined, datatypes, equality};

pub(super) const QF_UFLIAFS: Logic = Logic {
    name: "QF_UFLIAFS",
    procedures: &[&["model-based"]],
    sorts: &[INT],
    declare,
    atom,
    term,
    patterns: &[venn, venn, venn, packed, packed, relay, crowd],
};

/// The element sort of a sort of sets or bags, and whether it is of bags.
fn parts(sort: &str) -> Option<(&str, bool)> {
    let inner = |prefix| sort.strip_prefix(prefix)?.strip_suffix(')');
    inner("(Set ").map(|it| (it, false)).or_else(|| inner("(Bag ").map(|it| (it, true)))
}

fn collections(builder: &Builder) -> Vec<String> {
    builder.scope.sorts.iter().filter(|sort| parts(sort).is_some()).cloned().collect()
}

fn collection(builder: &mut Builder) -> String {
    builder.pick(&collections(builder))
}

fn element_sort(builder: &mut Builder) -> String {
    match builder.setting("elements", 12) {
        0..=3 => return INT.into(),
        4 => return BOOL.into(),
        5 | 6 => {
            let sort = equality::declare_sort(builder);
            builder.declare_constants(2..=4, &sort);
        }
        7 | 8 => datatypes::declare_enumeration(builder),
        9 => datatypes::declare(builder),
        _ => {
            let sort = bitvec::sort_of(builder.rng.u32(1..=2));
            builder.add_sort(&sort, 2..=3);
            return sort;
        }
    }
    builder.scope.sorts.last().expect("one was declared").clone()
}

fn declare(builder: &mut Builder) {
    // The peer takes no constant array of a term, and is slow on all but small scripts.
    for feature in ["constant arrays", "magnitude", "division", "n-ary", "late declarations"] {
        builder.disable(feature);
    }
    builder.most_formulas = 4;
    builder.declare_constants(2..=3, INT);
    let mut element = element_sort(builder);
    for _ in 0..builder.pick(&[1, 1, 1, 1, 1, 1, 2]) {
        let is_bag = builder.setting("bags", 4) == 0;
        let sort = format!("({} {element})", if is_bag { "Bag" } else { "Set" });
        builder.add_sort(&sort, 2..=3);
        element = sort;
    }
    match builder.setting("beside sets", 8) {
        0 => arrays::declare(builder),
        1 => datatypes::declare(builder),
        2..=4 => _ = builder.several(1..=2, equality::declare_function),
        _ => {}
    }
}

/// A cardinality, or for bags often a multiplicity: the peer seldom finds a model with `bag.card`.
fn size(builder: &mut Builder, collection: &str, sort: &str) -> String {
    match parts(sort) {
        Some((element, true)) if builder.setting("bag.card", 3) > 0 => {
            format!("(bag.count {} {collection})", builder.constant(element))
        }
        Some((_, true)) => format!("(bag.card {collection})"),
        _ => format!("(set.card {collection})"),
    }
}

fn size_of_any(builder: &mut Builder, collections: &[String], sort: &str) -> String {
    let collection = builder.pick(collections);
    size(builder, &collection, sort)
}

fn small(builder: &mut Builder, most: usize) -> String {
    builder.rng.usize(..=most).to_string()
}

fn atom(builder: &mut Builder, depth: usize) -> String {
    if builder.nesting > 3 || builder.chance(12) {
        return (combined::ALL.atom)(builder, depth);
    }
    let sort = collection(builder);
    let (element, is_bag) = parts(&sort).expect("it is of collections");
    let family = if is_bag { "bag" } else { "set" };
    let depth = depth.min(1);
    let first = builder.term(&sort, depth);
    let mut second = builder.term(&sort, depth);
    if second == first {
        second = builder.term(&sort, 1);
    }
    match builder.rng.u32(..20) {
        0..=3 => format!("({family}.member {} {first})", builder.term(element, depth / 2)),
        4..=6 => format!("({family}.sub{family} {first} {second})"),
        7..=9 => apply(builder.pick(&["=", "=", "distinct"]), &[first, second]),
        10 if !is_bag => apply(builder.pick(&["set.is_empty", "set.is_singleton"]), &[first]),
        10..=12 if is_bag => {
            let count = apply("bag.count", &[builder.term(element, 0), first]);
            apply(builder.relation(), &[count, builder.term(INT, depth)])
        }
        _ => {
            let other = if builder.chance(60) { small(builder, 2) } else { builder.term(INT, 1) };
            apply(builder.relation(), &[size(builder, &first, &sort), other])
        }
    }
}

fn operation(builder: &mut Builder, is_bag: bool, operands: [String; 2]) -> String {
    let of_bags = [
        "bag.union_disjoint",
        "bag.union_max",
        "bag.inter_min",
        "bag.difference_subtract",
        "bag.difference_remove",
    ];
    if is_bag && builder.sometimes("setof", 20) {
        return apply("bag.setof", &operands[..1]);
    }
    let names = if is_bag { &of_bags[..] } else { &["set.union", "set.inter", "set.minus"] };
    apply(builder.pick(names), &operands)
}

fn term(builder: &mut Builder, sort: &str, depth: usize) -> String {
    let inner = depth.saturating_sub(1);
    if depth > 0 && sort == INT && builder.chance(30) {
        let sort = collection(builder);
        let collection = builder.term(&sort, inner);
        return size(builder, &collection, &sort);
    }
    let holder = format!("(Set {sort})");
    if depth > 0 && builder.scope.sorts.contains(&holder) && builder.sometimes("choose", 8) {
        return apply("set.choose", &[builder.term(&holder, inner)]);
    }
    let Some((element, is_bag)) = parts(sort) else {
        let is_plain = sort == INT && builder.chance(70);
        return if is_plain { arithmetic::term } else { combined::ALL.term }(builder, sort, depth);
    };
    match builder.rng.u32(..20) {
        0 => format!("(as {}.empty {sort})", if is_bag { "bag" } else { "set" }),
        1 | 2 if is_bag => {
            let copies =
                if builder.chance(65) { small(builder, 3) } else { builder.term(INT, inner) };
            apply("bag", &[builder.term(element, inner), copies])
        }
        1 | 2 => apply("set.singleton", &[builder.term(element, inner)]),
        _ if depth == 0 => builder.constant(sort),
        3..=6 => (combined::ALL.term)(builder, sort, depth),
        7 | 8 if !is_bag => {
            let mut operands = builder.several(1..=3, |builder| builder.term(element, inner));
            operands.push(builder.term(sort, inner));
            apply("set.insert", &operands)
        }
        _ => {
            let operands = [(); 2].map(|()| builder.term(sort, inner));
            operation(builder, is_bag, operands)
        }
    }
}

/// Cardinalities of combinations of a few collections, which leave their Venn regions little room.
fn venn(builder: &mut Builder) -> Vec<String> {
    let sort = collection(builder);
    let mut names = builder.some_constants(2..=4, &sort);
    let mut formulas = Vec::new();
    for _ in 0..builder.rng.usize(1..=3) {
        let operands = [builder.pick(&names), builder.pick(&names)];
        names.push(match operands {
            [a, b]
                if sort.starts_with("(Set") && builder.sometimes("symmetric differences", 50) =>
            {
                format!("(set.union (set.minus {a} {b}) (set.minus {b} {a}))")
            }
            _ => operation(builder, sort.starts_with("(Bag"), operands),
        });
    }
    for name in &names {
        let other = match builder.rng.u32(..10) {
            0..=2 => continue,
            3 | 4 => size_of_any(builder, &names, &sort),
            5 => apply("+", &builder.several(2..=2, |it| size_of_any(it, &names, &sort))),
            _ => builder.pick(&["1", "1", "1", "2", "2", "3"]).into(),
        };
        formulas.push(apply(
            builder.pick(&["=", "=", "=", "<=", ">=", ">"]),
            &[size(builder, name, &sort), other],
        ));
    }
    formulas.extend(builder.several(0..=1, |builder| builder.literal(1)));
    formulas
}

/// Elements that may coincide, in or out of a collection that has about room for them.
fn packed(builder: &mut Builder) -> Vec<String> {
    let sort = collection(builder);
    let (element, is_bag) = parts(&sort).expect("it is of collections");
    let (holder, names) = (builder.term(&sort, 1), builder.declare_constants(2..=4, element));
    let member = if is_bag { "bag.member" } else { "set.member" };
    let mut formulas = Vec::new();
    for name in &names {
        let atom = format!("({member} {name} {holder})");
        formulas.push(if builder.chance(75) { atom } else { format!("(not {atom})") });
        if element == INT && builder.enabled("confined elements") {
            formulas.push(builder.between(0, name, 2, INT));
        }
    }
    let apart = builder.rng.usize(1..=names.len());
    formulas.extend((apart > 1).then(|| apply("distinct", &names[..apart])));
    let limit = small(builder, names.len());
    formulas.push(apply(builder.pick(&["=", "<=", ">="]), &[size(builder, &holder, &sort), limit]));
    formulas.extend(builder.several(0..=2, |builder| builder.literal(1)));
    formulas
}
