//! The buffer between a `Read` and the parser.

use alloc::vec::Vec;
use std::io::{self, Read};
use std::sync::{Mutex, PoisonError};

/// The buffer starts small, so that a short message does not pay for clearing a large one, and
/// doubles whenever a read fills it.
const FIRST_BYTES: usize = 1024;
const MOST_BYTES: usize = 64 * 1024;

#[derive(Debug)]
pub(crate) struct ReadBuffer<R> {
    pub(crate) reader: R,
    bytes: Vec<u8>,
    start: usize,
    end: usize,
    has_ended: bool,
    /// An error that came after some bytes, and is held back until those have been parsed. The
    /// mutex is never locked: it keeps the buffer `UnwindSafe`, which `io::Error` is not.
    late_error: Option<Mutex<io::Error>>,
}

impl<R> ReadBuffer<R> {
    pub(crate) fn new(reader: R) -> Self {
        Self { reader, bytes: Vec::new(), start: 0, end: 0, has_ended: false, late_error: None }
    }

    pub(crate) fn unread(&self) -> &[u8] {
        &self.bytes[self.start..self.end]
    }

    pub(crate) fn consume(&mut self, len: usize) {
        self.start += len;
    }

    /// Whether nothing follows the unread bytes.
    pub(crate) fn has_ended(&self) -> bool {
        self.has_ended
    }
}

impl<R: Read> ReadBuffer<R> {
    /// Adds what one successful read gives to the few bytes that are unread. It never reads twice,
    /// as the second read might wait for input that a complete record does not need.
    pub(crate) fn fill(&mut self) -> io::Result<()> {
        self.make_room();
        self.read(self.bytes.len())
    }

    /// Adds bytes one at a time, up to and including the first for which `is_last` holds.
    pub(super) fn fill_until(&mut self, is_last: impl Fn(u8) -> bool) -> io::Result<()> {
        if let Some(error) = self.late_error.take() {
            return Err(error.into_inner().unwrap_or_else(PoisonError::into_inner));
        }
        self.make_room();
        self.read(self.end + 1)?;
        while !self.has_ended && self.end < self.bytes.len() && !is_last(self.bytes[self.end - 1]) {
            if let Err(error) = self.read(self.end + 1) {
                self.late_error = Some(Mutex::new(error));
                break;
            }
        }
        Ok(())
    }

    fn make_room(&mut self) {
        let was_full = self.end == self.bytes.len();
        self.bytes.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        if was_full {
            self.bytes.resize((self.bytes.len() * 2).clamp(FIRST_BYTES, MOST_BYTES), 0);
        }
    }

    /// Reads once, into the buffer up to `limit`.
    #[inline]
    fn read(&mut self, limit: usize) -> io::Result<()> {
        let room = &mut self.bytes[self.end..limit];
        let len = loop {
            match self.reader.read(room) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?.min(room.len()),
            }
        };
        self.end += len;
        self.has_ended = len == 0;
        Ok(())
    }
}
