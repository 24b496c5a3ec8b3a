//! Arithmetic problems that lie close to the border between `sat` and `unsat`.

use super::arithmetic::is_mixed;
use super::builder::{BOOL, Builder, apply};
use super::numbers::{INT, REAL};

/// Terms of one sort, each with its value at a hidden point.
struct Point {
    sort: &'static str,
    coordinates: Vec<(String, i128)>,
}

impl Point {
    fn new(builder: &mut Builder) -> Self {
        let sort = if is_mixed(builder) { REAL } else { builder.logic.sorts[0] };
        let mut terms = builder.some_constants(2..=5, sort);
        if is_mixed(builder) {
            terms.truncate(builder.rng.usize(1..=2));
            terms.extend(
                builder.some_constants(2..=3, INT).iter().map(|name| format!("(to_real {name})")),
            );
        }
        Self {
            sort,
            coordinates: terms.into_iter().map(|term| (term, builder.rng.i128(-6..=6))).collect(),
        }
    }

    /// A random linear form in at least `least` terms, and its value here.
    fn form(&mut self, builder: &mut Builder, least: usize) -> (String, i128) {
        builder.rng.shuffle(&mut self.coordinates);
        let all = self.coordinates.len();
        let used = &self.coordinates[..builder.rng.usize(least.min(all)..=all)];
        // A common factor is what the gcd test and bound tightening feed on.
        let common = builder.pick(&[1, 1, 1, 2, 3]);
        let row: Vec<_> =
            used.iter().map(|(term, _)| (common * builder.nonzero(), term.clone())).collect();
        let value = row.iter().zip(used).map(|((factor, _), (_, value))| factor * value).sum();
        (builder.sum(&row, self.sort), value)
    }
}

/// Constraints that all but touch one point, so that pivots are degenerate and strictness matters.
pub(super) fn near_a_point(builder: &mut Builder) -> Vec<String> {
    let mut point = Point::new(builder);
    let (size, disjunctive) = (point.coordinates.len(), builder.chance(30));
    let mut constraint = |builder: &mut Builder| {
        let ((form, value), relation) = (point.form(builder, 1), builder.relation());
        let slack = builder.pick(&[-1, 0, 0, 0, 1, 2]);
        let bound = builder.spell(
            if relation.starts_with('>') { value - slack } else { value + slack },
            point.sort,
        );
        builder.compare(relation, &form, &bound)
    };
    builder.several(size + 1..=size * 2 + 4, |builder| {
        if disjunctive && builder.rng.bool() {
            apply("or", &[constraint(builder), constraint(builder)])
        } else {
            constraint(builder)
        }
    })
}

/// A few thin slabs and equations. They leave directions unbounded, and often hold no lattice point.
pub(super) fn slabs(builder: &mut Builder) -> Vec<String> {
    let mut point = Point::new(builder);
    let size = point.coordinates.len();
    builder.several(size.div_ceil(2)..=size + 1, |builder| {
        let (form, value) = point.form(builder, 2);
        let low = value + builder.rng.i128(-3..=2);
        match builder.rng.i128(0..=4) {
            0 => format!("(= {form} {})", builder.spell(low, point.sort)),
            width => builder.between(low, &form, low + width, point.sort),
        }
    })
}

/// Cardinality and knapsack constraints on terms that are 0 or 1.
pub(super) fn pseudo_boolean(builder: &mut Builder) -> Vec<String> {
    let sort = &builder.sort();
    let [zero, one] = [0, 1].map(|value| builder.spell(value, sort));
    let mut formulas = Vec::new();
    let mut bits = builder.several(3..=8, |builder| {
        if builder.sometimes("indicators", 50) {
            return format!("(ite {} {one} {zero})", builder.declare_constant(BOOL));
        }
        let name = builder.declare_constant(sort);
        formulas.push(match builder.rng.u32(..20) {
            0 => builder.between(0, &name, 2, sort),
            1 => builder.between(-1, &name, 0, sort),
            2..=5 => format!("(or (= {name} {zero}) (= {name} {one}))"),
            _ => builder.between(0, &name, 1, sort),
        });
        name
    });
    formulas.extend(builder.several(2..=6, |builder| {
        builder.rng.shuffle(&mut bits);
        let (length, weighted) = (builder.rng.usize(2..=bits.len()), builder.rng.bool());
        let weigh = |bit: &String| (if weighted { builder.nonzero() } else { 1 }, bit.clone());
        let row: Vec<_> = bits[..length].iter().map(weigh).collect();
        let reachable: i128 =
            row.iter().filter(|_| builder.rng.bool()).map(|(weight, _)| weight).sum();
        let bound = reachable + builder.pick(&[-1, 0, 0, 0, 1]);
        let (relation, sum, bound) =
            (builder.relation(), builder.sum(&row, sort), builder.spell(bound, sort));
        let constraint = builder.compare(relation, &sum, &bound);
        if builder.chance(20) { apply("or", &[constraint, builder.literal(0)]) } else { constraint }
    }));
    formulas
}

/// Comparisons of `ite` trees with constant leaves, and of their sums.
pub(super) fn trees(builder: &mut Builder) -> Vec<String> {
    let sort = &builder.sort();
    let values = builder.several(3..=5, |builder| builder.number(sort));
    let leaf = |builder: &mut Builder| {
        if builder.chance(4) { builder.constant(sort) } else { builder.pick(&values) }
    };
    let mut terms = builder.several(2..=4, |builder| builder.tree(3, &leaf));
    let (a, b) = (&terms[0], &terms[1]);
    terms.extend([
        format!("({} {a} {b})", builder.pick(&["+", "-"])),
        format!("(ite {} {a} {b})", builder.literal(0)),
    ]);
    builder.several(2..=5, |builder| {
        let relation = if builder.chance(40) { "=" } else { builder.relation() };
        let right = if builder.chance(30) { builder.pick(&terms) } else { leaf(builder) };
        let left = builder.pick(&terms);
        builder.compare(relation, &left, &right)
    })
}

/// Distinct integers in a range that barely holds them, or does not.
pub(super) fn crowded(builder: &mut Builder) -> Vec<String> {
    let (names, low) = (builder.declare_constants(3..=5, INT), builder.integer());
    let last = low + names.len() as i128 - builder.rng.i128(1..=2);
    let mut formulas = vec![apply("distinct", &names)];
    for name in &names {
        let high = last + builder.pick(&[-1, 0, 0, 0, 0, 0, 0, 1]);
        formulas.push(builder.between(low, name, high, INT));
    }
    formulas
}
