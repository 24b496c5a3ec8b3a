//! Reading a stored JSON trace.

use std::fmt;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::trace::{FORMAT_NAME, FORMAT_VERSION, Header};

/// One event of a stored trace. It displays as its line in a text trace.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct TraceRecord {
    /// The procedure that took the step.
    pub procedure: String,
    /// The kind of step.
    pub event: String,
    /// The step in words.
    pub text: String,
    /// The rest of the event, which depends on its kind.
    #[serde(flatten)]
    pub fields: serde_json::Map<String, serde_json::Value>,
}

impl fmt::Display for TraceRecord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.procedure, self.text)
    }
}

/// A text is not a trace that this release can read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TraceError {
    line: usize,
    cause: String,
}

impl fmt::Display for TraceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.cause)
    }
}

impl std::error::Error for TraceError {}

/// The events of a JSON trace from this release or an earlier one.
pub fn read_trace(json: &str) -> Result<Vec<TraceRecord>, TraceError> {
    let json = json.trim_start_matches('\u{feff}');
    let mut lines = (1..).zip(json.lines()).filter(|(_, text)| !text.trim().is_empty());
    let (line, first) = lines.next().unwrap_or((1, ""));
    let Header { format, version } = parse((line, first))?;
    if format != FORMAT_NAME || version > FORMAT_VERSION {
        let cause = format!(
            "this is {format} version {version}, not {FORMAT_NAME} up to version {FORMAT_VERSION}"
        );
        return Err(TraceError { line, cause });
    }
    lines.map(parse).collect()
}

fn parse<T: DeserializeOwned>((line, text): (usize, &str)) -> Result<T, TraceError> {
    serde_json::from_str(text).map_err(|error| TraceError { line, cause: error.to_string() })
}
