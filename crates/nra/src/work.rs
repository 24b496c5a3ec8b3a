//! The meter that ties the algebra to a budget and to an allowance of effort.

use quilt_num::internals::{Meter, Stopped};
use quilt_theory::{Monitor, Reason};

/// A step of the budget, and a unit of effort, is about a microsecond.
const UNITS_PER_STEP: u64 = 100;

/// The result of a computation that a meter may cut short.
pub(crate) type Metered<T> = Result<T, Stopped>;

pub(crate) struct Work<'a> {
    pub monitor: &'a mut Monitor,
    units: u64,
    limit: u64,
    /// When the budget is paid next.
    due: u64,
    paid_steps: u64,
    exhausted: Option<Reason>,
}

impl Work<'_> {
    pub(crate) fn new(monitor: &mut Monitor) -> Work<'_> {
        Work { monitor, units: 0, limit: u64::MAX, due: 0, paid_steps: 0, exhausted: None }
    }

    /// The result of `task`, unless it takes more than `effort`. An outer allowance holds too.
    pub(crate) fn within<T>(
        &mut self,
        effort: u64,
        task: impl FnOnce(&mut Self) -> Metered<T>,
    ) -> Metered<Option<T>> {
        let outer = self.limit;
        let inner = outer.min(self.units.saturating_add(effort.saturating_mul(UNITS_PER_STEP)));
        (self.limit, self.due) = (inner, 0);
        let result = task(self);
        self.limit = outer;
        match result {
            Err(_) if (inner..outer).contains(&self.units) && !self.is_exhausted() => Ok(None),
            result => result.map(Some),
        }
    }

    /// Whether the budget has run out.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.exhausted.is_some()
    }

    /// Why a computation that had effort left has stopped.
    pub(crate) fn reason(&self) -> Reason {
        let too_large = "a polynomial has too many variables or too high a degree";
        self.exhausted.clone().unwrap_or_else(|| Reason::Incomplete(too_large.into()))
    }

    #[cold]
    fn settle(&mut self) -> Metered<()> {
        // What is refused is not done, so it is not paid for.
        self.units = self.units.min(self.limit);
        let steps = self.units / UNITS_PER_STEP - self.paid_steps;
        self.paid_steps += steps;
        self.exhausted = self.monitor.budget.spend(steps).err();
        if self.exhausted.is_some() || self.units >= self.limit {
            return Err(Stopped);
        }
        self.due = self.limit.min(self.units + 16 * UNITS_PER_STEP);
        Ok(())
    }
}

impl Meter for Work<'_> {
    #[inline]
    fn spend(&mut self, units: u64) -> Metered<()> {
        self.units = self.units.saturating_add(units);
        if self.units < self.due { Ok(()) } else { self.settle() }
    }
}
