//! The source line of an error, with a caret under the fault.

use std::io::{self, Read};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use unicode_width::UnicodeWidthStr;

/// At least so many of the latest bytes are kept. An older line is not shown.
const KEPT: usize = 1 << 20;
/// How many characters of a long line are shown on each side of the fault.
const BEFORE: usize = 48;
const AFTER: usize = 24;

/// A place in the text, counted as the parser counts.
#[derive(Clone, Copy, Debug)]
struct Place {
    line: u32,
    column: u32,
    is_after_return: bool,
}

impl Place {
    fn pass(&mut self, character: char) {
        match character {
            '\n' if self.is_after_return => {}
            '\n' | '\r' => (self.line, self.column) = (self.line.saturating_add(1), 1),
            '\u{feff}' => {}
            _ => self.column = self.column.wrapping_add(1),
        }
        self.is_after_return = character == '\r';
    }
}

struct Recent {
    /// UTF-8, whose last character may be incomplete.
    bytes: Vec<u8>,
    start: Place,
}

/// The latest text of the input.
#[derive(Clone)]
pub(crate) struct Source(Arc<Mutex<Recent>>);

impl Source {
    pub(crate) fn new() -> Source {
        let start = Place { line: 1, column: 1, is_after_return: false };
        Source(Arc::new(Mutex::new(Recent { bytes: Vec::new(), start })))
    }

    /// `text`, with all that is read of it noted here.
    pub(crate) fn follow<R: Read>(&self, text: R) -> impl Read + use<R> {
        Followed { text, source: self.clone() }
    }

    fn recent(&self) -> MutexGuard<'_, Recent> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn note(&self, more: &[u8]) {
        let Recent { bytes, start } = &mut *self.recent();
        bytes.extend_from_slice(more);
        if bytes.len() > 2 * KEPT {
            let old = bytes[..KEPT].utf8_chunks().next().map_or("", |chunk| chunk.valid());
            old.chars().for_each(|character| start.pass(character));
            bytes.drain(..old.len());
        }
    }

    /// Two lines that point at a place, or nothing if that is no longer kept.
    pub(crate) fn point_at(&self, line: u32, column: u32, near_name: Option<&str>) -> String {
        let recent = self.recent();
        let (mut place, mut before, mut after) = (recent.start, Vec::new(), Vec::new());
        for character in String::from_utf8_lossy(&recent.bytes).chars() {
            if place.line > line || after.len() > AFTER {
                break;
            } else if place.line == line && !matches!(character, '\n' | '\r' | '\u{feff}') {
                (if place.column < column { &mut before } else { &mut after }).push(character);
            }
            place.pass(character);
        }
        let is_kept = (recent.start.line, recent.start.column) <= (line, column);
        if !is_kept || before.is_empty() && after.is_empty() {
            return String::new();
        }
        let dots = |is_cut: bool| if is_cut { "..." } else { "" };
        let hidden = before.len().saturating_sub(BEFORE);
        let before = dots(hidden > 0).to_owned() + &harmless(before[hidden..].iter().copied());
        let after = harmless(after.iter().copied().take(AFTER)) + dots(after.len() > AFTER);
        let hint = near_name.map(|name| format!(" did you mean {}?", harmless(name.chars())));
        let (margin, indent) = (" ".repeat(line.to_string().len()), " ".repeat(before.width()));
        format!(" {line} | {before}{after}\n {margin} | {indent}^{}\n", hint.unwrap_or_default())
    }
}

/// A file must not steer the terminal.
fn harmless(text: impl Iterator<Item = char>) -> String {
    text.map(|character| if character.is_control() { ' ' } else { character }).collect()
}

struct Followed<R> {
    text: R,
    source: Source,
}

impl<R: Read> Read for Followed<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.text.read(buffer).inspect(|&count| self.source.note(&buffer[..count]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn source(text: &str) -> Source {
        let source = Source::new();
        io::copy(&mut source.follow(text.as_bytes()), &mut io::sink()).unwrap();
        source
    }

    #[test]
    fn the_caret_is_under_the_fault_whatever_comes_before() {
        let source = source("\u{feff}a b\r\n\r\t变量 \x1B x\ny");
        assert_eq!(source.point_at(1, 3, None), " 1 | a b\n   |   ^\n");
        let shown = " 3 |  变量   x\n   |         ^ did you mean xs?\n";
        assert_eq!(source.point_at(3, 7, Some("xs")), shown);
    }

    #[test]
    fn a_long_line_is_cut_and_an_old_one_forgotten() {
        let source = source(&format!("a\n{}x{}", "é".repeat(2 * KEPT), "b".repeat(100)));
        let line = format!("...{}x{}...", "é".repeat(BEFORE), "b".repeat(AFTER - 1));
        let shown = format!(" 2 | {line}\n   | {}^\n", " ".repeat(3 + BEFORE));
        assert_eq!(source.point_at(2, 2 * KEPT as u32 + 1, None), shown);
        assert_eq!(source.point_at(1, 1, None) + &source.point_at(2, 1, None), "");
    }
}
