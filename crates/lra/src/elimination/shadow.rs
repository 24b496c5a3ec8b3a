//! The loop of Fourier-Motzkin elimination: each lower bound on a variable meets each upper bound.

use quilt_theory::Reason;

use super::event::Event;
use super::history::Histories;
use super::occurrences::{Occurrences, Tally};
use super::rows::{Row, Rows, Stop};
use crate::Relation;

/// What is left of a conjunction, and the rows of each variable that was eliminated from it.
pub(super) struct Shadow {
    pub live: Vec<Row>,
    pub eliminated: Vec<Occurrences>,
}

/// How many rows eliminating a variable adds.
fn growth(tally: &Tally) -> i64 {
    tally.lower * tally.upper - tally.total
}

impl Rows<'_> {
    /// Eliminates the `eliminable` variables from `live`.
    ///
    /// A disequality on a variable between bounds is dropped, so the shadow may be too large. With
    /// `other_cases` it is not: the rest of the exact shadow is then that of the cases added there.
    pub(super) fn shadow(
        &mut self,
        mut live: Vec<Row>,
        eliminable: &[bool],
        mut other_cases: Option<&mut Vec<Vec<Row>>>,
    ) -> Result<Shadow, Stop> {
        let (mut histories, mut eliminated) = (Histories::default(), Vec::new());
        loop {
            let mark = self.mark();
            live = self.tighten(live, |rows, kept, lost| histories.absorb(rows, kept, lost))?;
            if self.mark() != mark {
                histories.restart();
            }
            let Some(mut taken) = self.take_cheapest(&mut live, eliminable, growth) else {
                return Ok(Shadow { live, eliminated });
            };
            histories.note_eliminated(taken.variable);
            if !taken.equations.is_empty() {
                histories.restart();
            }
            if !self.eliminate_directly(&taken, &mut live)? {
                if let Some(cases) = &mut other_cases
                    && !taken.disequalities.is_empty()
                {
                    self.open_interval(&mut taken, &live, cases)?;
                    histories.restart();
                }
                self.add_sums(&taken, &mut live, &mut histories)?;
            }
            eliminated.push(taken);
        }
    }

    fn add_sums(
        &mut self,
        taken: &Occurrences,
        live: &mut Vec<Row>,
        histories: &mut Histories,
    ) -> Result<(), Reason> {
        self.trace(|rows| Event::Eliminate {
            variable: rows.name(taken.variable),
            lower: taken.lower.len(),
            upper: taken.upper.len(),
        });
        let uppers: Vec<_> =
            taken.upper.iter().map(|&upper| (upper, histories.take(self, upper))).collect();
        for &lower in &taken.lower {
            self.monitor.budget.spend(uppers.len() as u64)?;
            let lower_history = histories.take(self, lower);
            for (upper, upper_history) in &uppers {
                let Some(history) = histories.of_sum(&lower_history, upper_history) else {
                    continue;
                };
                let pair = [lower, *upper];
                let is_strict = pair.iter().any(|&row| self[row].relation() == Relation::Lt);
                let relation = if is_strict { Relation::Lt } else { Relation::Le };
                let sum = self.cancel(taken.variable, pair, relation)?;
                self.trace_combination(pair, sum);
                histories.record(sum, history);
                live.push(sum);
            }
        }
        Ok(())
    }

    /// Either the variable lies on one of its weak bounds from one side, which are new `cases`, or
    /// those bounds are strict. Then it has infinitely many values, and disequalities cannot matter.
    fn open_interval(
        &mut self,
        taken: &mut Occurrences,
        rest: &[Row],
        cases: &mut Vec<Vec<Row>>,
    ) -> Result<(), Reason> {
        let whole: Vec<Row> = rest.iter().copied().chain(taken.rows()).collect();
        let weak =
            |side: &[Row]| side.iter().filter(|&&b| self[b].relation() == Relation::Le).count();
        let from_below = weak(&taken.lower) <= weak(&taken.upper);
        let side = if from_below { &mut taken.lower } else { &mut taken.upper };
        for bound in &mut *side {
            if self[*bound].relation() == Relation::Le {
                self.monitor.budget.spend(whole.len() as u64)?;
                cases.push([&whole[..], &[self.restate(*bound, Relation::Eq)]].concat());
                *bound = self.restate(*bound, Relation::Lt);
            }
        }
        self.trace(|rows| Event::Case { constraints: rows.show_all(side) });
        Ok(())
    }
}
