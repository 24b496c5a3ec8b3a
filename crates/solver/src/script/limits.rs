//! The limits of the host and of the script, on reading and on each check.

use std::time::Duration;

use quilt_theory::Reason;

use super::{Notice, State};
use crate::{Answer, Options};

impl State {
    /// Works with the script's options, under the tighter of its limits and the host's.
    pub(super) fn within_settings<T>(&mut self, work: impl FnOnce(&mut State) -> T) -> T {
        let chosen = |setting: u64| (setting != 0).then_some(setting);
        let seed = chosen(self.settings.seed).unwrap_or(self.host_options.seed);
        let precision = self.settings.precision.as_ref().map(|(_, width)| width);
        let precision = precision.or(self.host_options.precision.as_ref()).cloned();
        self.solver.set_options(Options { seed, precision, ..self.host_options.clone() });

        let budget = &mut self.solver.monitor().budget;
        let (time, memory, steps) =
            (budget.time_limit(), budget.memory_limit(), budget.step_limit());
        let reading_time = self.reading_time.take().unwrap_or_default();
        let time_left = time.map(|time| time.saturating_sub(reading_time));
        let timeout = chosen(self.settings.timeout_millis).map(Duration::from_millis);
        let bytes = |megabytes: u64| usize::try_from(megabytes.checked_mul(1 << 20)?).ok();
        let room = chosen(self.settings.memory_megabytes).and_then(bytes);
        budget.set_time_limit(time_left.into_iter().chain(timeout).min());
        budget.set_memory_limit(memory.into_iter().chain(room).min());
        budget.set_step_limit(steps.into_iter().chain(chosen(self.settings.step_limit)).min());

        self.host.tell(Notice::Started);
        let result = work(self);
        self.host.tell(Notice::Finished);

        let budget = &mut self.solver.monitor().budget;
        self.steps += budget.steps();
        budget.set_time_limit(time);
        budget.set_memory_limit(memory);
        budget.set_step_limit(steps);
        result
    }

    /// Frees what a check that ran out of memory has built, so that a later one has room.
    pub(super) fn make_room_after(&mut self, answer: &Answer) {
        if *answer == Answer::Unknown(Reason::Memory) {
            self.solver.discard_pipeline();
        }
    }
}
