//! The part of the input that is in memory.

use std::io::{self, Read};

use super::Meter;

const FIRST_SIZE: usize = 1 << 11;
/// Large enough to make system calls rare, small enough to stay in the cache.
const STEADY_SIZE: usize = 1 << 16;

/// A window that slides over the input.
///
/// `start <= cursor <= end`, and `bytes[end]` is 0. A scan therefore stops there without a test of
/// its own, and only then asks whether the 0 is the input's.
#[derive(Debug)]
pub(super) struct Window<R: ?Sized> {
    bytes: Vec<u8>,
    /// Where the current token starts.
    start: usize,
    cursor: usize,
    end: usize,
    /// How many bytes of input came before the window.
    dropped: u64,
    /// The start of source text that has to stay in the window.
    pinned: Option<usize>,
    is_finished: bool,
    pub failure: Option<io::Error>,
    pub meter: Meter,
    input: R,
}

impl<R> Window<R> {
    pub(super) fn new(input: R) -> Window<R> {
        Window {
            bytes: vec![0],
            start: 0,
            cursor: 0,
            end: 0,
            dropped: 0,
            pinned: None,
            is_finished: false,
            failure: None,
            meter: Meter::default(),
            input,
        }
    }
}

impl Window<dyn Read + '_> {
    /// The byte at the cursor, or 0 at the end of the window.
    #[inline]
    pub(super) fn current(&self) -> u8 {
        self.bytes[self.cursor]
    }

    /// The byte at the cursor, waiting for it if need be.
    pub(super) fn peek(&mut self) -> Option<u8> {
        (self.cursor < self.end || self.refill()).then(|| self.current())
    }

    /// The next `count` bytes, waiting for them if need be. Fewer at the end of the input.
    pub(super) fn ahead(&mut self, count: usize) -> &[u8] {
        while self.end - self.cursor < count && self.refill() {}
        &self.bytes[self.cursor..self.end.min(self.cursor + count)]
    }

    /// Passes a byte that is known to be there.
    #[inline]
    pub(super) fn bump(&mut self) {
        self.cursor += 1;
    }

    /// Passes the next byte if it is `wanted`.
    pub(super) fn eat(&mut self, wanted: u8) -> bool {
        let is_there = self.peek() == Some(wanted);
        self.cursor += usize::from(is_there);
        is_there
    }

    /// Passes the bytes that `accept` takes, which must not include 0, within the window. Gives
    /// the byte that it stops at.
    #[inline]
    pub(super) fn skip_buffered(&mut self, accept: impl Fn(u8) -> bool) -> u8 {
        let mut cursor = self.cursor;
        while accept(self.bytes[cursor]) {
            cursor += 1;
        }
        let byte = self.bytes[cursor];
        self.cursor = cursor;
        byte
    }

    /// Like `skip_buffered`, but reads on at the end of the window.
    #[inline]
    pub(super) fn skip_while(&mut self, accept: impl Fn(u8) -> bool) {
        loop {
            self.skip_buffered(&accept);
            if self.cursor < self.end || !self.refill() {
                return;
            }
        }
    }

    #[inline]
    pub(super) fn start_token(&mut self) {
        self.start = self.cursor;
    }

    #[inline]
    pub(super) fn token(&self) -> &[u8] {
        &self.bytes[self.start..self.cursor]
    }

    /// How many bytes of input are before the cursor.
    #[inline]
    pub(super) fn offset(&self) -> u64 {
        self.dropped + self.cursor as u64
    }

    /// Keeps the text from the current token on.
    pub(super) fn pin(&mut self) {
        self.pinned = Some(self.start);
    }

    /// The text that was kept.
    pub(super) fn unpin(&mut self) -> &[u8] {
        &self.bytes[self.pinned.take().unwrap_or(self.start)..self.cursor]
    }

    /// Gives up the rest of the input.
    pub(super) fn fail(&mut self, failure: io::Error) {
        (self.cursor, self.is_finished, self.failure) = (self.end, true, Some(failure));
    }

    /// Reads once, so as not to wait for more than a client has sent. False at the end of input.
    #[cold]
    fn refill(&mut self) -> bool {
        if self.is_finished {
            return false;
        }
        self.make_room();
        if self.end > STEADY_SIZE && !self.meter.has_room_for(self.end) {
            self.fail(io::Error::other("one token would take the process over its memory limit"));
            return false;
        }
        let last = self.bytes.len() - 1;
        self.meter.pause();
        let count = loop {
            match self.input.read(&mut self.bytes[self.end..last]) {
                Ok(count) => break count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    self.failure = Some(error);
                    break 0;
                }
            }
        };
        self.meter.resume();
        self.end += count;
        self.bytes[self.end] = 0;
        self.is_finished = count == 0;
        count > 0
    }

    fn make_room(&mut self) {
        let size = self.bytes.len();
        let was_full = self.end + 1 == size;
        let unwanted = self.pinned.unwrap_or(self.start);
        if unwanted > 0 {
            self.bytes.copy_within(unwanted..self.end, 0);
            self.dropped += unwanted as u64;
            self.pinned = self.pinned.and(Some(0));
            self.start -= unwanted;
            self.cursor -= unwanted;
            self.end -= unwanted;
        }
        if was_full && (size < STEADY_SIZE || self.end >= size / 2) {
            self.bytes.resize(FIRST_SIZE.max(size * 2), 0);
        }
    }
}
