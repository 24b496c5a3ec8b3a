//! Groups of formulas that make sense in every logic.

use super::Pattern;
use super::builder::{Builder, apply, join};

const COMMON: [Pattern; 5] = [formulas, formulas, conjunction, clauses, definitions];

/// A common pattern, or one of the logic's own.
pub(super) fn any(builder: &mut Builder) -> Vec<String> {
    let own = builder.logic.patterns;
    if builder.chance(45) {
        return builder.pick(own)(builder);
    }
    let mut formulas = builder.pick(&COMMON)(builder);
    formulas.truncate(builder.most_formulas);
    formulas
}

fn formulas(builder: &mut Builder) -> Vec<String> {
    builder.several(5..=16, |builder| {
        let (size, depth) = builder.pick(&[(0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (2, 1), (3, 0)]);
        builder.formula(size, depth)
    })
}

/// No Boolean structure, so that the theory solver works alone.
fn conjunction(builder: &mut Builder) -> Vec<String> {
    builder.disable("ite");
    builder.several(4..=14, |builder| {
        let depth = builder.rng.usize(..=2);
        let atom = (builder.logic.atom)(builder, depth);
        if builder.chance(20) { format!("(not {atom})") } else { atom }
    })
}

/// Random clauses on few atoms, near the threshold, so that the search has conflicts to learn from.
fn clauses(builder: &mut Builder) -> Vec<String> {
    let atoms = builder.several(6..=18, |builder| {
        let depth = builder.rng.usize(..=1);
        (builder.logic.atom)(builder, depth)
    });
    builder.several(atoms.len() * 2..=atoms.len() * 7 / 2, |builder| {
        let width = builder.pick(&[2, 3, 3]);
        let literal = |builder: &mut Builder| {
            let atom = builder.pick(&atoms);
            builder.signed(atom)
        };
        join("or", &builder.several(width..=width, literal))
    })
}

/// Equations that invite substitution. Some are cyclic, and some define a constant twice.
fn definitions(builder: &mut Builder) -> Vec<String> {
    let mut formulas = builder.several(2..=6, |builder| {
        let (sort, depth) = (builder.sort_or_bool(), builder.rng.usize(1..=2));
        let value = builder.term(&sort, depth);
        let name = if builder.chance(60) {
            builder.declare_constant(&sort)
        } else {
            builder.constant(&sort)
        };
        let mut sides = [name, value];
        builder.rng.shuffle(&mut sides);
        apply("=", &sides)
    });
    formulas.extend(builder.several(4..=14, |builder| builder.clause(1)));
    formulas
}
