//! Input that is slow, deep, long, broken or damaged.

mod common;

use std::io::{self, Read};

use common::reprint;
use quilt_smtlib::{Command, Parser};
use quilt_term::TermStore;

const TOUR: &[u8] = include_bytes!("tour.smt2");
const DEPTH: usize = 1_000_000;

struct ReadWith<F>(F);

impl<F: FnMut(&mut [u8]) -> io::Result<usize>> Read for ReadWith<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0(buffer)
    }
}

/// Gives one byte at a time, with an interruption before each.
fn trickle(mut bytes: &[u8]) -> impl Read {
    let mut is_interrupted = false;
    ReadWith(move |buffer: &mut [u8]| {
        is_interrupted = !is_interrupted;
        if is_interrupted {
            return Err(io::ErrorKind::Interrupted.into());
        }
        bytes.read(&mut buffer[..1])
    })
}

fn nested(depth: usize, open: &str, middle: &str, close: &str) -> String {
    [&open.repeat(depth), middle, &close.repeat(depth)].concat()
}

#[test]
fn nothing_is_read_after_the_last_parenthesis() {
    for command in ["(check-sat)", "(push)", "(echo \"a\")", "(get-value (1))", "(assert (q 1))"] {
        let silent = ReadWith(|_: &mut [u8]| panic!("read past {command}"));
        let mut parser = Parser::new(trickle(command.as_bytes()).chain(silent));
        let result = parser.next_command(&mut TermStore::new()).unwrap();
        assert_eq!(result.is_err(), command.contains('q'));
    }
}

#[test]
fn a_failed_read_is_the_last_error() {
    for start in ["(exit)", "(exit) (check-s"] {
        let broken = ReadWith(|_: &mut [u8]| Err(io::Error::other("unplugged")));
        let lines = reprint(start.as_bytes().chain(broken));
        assert!(matches!(&lines[..], [_, last] if last.starts_with("Input!")), "{lines:?}");
    }
}

#[test]
fn tokens_and_kept_text_may_be_longer_than_the_buffer() {
    let name = "n".repeat(200_000);
    let term = format!("(or{})", format!(" {name} false").repeat(3));
    let script = format!("; {name}\n(declare-const |{name}| Bool) (get-value ({term}))");
    let (mut parser, mut terms) = (Parser::new(script.as_bytes()), TermStore::new());
    parser.next_command(&mut terms).unwrap().unwrap();
    let result = parser.next_command(&mut terms).unwrap().unwrap();
    assert!(matches!(result, Command::GetValue(items) if items[0].text == term));
}

#[test]
fn deep_applications_and_lets() {
    for open in ["(not ", "(let ((p (not p))) "] {
        let script = format!("(declare-const p Bool) (assert {})", nested(DEPTH, open, "p", ")"));
        let (mut parser, mut terms) = (Parser::new(script.as_bytes()), TermStore::new());
        parser.next_command(&mut terms).unwrap().unwrap();
        let count = terms.term_count();
        parser.next_command(&mut terms).unwrap().unwrap();
        assert_eq!(terms.term_count() - count, DEPTH);
    }
}

#[test]
fn deep_sorts_attributes_and_errors() {
    let sort = format!("(define-sort D (T) {})", nested(DEPTH / 10, "(L ", "T", ")"));
    let info = format!("(set-info :a {})", nested(DEPTH, "(", "", ")"));
    let script = format!("(declare-sort L 1) {sort} {info} {} (exit)", nested(DEPTH, "(", "", ")"));
    let lines = reprint(script.as_bytes());
    assert!(lines[1] == sort && lines[2] == info);
    assert!(lines[3].starts_with("Malformed"));
    assert_eq!(lines[4..], ["(exit)"]);
}

fn damage(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let place = random.usize(..bytes.len());
    let end = bytes.len().min(place + random.usize(1..12));
    match random.u32(..4) {
        0 => bytes[place] = random.u8(..),
        1 => bytes.insert(place, *random.choice(b"()|\";:#_!-.0 \r\n\0\xEF").unwrap()),
        2 => _ = bytes.drain(place..end),
        _ => {
            let (copy, target) = (bytes[place..end].to_vec(), random.usize(..bytes.len()));
            bytes.splice(target..target, copy);
        }
    }
}

#[test]
fn damaged_scripts_read_the_same_whole_and_byte_by_byte() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..1500 {
        let mut bytes = TOUR.to_vec();
        for _ in 0..round % 8 {
            damage(&mut bytes, &mut random);
        }
        let text = String::from_utf8_lossy(&bytes);
        assert_eq!(reprint(&bytes[..]), reprint(trickle(&bytes)), "{text}");
    }
}

#[test]
fn a_script_cut_anywhere_loses_only_its_last_command() {
    let whole = reprint(TOUR);
    for length in 0..TOUR.len() {
        let mut lines = reprint(&TOUR[..length]);
        lines.pop_if(|line| !line.starts_with('('));
        assert!(whole.starts_with(&lines), "cut at {length}");
    }
}

#[test]
fn a_parser_can_move_between_threads() {
    let mut parser = Parser::new(&b"(exit)"[..]);
    let read = std::thread::spawn(move || parser.next_command(&mut TermStore::new()));
    assert_eq!(read.join().unwrap(), Some(Ok(Command::Exit)));
}
