//! The source for one document that is all in memory.

use stackjson_lexer::Input;
use stackjson_lexer::internal::{Chunk, ChunkEnd};

use super::chunker::{ChunkPlace, Chunker};
use super::source::Source;
use super::source::sealed::{Chunks, Nesting};
use crate::error::Error;

/// A source of one chunk. Unlike a `Slice`, it cannot be cut into records, so a program that uses only
/// this has none of the code that moves from chunk to chunk.
#[derive(Debug)]
pub struct Whole<'a> {
    text: &'a str,
    end: ChunkEnd,
}

impl<'a> Whole<'a> {
    /// Checks a `&[u8]` as UTF-8, or takes a `&str` as it is.
    #[inline]
    pub fn new(input: &'a (impl Input + ?Sized)) -> Self {
        let Chunk { text, end } = Chunk::whole(input);
        Self { text, end }
    }
}

impl<'a> Source<'a> for Whole<'a> {}

impl<'a> Chunks for Whole<'a> {
    type Text = &'a str;

    #[inline(always)]
    fn is_one_chunk(&self) -> bool {
        true
    }

    #[inline(always)]
    fn text(&self) -> &&'a str {
        &self.text
    }

    #[inline(always)]
    fn take_whole(&mut self) -> Option<ChunkEnd> {
        Some(self.end)
    }

    fn advance(&mut self, _: Nesting) -> Result<ChunkPlace, Error> {
        unreachable!("the last chunk gives a result or an error")
    }

    fn prepend(&mut self, _: &str) {
        unreachable!("only records are read twice")
    }

    fn chunker(&mut self) -> &mut Chunker {
        unreachable!("only records are cut")
    }

    fn count_line_feeds_before(&mut self, _: u64) -> Result<u64, Error> {
        unreachable!("only records have a range")
    }
}
