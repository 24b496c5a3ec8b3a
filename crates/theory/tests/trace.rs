//! Writing traces, and reading them back.

use std::{fmt, io};

use quilt_theory::{Monitor, TraceFormat, Tracer, read_trace};
use serde::Serialize;

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
enum Event {
    CountTo { number: u32 },
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Event::CountTo { number } = self;
        write!(f, "count to \"{number}\"")
    }
}

fn count(tracer: &mut Tracer, number: u32) {
    tracer.emit("abacus", || Event::CountTo { number });
}

#[test]
fn a_tracer_that_is_off_builds_no_event() {
    let mut tracer = Tracer::default();
    tracer.emit::<Event>("abacus", || panic!("the event was built"));
    assert!(!tracer.is_on() && tracer.recorded().is_empty());
}

#[test]
fn text_has_a_line_for_each_traced_event() {
    let mut monitor = Monitor::default();
    monitor.tracer = Tracer::recording(TraceFormat::Text);
    count(&mut monitor.tracer, 1);
    monitor.untraced(|inner| count(&mut inner.tracer, 2));
    count(&mut monitor.tracer, 3);
    assert_eq!(monitor.tracer.recorded(), "abacus: count to \"1\"\nabacus: count to \"3\"\n");
}

#[test]
fn json_reads_back_as_an_editor_may_have_saved_it() {
    let mut tracer = Tracer::recording(TraceFormat::Json);
    count(&mut tracer, 1);
    insta::assert_snapshot!(tracer.recorded(), @r#"
    {"format":"quilt-trace","version":1}
    {"procedure":"abacus","event":"count-to","number":1,"text":"count to \"1\""}
    "#);
    let records = read_trace(tracer.recorded()).unwrap();
    assert_eq!(records.len(), 1);
    assert_eq!(records[0].to_string(), "abacus: count to \"1\"");
    assert_eq!((records[0].event.as_str(), &records[0].fields["number"]), ("count-to", &1.into()));
    let saved = format!("\u{feff}{}", tracer.recorded().replace('\n', "\r\n\r\n"));
    assert_eq!(read_trace(&saved), Ok(records));
}

#[test]
fn what_is_not_a_known_trace_is_refused_with_its_line() {
    let header = |version| format!("{{\"format\":\"quilt-trace\",\"version\":{version}}}\n");
    for (text, start) in [
        (String::new(), "line 1: "),
        ("abacus: count to 1".into(), "line 1: "),
        (header(2), "line 1: this is quilt-trace version 2, not quilt-trace up to version 1"),
        (header(1) + "\n{\"procedure\":\"abacus\"}", "line 3: missing field"),
    ] {
        let error = read_trace(&text).unwrap_err().to_string();
        assert!(error.starts_with(start), "{error}");
    }
}

#[test]
fn a_failed_write_is_reported_by_every_flush() {
    let mut tracer = Tracer::writing(TraceFormat::Text, io::Cursor::new([0; 30]));
    count(&mut tracer, 1);
    assert!(tracer.flush().is_ok());
    for number in [2, 3] {
        count(&mut tracer, number);
        assert_eq!(tracer.flush().unwrap_err().kind(), io::ErrorKind::WriteZero);
    }
}
