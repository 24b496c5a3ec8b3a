//! Problems from text.

use quilt_preprocess::{Input, Prepared, Preprocessor, Style};
use quilt_smtlib::{Command, Parser};
use quilt_term::{Term, TermStore};
use quilt_theory::{Monitor, TraceFormat, Tracer};

/// Declares each of `names`, which spaces separate.
pub(crate) fn declare(names: &str, sort: &str) -> String {
    names.split(' ').map(|name| format!("(declare-const {name} {sort})")).collect()
}

pub(crate) fn parse(script: &str) -> (TermStore, Vec<Term>) {
    let (mut parser, mut terms) = (Parser::new(script.as_bytes()), TermStore::new());
    let mut assertions = Vec::new();
    while let Some(command) = parser.next_command(&mut terms) {
        if let Command::Assert(assertion) = command.unwrap() {
            assertions.push(assertion.term);
        }
    }
    (terms, assertions)
}

/// Prepares `assertions` as a whole problem.
pub(crate) fn prepare(
    terms: &mut TermStore,
    monitor: &mut Monitor,
    style: Style,
    assertions: &[Term],
) -> (Preprocessor, Prepared) {
    let (mut preprocessor, mut input) = (Preprocessor::new(style), Input::new(assertions));
    input.is_whole = true;
    let prepared = preprocessor.prepare(terms, monitor, input).unwrap();
    (preprocessor, prepared)
}

/// The trace of a script, and then the prepared assertions.
pub(crate) fn trace(style: Style, format: TraceFormat, script: &str) -> String {
    let ((mut terms, assertions), mut monitor) = (parse(script), Monitor::default());
    monitor.tracer = Tracer::recording(format);
    let (_, prepared) = prepare(&mut terms, &mut monitor, style, &assertions);
    let lines =
        prepared.assertions.iter().map(|&formula| format!("assert {}\n", terms.display(formula)));
    monitor.tracer.recorded().to_owned() + &lines.collect::<String>()
}
