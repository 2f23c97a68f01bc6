use core::fmt;

use stackjson_lexer::Input;
use stackjson_lexer::internal::{Chunk, ChunkEnd, count_line_feeds};

use super::chunker::{CHUNK_BYTES, ChunkPlace, Chunker, Following};
use super::source::sealed::{Chunks, Convertible, Nesting};
use super::source::{IntoSource, Source};
use crate::error::Error;

/// The [`Source`] that a `&str` or `&[u8]` becomes.
pub struct Slice<'a> {
    /// The current chunk.
    pub(crate) text: &'a str,
    bytes: &'a [u8],
    /// The same bytes, if they are known to be text.
    as_text: Option<&'a str>,
    /// Where in `bytes` the next chunk starts, and where it ends at the latest.
    next: usize,
    next_end: usize,
    chunker: Chunker,
}

impl<'a> Slice<'a> {
    /// Reads a `&str` or a `&[u8]`. A function that takes an [`IntoSource`] does this for you.
    #[inline]
    pub fn new(input: &'a (impl Input + ?Sized)) -> Self {
        let (bytes, as_text) = (input.input_bytes(), input.input_text());
        Self { text: "", bytes, as_text, next: 0, next_end: 0, chunker: Chunker::new() }
    }

    /// Starts reading at `offset`, or at the end if that comes first.
    pub(crate) fn seek(&mut self, offset: u64) {
        self.next = self.bytes.len().min(offset.try_into().unwrap_or(usize::MAX));
        self.chunker.start_at(self.next as u64);
    }

    /// A document is never cut, so that any part of it can be borrowed. If a byte separates the
    /// documents, a chunk ends after one, so that the first need not wait for the last to be checked
    /// as UTF-8.
    fn find_chunk_end(&self) -> Option<usize> {
        Some(self.next + self.chunker.find_separator(&self.bytes[self.next..], CHUNK_BYTES)? + 1)
    }
}

impl<T: Input + ?Sized> Convertible for &T {}

impl<'a, T: Input + ?Sized> IntoSource<'a> for &'a T {
    type Source = Slice<'a>;

    #[inline]
    fn into_source(self) -> Slice<'a> {
        Slice::new(self)
    }
}

impl<'a> Source<'a> for Slice<'a> {}

impl<'a> Chunks for Slice<'a> {
    type Text = &'a str;

    #[inline(always)]
    fn text(&self) -> &&'a str {
        &self.text
    }

    #[inline(always)]
    fn take_whole(&mut self) -> Option<ChunkEnd> {
        let chunk = self.as_text.map_or_else(|| Chunk::whole(self.bytes), Chunk::whole);
        self.text = chunk.text;
        Some(chunk.end)
    }

    fn advance(&mut self, _: Nesting) -> Result<ChunkPlace, Error> {
        loop {
            if self.next >= self.next_end {
                self.next_end = self.find_chunk_end().unwrap_or(self.bytes.len());
            }
            let (range, is_last) = (self.next..self.next_end, self.next_end == self.bytes.len());
            let following = if is_last { Following::Nothing } else { Following::More };
            // A range of lines can start inside a character, and then its text is checked again.
            let as_text = self.as_text.and_then(|as_text| as_text.get(range.clone()));
            let mut rest = &self.bytes[range];
            let chunk = self.chunker.cut(&mut rest, as_text, following);
            self.next = self.next_end - rest.len();
            if let Some((text, place)) = chunk {
                self.text = text;
                return Ok(place);
            }
        }
    }

    fn prepend(&mut self, _: &str) {
        unreachable!("no document in a slice spans chunks");
    }

    fn chunker(&mut self) -> &mut Chunker {
        &mut self.chunker
    }

    fn count_line_feeds_before(&mut self, offset: u64) -> Result<u64, Error> {
        Ok(count_line_feeds(&self.bytes[..offset as usize]))
    }
}

impl fmt::Debug for Slice<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Slice").field("len", &self.bytes.len()).finish_non_exhaustive()
    }
}
