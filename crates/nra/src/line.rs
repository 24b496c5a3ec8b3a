//! The real line over a base point, cut at the roots of polynomials.
//!
//! Its cells are numbered from the left: the *sectors* between roots are even, and the *sections*, the
//! roots themselves, are odd. Numbers shift as roots are added; a [`Mark`] stays.

use std::cmp::Ordering;

use quilt_num::Rational;
use quilt_num::internals::Meter;
use rustc_hash::FxHashMap;

use crate::basis::{Basis, Factor};
use crate::real::{self, Real};
use crate::work::Metered;

/// A root on a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mark(usize);

#[derive(Debug)]
struct Cut {
    mark: Mark,
    value: Real,
    /// How many coordinates of the base it depends on.
    reach: usize,
}

/// The roots of one polynomial.
#[derive(Debug)]
pub(crate) struct Roots {
    /// In ascending order.
    pub marks: Vec<Mark>,
    /// Whether the polynomial vanishes on the whole line, and these are the roots of its residue.
    pub is_nullified: bool,
    reach: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Line {
    /// In ascending order.
    cuts: Vec<Cut>,
    /// Where each mark is among the cuts.
    ranks: Vec<usize>,
    unused: Vec<Mark>,
    roots: FxHashMap<Factor, Roots>,
}

impl Line {
    pub(crate) fn last_cell(&self) -> usize {
        2 * self.cuts.len()
    }

    pub(crate) fn cell(&self, mark: Mark) -> usize {
        2 * self.ranks[mark.0] + 1
    }

    /// The number that is the odd cell `section`.
    pub(crate) fn value(&self, section: usize) -> &Real {
        &self.cuts[section / 2].value
    }

    /// The roots of a polynomial at which the line was cut.
    pub(crate) fn roots(&self, factor: Factor) -> &Roots {
        &self.roots[&factor]
    }

    /// Cuts the line at the roots of `factor`.
    pub(crate) fn cut(
        &mut self,
        factor: Factor,
        basis: &Basis,
        base: &mut [Real],
        meter: &mut dyn Meter,
    ) -> Metered<()> {
        if self.roots.contains_key(&factor) {
            return Ok(());
        }
        let (values, is_nullified) = real::roots(&basis[factor].poly, base, meter)?;
        let (mut marks, reach) = (Vec::new(), basis[factor].reach());
        for value in values {
            marks.push(self.insert(value, reach, base, meter)?);
        }
        marks.sort_unstable_by_key(|&mark| self.cell(mark));
        marks.dedup();
        self.roots.insert(factor, Roots { marks, is_nullified, reach });
        Ok(())
    }

    fn insert(
        &mut self,
        mut value: Real,
        reach: usize,
        base: &mut [Real],
        meter: &mut dyn Meter,
    ) -> Metered<Mark> {
        meter.spend(10 + self.cuts.len() as u64 / 4)?;
        let cell = self.locate(&mut value, base, meter)?;
        if cell % 2 == 1 {
            let cut = &mut self.cuts[cell / 2];
            if (reach, value.degree()) < (cut.reach, cut.value.degree()) {
                (cut.value, cut.reach) = (value, reach);
            }
            return Ok(cut.mark);
        }
        let mark = self.unused.pop().unwrap_or(Mark(self.ranks.len()));
        self.ranks.resize(self.ranks.len().max(mark.0 + 1), 0);
        self.cuts.insert(cell / 2, Cut { mark, value, reach });
        self.rank_from(cell / 2);
        Ok(mark)
    }

    fn rank_from(&mut self, first: usize) {
        (first..self.cuts.len()).for_each(|rank| self.ranks[self.cuts[rank].mark.0] = rank);
    }

    /// The cell that holds `value`.
    pub(crate) fn locate(
        &mut self,
        value: &mut Real,
        base: &mut [Real],
        meter: &mut dyn Meter,
    ) -> Metered<usize> {
        let (mut low, mut high) = (0, self.cuts.len());
        while low < high {
            let middle = low.midpoint(high);
            match value.compare(&mut self.cuts[middle].value, base, meter)? {
                Ordering::Less => high = middle,
                Ordering::Equal => return Ok(2 * middle + 1),
                Ordering::Greater => low = middle + 1,
            }
        }
        Ok(2 * low)
    }

    /// The simplest number within the cells `first..=last`, which hold a sector.
    pub(crate) fn simplest(
        &mut self,
        (first, last): (usize, usize),
        base: &mut [Real],
        meter: &mut dyn Meter,
    ) -> Metered<Rational> {
        let (below, above) = self.cuts.split_at_mut(last / 2);
        let lower = first.checked_sub(1).map(|cell| &mut below[cell / 2].value);
        real::simplest_between(lower, above.first_mut().map(|cut| &mut cut.value), base, meter)
    }

    /// Drops the roots that depend on more than the first `kept` coordinates of the base.
    pub(crate) fn forget(&mut self, kept: usize) {
        self.roots.retain(|_, roots| roots.reach <= kept);
        self.unused.extend(self.cuts.extract_if(.., |cut| cut.reach > kept).map(|cut| cut.mark));
        self.rank_from(0);
    }
}
