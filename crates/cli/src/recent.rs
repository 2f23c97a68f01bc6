//! Remembers the last bytes of a stream, so that an error in it can have an excerpt.

use std::io::{self, Read};

use stackjson::Error;

use crate::diagnostic::Diagnostic;

/// More than the parser reads at once, with room for a token that began in an earlier read.
const KEPT_BYTES: usize = 128 * 1024;
/// More than an excerpt shows after the error.
const AHEAD_BYTES: usize = 256;

pub struct RecentBytes<R> {
    reader: R,
    bytes: Vec<u8>,
    /// The offset of the first of those bytes.
    start: u64,
}

impl RecentBytes<()> {
    /// For a line that is already in memory.
    pub fn from_line(line: &[u8], offset: u64) -> Self {
        let mut recent = Self::new((), offset);
        recent.bytes.extend_from_slice(line);
        recent
    }
}

impl<R> RecentBytes<R> {
    /// `reader` stands at the start of a line, at `offset` in the whole input.
    pub fn new(reader: R, offset: u64) -> Self {
        // The line feed tells the excerpt that nothing was cut from the start of the line.
        let bytes = if offset == 0 { Vec::new() } else { vec![b'\n'] };
        Self { reader, bytes, start: offset.saturating_sub(1) }
    }

    /// Reads a little further, as the parser may have stopped just short of what an excerpt shows.
    pub fn read_ahead(&mut self, mut read: impl FnMut(&mut R, &mut [u8]) -> usize) {
        let (mut ahead, mut len) = ([0; AHEAD_BYTES], 0);
        while len < AHEAD_BYTES
            && let more @ 1.. = read(&mut self.reader, &mut ahead[len..])
        {
            len += more;
        }
        self.bytes.extend_from_slice(&ahead[..len]);
    }

    pub fn diagnostic(&self, error: &Error) -> Diagnostic {
        Diagnostic::from_parse_error(error, error.excerpt_in(self.bytes.as_slice(), self.start))
    }
}

impl<R: Read> Read for RecentBytes<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.reader.read(buffer)?;
        // Old bytes are dropped only now and then, so that few bytes have to be moved.
        if self.bytes.len() > 4 * KEPT_BYTES {
            let dropped = self.bytes.len() - KEPT_BYTES;
            self.bytes.drain(..dropped);
            self.start += dropped as u64;
        }
        self.bytes.extend_from_slice(&buffer[..len]);
        Ok(len)
    }
}
