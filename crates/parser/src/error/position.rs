//! Lines and columns, which are counted only for an error or before a chunk is dropped.

use alloc::vec::Vec;

use stackjson_builder::IS_SMALL_BUILD;
use stackjson_lexer::internal::{count_characters, count_line_feeds};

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
        // Editors do not count a byte-order mark.
        let text = bytes.strip_prefix("\u{FEFF}".as_bytes()).filter(|_| self.offset == 0);
        let mut distance = Distance::NONE;
        distance.add(text.unwrap_or(bytes));
        self.moved(offset, distance)
    }

    /// The position at `offset`, which is `distance` further on.
    #[inline]
    fn moved(self, offset: u64, distance: Distance) -> Self {
        let column = distance.characters + if distance.line_feeds == 0 { self.column } else { 1 };
        Self { offset, line: self.line.saturating_add(distance.line_feeds), column }
    }
}

/// How far some text moves the line and the column.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Distance {
    line_feeds: u64,
    /// How many characters follow the last line feed, or all of them if there is none.
    characters: u64,
}

impl Distance {
    pub(crate) const NONE: Self = Self { line_feeds: 0, characters: 0 };

    pub(crate) fn add(&mut self, mut bytes: &[u8]) {
        if let Some(last) = last_line_feed(bytes) {
            *self = Self {
                line_feeds: self.line_feeds + count_line_feeds(&bytes[..=last]),
                characters: 0,
            };
            bytes = &bytes[last + 1..];
        }
        self.characters += count_characters(bytes);
    }
}

/// Turns offsets into positions. It counts in the current chunk, and remembers the few earlier
/// offsets at which an error can still be reported.
#[derive(Debug)]
pub(crate) struct Locator {
    /// The start of the current chunk.
    chunk: Position,
    /// The last answer. Counting from there keeps many errors in one chunk linear.
    recent: Position,
    /// For JSON Lines, the start of the current line. Otherwise, the start of the input.
    line_start: Position,
    /// The starts of the last whole token and of the last token that ran on into another chunk.
    last_token: Position,
    unfinished_token: Position,
    /// The offsets of the open containers that have been [watched](Self::watch), outermost first.
    watched: Vec<u64>,
    /// The positions of those among them whose chunks have gone.
    watched_positions: Vec<Position>,
}

impl Locator {
    pub(crate) const fn new() -> Self {
        let start = Position::START;
        Self {
            chunk: start,
            recent: start,
            line_start: start,
            last_token: start,
            unfinished_token: start,
            watched: Vec::new(),
            watched_positions: Vec::new(),
        }
    }

    /// Starts on input whose first byte is at `start`.
    #[inline(always)]
    pub(crate) fn reset(&mut self, start: Position) {
        self.line_start = start;
        self.go_back_to(start);
    }

    /// Makes `start` the start of the current chunk.
    #[inline(always)]
    pub(crate) fn go_back_to(&mut self, start: Position) {
        (self.chunk, self.recent) = (start, start);
        // No token starts at this offset, so nothing from other input is taken for an answer.
        (self.last_token.offset, self.unfinished_token.offset) = (u64::MAX, u64::MAX);
        self.watched.clear();
        self.watched_positions.clear();
    }

    /// The position of `offset`, given the text of the current chunk.
    pub(crate) fn locate(&mut self, text: &str, offset: u64) -> Position {
        let Some(at) = offset.checked_sub(self.chunk.offset) else {
            return self.locate_earlier(offset);
        };
        if self.line_start.offset > self.recent.offset {
            self.recent = self.line_start;
        }
        let bytes = text.as_bytes();
        let (at, recent) = (at as usize, (self.recent.offset - self.chunk.offset) as usize);
        self.recent = match bytes.get(at..recent) {
            Some(between) if at > 0 => {
                let line = self.recent.line - count_line_feeds(between);
                let column = if line == self.recent.line {
                    self.recent.column - count_characters(between)
                } else {
                    self.column_after(&bytes[..at])
                };
                Position { offset, line, column }
            }
            Some(_) => self.chunk,
            None => {
                debug_assert!(at <= bytes.len(), "the offset is in the current chunk");
                self.recent.after(bytes.get(recent..at).unwrap_or_default())
            }
        };
        self.recent
    }

    /// The column that follows `bytes`, which start the chunk. It reads only their last line.
    fn column_after(&self, bytes: &[u8]) -> u64 {
        match last_line_feed(bytes) {
            Some(line_feed) => 1 + count_characters(&bytes[line_feed + 1..]),
            None => self.chunk.after(bytes).column,
        }
    }

    fn locate_earlier(&self, offset: u64) -> Position {
        let remembered = [self.unfinished_token, self.last_token];
        remembered.into_iter().find(|position| position.offset == offset).unwrap_or_else(|| {
            // Inside a token that spans chunks, only a number, a literal or an escape can be at
            // fault, and those are ASCII.
            let column = self.chunk.column.saturating_sub(self.chunk.offset - offset).max(1);
            Position { offset, column, ..self.chunk }
        })
    }

    /// Moves past the chunk `text`, given where the last whole token and any unfinished one start.
    pub(crate) fn release(&mut self, text: &str, last_token: u64, unfinished_token: Option<u64>) {
        for at in self.watched_positions.len()..self.watched.len() {
            let position = self.locate(text, self.watched[at]);
            self.watched_positions.push(position);
        }
        self.last_token = self.locate(text, last_token);
        match unfinished_token {
            Some(offset) => self.unfinished_token = self.locate(text, offset),
            None => self.unfinished_token.offset = u64::MAX,
        }
        self.chunk = self.locate(text, self.chunk.offset + text.len() as u64);
    }

    /// Moves past the chunk `text`, in which no token starts and no line ends.
    #[inline]
    pub(crate) fn release_within_line(&mut self, text: &str) {
        self.chunk.offset += text.len() as u64;
        self.chunk.column += if text.is_ascii() { text.len() } else { text.chars().count() } as u64;
        self.recent = self.chunk;
    }

    /// Notes that the line after the last one noted starts at `offset`.
    #[inline(always)]
    pub(crate) fn count_line(&mut self, offset: u64) {
        (self.line_start.offset, self.line_start.line) = (offset, self.line_start.line + 1);
    }

    /// Notes that the next chunk starts at `offset`, after text that was left out.
    #[inline]
    pub(crate) fn skip_to(&mut self, offset: u64, skipped: Distance) {
        self.chunk = self.chunk.moved(offset, skipped);
        self.recent = self.chunk;
    }

    /// Keeps the position of `offset` within reach, however many chunks go by. Gives the number to
    /// pass to `unwatch`.
    #[inline]
    pub(crate) fn watch(&mut self, offset: u64) -> usize {
        self.watched.push(offset);
        self.watched.len() - 1
    }

    /// Ends a watch and any begun since. If its chunk has gone, gives its position, which is then
    /// remembered as that of the last token.
    #[inline]
    pub(crate) fn unwatch(&mut self, watch: usize) -> Option<Position> {
        self.watched.truncate(watch);
        self.last_token = *self.watched_positions.get(watch)?;
        self.watched_positions.truncate(watch);
        Some(self.last_token)
    }

    #[inline]
    pub(crate) fn allocated_bytes(&self) -> usize {
        self.watched.capacity() * size_of::<Position>()
    }
}

fn last_line_feed(bytes: &[u8]) -> Option<usize> {
    if IS_SMALL_BUILD {
        bytes.iter().rposition(|&byte| byte == b'\n')
    } else {
        memchr::memrchr(b'\n', bytes)
    }
}
