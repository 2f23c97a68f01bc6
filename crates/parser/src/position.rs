//! Lines and columns, which are counted only for an error or when a chunk is about to go.

use stackjson_lexer::raw::{count_characters, count_line_feeds};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) offset: u64,
    pub(crate) line: u64,
    pub(crate) column: u64,
}

impl Position {
    pub(crate) const START: Self = Self::line_start(0, 1);

    pub(crate) const fn line_start(offset: u64, line: u64) -> Self {
        Self { offset, line, column: 1 }
    }

    /// The position after `bytes`, which start here.
    pub(crate) fn after(self, bytes: &[u8]) -> Self {
        let offset = self.offset + bytes.len() as u64;
        if let Some(last) = memchr::memrchr(b'\n', bytes) {
            let (lines, rest) = bytes.split_at(last + 1);
            let line = self.line.saturating_add(count_line_feeds(lines));
            return Self { offset, line, column: 1 + count_characters(rest) };
        }
        // Editors do not count a byte-order mark.
        let mark = u64::from(self.offset == 0 && bytes.starts_with("\u{FEFF}".as_bytes()));
        Self { offset, column: self.column + count_characters(bytes) - mark, ..self }
    }
}

/// Turns offsets into positions, given the current chunk.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Locator {
    chunk: Position,
    /// The last answer. Counting on from it keeps many errors in one chunk linear.
    recent: Position,
    /// The start of the last token that ran on into another chunk.
    token: Position,
}

impl Locator {
    #[inline]
    pub(crate) const fn new(start: Position) -> Self {
        Self { chunk: start, recent: start, token: start }
    }

    pub(crate) fn locate(&mut self, text: &str, offset: u64) -> Position {
        let Some(end) = offset.checked_sub(self.chunk.offset) else {
            // Inside a token that spans chunks, only a number, a literal or an escape can be at
            // fault, and those are ASCII.
            let column = self.chunk.column.saturating_sub(self.chunk.offset - offset).max(1);
            let within = Position { offset, column, ..self.chunk };
            return if offset == self.token.offset { self.token } else { within };
        };
        let from = if offset >= self.recent.offset { self.recent } else { self.chunk };
        let range = (from.offset - self.chunk.offset) as usize..end as usize;
        self.recent = from.after(text.as_bytes().get(range).unwrap_or_default());
        self.recent
    }

    /// Moves past the chunk, noting the start of any token that it leaves unfinished.
    pub(crate) fn release(&mut self, text: &str, unfinished: Option<u64>) {
        if let Some(start) = unfinished.filter(|&start| start >= self.chunk.offset) {
            self.token = self.locate(text, start);
        }
        self.chunk = self.locate(text, self.chunk.offset + text.len() as u64);
    }
}
