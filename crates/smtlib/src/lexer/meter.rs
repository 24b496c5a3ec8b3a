//! The limits on reading.

use std::time::{Duration, Instant};

use quilt_theory::{Budget, Reason};

/// A step is about one term.
const STEPS_PER_LOOK: u64 = 1024;
/// After so many steps the tables are large, and when they double the process grows by up to a third
/// at once. So reading then stops a fifth short of the limit on memory.
const STEPS_OF_LARGE_INPUT: u64 = 1 << 17;

/// Counts the time within commands, less that spent waiting for their text. Once a limit is reached,
/// it stays so.
#[derive(Debug, Default)]
pub(crate) struct Meter {
    time_limit: Option<Duration>,
    memory_limit: Option<usize>,
    /// It has only a limit on memory.
    budget: Budget,
    spent: Duration,
    running_since: Option<Instant>,
    steps: u64,
    reached: Option<Reason>,
    /// Whether the present command may be cut short.
    pub is_armed: bool,
}

impl Meter {
    pub(crate) fn set_limits(&mut self, time: Option<Duration>, memory: Option<usize>) {
        self.memory_limit = memory;
        self.budget.set_memory_limit(memory);
        (self.time_limit, self.spent, self.reached) = (time, Duration::ZERO, None);
    }

    /// Zero if there is no limit on it.
    pub(crate) fn spent(&self) -> Duration {
        self.spent
    }

    /// Whether the text of one token may take so many bytes. Its copies need room too.
    pub(crate) fn has_room_for(&self, bytes: usize) -> bool {
        self.memory_limit.is_none_or(|limit| bytes <= limit / 4)
    }

    #[inline]
    pub(crate) fn resume(&mut self) {
        self.running_since = self.time_limit.map(|_| Instant::now());
    }

    #[inline]
    pub(crate) fn pause(&mut self) {
        self.spent += self.running_since.take().map_or(Duration::ZERO, |since| since.elapsed());
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: u64) -> Result<(), Reason> {
        self.steps += steps;
        if self.steps < STEPS_PER_LOOK { Ok(()) } else { self.look() }
    }

    #[cold]
    fn look(&mut self) -> Result<(), Reason> {
        if self.reached.is_none() {
            self.pause();
            self.resume();
            if self.budget.steps() >= STEPS_OF_LARGE_INPUT {
                self.budget.set_memory_limit(self.memory_limit.map(|limit| limit - limit / 5));
            }
            self.reached = match self.time_limit {
                Some(limit) if self.spent >= limit => Some(Reason::Timeout),
                _ => self.budget.spend(std::mem::take(&mut self.steps)).err(),
            };
        }
        // After a limit, every step comes here.
        self.steps = if self.reached.is_some() { STEPS_PER_LOOK } else { 0 };
        self.reached.clone().filter(|_| self.is_armed).map_or(Ok(()), Err)
    }
}
