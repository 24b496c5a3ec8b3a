//! Reduces each family of parallel rows to the interval that it describes.

use std::cmp::{Ordering, Reverse};

use quilt_num::Rational;

use super::event::Event;
use super::rows::{Row, Rows, Stop};
use crate::{Constraint, Relation};

/// Whether the first coefficient is negative. The *direction* of a constraint is its monomials,
/// negated if so.
fn is_mirrored(constraint: &Constraint) -> bool {
    constraint.expression().monomials().first().is_some_and(|first| first.1.is_negative())
}

fn compare_directions(a: &Constraint, b: &Constraint) -> Ordering {
    let direction = |constraint| {
        let mirrored = is_mirrored(constraint);
        let monomials = constraint.expression().monomials().iter();
        monomials.map(move |(variable, c)| (*variable, if mirrored { -c } else { c.clone() }))
    };
    direction(a).cmp(direction(b))
}

/// The value of the direction at which the expression is zero.
fn threshold(constraint: &Constraint) -> Rational {
    let constant = constraint.expression().constant();
    if is_mirrored(constraint) { constant.clone() } else { -constant }
}

/// Among bounds at one threshold, the least says the most.
fn weakness(constraint: &Constraint) -> u8 {
    match constraint.relation() {
        Relation::Lt => 0,
        Relation::Eq => 1,
        Relation::Le | Relation::Ne => 2,
    }
}

impl Rows<'_> {
    /// An equivalent conjunction with no constant, duplicate or dominated row, in which bounds that
    /// meet are an equation. `on_dominated` hears of each bound that is kept and one it replaces.
    pub(super) fn tighten(
        &mut self,
        mut live: Vec<Row>,
        mut on_dominated: impl FnMut(&Self, Row, Row),
    ) -> Result<Vec<Row>, Stop> {
        self.monitor.budget.spend(1 + live.len() as u64)?;
        let is_constant = |row: Row| self[row].expression().monomials().is_empty();
        let is_false = |row: Row| !self[row].relation().holds(self[row].expression().constant());
        if let Some(&row) = live.iter().find(|&&row| is_constant(row) && is_false(row)) {
            return Err(self.contradiction(vec![row]));
        }
        live.retain(|&row| !is_constant(row));
        live.sort_by(|&a, &b| compare_directions(&self[a], &self[b]));
        let families: Vec<_> =
            live.chunk_by(|&a, &b| compare_directions(&self[a], &self[b]).is_eq()).collect();
        let mut kept = Vec::with_capacity(live.len());
        for family in families {
            match family {
                [only] => kept.push(*only),
                _ => self.tighten_family(family, &mut kept, &mut on_dominated)?,
            }
        }
        Ok(kept)
    }

    fn tighten_family(
        &mut self,
        family: &[Row],
        kept: &mut Vec<Row>,
        on_dominated: &mut impl FnMut(&Self, Row, Row),
    ) -> Result<(), Stop> {
        let bounds = |from_below: bool| {
            let rows = &*self;
            family.iter().copied().filter(move |&row| match rows[row].relation() {
                Relation::Le | Relation::Lt => is_mirrored(&rows[row]) == from_below,
                relation => relation == Relation::Eq,
            })
        };
        let at = |row: Row| threshold(&self[row]);
        let lower = bounds(true).min_by_key(|&row| (Reverse(at(row)), weakness(&self[row])));
        let upper = bounds(false).min_by_key(|&row| (at(row), weakness(&self[row])));
        for (best, from_below) in [(lower, true), (upper, false)] {
            let Some(best) = best else { continue };
            bounds(from_below)
                .filter(|&row| row != best)
                .for_each(|row| on_dominated(self, best, row));
        }

        let mut holes = family.to_vec();
        holes.retain(|&row| {
            self[row].relation() == Relation::Ne
                && lower.is_none_or(|lower| at(lower) <= at(row))
                && upper.is_none_or(|upper| at(row) <= at(upper))
        });
        holes.sort_by_key(|&row| at(row));
        holes.dedup_by_key(|row| at(*row));

        if let Some((lower, upper)) = lower.zip(upper).filter(|&(l, u)| at(l) >= at(u)) {
            let is_strict = [lower, upper].iter().any(|&row| self[row].relation() == Relation::Lt);
            if is_strict || at(lower) > at(upper) {
                return Err(self.contradiction(vec![lower, upper]));
            }
            let equation = match self[lower].relation() {
                Relation::Eq => lower,
                _ => self.sharpen([upper, lower], Relation::Eq),
            };
            if let Some(&hole) = holes.first() {
                return Err(self.contradiction(vec![equation, hole]));
            }
            kept.push(equation);
            return Ok(());
        }
        for mut bound in lower.into_iter().chain(upper) {
            let end = threshold(&self[bound]);
            let hole = holes.extract_if(.., |hole| threshold(&self[*hole]) == end).next();
            if let Some(hole) = hole.filter(|_| self[bound].relation() == Relation::Le) {
                bound = self.sharpen([bound, hole], Relation::Lt);
            }
            kept.push(bound);
        }
        kept.extend(holes);
        Ok(())
    }

    /// The first premise with the stronger `relation` that the second allows.
    fn sharpen(&mut self, premises: [Row; 2], relation: Relation) -> Row {
        let result = self.derive(self[premises[0]].expression().clone(), relation, premises);
        self.trace_combination(premises, result);
        result
    }

    fn contradiction(&mut self, culprits: Vec<Row>) -> Stop {
        self.trace(|rows| Event::Contradiction { constraints: rows.show_all(&culprits) });
        Stop::Contradiction(culprits)
    }
}
