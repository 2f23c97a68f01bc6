//! The lexer's state between tokens, windows and chunks.
//!
//! Text arrives in *chunks*, and the scanner indexes a chunk one *window* at a time. The lexer
//! keeps no reference to the text, so every call is given the current chunk again. An *offset*
//! counts bytes from the start of the input, and a *position* from the start of the chunk.

use alloc::string::String;
use core::ops::Range;

use stackjson_builder::{NumberRef, Span};

use crate::chunk::{Chunk, ChunkEnd};
use crate::error::Error;
use crate::fault::{Expected, Found, TokenFault};
use crate::index::{Index, MAX_WINDOW, Mark};
use crate::number::FAST_PATH_BYTES;
use crate::scan::{Carry, LineFeeds, Scanner};
use crate::settings::{Separator, Settings};
use crate::token::{NumberToken, Storage, StringMode, TextToken};

const MIN_WINDOW: usize = 64;
/// Up to this length, a whole document is scanned a block at a time, without any set-up.
const MAX_MESSAGE: usize = 1023;
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// A call could not finish. Either the input is bad, and [`Lexer::take_error`] or the parser has
/// the reason, or the chunk has run out, and the same call will carry on once the next is loaded.
/// The parser also uses it to leave its loops when a builder finishes, refuses or declines a value.
/// It carries no data, so returning it costs the fast paths nothing.
#[derive(Clone, Copy, Debug)]
pub struct Halt;

/// What the end of a chunk interrupted. A token's text so far is in the scratch buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unfinished {
    Nothing,
    String {
        start: u64,
        mode: StringMode,
    },
    /// A number or a literal.
    Word {
        start: u64,
    },
    Comment(Comment),
    /// The parse has failed, and the lexer gives no more tokens.
    Stopped,
}

/// How far a comment has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comment {
    Slash,
    Line,
    Block,
    BlockAfterStar,
}

/// A lexer that can stop at the end of any chunk. [`with_cursor`](Self::with_cursor) reads tokens.
#[derive(Debug)]
pub struct Lexer {
    /// The next mark in the index.
    pub(crate) at: usize,
    /// Where the window starts, in the chunk and in the input.
    pub(crate) window_start: usize,
    pub(crate) window_origin: u64,
    /// Where the window ends in the chunk.
    pub(crate) scanned: usize,
    /// The most bytes that the next window may have.
    next_window_len: usize,

    /// Where the chunk starts in the input, how long it is, and what follows it.
    pub(crate) origin: u64,
    len: usize,
    chunk_end: ChunkEnd,
    /// The offset in the input that the document may not pass.
    byte_limit: u64,
    /// How much of the chunk lies before `byte_limit`. Nothing beyond is read.
    pub(crate) end: usize,
    /// How much of it the fast path for numbers may read: as much, or nothing under the options that
    /// change how numbers are read. That turns the path off without a test of its own.
    pub(crate) numbers_end: usize,

    pub(crate) unfinished: Unfinished,
    /// The text of a token that cannot be borrowed from the chunk.
    pub(crate) scratch: String,
    /// The start of an escape that the end of a chunk cut.
    pub(crate) cut_escape: String,
    pub(crate) error: Option<Error>,
    pub(crate) settings: Settings,
    separator: Option<Separator>,
    /// Whether a comment has been passed since the last `reset`.
    pub(crate) has_seen_comment: bool,
    pub(crate) index: Index,
    scanner: Scanner,
}

impl Lexer {
    /// A lexer with no input. It is large, so keep it in a box.
    #[inline(always)]
    #[allow(clippy::new_without_default, reason = "it has to be a constant function")]
    pub const fn new() -> Self {
        Self {
            at: 0,
            window_start: 0,
            window_origin: 0,
            scanned: 0,
            next_window_len: MAX_WINDOW,
            origin: 0,
            len: 0,
            chunk_end: ChunkEnd::More,
            byte_limit: u64::MAX,
            end: 0,
            numbers_end: 0,
            unfinished: Unfinished::Nothing,
            scratch: String::new(),
            cut_escape: String::new(),
            error: None,
            settings: Settings::STRICT,
            separator: None,
            has_seen_comment: false,
            index: Index::new(),
            scanner: Scanner::new(),
        }
    }

    /// Forgets the input, and gets ready to [load](Self::load) the first chunk of another.
    #[inline(always)]
    pub fn reset(&mut self, settings: &Settings, byte_limit: u64) {
        self.settings = *settings;
        (self.byte_limit, self.next_window_len) = (byte_limit, MAX_WINDOW);
        self.scanner.line_feeds = LineFeeds::Whitespace;
        (self.separator, self.has_seen_comment) = (None, false);
        self.forget_token();
    }

    /// Like `reset` and `load` at offset zero, and scans the first window.
    #[inline(always)]
    pub fn start(&mut self, settings: &Settings, byte_limit: u64, chunk: Chunk<'_>) {
        self.reset(settings, byte_limit);
        let (bytes, len) = (chunk.text.as_bytes(), chunk.text.len());
        let is_message = chunk.end == ChunkEnd::End
            && len <= MAX_MESSAGE
            && len <= settings.max_token_bytes
            && len as u64 <= byte_limit
            && bytes.first().is_some_and(u8::is_ascii);
        if !is_message {
            return self.start_in_windows(chunk);
        }
        // For a short message the time goes in waiting for one step after another. With every value
        // known here, the scan starts at once and does not wait for these stores.
        (self.scanner.carry, self.index.len) = (Carry::BETWEEN_TOKENS, 0);
        self.scanner.scan_short(settings.vector_level(), bytes, 0, &mut self.index);
        self.index.end_input(len);
        (self.at, self.window_start, self.window_origin, self.origin) = (0, 0, 0, 0);
        (self.scanned, self.len, self.chunk_end) = (len, len, ChunkEnd::End);
        self.set_end(len);
    }

    #[inline(never)]
    fn start_in_windows(&mut self, chunk: Chunk<'_>) {
        self.load(chunk, 0);
        self.scan_next_window(chunk.text);
    }

    /// Makes each `separator` end a document. Call it before any text is scanned.
    pub fn split_at(&mut self, separator: Separator) {
        self.separator = Some(separator);
        if separator == Separator::LineFeed {
            self.scanner.line_feeds = LineFeeds::Marked;
        }
    }

    /// What separates the documents, if a byte does.
    pub fn separator(&self) -> Option<Separator> {
        self.separator
    }

    #[inline]
    pub(crate) fn is_separator(&self, byte: u8) -> bool {
        self.separator.is_some_and(|separator| separator as u8 == byte)
    }

    /// Whether the input has had a comment so far.
    pub fn has_seen_comment(&self) -> bool {
        self.has_seen_comment
    }

    /// Steps over a byte-order mark at which the lexer stands, if the settings allow one, and says
    /// whether it has.
    #[inline]
    pub fn skip_byte_order_mark(&mut self, text: &str) -> bool {
        let is_at_bom = self.mark() == Mark(BYTE_ORDER_MARK.as_bytes()[0])
            && self.settings.skip_byte_order_mark
            && text.get(self.position()..).is_some_and(|rest| rest.starts_with(BYTE_ORDER_MARK));
        if is_at_bom {
            self.rescan_from(self.position() + BYTE_ORDER_MARK.len());
        }
        is_at_bom
    }

    /// Moves on to the chunk that starts at offset `origin`.
    #[inline(always)]
    pub fn load(&mut self, chunk: Chunk<'_>, origin: u64) {
        (self.origin, self.len, self.chunk_end) = (origin, chunk.text.len(), chunk.end);
        self.apply_byte_limit(chunk.text);
        let has_bom = origin == 0 && chunk.text.starts_with(BYTE_ORDER_MARK);
        let skips = has_bom && self.settings.skip_byte_order_mark;
        self.seek(if skips { BYTE_ORDER_MARK.len() } else { 0 }, Carry::BETWEEN_TOKENS);

        // Show the grammar the token that it was reading, so that it asks for it again. The mark
        // points past the text, which makes every fast path fail.
        let first_byte = match self.unfinished {
            Unfinished::String { .. } => b'"',
            Unfinished::Word { .. } => self.scratch.as_bytes()[0],
            _ => return,
        };
        self.index.set_only(Mark(first_byte));
        self.window_start = self.len;
    }

    /// Sets the offset that the document may not pass. To bring it nearer, the lexer must stand at
    /// the start of a token.
    #[inline]
    pub fn set_byte_limit(&mut self, text: &str, byte_limit: u64) {
        if byte_limit == self.byte_limit {
            return;
        }
        self.byte_limit = byte_limit;
        self.apply_byte_limit(text);
        if self.scanned > self.end && !matches!(self.mark(), Mark::REFILL | Mark::END) {
            self.rescan_from(self.position());
        }
    }

    /// Makes every later call halt, until [`resume_at`](Self::resume_at).
    pub fn stop(&mut self) {
        self.unfinished = Unfinished::Stopped;
        self.seek(self.len, Carry::BETWEEN_TOKENS);
    }

    /// Forgets any error or unfinished token, and carries on from `position` in the chunk.
    pub fn resume_at(&mut self, position: usize) {
        self.forget_token();
        self.rescan_from(position);
    }

    /// Why the last call halted, unless it was for want of input.
    #[inline]
    pub fn take_error(&mut self) -> Option<Error> {
        self.error.take()
    }

    /// Where the chunk starts in the input.
    #[inline(always)]
    pub fn origin(&self) -> u64 {
        self.origin
    }

    /// The offset just past the chunk.
    #[inline(always)]
    pub fn end_offset(&self) -> u64 {
        self.origin + self.len as u64
    }

    /// What follows the chunk.
    pub fn chunk_end(&self) -> ChunkEnd {
        self.chunk_end
    }

    /// Where the token starts that the end of the chunk interrupted.
    #[inline]
    pub fn unfinished_token(&self) -> Option<u64> {
        match self.unfinished {
            Unfinished::String { start, .. } | Unfinished::Word { start } => Some(start),
            _ => None,
        }
    }

    /// Whether the token that the end of the chunk interrupted is a string.
    #[inline]
    pub fn is_in_string(&self) -> bool {
        matches!(self.unfinished, Unfinished::String { .. })
    }

    /// Whether the chunk ended in the text of a string or a comment, where any character may follow.
    pub fn takes_any_character(&self) -> bool {
        match self.unfinished {
            Unfinished::String { .. } => self.cut_escape.is_empty(),
            Unfinished::Comment(comment) => comment != Comment::Slash,
            _ => false,
        }
    }

    /// The text of the last token that is kept in [`Storage::Scratch`].
    #[inline(always)]
    pub fn scratch(&self) -> &str {
        &self.scratch
    }

    /// The part of the chunk between the quotes of a string that is kept in [`Storage::Chunk`].
    #[inline(always)]
    pub fn contents(&self, string: TextToken) -> Range<usize> {
        let Range { start, end } = self.positions(string.span);
        start.wrapping_add(1)..end.wrapping_sub(1)
    }

    /// The number that was read last.
    #[inline]
    pub fn number<'s>(&'s self, text: &'s str, number: NumberToken) -> NumberRef<'s> {
        number.with_text(self.spelling(text, number.text))
    }

    /// The text of the number or literal that was read last.
    #[inline(always)]
    pub(crate) fn spelling<'s>(&'s self, text: &'s str, word: TextToken) -> &'s str {
        match word.storage {
            Storage::Chunk => text.get(self.positions(word.span)).unwrap_or_default(),
            Storage::Scratch => &self.scratch,
        }
    }

    /// Where `span` is in the chunk.
    #[inline(always)]
    pub(crate) fn positions(&self, span: Span) -> Range<usize> {
        let position = |offset: u64| offset.wrapping_sub(self.origin) as usize;
        position(span.start())..position(span.end())
    }

    /// Frees the scratch buffer if a huge token has made it larger than `max_bytes`.
    #[inline]
    pub fn trim(&mut self, max_bytes: usize) {
        if self.scratch.capacity() > max_bytes {
            self.scratch = String::new();
        }
    }

    /// The offset in the input, and the first character, of the token at which the lexer stands.
    pub fn describe_next(&self, text: &str) -> (u64, Found) {
        (self.origin + self.position() as u64, self.describe_at(text, self.position()))
    }

    /// The character at `position` in the chunk.
    pub fn describe_at(&self, text: &str, position: usize) -> Found {
        self.end_at_separator(Found::in_text(text, position))
    }

    /// The next mark.
    #[inline(always)]
    pub(crate) fn mark(&self) -> Mark {
        self.index.mark::<0>(self.at)
    }

    /// Where the next mark is in the chunk.
    #[inline(always)]
    pub(crate) fn position(&self) -> usize {
        self.window_start + usize::from(self.index.offset::<0>(self.at))
    }

    /// Indexes the next window, unless there is no more text within the byte limit.
    pub(crate) fn scan_next_window(&mut self, text: &str) -> bool {
        let Some(rest @ [_, ..]) = text.as_bytes().get(self.scanned..self.end) else {
            return false;
        };
        // A window is no longer than a token may be, so a string that lies inside one is within
        // that limit, and the fast path need not test it.
        let len = rest.len().min(self.next_window_len).min(self.settings.max_token_bytes.max(1));
        self.next_window_len = MAX_WINDOW.min(self.next_window_len * 2);
        self.start_window();
        let len = self.scanner.scan(self.settings.vector_level(), &rest[..len], &mut self.index);
        self.scanned += len;
        if self.scanned == self.len && self.is_at_end_of_input() {
            self.index.end_input(len);
        }
        true
    }

    /// Drops the index, so that scanning resumes at `position`.
    #[inline]
    pub(crate) fn seek(&mut self, position: usize, carry: Carry) {
        (self.scanned, self.scanner.carry) = (position, carry);
        self.start_window();
        self.index.set_only(Mark::REFILL);
    }

    /// Like `seek`, for when the index was wrong, as a quote in a comment makes it. Windows start
    /// small again, so that the work thrown away stays in proportion to the text.
    pub(crate) fn rescan_from(&mut self, position: usize) {
        self.rescan_with(position, Carry::BETWEEN_TOKENS);
    }

    /// Like `rescan_from`, for a position that may be inside a string.
    pub(crate) fn rescan_with(&mut self, position: usize, carry: Carry) {
        self.seek(position, carry);
        self.next_window_len = MIN_WINDOW;
    }

    #[inline]
    fn start_window(&mut self) {
        (self.at, self.window_start) = (0, self.scanned);
        self.window_origin = self.origin + self.scanned as u64;
    }

    #[inline(always)]
    fn forget_token(&mut self) {
        self.unfinished = Unfinished::Nothing;
        self.cut_escape.clear();
        self.error = None;
    }

    #[inline(always)]
    fn apply_byte_limit(&mut self, text: &str) {
        let allowed = self.byte_limit.saturating_sub(self.origin);
        self.set_end(self.len);
        if allowed < self.len as u64 {
            // The line feed that ends a line does not count towards its length.
            let is_line_end = self.separator == Some(Separator::LineFeed)
                && text.as_bytes()[allowed as usize] == b'\n';
            self.set_end(allowed as usize + usize::from(is_line_end));
        }
    }

    #[inline(always)]
    fn set_end(&mut self, end: usize) {
        let Settings { exact_numbers, max_token_bytes, .. } = self.settings;
        self.end = end;
        self.numbers_end = if exact_numbers || max_token_bytes < FAST_PATH_BYTES { 0 } else { end };
    }

    #[inline]
    pub(crate) fn is_at_end_of_input(&self) -> bool {
        self.end == self.len && self.chunk_end == ChunkEnd::End
    }

    /// Halts because the readable text is used up, while `expected` is due.
    pub(crate) fn run_out(&mut self, expected: Expected) -> Halt {
        let fault = match self.chunk_end {
            _ if self.end < self.len => TokenFault::DocumentTooLong,
            ChunkEnd::More => return Halt,
            ChunkEnd::End => TokenFault::Unexpected { expected, found: Found::End },
            ChunkEnd::BadByte(byte) => TokenFault::BadByte(byte),
            ChunkEnd::CutCharacter(byte) => TokenFault::CutCharacter(byte),
            ChunkEnd::Foreign(encoding) => TokenFault::Foreign(encoding),
            ChunkEnd::Compressed(format) => TokenFault::Compressed(format),
        };
        self.fail(fault, self.origin + self.end as u64)
    }

    /// Halts with an error at `offset`.
    #[cold]
    pub(crate) fn fail(&mut self, mut fault: TokenFault, offset: u64) -> Halt {
        if let TokenFault::Unexpected { expected, found } = &mut fault {
            *found = self.end_at_separator(*found);
            if (*expected, *found) == (Expected::StringCharacter, Found::End) {
                *expected = Expected::ClosingQuote;
            }
        }
        self.error = Some(Error { fault, offset });
        Halt
    }

    /// Halts because the character at `position` is not what was `expected`.
    #[cold]
    pub(crate) fn fail_at(&mut self, text: &str, position: usize, expected: Expected) -> Halt {
        let found = Found::in_text(text, position);
        self.fail(TokenFault::Unexpected { expected, found }, self.origin + position as u64)
    }

    /// A separator is the end of its document's input.
    fn end_at_separator(&self, found: Found) -> Found {
        match found {
            Found::Character(c) if c.is_ascii() && self.is_separator(c as u8) => Found::End,
            _ => found,
        }
    }
}
