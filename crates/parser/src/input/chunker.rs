//! Cuts chunks of whole UTF-8 characters from the bytes that have arrived so far.
//!
//! For JSON Lines it also leaves out the bytes that the lexer must not see: the rest of a line
//! after a byte that is not UTF-8, and the lines outside a range.

use stackjson_lexer::internal::{Chunk, ChunkEnd, Detected, detect_encoding};

/// How many bytes to take as one chunk where there is a choice. They are still in the cache when
/// they have been checked as UTF-8 and the lexer reads them.
pub(super) const CHUNK_BYTES: usize = 64 * 1024;

/// Whether more input can follow some bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Following {
    More,
    Nothing,
}

/// Where a chunk lies in the input.
#[derive(Clone, Copy, Debug)]
pub struct ChunkPlace {
    /// The offset of its first byte.
    pub(crate) origin: u64,
    /// What follows it.
    pub(crate) end: ChunkEnd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    /// Every byte is passed on, and one that is not UTF-8 ends the input.
    Plain,
    /// JSON Lines.
    Lines,
    /// JSON Lines, with the bytes up to the next line feed left out.
    SkippingLine,
}

#[derive(Clone, Debug)]
pub struct Chunker {
    /// The offset of the first byte that has been neither passed on nor left out.
    offset: u64,
    mode: Mode,
    /// The input ends at the first line feed at or after this offset.
    range_end: u64,
}

impl Chunker {
    pub(super) const fn new() -> Self {
        Self { offset: 0, mode: Mode::Plain, range_end: u64::MAX }
    }

    /// Treats the input as JSON Lines.
    pub(crate) fn split_lines(&mut self) {
        self.mode = Mode::Lines;
    }

    /// Declares that the first byte is at `offset` of some larger input.
    pub(crate) fn start_at(&mut self, offset: u64) {
        self.offset = offset;
    }

    /// Leaves out the lines that start at or after `end`.
    pub(crate) fn end_range_at(&mut self, end: u64) {
        self.range_end = end.saturating_sub(1);
    }

    /// Leaves out the bytes up to the first line feed.
    pub(crate) fn skip_line(&mut self) {
        self.mode = Mode::SkippingLine;
    }

    pub(crate) fn offset(&self) -> u64 {
        self.offset
    }

    /// How many bytes remain before `range_end`, or `None` if this is not JSON Lines.
    pub(super) fn wanted_line_bytes(&self) -> Option<usize> {
        let len = self.range_end.saturating_sub(self.offset).try_into().unwrap_or(usize::MAX);
        (self.mode != Mode::Plain).then_some(len)
    }

    /// Takes the next chunk off the front of `bytes`. On `None`, the few bytes that are left have
    /// to be offered again with more after them. `text` is the same bytes, if they are known to be
    /// UTF-8.
    pub(super) fn cut<'b>(
        &mut self,
        bytes: &mut &'b [u8],
        text: Option<&'b str>,
        following: Following,
    ) -> Option<(&'b str, ChunkPlace)> {
        let offered = bytes.len();
        let mut end = if following == Following::More { ChunkEnd::More } else { ChunkEnd::End };
        if self.mode == Mode::SkippingLine && !self.skip_to_line_feed(bytes) {
            let is_last = end == ChunkEnd::End || self.offset >= self.range_end;
            return is_last.then_some(("", ChunkPlace { origin: self.offset, end: ChunkEnd::End }));
        }
        let origin = self.offset;
        if origin == 0 {
            match detect_encoding(bytes, following == Following::Nothing) {
                Detected::Utf8 => {}
                Detected::Undecided => return None,
                Detected::Foreign(encoding) => {
                    return Some(("", ChunkPlace { origin, end: ChunkEnd::Foreign(encoding) }));
                }
            }
        }
        let mut wanted = *bytes;
        if let Some(len) = self.find_range_end(wanted) {
            (wanted, end) = (&wanted[..len], ChunkEnd::End);
        }
        let known = text.and_then(|text| text.get(offered - bytes.len()..)?.get(..wanted.len()));
        let mut chunk = known.map_or_else(|| Chunk::of(wanted, end), |text| Chunk { text, end });
        *bytes = &bytes[chunk.text.len()..];
        self.offset += chunk.text.len() as u64;
        if self.mode == Mode::Lines && !matches!(chunk.end, ChunkEnd::More | ChunkEnd::End) {
            self.mode = Mode::SkippingLine;
            // A line feed cuts a character short just as the end of the input does.
            if let Some(len) = bytes.iter().take(4).position(|&byte| byte == b'\n') {
                chunk.end = Chunk::of(&bytes[..len], ChunkEnd::End).end;
            }
        }
        let is_empty = chunk.text.is_empty() && chunk.end == ChunkEnd::More;
        (!is_empty).then_some((chunk.text, ChunkPlace { origin, end: chunk.end }))
    }

    /// Leaves out bytes up to the next line feed, and says whether one came before `range_end`.
    fn skip_to_line_feed(&mut self, bytes: &mut &[u8]) -> bool {
        let wanted = &bytes[..bytes.len().min(self.wanted_line_bytes().unwrap_or(0))];
        let line_feed = memchr::memchr(b'\n', wanted);
        let len = line_feed.unwrap_or(wanted.len());
        *bytes = &bytes[len..];
        self.offset += len as u64;
        if line_feed.is_some() {
            self.mode = Mode::Lines;
        }
        line_feed.is_some()
    }

    /// Where in `bytes` the last wanted line ends, if it does.
    fn find_range_end(&mut self, bytes: &[u8]) -> Option<usize> {
        let from = self.wanted_line_bytes()?;
        let after = bytes.get(from..)?;
        let line_feed = memchr::memchr(b'\n', after);
        // Moving `range_end` over what has been searched keeps it from being searched again.
        self.range_end = self.offset + (from + line_feed.unwrap_or(after.len())) as u64;
        Some(from + line_feed?)
    }
}
