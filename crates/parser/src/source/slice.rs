use core::fmt;
use core::ops::Range;

use stackjson_lexer::raw::{Chunk, Edge, Sniffed, count_line_feeds, sniff};

use super::{Source, sealed};
use crate::error::Error;

/// The [`Source`] that a `&str` or `&[u8]` becomes.
pub struct Slice<'a> {
    bytes: &'a [u8],
    /// The same bytes, if they are known to be text.
    known: Option<&'a str>,
    /// The offset of the first byte.
    base: u64,
    /// The current line, without its line feed.
    line: Option<Range<usize>>,
    text: &'a str,
}

impl<'a> Slice<'a> {
    #[inline]
    pub(crate) fn new(bytes: &'a [u8], known: Option<&'a str>) -> Self {
        Self { bytes, known, base: 0, line: None, text: "" }
    }

    /// Makes the next line the first that starts at or after `offset`.
    pub(crate) fn skip_to(&mut self, offset: u64) {
        let offset = usize::try_from(offset).unwrap_or(usize::MAX);
        self.line =
            offset.checked_sub(1).map(|before| self.line_from(before.min(self.bytes.len())));
    }

    fn line_from(&self, start: usize) -> Range<usize> {
        let len = memchr::memchr(b'\n', &self.bytes[start..]);
        start..len.map_or(self.bytes.len(), |len| start + len)
    }
}

impl<'a> Source<'a> for Slice<'a> {}

impl<'a> sealed::Chunks for Slice<'a> {
    type Text = &'a str;

    #[inline(always)]
    fn text(&self) -> &&'a str {
        &self.text
    }

    #[inline]
    fn advance(&mut self) -> Result<Edge, Error> {
        let range = self.line.clone().unwrap_or(0..self.bytes.len());
        if self.base == 0
            && range.start == 0
            && let Sniffed::Foreign(encoding) = sniff(self.bytes, Edge::End)
        {
            return Ok(Edge::Foreign(encoding));
        }
        let chunk = match self.known {
            Some(known) => Chunk { text: &known[range], edge: Edge::End },
            None => Chunk::of(&self.bytes[range], Edge::End),
        };
        self.text = chunk.text;
        Ok(chunk.edge)
    }

    fn next_line(&mut self) -> Result<Option<u64>, Error> {
        self.text = "";
        let start = self.line.as_ref().map_or(0, |line| line.end + 1);
        if start >= self.bytes.len() {
            return Ok(None);
        }
        self.line = Some(self.line_from(start));
        Ok(Some(self.base + start as u64))
    }

    fn relocate(&mut self, offset: u64) {
        self.base = offset;
    }

    fn lines_before(&mut self, offset: u64) -> Result<u64, Error> {
        let before = self.bytes.get(..offset.saturating_sub(self.base) as usize);
        Ok(count_line_feeds(before.unwrap_or_default()))
    }
}

impl fmt::Debug for Slice<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Slice").field("len", &self.bytes.len()).finish_non_exhaustive()
    }
}
