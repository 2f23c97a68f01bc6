//! Input that the caller feeds to the parser.

use alloc::string::String;
use alloc::vec::Vec;

use super::chunker::{CHUNK_BYTES, ChunkPlace, Chunker, Following};
use super::source::Source;
use super::source::sealed::{Chunks, Nesting};
use crate::error::Error;

/// Cuts fed bytes into chunks without copying them, and keeps what is left over for the next feed.
#[derive(Debug)]
pub(crate) struct FedBytes {
    pub(crate) chunker: Chunker,
    /// From `start` on, the bytes that are left over. They are the start of a character, or too few
    /// to tell the encoding, unless the caller has stopped early.
    kept: Vec<u8>,
    start: usize,
}

impl FedBytes {
    pub(crate) const fn new() -> Self {
        Self { chunker: Chunker::new(), kept: Vec::new(), start: 0 }
    }

    /// Calls `take` with the next chunk, from the bytes that were kept or else off the front of
    /// `fresh`. On `None` there is no chunk yet, and what was left of `fresh` has been kept.
    #[inline]
    pub(crate) fn next_chunk<R>(
        &mut self,
        fresh: &mut &[u8],
        following: Following,
        take: impl FnOnce(&str, ChunkPlace) -> R,
    ) -> Option<R> {
        loop {
            let is_kept = self.start < self.kept.len();
            let all = if is_kept { &self.kept[self.start..] } else { *fresh };
            let offered = all.len().min(CHUNK_BYTES);
            let is_all = offered == all.len();
            let is_last = is_all && (!is_kept || fresh.is_empty());
            let mut rest = &all[..offered];
            let chunk = self.chunker.cut(
                &mut rest,
                None,
                if is_last { following } else { Following::More },
            );
            let used = offered - rest.len();
            if is_kept {
                self.start += used;
            } else {
                *fresh = &fresh[used..];
            }
            if let Some((text, place)) = chunk {
                return Some(take(text, place));
            }
            if is_last {
                self.keep(core::mem::take(fresh));
                return None;
            }
            // Move one fresh byte to `kept` and try again, so that only the cut character is copied.
            if is_all && let Some(byte) = fresh.split_off(..1) {
                self.keep(byte);
            }
        }
    }

    /// Keeps `bytes` to be read before any that are fed later.
    pub(crate) fn keep(&mut self, bytes: &[u8]) {
        if self.start >= self.kept.len() / 2 {
            self.kept.drain(..self.start);
            self.start = 0;
        }
        self.kept.extend_from_slice(bytes);
    }

    /// The bytes that are left over.
    pub(crate) fn kept(&self) -> &[u8] {
        &self.kept[self.start..]
    }
}

/// Fed bytes with a copy of their current chunk, for a caller who may stop in the middle of it.
///
/// As a [`Source`] it has only that chunk, so it can be given to a cursor only for a value that is
/// known to end there.
#[derive(Debug)]
pub struct FedChunk {
    pub(crate) bytes: FedBytes,
    pub(crate) text: String,
}

impl Source<'_> for FedChunk {}

impl Chunks for FedChunk {
    type Text = str;

    #[inline(always)]
    fn text(&self) -> &str {
        &self.text
    }

    fn advance(&mut self, _: Nesting) -> Result<ChunkPlace, Error> {
        unreachable!("a fed record is gathered in one chunk before it is decoded")
    }

    fn prepend(&mut self, text: &str) {
        self.text.insert_str(0, text);
    }

    fn chunker(&mut self) -> &mut Chunker {
        &mut self.bytes.chunker
    }

    fn count_line_feeds_before(&mut self, _: u64) -> Result<u64, Error> {
        unreachable!("fed bytes are never a range")
    }
}
