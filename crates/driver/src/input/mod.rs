//! Opening the input, bringing it to UTF-8, and telling its language.
//!
//! Nothing here waits for more than the shortest command has, since a client on a pipe may be
//! waiting for a reply.

mod compression;
#[cfg(unix)]
mod eager;
mod encoding;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use crate::context;
use crate::flags::Language;
use encoding::Utf8;

type Stream = Box<dyn Read>;

/// The text of a file, or of standard input if there is none or it is `-`.
pub(crate) fn open(path: Option<&Path>) -> io::Result<Stream> {
    let bytes: Stream = match path.filter(|path| *path != "-") {
        Some(path) => {
            Box::new(File::open(path).map_err(context(format!("cannot open {}", path.display())))?)
        }
        #[cfg(unix)]
        None => Box::new(eager::Eager(io::stdin().lock())),
        #[cfg(not(unix))]
        None => Box::new(io::stdin().lock()),
    };
    decode(bytes).map_err(cannot_read(path))
}

pub(crate) fn read_whole(path: &Path) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    open(Some(path))?.read_to_end(&mut text).map_err(cannot_read(Some(path)))?;
    Ok(text)
}

pub(crate) fn cannot_read(path: Option<&Path>) -> impl FnOnce(io::Error) -> io::Error {
    context(format!("cannot read {}", path.unwrap_or("the input".as_ref()).display()))
}

fn decode(mut bytes: Stream) -> io::Result<Stream> {
    let mut head = read_head(&mut bytes)?;
    if let Some(format) = compression::Format::of(&head) {
        bytes = format.unpack(BufReader::new(Cursor::new(head).chain(bytes)))?;
        head = read_head(&mut bytes)?;
    }
    Ok(Box::new(Utf8::new(head, bytes)))
}

/// What has arrived of a stream, which is two bytes or more unless that is all.
fn read_head(bytes: &mut Stream) -> io::Result<Vec<u8>> {
    let (mut head, mut count) = (vec![0; 2048], 0);
    while count < 2 {
        match bytes.read(&mut head[count..]) {
            Ok(0) => break,
            Ok(more) => count += more,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    head.truncate(count);
    Ok(head)
}

/// The language that a name such as `a.cnf` or `a.smt2.xz` tells.
pub(crate) fn language_of_name(path: &Path) -> Option<Language> {
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    let mut endings = name.split_once('.')?.1.rsplit('.');
    match endings.find(|ending| !compression::ENDINGS.contains(ending))? {
        "cnf" | "dimacs" => Some(Language::Dimacs),
        "smt2" => Some(Language::Smt2),
        _ => None,
    }
}

/// DIMACS opens with a lone `c` or `p`.
pub(crate) fn language_of_text(text: Stream) -> io::Result<(Language, Stream)> {
    let (mut text, mut seen) = (BufReader::new(text), Vec::new());
    let mut next = || {
        let byte = text.fill_buf()?.first().copied();
        text.consume(usize::from(byte.is_some()));
        seen.extend(byte);
        io::Result::Ok(byte)
    };
    let is_blank =
        |byte: u8| byte.is_ascii_whitespace() || "\u{feff}\u{a0}".as_bytes().contains(&byte);
    let mut first = next()?;
    while first.is_some_and(is_blank) {
        first = next()?;
    }
    let is_dimacs = matches!(first, Some(b'c' | b'p'))
        && next()?.is_some_and(|byte| !byte.is_ascii_alphabetic());
    let language = if is_dimacs { Language::Dimacs } else { Language::Smt2 };
    Ok((language, Box::new(Cursor::new(seen).chain(text))))
}

/// Text with spaces for the bytes of a no-break space, which in DIMACS have no other use.
pub(crate) struct PlainSpaces<R>(pub R);

impl<R: Read> Read for PlainSpaces<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        if !buffer[..count].is_ascii() {
            let is_part = |byte: &&mut u8| "\u{a0}".as_bytes().contains(byte);
            buffer[..count].iter_mut().filter(is_part).for_each(|byte| *byte = b' ');
        }
        Ok(count)
    }
}
