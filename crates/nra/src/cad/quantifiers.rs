//! The truth of a quantified formula on each cell of the space of its free variables.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use quilt_num::internals::Meter;
use rustc_hash::{FxHashMap, FxHashSet};

use super::decomposition::{Decomposition, Tracked};
use super::walk::Walk;
use super::{NAME, Quantifier, solution};
use crate::covering::order::Census;
use crate::event::Event;
use crate::poly::{Order, Poly};
use crate::work::{Metered, Work};
use crate::{Formula, real};

struct Sentence<'a> {
    matrix: &'a Formula,
    /// For each level, the atoms whose highest variable it has, by their places in the matrix.
    atoms: Vec<Vec<(usize, Tracked)>>,
    /// The quantifiers of the highest levels.
    prefix: Vec<Quantifier>,
    free_count: usize,
    /// By place in the matrix, for the atoms of the levels that have a coordinate.
    signs: Vec<Option<Ordering>>,
}

/// A formula without the variables of `prefix` that is equivalent to `matrix` under it.
pub(crate) fn eliminate(
    prefix: &[Quantifier],
    matrix: &Formula,
    names: &[String],
    work: &mut Work,
) -> Metered<Formula> {
    let (order, prefix) = arrange(prefix, matrix, work)?;
    let (height, mut decomposition) = (order.variables.len(), Decomposition::new(order, names));
    let mut atoms: Vec<_> = (0..height).map(|_| Vec::new()).collect();
    let mut signs = vec![None; matrix.nodes.len()];
    for (at, atom) in matrix.atoms() {
        let tracked = decomposition.track(&atom.polynomial, work)?;
        match &tracked.poly {
            Poly::Constant(value) => signs[at] = Some(value.signum()),
            Poly::Over(level, _) => atoms[*level].push((at, tracked)),
        }
    }
    let free_count = height - prefix.len();
    let mut sentence = Sentence { matrix, atoms, prefix, free_count, signs };
    loop {
        decomposition.project(work)?;
        let factors = decomposition.levels[..free_count].concat();
        let tracked =
            |&it: &_| Tracked { poly: decomposition.basis[it].poly.clone(), factors: vec![it] };
        let tracked: Vec<_> = factors.iter().map(tracked).collect();
        let (mut table, mut confused) = (BTreeMap::new(), BTreeMap::new());
        let walk = &mut Walk::new(&decomposition);
        loop {
            while walk.depth() < free_count {
                walk.descend(work)?;
            }
            let signs =
                tracked.iter().map(|it| walk.sign(it, work)).collect::<Metered<Vec<_>>>()?;
            let (truth, cells): (_, Vec<_>) = (sentence.truth(walk, work)?, walk.cells().collect());
            let index = || cells.iter().map(|cell| cell + 1).collect();
            work.monitor.tracer.emit(NAME, || Event::Truth { index: index(), truth });
            let (other_truth, other) = table.entry(signs).or_insert_with(|| (truth, cells.clone()));
            if *other_truth != truth {
                let fork = cells.iter().zip(&*other).take_while(|(a, b)| a == b).count();
                confused.insert(cells[..fork].to_vec(), [cells[fork], other[fork]]);
            }
            if !walk.move_on(work)? {
                break;
            }
        }
        if confused.is_empty() {
            let polynomials: Vec<_> =
                factors.iter().map(|&it| decomposition.polynomial(it)).collect();
            let rows = table.into_iter().map(|(signs, (truth, _))| (signs, truth));
            return solution::formula(&polynomials, rows, work);
        }
        let more =
            confused.iter().map(|(base, &cells)| separators(&decomposition, base, cells, work));
        for separator in more.collect::<Metered<Vec<_>>>()?.iter().flatten() {
            decomposition.add(separator, work)?;
        }
    }
}

/// Polynomials that bring the signs closer to telling apart two cells of the stack over `base`. By
/// Thom's lemma, derivatives of those that have a root from the one to the other will do.
fn separators(
    decomposition: &Decomposition,
    base: &[usize],
    [a, b]: [usize; 2],
    work: &mut Work,
) -> Metered<Vec<Poly>> {
    let (mut walk, mut separators) = (Walk::new(decomposition), Vec::new());
    for &cell in base {
        walk.descend(work)?;
        walk.go_to(cell, work)?;
    }
    walk.descend(work)?;
    for &factor in &decomposition.levels[base.len()] {
        let (poly, line) = (&decomposition.basis[factor].poly, walk.line());
        let roots = line.roots(factor);
        if roots.marks.iter().any(|&mark| (a.min(b)..=a.max(b)).contains(&line.cell(mark))) {
            separators.push(match roots.is_nullified {
                true => real::residue(poly, &mut walk.point[..base.len()], work)?,
                false => poly.derivative(base.len(), work)?,
            });
        }
    }
    Ok(separators)
}

/// The free variables, then the bound ones that occur, with their quantifiers. Brown's order holds
/// within each block.
fn arrange(
    prefix: &[Quantifier],
    matrix: &Formula,
    meter: &mut dyn Meter,
) -> Metered<(Order, Vec<Quantifier>)> {
    let mut variables = Census::new(matrix.atoms().map(|atom| atom.1), meter)?.brown();
    let ranks: FxHashMap<_, _> = variables.iter().copied().zip(0usize..).collect();
    // Of two quantifiers of one variable, the inner binds it.
    let (mut bound, mut prefix) = (FxHashSet::default(), prefix.to_vec());
    prefix.reverse();
    prefix.retain(|it| ranks.contains_key(&it.variable()) && bound.insert(it.variable()));
    prefix.reverse();
    for block in prefix.chunk_by_mut(|a, b| std::mem::discriminant(a) == std::mem::discriminant(b))
    {
        block.sort_by_key(|quantifier| ranks[&quantifier.variable()]);
    }
    variables.retain(|variable| !bound.contains(variable));
    variables.extend(prefix.iter().map(|quantifier| quantifier.variable()));
    Ok((Order::new(variables), prefix))
}

impl Sentence<'_> {
    /// The truth on the cell of the free variables at which `walk` is, and is left. A stack is lifted
    /// only while the truth is open (Collins and Hong).
    fn truth(&mut self, walk: &mut Walk, work: &mut Work) -> Metered<bool> {
        let mut changed = 0;
        loop {
            work.spend(self.signs.len() as u64)?;
            for (level, atoms) in self.atoms.iter().enumerate().skip(changed) {
                for (at, tracked) in atoms {
                    self.signs[*at] =
                        (level < walk.depth()).then(|| walk.sign(tracked, work)).transpose()?;
                }
            }
            match self.matrix.truth(|at, atom| Some(atom.relation.admits(self.signs[at]?))) {
                None => walk.descend(work)?,
                Some(truth) => loop {
                    let Some(last) = walk.depth().checked_sub(self.free_count + 1) else {
                        return Ok(truth);
                    };
                    let is_decisive = truth == matches!(self.prefix[last], Quantifier::Exists(_));
                    if !is_decisive && walk.advance(work)? {
                        break;
                    }
                    walk.ascend();
                },
            }
            changed = walk.depth() - 1;
        }
    }
}
