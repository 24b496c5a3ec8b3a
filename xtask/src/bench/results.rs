//! The record of a run, as saved in `results.json`.

use crate::answer::Answer;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

pub(super) const VERSION: u64 = 1;
/// Our solver's name among the runs of a file.
pub(super) const OURS: &str = "quilt";

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Results {
    pub(super) version: u64,
    pub(super) machine: Machine,
    pub(super) timeout_seconds: f64,
    pub(super) jobs: usize,
    /// Ours comes first.
    pub(super) solvers: Vec<Solver>,
    pub(super) files: Vec<File>,
}

#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Machine {
    pub(super) cpu: String,
    pub(super) cores: usize,
    pub(super) memory: String,
    pub(super) system: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Solver {
    pub(super) name: String,
    pub(super) version: String,
    pub(super) arguments: Vec<String>,
    pub(super) startup_seconds: f64,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct File {
    pub(super) name: String,
    pub(super) digest: String,
    pub(super) division: String,
    pub(super) family: String,
    /// One answer to a check; `unknown` where neither the corpus nor the peers settle it.
    pub(super) expected: Vec<Answer>,
    /// By solver. Ours is always there, a peer only if it takes the file's logic.
    pub(super) runs: BTreeMap<String, Run>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Run {
    pub(super) outcome: Outcome,
    pub(super) seconds: f64,
    pub(super) peak_kib: u64,
    pub(super) answers: Vec<Answer>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) message: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Outcome {
    Solved,
    Timeout,
    Unknown,
    Error,
    Crash,
    Wrong,
}

impl Results {
    pub(super) fn load(path: &Path) -> Result<Self> {
        let read = || Self::parse(&fs::read_to_string(path)?);
        read().with_context(|| format!("cannot read {}", path.display()))
    }

    fn parse(text: &str) -> Result<Self> {
        let json: serde_json::Value = serde_json::from_str(text)?;
        let version = &json["version"];
        ensure!(version == VERSION, "its format version is {version}, and only {VERSION} is known");
        let results: Self = serde_json::from_value(json)?;
        ensure!(
            results.files.iter().all(|file| file.runs.contains_key(OURS)),
            "a file has no run of {OURS}"
        );
        Ok(results)
    }

    /// The record of the file with this name and content.
    pub(super) fn find(&self, name: &str, digest: &str) -> Option<&File> {
        self.files.iter().find(|file| file.name == name && file.digest == digest)
    }

    #[cfg(test)]
    pub(super) fn sample() -> Self {
        Self::parse(include_str!("../../tests/data/results-v1.json")).unwrap()
    }
}

impl File {
    pub(super) fn ours(&self) -> &Run {
        &self.runs[OURS]
    }
}

impl Run {
    pub(super) fn is_solved(&self) -> bool {
        self.outcome == Outcome::Solved
    }

    /// The time if the file was solved within `timeout`, and otherwise twice `timeout`.
    pub(super) fn par2(&self, timeout: f64) -> f64 {
        if self.is_solved() && self.seconds <= timeout { self.seconds } else { 2.0 * timeout }
    }
}

impl Machine {
    pub(super) fn this() -> Self {
        let field = |file, key| {
            let text = fs::read_to_string(file).unwrap_or_default();
            let value = text.lines().find_map(|line| line.strip_prefix(key)?.split_once(':'));
            value.map_or("unknown", |(_, value)| value.trim()).to_owned()
        };
        Self {
            cpu: field("/proc/cpuinfo", "model name"),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            memory: field("/proc/meminfo", "MemTotal"),
            system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stored_version_1_file_loads() {
        let results = Results::sample();
        let file = results.find("euf/chain/b.smt2", "00000000000000bb").unwrap();
        assert_eq!(file.expected, [Answer::Sat, Answer::Unsat]);
        assert_eq!(file.runs["z3"].outcome, Outcome::Timeout);
        assert_eq!(file.ours().peak_kib, 6144);
        assert!(results.find("euf/chain/b.smt2", "edited since").is_none());
    }

    #[test]
    fn a_later_version_is_refused() {
        let error = Results::parse(r#"{"version": 2}"#).unwrap_err();
        assert_eq!(error.to_string(), "its format version is 2, and only 1 is known");
    }
}
