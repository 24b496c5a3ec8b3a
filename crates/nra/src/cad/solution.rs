//! A short formula for a set of cells, from the signs of polynomials on them (after Hong and Brown).
//! Combinations of signs that no cell has are free to go either way.

use std::cmp::Ordering;

use quilt_num::internals::Meter;

use crate::formula::Node;
use crate::work::Metered;
use crate::{Constraint, Formula, Polynomial, Relation};

/// The signs of the polynomials on a cell.
type Row = Vec<Ordering>;

/// A polynomial, by its place, and a condition on it.
type Literal = (usize, Relation);

/// The weakest first.
const RELATIONS: [Relation; 6] =
    [Relation::Ge, Relation::Le, Relation::Ne, Relation::Gt, Relation::Lt, Relation::Eq];

/// A formula that has the given truth on each row.
pub(super) fn formula(
    polynomials: &[Polynomial],
    rows: impl Iterator<Item = (Row, bool)>,
    meter: &mut dyn Meter,
) -> Metered<Formula> {
    let (mut inside, mut outside) = (Vec::new(), Vec::new());
    rows.for_each(|(row, truth)| if truth { inside.push(row) } else { outside.push(row) });
    let sizes: Vec<_> = polynomials.iter().map(|polynomial| polynomial.powers().count()).collect();
    let cubes = cover(&inside, &outside, &sizes, meter)?;
    let clauses = cover(&outside, &inside, &sizes, meter)?;
    let length = |cover: &[Vec<Literal>]| {
        let literals = cover.iter().flatten();
        (literals.clone().count(), literals.map(|literal| sizes[literal.0]).sum::<usize>())
    };
    let is_conjunction = length(&clauses) < length(&cubes);
    let mut formula = Formula { nodes: Vec::new() };
    let join = |formula: &mut Formula, parts: Vec<usize>, is_conjunction| match parts[..] {
        [only] => only,
        _ => formula.push(if is_conjunction { Node::And(parts) } else { Node::Or(parts) }),
    };
    let mut groups = Vec::new();
    for group in if is_conjunction { clauses } else { cubes } {
        let atom = |(at, relation): Literal| {
            let relation = if is_conjunction { relation.negated() } else { relation };
            formula.push(Node::Atom(oriented(&polynomials[at], relation)))
        };
        let atoms = group.into_iter().map(atom).collect();
        groups.push(join(&mut formula, atoms, !is_conjunction));
    }
    join(&mut formula, groups, is_conjunction);
    Ok(formula)
}

/// With the term that is written first positive.
fn oriented(polynomial: &Polynomial, relation: Relation) -> Constraint {
    match polynomial.written_terms()[0].1.is_negative() {
        true => Constraint::new(-polynomial, relation.mirrored()),
        false => Constraint::new(polynomial.clone(), relation),
    }
}

fn admits(cube: &[Literal], row: &Row) -> bool {
    cube.iter().all(|&(at, relation)| relation.admits(row[at]))
}

/// Conjunctions that between them admit the rows `inside` and none `outside`, and are all needed.
fn cover(
    inside: &[Row],
    outside: &[Row],
    sizes: &[usize],
    meter: &mut dyn Meter,
) -> Metered<Vec<Vec<Literal>>> {
    let (mut open, mut cubes): (Vec<_>, _) = (inside.iter().collect(), Vec::new());
    open.sort_by_cached_key(|row| row.iter().filter(|sign| sign.is_eq()).count());
    while let Some(&row) = open.first() {
        let cube = implicant(row, open.clone(), outside, sizes, meter)?;
        open.retain(|row| !admits(&cube, row));
        cubes.push(cube);
    }
    for at in (0..cubes.len()).rev() {
        meter.spend((inside.len() * cubes.len()) as u64)?;
        let cube = cubes.remove(at);
        if inside.iter().any(|row| !cubes.iter().any(|other| admits(other, row))) {
            cubes.insert(at, cube);
        }
    }
    cubes.sort_by_cached_key(|cube| (cube.len(), cube.first().map(|literal| literal.0)));
    Ok(cubes)
}

/// A conjunction that admits `row`, many of the `wanted` rows, and none `outside`.
fn implicant(
    row: &Row,
    mut wanted: Vec<&Row>,
    outside: &[Row],
    sizes: &[usize],
    meter: &mut dyn Meter,
) -> Metered<Vec<Literal>> {
    let (mut unwanted, mut cube): (Vec<_>, Vec<Literal>) = (outside.iter().collect(), Vec::new());
    let relations = |at: usize| RELATIONS.into_iter().filter(move |it| it.admits(row[at]));
    while !unwanted.is_empty() {
        let mut best = None;
        for literal in (0..row.len()).flat_map(|at| relations(at).map(move |it| (at, it))) {
            meter.spend(1 + (wanted.len() + unwanted.len()) as u64 / 2)?;
            let refused = |rows: &[&Row]| rows.iter().filter(|it| !admits(&[literal], it)).count();
            let score = (1000 * refused(&unwanted)).div_ceil(1 + refused(&wanted));
            let merit = (score, !sizes[literal.0]);
            best = best.filter(|(most, _)| *most >= merit).or(Some((merit, literal)));
        }
        let (_, literal) = best.expect("the signs tell the rows apart");
        wanted.retain(|row| admits(&[literal], row));
        unwanted.retain(|row| admits(&[literal], row));
        cube.push(literal);
    }
    // A later choice may have made an earlier one needless, or too strong.
    for place in (0..cube.len()).rev() {
        meter.spend((outside.len() * cube.len()) as u64)?;
        let (at, _) = cube.remove(place);
        let admitted: Vec<_> = outside.iter().filter(|row| admits(&cube, row)).collect();
        if !admitted.is_empty() {
            let weakest = relations(at).find(|it| admitted.iter().all(|row| !it.admits(row[at])));
            cube.insert(place, (at, weakest.expect("the old relation does")));
        }
    }
    cube.sort_by_key(|literal| literal.0);
    Ok(cube)
}
