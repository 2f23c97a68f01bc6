//! Reads a stream as blocks of whole lines.

use std::io::{self, Read};
use std::mem;

use memchr::{memchr, memchr_iter, memrchr};

use super::block::{Block, LineStart};

/// Large enough that passing a block to a thread costs little beside parsing it, and small enough
/// to stay in the cache.
const READ_BYTES: usize = 256 * 1024;
/// A line that does not end within this many bytes is streamed.
const BLOCK_BYTES: usize = 2 * READ_BYTES;

pub struct BlockReader {
    text: Box<dyn Read + Send>,
    /// Bytes that were read but not given out, and where they start.
    carried: Vec<u8>,
    start: LineStart,
    state: State,
}

enum State {
    Open,
    /// The error is kept for the parser, which tells bad UTF-16 from a failed read and gives
    /// it a position.
    Failed(io::Error),
    Ended,
}

impl BlockReader {
    pub fn new(text: Box<dyn Read + Send>) -> Self {
        let start = LineStart { offset: 0, line: 1 };
        Self { text, carried: Vec::new(), start, state: State::Open }
    }

    pub fn is_done(&self) -> bool {
        matches!(self.state, State::Ended) && self.carried.is_empty()
    }

    /// Gives whole lines in `buffer`, as soon as there are any. After `None`, either the input
    /// [is done](Self::is_done) or a [long line](Self::long_line) is next.
    pub fn next_block(&mut self, mut buffer: Vec<u8>) -> Option<Block> {
        if buffer.is_empty() {
            buffer = vec![0; BLOCK_BYTES];
        }
        let (mut searched, mut len) = (0, self.carried.len());
        buffer[..len].copy_from_slice(&self.carried);
        let end = loop {
            if let Some(line_feed) = memrchr(b'\n', &buffer[searched..len]) {
                break searched + line_feed + 1;
            }
            searched = len;
            match self.state {
                State::Ended => break len,
                State::Open if len < BLOCK_BYTES => {
                    len += self.fill(&mut buffer[len..BLOCK_BYTES.min(len + READ_BYTES)]);
                }
                State::Open | State::Failed(_) => break 0,
            }
        };
        self.carried.clear();
        self.carried.extend_from_slice(&buffer[end..len]);
        let start = self.start;
        self.start.offset += end as u64;
        self.start.line += memchr_iter(b'\n', &buffer[..end]).count() as u64;
        (end > 0).then(|| Block::new(buffer, end, start))
    }

    /// The line that is too long for a block, or that a failed read cut short.
    pub fn long_line(&mut self) -> LongLine<'_> {
        let head = io::Cursor::new(mem::take(&mut self.carried));
        LongLine { blocks: self, head, has_ended: false }
    }

    /// Reads once. If that gives nothing, the state says why.
    fn fill(&mut self, buffer: &mut [u8]) -> usize {
        while let State::Open = self.state {
            match self.text.read(buffer) {
                Ok(0) => self.state = State::Ended,
                Ok(len) => return len,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => self.state = State::Failed(error),
            }
        }
        0
    }
}

/// Reads up to the next line feed and no further.
pub struct LongLine<'c> {
    blocks: &'c mut BlockReader,
    /// The part that had been read when the line turned out to be long.
    head: io::Cursor<Vec<u8>>,
    has_ended: bool,
}

impl LongLine<'_> {
    /// Where the line starts, as long as none of it has been read.
    pub fn start(&self) -> LineStart {
        self.blocks.start
    }

    /// Discards the rest of the line. A failed read is kept, and reported for the next line.
    pub fn skip_rest(mut self) {
        let mut buffer = vec![0; READ_BYTES];
        while self.take_bytes(&mut buffer) > 0 {}
    }

    /// Like `read`, but a failure gives 0 and is kept for a later `read` to report.
    pub fn take_bytes(&mut self, buffer: &mut [u8]) -> usize {
        let room = buffer.len().min(READ_BYTES);
        if self.has_ended || room == 0 {
            return 0;
        }
        let mut len = match self.head.read(buffer) {
            Ok(len @ 1..) => len,
            _ => self.blocks.fill(&mut buffer[..room]),
        };
        if let Some(line_feed) = memchr(b'\n', &buffer[..len]) {
            self.blocks.carried.extend_from_slice(&buffer[line_feed + 1..len]);
            self.blocks.start.line += 1;
            (self.has_ended, len) = (true, line_feed + 1);
        }
        self.blocks.start.offset += len as u64;
        len
    }
}

impl Read for LongLine<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.take_bytes(buffer);
        if len > 0 || self.has_ended {
            return Ok(len);
        }
        match mem::replace(&mut self.blocks.state, State::Ended) {
            State::Failed(error) => Err(error),
            state => {
                self.blocks.state = state;
                Ok(0)
            }
        }
    }
}
