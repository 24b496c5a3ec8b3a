//! Text in the encodings that editors and shells save, as UTF-8.

use std::collections::VecDeque;
use std::io::{self, Read};

/// The characters from 0x80 to 0x9F in Windows-1252, which otherwise is Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Encoding {
    /// UTF-8, where a byte that is not is Windows-1252. Files that were joined may have both.
    Bytes,
    /// UTF-16 or UTF-32.
    Units { width: usize, is_big_endian: bool },
}

impl Encoding {
    /// Without a byte order mark, the zeros of a first character in ASCII tell.
    fn of(head: &[u8]) -> Encoding {
        let (width, is_big_endian) = match head {
            [0xFF, 0xFE, 0, 0, ..] | [1..0x80, 0, 0, 0, ..] => (4, false),
            [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..0x80, ..] => (4, true),
            [0xFF, 0xFE, ..] | [1..0x80, 0, ..] => (2, false),
            [0xFE, 0xFF, ..] | [0, 1..0x80, ..] => (2, true),
            _ => return Encoding::Bytes,
        };
        Encoding::Units { width, is_big_endian }
    }
}

pub(super) struct Utf8<R> {
    source: R,
    encoding: Encoding,
    /// What was read but not yet decoded.
    raw: Vec<u8>,
    decoded: VecDeque<u8>,
}

impl<R: Read> Utf8<R> {
    /// `head` is what was already read of `source`.
    pub(super) fn new(head: Vec<u8>, source: R) -> Utf8<R> {
        Utf8 { source, encoding: Encoding::of(&head), raw: head, decoded: VecDeque::new() }
    }

    /// Leaves in `raw` only the start of a character whose rest may yet come.
    fn decode(&mut self, is_at_end: bool) -> io::Result<()> {
        let mut text = String::new();
        let left = match self.encoding {
            Encoding::Bytes => decode_bytes(&self.raw, is_at_end, &mut text),
            Encoding::Units { width, is_big_endian } => {
                let left = decode_units(&self.raw, width, is_big_endian, &mut text);
                // What came before a fault is delivered first.
                if text.is_empty() && (left >= 4 || left > 0 && is_at_end) {
                    let why = format!("it starts as UTF-{} but does not go on so", 8 * width);
                    return Err(io::Error::new(io::ErrorKind::InvalidData, why));
                }
                left
            }
        };
        self.raw.drain(..self.raw.len() - left);
        self.decoded = text.into_bytes().into();
        Ok(())
    }
}

/// Gives how many bytes are left.
fn decode_bytes(mut raw: &[u8], is_at_end: bool, text: &mut String) -> usize {
    while let Some(chunk) = raw.utf8_chunks().next() {
        *text += chunk.valid();
        raw = &raw[chunk.valid().len()..];
        let is_cut = str::from_utf8(chunk.invalid()).is_err_and(|it| it.error_len().is_none());
        if is_cut && raw == chunk.invalid() && !is_at_end {
            break;
        }
        text.extend(chunk.invalid().iter().map(|&byte| {
            WINDOWS_1252.chars().nth(usize::from(byte) - 0x80).unwrap_or(char::from(byte))
        }));
        raw = &raw[chunk.invalid().len()..];
    }
    raw.len()
}

/// Stops at what is no character, and gives how many bytes are left.
fn decode_units(raw: &[u8], width: usize, is_big_endian: bool, text: &mut String) -> usize {
    let append = |value: u32, &byte: &u8| value << 8 | u32::from(byte);
    let units = raw.chunks_exact(width).map(|unit| match is_big_endian {
        true => unit.iter().fold(0, append),
        false => unit.iter().rfold(0, append),
    });
    let count = if width == 2 {
        text.extend(char::decode_utf16(units.map(|unit| unit as u16)).map_while(Result::ok));
        text.encode_utf16().count()
    } else {
        text.extend(units.map_while(char::from_u32));
        text.chars().count()
    };
    raw.len() - count * width
}

impl<R: Read> Read for Utf8<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.is_empty() {
            self.decode(false)?;
        }
        while self.decoded.is_empty() && !buffer.is_empty() {
            let count = self.source.read(buffer)?;
            let is_plain = self.encoding == Encoding::Bytes && buffer[..count].is_ascii();
            if self.raw.is_empty() && (is_plain || count == 0) {
                return Ok(count);
            }
            self.raw.extend_from_slice(&buffer[..count]);
            self.decode(count == 0)?;
        }
        self.decoded.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "(echo \"größe – ✓ 𝔹\")\r\n";

    /// The text, which must not depend on how the bytes arrive.
    fn decoded(bytes: &[u8]) -> Result<String, String> {
        let in_steps = |step: usize| {
            let mut reader = Utf8::new(bytes[..4].to_vec(), &bytes[4..]);
            let (mut text, mut buffer) = (Vec::new(), vec![0; step]);
            loop {
                match reader.read(&mut buffer).map_err(|error| error.to_string())? {
                    0 => return Ok(String::from_utf8(text).unwrap()),
                    count => text.extend_from_slice(&buffer[..count]),
                }
            }
        };
        (1..9).for_each(|step| assert_eq!(in_steps(step), in_steps(1000), "{step}"));
        in_steps(1000)
    }

    #[test]
    fn every_form_of_unicode_gives_its_text() {
        for text in [TEXT.to_owned(), format!("\u{feff}{TEXT}")] {
            let forms: [Vec<u8>; 5] = [
                text.bytes().collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            ];
            forms.iter().for_each(|bytes| assert_eq!(decoded(bytes).unwrap(), text));
        }
    }

    #[test]
    fn bytes_that_are_not_utf8_are_windows_1252() {
        let bytes = b"gr\xF6\xDFe \x93\x80\x9F\x94\xA0\xC3\xA9 caf\xE9";
        assert_eq!(decoded(bytes).unwrap(), "größe “€Ÿ”\u{a0}é café");
    }

    #[test]
    fn broken_utf16_is_an_error() {
        for bytes in [&b"(\0a\0b"[..], b"(\0a\0\x00\xD8", b"(\0a\0\x00\xD8b\0c\0"] {
            assert_eq!(decoded(bytes).unwrap_err(), "it starts as UTF-16 but does not go on so");
        }
    }
}
