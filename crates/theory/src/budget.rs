//! The one budget that every long loop polls.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use crate::{Monitor, Reason};

/// The clock and the interrupt are looked at once in this many steps.
const STEPS_PER_LOOK: u64 = 64;
/// Reading the memory in use takes a system call, so it is rarer still.
const TIME_PER_MEMORY_LOOK: Duration = Duration::from_millis(5);

/// Stops the current check from another thread. If none is running, it stops the next.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Makes the check answer unknown. The solver stays usable.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// The flag that [`raise`](Self::raise) sets, for a signal handler. The check that stops clears it.
    pub fn flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.0)
    }
}

/// Limits on one check. A step is a small unit of work: about one row operation or conflict.
///
/// Once exhausted, a budget stays so until it is [restarted](Self::restart).
#[derive(Clone, Debug, Default)]
pub struct Budget {
    time_limit: Option<Duration>,
    memory_limit: Option<usize>,
    step_limit: Option<u64>,
    /// The [work](Self::work) at which the present turn ends.
    work_limit: Option<u64>,
    interrupt: Interrupt,
    progress: Option<Arc<AtomicU64>>,
    /// Set when another thread has ended the race that this one is in.
    finish: Option<Arc<AtomicBool>>,
    deadline: Option<Instant>,
    next_memory_look: Option<Instant>,
    steps: u64,
    heeded: u64,
    next_look: u64,
    exhausted: Option<Reason>,
}

impl Budget {
    /// Limits the time of each check.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.time_limit = limit;
        self.restart();
    }

    /// Limits the resident memory of the whole process, in bytes.
    pub fn set_memory_limit(&mut self, limit: Option<usize>) {
        self.memory_limit = limit;
        self.restart();
    }

    /// Limits the steps of each check. Unlike time, this cuts off at the same point on every run.
    pub fn set_step_limit(&mut self, limit: Option<u64>) {
        self.step_limit = limit;
        self.restart();
    }

    /// The limit on the time of each check.
    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit
    }

    /// The limit on the resident memory of the process, in bytes.
    pub fn memory_limit(&self) -> Option<usize> {
        self.memory_limit
    }

    /// The limit on the steps of each check.
    pub fn step_limit(&self) -> Option<u64> {
        self.step_limit
    }

    /// A handle that stops checks on this budget.
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    /// A counter that follows the [steps](Self::steps) closely, for another thread to show.
    pub fn progress(&mut self) -> Arc<AtomicU64> {
        Arc::clone(self.progress.get_or_insert_default())
    }

    /// Starts a check: the time and the steps count from now.
    pub fn restart(&mut self) {
        self.deadline = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        self.next_memory_look = None;
        (self.steps, self.heeded, self.next_look) = (0, 0, 0);
        self.exhausted = None;
    }

    /// The steps taken since the check started.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The steps, and the work that was [heeded](Self::heed). It follows time more closely.
    fn work(&self) -> u64 {
        self.steps + self.heeded
    }

    /// Takes one step, or says why not.
    #[inline]
    pub fn poll(&mut self) -> Result<(), Reason> {
        self.spend(1)
    }

    /// Takes `steps` steps, or says why not.
    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), Reason> {
        self.steps += steps;
        if self.steps < self.next_look { Ok(()) } else { self.look() }
    }

    /// Looks at the limits as soon as it would after `work` steps, but counts none. This is for work
    /// that must not move the point where a step limit, or a heuristic that counts steps, cuts off.
    #[inline]
    pub fn heed(&mut self, work: u64) -> Result<(), Reason> {
        self.heeded += work;
        self.next_look = self.next_look.saturating_sub(work);
        self.spend(0)
    }

    /// The same limits, for a thread that only `finish` interrupts.
    pub(crate) fn for_rival(&self, finish: &Arc<AtomicBool>) -> Budget {
        let (interrupt, finish) = (Interrupt::default(), Some(Arc::clone(finish)));
        Budget { interrupt, finish, progress: None, ..self.clone() }
    }

    pub(crate) fn enter_race(&mut self, finish: &Arc<AtomicBool>) {
        self.finish = Some(Arc::clone(finish));
    }

    /// If a rival `has_won`, what is left of the check goes on.
    pub(crate) fn leave_race(&mut self, has_won: bool) {
        self.finish = None;
        self.exhausted.take_if(|reason| has_won && *reason == Reason::Interrupted);
    }

    #[cold]
    fn look(&mut self) -> Result<(), Reason> {
        self.progress.iter().for_each(|shown| shown.store(self.steps, Ordering::Relaxed));
        if self.exhausted.is_none() {
            self.exhausted = self.limit_reached();
        }
        if let Some(reason) = &self.exhausted {
            return Err(reason.clone());
        }
        let first_over_limit = self.step_limit.map_or(u64::MAX, |limit| limit.saturating_add(1));
        self.next_look = first_over_limit.min(self.steps + STEPS_PER_LOOK);
        Ok(())
    }

    fn limit_reached(&mut self) -> Option<Reason> {
        let is_beaten = self.finish.as_ref().is_some_and(|finish| finish.load(Ordering::Relaxed));
        if is_beaten || self.interrupt.0.swap(false, Ordering::Relaxed) {
            Some(Reason::Interrupted)
        } else if self.step_limit.is_some_and(|limit| self.steps > limit)
            || self.work_limit.is_some_and(|limit| self.work() > limit)
        {
            Some(Reason::Steps)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Some(Reason::Timeout)
        } else {
            self.is_over_memory_limit().then_some(Reason::Memory)
        }
    }

    fn is_over_memory_limit(&mut self) -> bool {
        let Some(limit) = self.memory_limit else { return false };
        let now = Instant::now();
        if self.next_memory_look.is_some_and(|next| now < next) {
            return false;
        }
        self.next_memory_look = Some(now + TIME_PER_MEMORY_LOOK);
        memory_stats::memory_stats().is_some_and(|usage| usage.physical_mem > limit)
    }
}

impl Monitor {
    /// Runs `work` with at most `steps` more steps. Running out of those gives it
    /// [`Reason::Steps`], but does not exhaust the budget for what comes after.
    pub fn within_steps<T>(&mut self, steps: u64, work: impl FnOnce(&mut Monitor) -> T) -> T {
        Monitor::limit(self, |itself| itself, steps, work)
    }

    /// As [`limit`](Self::limit), but work that was only [heeded](Budget::heed) counts too, so that
    /// turns of one length take about the same time.
    pub fn take_turn<S, T>(
        owner: &mut S,
        monitor: impl Fn(&mut S) -> &mut Monitor,
        length: u64,
        work: impl FnOnce(&mut S) -> T,
    ) -> T {
        let budget = &mut monitor(owner).budget;
        let (outer, inner) = (budget.work_limit, budget.work().saturating_add(length));
        budget.work_limit = Some(outer.map_or(inner, |outer| outer.min(inner)));
        let result = Monitor::limit(owner, &monitor, u64::MAX, work);
        monitor(owner).budget.work_limit = outer;
        result
    }

    /// As [`within_steps`](Self::within_steps), for work on the whole of a monitor's `owner`.
    pub fn limit<S, T>(
        owner: &mut S,
        monitor: impl Fn(&mut S) -> &mut Monitor,
        steps: u64,
        work: impl FnOnce(&mut S) -> T,
    ) -> T {
        let budget = &mut monitor(owner).budget;
        let (outer, inner) = (budget.step_limit, budget.steps.saturating_add(steps));
        budget.step_limit = Some(outer.map_or(inner, |outer| outer.min(inner)));
        budget.next_look = 0;
        let result = work(owner);
        let budget = &mut monitor(owner).budget;
        budget.step_limit = outer;
        budget.exhausted.take_if(|reason| *reason == Reason::Steps);
        result
    }
}
