//! Goes back to the start of a value that has been read, so that it can be read again.
//!
//! The lexer can only go back within its chunk. So while a value is read for the first time, its text
//! is held. If it turns out to span chunks, that text is *joined* to the front of the last one.

use stackjson_builder::Span;
use stackjson_lexer::internal::Chunk;

use super::parser::{HaltReason, Parser};
use crate::error::Position;
use crate::grammar::Checkpoint;
use crate::input::{ChunkText, Source};

/// Where the parser stood when a value was due.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bookmark {
    offset: u64,
    machine: Checkpoint,
    span: Span,
}

impl Bookmark {
    /// How many containers are around the value.
    pub(crate) fn depth(&self) -> usize {
        self.machine.depth
    }
}

impl Parser {
    /// Notes the value at whose first token the lexer stands.
    pub(crate) fn bookmark(&mut self, text: &str) -> Bookmark {
        let (machine, span) = (self.machine.checkpoint(), self.machine.span);
        Bookmark { offset: self.next_offset(text), machine, span }
    }

    /// Keeps the text from `bookmark` on, until `stop_holding`.
    pub(crate) fn start_holding(&mut self, bookmark: &Bookmark) {
        self.held.start_at(bookmark.offset);
        self.locator.unwatch(0);
        self.locator.watch(bookmark.offset);
    }

    /// Stops keeping text. If any is from earlier chunks, gives the position at which it starts.
    pub(crate) fn stop_holding(&mut self) -> Option<Position> {
        self.held.stop();
        self.locator.unwatch(0)
    }

    /// Has the next `advance` join the held text, which starts at `start`, to the current chunk
    /// instead of reading another.
    pub(crate) fn ask_to_join(&mut self, start: Position) -> HaltReason {
        self.join_at = Some(start);
        HaltReason::NeedsInput
    }

    /// Puts the held text in front of the source's chunk, and loads the two as one. Gives `false`,
    /// having done nothing, if that has not been asked for.
    pub(crate) fn join<'a>(&mut self, source: &mut impl Source<'a>) -> bool {
        let Some(start) = self.join_at.take() else { return false };
        source.prepend(&core::mem::take(&mut self.held.earlier));
        self.locator.go_back_to(start);
        self.lexer.stop();
        let chunk = Chunk { text: source.text().all(), end: self.lexer.chunk_end() };
        self.lexer.load(chunk, start.offset);
        true
    }

    /// Goes back to a bookmark in the current chunk, and forgets any error that has come since.
    pub(crate) fn rewind(&mut self, bookmark: &Bookmark) {
        debug_assert!(bookmark.offset >= self.lexer.origin(), "the held text has been joined");
        self.resume_at((bookmark.offset - self.lexer.origin()) as usize);
        self.machine.restore(bookmark.machine);
        self.machine.span = bookmark.span;
    }
}
