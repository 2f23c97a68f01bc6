//! Cuts chunks of whole UTF-8 characters from the bytes that have arrived so far.
//!
//! Where a byte separates the documents, it also leaves out what the lexer must not see: the rest of
//! a document after a byte that is not UTF-8, and the lines outside a range.

use stackjson_lexer::internal::{Chunk, ChunkEnd, Encoding, Mark};

use crate::error::Distance;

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
    /// What was left out between the last chunk and this one.
    pub(crate) skipped: Distance,
    /// What follows it.
    pub(crate) end: ChunkEnd,
}

#[derive(Clone, Debug)]
pub struct Chunker {
    /// The offset of the first byte that has been neither passed on nor left out.
    offset: u64,
    /// What ends each document. Without one, a byte that is not UTF-8 ends the input.
    separator: Option<Mark>,
    /// While the bytes up to the next separator are being left out, how far they have gone.
    skipping: Option<Distance>,
    /// The input ends at the first separator at or after this offset.
    range_end: u64,
}

impl Chunker {
    pub(super) const fn new() -> Self {
        Self { offset: 0, separator: None, skipping: None, range_end: u64::MAX }
    }

    /// Treats the input as documents that each end at `separator`.
    pub(crate) fn split_at(&mut self, separator: Mark) {
        self.separator = Some(separator);
    }

    /// Declares that the first byte is at `offset` of some larger input.
    pub(crate) fn start_at(&mut self, offset: u64) {
        self.offset = offset;
    }

    /// Leaves out the lines that start at or after `end`.
    pub(crate) fn end_range_at(&mut self, end: u64) {
        self.range_end = end.saturating_sub(1);
    }

    /// Leaves out the bytes up to the next separator.
    pub(crate) fn skip_document(&mut self) {
        self.skipping = Some(Distance::NONE);
    }

    pub(crate) fn offset(&self) -> u64 {
        self.offset
    }

    /// Where in `bytes`, which come next, the first separator is from `from` on. It does not look
    /// past `range_end`.
    pub(super) fn find_separator(&self, bytes: &[u8], from: usize) -> Option<usize> {
        let wanted = bytes.get(from..bytes.len().min(self.bytes_in_range()))?;
        Some(from + memchr::memchr(self.separator?.0, wanted)?)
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
        if !self.skip_to_separator(bytes) {
            let is_last = end == ChunkEnd::End || self.offset >= self.range_end;
            let skipped = self.skipping.filter(|_| is_last)?;
            return Some(("", ChunkPlace { origin: self.offset, skipped, end: ChunkEnd::End }));
        }
        // A range that starts after the first byte leaves the encoding to the range before it.
        let is_start_of_input = self.offset == 0 && self.skipping.is_none();
        let (origin, skipped) = (self.offset, self.skipping.take().unwrap_or(Distance::NONE));
        let place = |end| ChunkPlace { origin, skipped, end };
        if is_start_of_input {
            match Encoding::detect(bytes, following == Following::Nothing)? {
                Encoding::Utf8 => {}
                encoding => return Some(("", place(ChunkEnd::Foreign(encoding)))),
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
        if let Some(separator) = self.separator
            && !matches!(chunk.end, ChunkEnd::More | ChunkEnd::End)
        {
            self.skip_document();
            // A separator cuts a character short just as the end of the input does.
            if let Some(len) = bytes.iter().take(4).position(|&byte| byte == separator.0) {
                chunk.end = Chunk::of(&bytes[..len], ChunkEnd::End).end;
            }
        }
        let is_empty = chunk.text.is_empty() && chunk.end == ChunkEnd::More;
        (!is_empty).then_some((chunk.text, place(chunk.end)))
    }

    /// Leaves out any bytes that are to be skipped. Gives `false` if there may be more of them.
    fn skip_to_separator(&mut self, bytes: &mut &[u8]) -> bool {
        let Some(mut skipped) = self.skipping else { return true };
        let separator = self.find_separator(bytes, 0);
        let (left_out, rest) =
            bytes.split_at(separator.unwrap_or(bytes.len().min(self.bytes_in_range())));
        skipped.add(left_out);
        (*bytes, self.skipping) = (rest, Some(skipped));
        self.offset += left_out.len() as u64;
        separator.is_some()
    }

    /// Where in `bytes` the last wanted line ends, if it does.
    fn find_range_end(&mut self, bytes: &[u8]) -> Option<usize> {
        let from = self.bytes_in_range();
        let after = bytes.get(from..)?;
        let separator = memchr::memchr(self.separator?.0, after);
        // Moving `range_end` over what has been searched keeps it from being searched again.
        self.range_end = self.offset + (from + separator.unwrap_or(after.len())) as u64;
        Some(from + separator?)
    }

    /// How many bytes remain before `range_end`.
    fn bytes_in_range(&self) -> usize {
        self.range_end.saturating_sub(self.offset).try_into().unwrap_or(usize::MAX)
    }
}
