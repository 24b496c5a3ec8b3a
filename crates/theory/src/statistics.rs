//! Counters of work done.

/// Named counters, in the order in which they were first added.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Statistics(Vec<(String, u64)>);

impl Statistics {
    /// Adds `count` to the counter `name`.
    pub fn add(&mut self, name: &str, count: u64) {
        match self.0.iter_mut().find(|counter| counter.0 == name) {
            Some(counter) => counter.1 += count,
            None => self.0.push((name.into(), count)),
        }
    }

    /// Adds all counters of `other`.
    pub fn merge(&mut self, other: &Statistics) {
        other.iter().for_each(|(name, count)| self.add(name, count));
    }

    /// The counter `name`, which is 0 if nothing was added to it.
    pub fn get(&self, name: &str) -> u64 {
        self.iter().find(|counter| counter.0 == name).map_or(0, |counter| counter.1)
    }

    /// All counters.
    pub fn iter(&self) -> impl Iterator<Item = (&str, u64)> {
        self.0.iter().map(|(name, count)| (name.as_str(), *count))
    }
}
