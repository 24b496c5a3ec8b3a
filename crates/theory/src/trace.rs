//! Writing the steps of a procedure as text or as JSON lines.

use std::fmt::{self, Display};
use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use crate::Monitor;

pub(crate) const FORMAT_NAME: &str = "quilt-trace";
pub(crate) const FORMAT_VERSION: u32 = 1;

/// The first line of a JSON trace.
#[derive(Serialize, Deserialize)]
pub(crate) struct Header {
    pub format: String,
    pub version: u32,
}

#[derive(Serialize)]
struct JsonLine<'a, E> {
    procedure: &'a str,
    #[serde(flatten)]
    event: &'a E,
    text: String,
}

/// How events are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TraceFormat {
    /// `procedure: what happened`, one event to a line.
    Text,
    /// A header line with the format's version, then one object to a line. Read it back with
    /// [`read_trace`](crate::read_trace).
    Json,
}

enum Sink {
    Memory(String),
    Writer(Box<dyn Write + Send>),
    Failed(io::Error),
}

/// Where the steps of procedures go. The default is off, and then no event is even built.
#[derive(Default)]
pub struct Tracer(Option<(TraceFormat, Sink)>);

impl fmt::Debug for Tracer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Tracer").field(&self.0.as_ref().map(|on| on.0)).finish()
    }
}

impl Tracer {
    /// Keeps the trace in memory, for [`recorded`](Self::recorded).
    pub fn recording(format: TraceFormat) -> Tracer {
        Tracer::start(format, Sink::Memory(String::new()))
    }

    /// Writes the trace to `writer` as it grows.
    pub fn writing(format: TraceFormat, writer: impl Write + Send + 'static) -> Tracer {
        Tracer::start(format, Sink::Writer(Box::new(writer)))
    }

    fn start(format: TraceFormat, mut sink: Sink) -> Tracer {
        if format == TraceFormat::Json {
            sink.write_json(&Header { format: FORMAT_NAME.into(), version: FORMAT_VERSION });
        }
        Tracer(Some((format, sink)))
    }

    /// Whether events are wanted.
    #[inline]
    pub fn is_on(&self) -> bool {
        self.0.is_some()
    }

    /// The trace so far, if this tracer is [recording](Self::recording); else the empty string.
    pub fn recorded(&self) -> &str {
        match &self.0 {
            Some((_, Sink::Memory(text))) => text,
            _ => "",
        }
    }

    /// Reports a step of `procedure`. The event is an enum with
    /// `#[serde(tag = "event", rename_all = "kebab-case")]` and no field named `procedure` or
    /// `text`, and it displays as one line.
    #[inline]
    pub fn emit<E: Serialize + Display>(&mut self, procedure: &str, event: impl FnOnce() -> E) {
        if let Some((format, sink)) = &mut self.0 {
            sink.write_event(*format, procedure, event);
        }
    }

    /// Flushes the writer. A write that failed earlier ended the trace, and is reported here.
    pub fn flush(&mut self) -> io::Result<()> {
        match &mut self.0 {
            Some((_, Sink::Writer(writer))) => writer.flush(),
            Some((_, Sink::Failed(error))) => Err(io::Error::new(error.kind(), error.to_string())),
            _ => Ok(()),
        }
    }
}

impl Monitor {
    /// Runs `work`, whose steps would only clutter the trace, with the tracer off.
    pub fn untraced<T>(&mut self, work: impl FnOnce(&mut Monitor) -> T) -> T {
        let tracer = std::mem::take(&mut self.tracer);
        let result = work(self);
        self.tracer = tracer;
        result
    }
}

impl Sink {
    #[cold]
    #[inline(never)]
    fn write_event<E: Serialize + Display>(
        &mut self,
        format: TraceFormat,
        procedure: &str,
        event: impl FnOnce() -> E,
    ) {
        let event = &event();
        match format {
            TraceFormat::Text => self.write_line(format!("{procedure}: {event}")),
            TraceFormat::Json => {
                self.write_json(&JsonLine { procedure, event, text: event.to_string() });
            }
        }
    }

    fn write_json(&mut self, value: &impl Serialize) {
        match serde_json::to_string(value) {
            Ok(line) => self.write_line(line),
            Err(error) => *self = Sink::Failed(error.into()),
        }
    }

    fn write_line(&mut self, line: String) {
        let line = line + "\n";
        match self {
            Sink::Memory(text) => text.push_str(&line),
            Sink::Writer(writer) => {
                if let Err(error) = writer.write_all(line.as_bytes()) {
                    *self = Sink::Failed(error);
                }
            }
            Sink::Failed(_) => {}
        }
    }
}
