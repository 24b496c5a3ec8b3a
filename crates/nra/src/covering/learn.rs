//! From a cause to the interval around the sample that it excludes.

use super::NAME;
use super::interval::{Bound, Cause, Interval};
use super::search::Search;
use crate::Relation;
use crate::basis::Factor;
use crate::event::Event;
use crate::real;
use crate::work::{Metered, Work};

impl Search<'_> {
    /// Goes back to the highest variable of `cause`, and excludes its sample.
    pub(super) fn learn(&mut self, cause: Cause, work: &mut Work) -> Metered<()> {
        let level = cause.factors.iter().map(|&it| self.basis[it].level).max().expect("it has one");
        let own = self.at_level(&cause.factors, level);
        let (mut vanishing, mut bounds) = (Vec::new(), (None, None));
        if let Some(section) = self.levels[level].section {
            // Its neighbours are excluded already, so no more roots are needed.
            for &factor in own.iter().filter(|_| cause.is_projected) {
                if real::sign(&self.basis[factor].poly, &mut self.point, work)?.is_eq() {
                    vanishing.push(factor);
                }
            }
            bounds = (Some(section), Some(section));
        } else {
            let cuts = self.cuts(&own, level, work)?;
            let (base, rest) = self.point.split_at_mut(level);
            let line = &mut self.levels[level].line;
            let cell = line.locate(&mut rest[0], base, work)?;
            // Strict conditions leave an open set, so what they exclude has its boundary too (Bär,
            // Nalbach, Ábrahám and Brown).
            let is_strict =
                cause.conditions.iter().all(|&at| self.conditions[at].relation.is_strict());
            let bound =
                |cut: &Bound| Bound { is_closed: is_strict || line.cell(cut.mark) == cell, ..*cut };
            bounds.0 = cuts.iter().rfind(|cut| line.cell(cut.mark) <= cell).map(bound);
            bounds.1 = cuts.iter().find(|cut| line.cell(cut.mark) >= cell).map(bound);
            vanishing.extend(own.iter().filter(|&&factor| {
                let roots = line.roots(factor);
                let is_root = || roots.marks.iter().any(|&mark| line.cell(mark) == cell);
                cause.is_projected && (roots.is_nullified || is_root())
            }));
        }
        self.point.truncate(level);
        self.is_unchecked = false;
        self.exclude(bounds, cause, vanishing, work);
        Ok(())
    }

    /// Excludes all but the roots of the first equation of the next variable that says anything, and
    /// gives that.
    pub(super) fn exclude_around_equation(&mut self, work: &mut Work) -> Metered<Option<usize>> {
        let level = self.point.len();
        'equations: for place in 0..self.levels[level].conditions.len() {
            let at = self.levels[level].conditions[place];
            let is_its = |it: &Interval| !it.cause.is_projected && it.cause.conditions == [at];
            if self.conditions[at].relation != Relation::Eq {
                break;
            }
            let known = || self.levels[level].intervals.iter().filter(|it| is_its(it));
            if known().any(|it| it.lower.is_none()) && known().any(|it| it.upper.is_none()) {
                return Ok(Some(at));
            }
            let factors = self.factors(at, work)?;
            for &factor in factors.iter().filter(|&&it| self.basis[it].level < level) {
                if real::sign(&self.basis[factor].poly, &mut self.point, work)?.is_eq() {
                    continue 'equations;
                }
            }
            let own = self.at_level(&factors, level);
            let cuts = self.cuts(&own, level, work)?;
            if own.iter().any(|&factor| self.levels[level].line.roots(factor).is_nullified) {
                continue;
            }
            let cause = Cause { factors, conditions: vec![at], is_projected: false };
            let mut lower = None;
            for upper in cuts.into_iter().map(Some).chain([None]) {
                self.exclude((lower, upper), cause.clone(), Vec::new(), work);
                lower = upper;
            }
            return Ok(Some(at));
        }
        Ok(None)
    }

    pub(super) fn at_level(&self, factors: &[Factor], level: usize) -> Vec<Factor> {
        factors.iter().copied().filter(|&factor| self.basis[factor].level == level).collect()
    }

    /// The roots of `factors` as open bounds in ascending order, each by its lightest polynomial.
    fn cuts(&mut self, factors: &[Factor], level: usize, work: &mut Work) -> Metered<Vec<Bound>> {
        let (line, mut cuts) = (&mut self.levels[level].line, Vec::new());
        for &factor in factors {
            line.cut(factor, &self.basis, &mut self.point[..level], work)?;
            let marks = line.roots(factor).marks.iter();
            cuts.extend(marks.map(|&mark| Bound { mark, factor, is_closed: false }));
        }
        cuts.sort_by_key(|cut| {
            (
                line.cell(cut.mark),
                line.roots(cut.factor).is_nullified,
                self.basis[cut.factor].weight,
            )
        });
        cuts.dedup_by_key(|cut| cut.mark);
        Ok(cuts)
    }

    /// Adds an interval for the next variable.
    fn exclude(
        &mut self,
        (lower, upper): (Option<Bound>, Option<Bound>),
        cause: Cause,
        vanishing: Vec<Factor>,
        work: &mut Work,
    ) {
        let level = self.point.len();
        work.monitor.tracer.emit(NAME, || {
            let line = &self.levels[level].line;
            let value = |it: Bound| {
                line.value(line.cell(it.mark)).describe(&self.order, self.problem.names)
            };
            let left =
                lower.map(|it| format!("{}{}", if it.is_closed { '[' } else { '(' }, value(it)));
            let right =
                upper.map(|it| format!("{}{}", value(it), if it.is_closed { ']' } else { ')' }));
            let (left, right) = (left.unwrap_or("(-oo".into()), right.unwrap_or("oo)".into()));
            Event::Exclude { variable: self.name(level), interval: format!("{left}, {right}") }
        });
        let factors = cause.factors.iter().copied().chain(lower.map(|bound| bound.factor));
        let entries = factors.map(|factor| &self.basis[factor]);
        let reach =
            entries.map(|it| if it.level < level { it.level + 1 } else { it.reach() }).max();
        let reach = reach.unwrap_or(0);
        self.levels[level].intervals.push(Interval { lower, upper, cause, vanishing, reach });
    }
}
