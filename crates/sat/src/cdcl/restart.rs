//! When to restart.

#[derive(Debug)]
pub(crate) struct RestartSchedule {
    pub count: u64,
    pub deep: bool,
    since: u64,
    fast: f64,
    slow: f64,
    seen: f64,
    mode: u32,
    base: f64,
    limit: f64,
    factor: f64,
}

impl Default for RestartSchedule {
    fn default() -> Self {
        let base = super::tune("RBASE", 50.0);
        RestartSchedule {
            count: 0,
            deep: super::tune("DEEP", 0.0) > 0.0,
            since: 0,
            fast: 0.0,
            slow: 0.0,
            seen: 0.0,
            mode: super::tune("RMODE", 0.0) as u32,
            base,
            limit: base,
            factor: super::tune("RFACTOR", 1.1),
        }
    }
}

impl RestartSchedule {
    pub(super) fn record(&mut self, glue: u32) {
        self.since += 1;
        self.seen += 1.0;
        self.fast += (f64::from(glue) - self.fast) / self.seen.min(32.0);
        self.slow += (f64::from(glue) - self.slow) / self.seen.min(8192.0);
    }

    pub(crate) fn is_due(&self) -> bool {
        self.since as f64 >= self.limit && (self.mode != 0 || self.fast > self.factor * self.slow)
    }

    pub(crate) fn restart(&mut self) {
        self.count += 1;
        self.since = 0;
        match self.mode {
            1 => self.limit *= self.factor,
            2 => {
                let mut i = self.count + 1;
                while !(i + 1).is_power_of_two() {
                    i -= (1 << i.ilog2()) - 1;
                }
                self.limit = self.base * i.div_ceil(2) as f64;
            }
            _ => {}
        }
    }
}
