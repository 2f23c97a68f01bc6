//! The lexer's state between tokens, windows and chunks.
//!
//! Text arrives in *chunks*, and the scanner indexes a chunk one *window* at a time. The lexer
//! keeps no reference to the text, so every call is given the current chunk again. An *offset*
//! counts bytes from the start of the input, and a *position* from the start of the chunk.

use alloc::string::String;
use core::ops::Range;

use stackjson_builder::Span;

use super::settings::Settings;
use super::token::{Storage, StringMode, TextToken, part};
use crate::fault::TokenFault;
use crate::scan::{LineFeeds, MAX_WINDOW, Mark, MarkIndex, Scanner};
use crate::text::ChunkEnd;

/// What the end of a chunk interrupted. A token's text so far is in the scratch buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unfinished {
    Nothing,
    String {
        start: u64,
        mode: StringMode,
    },
    /// A number or a literal.
    Word {
        start: u64,
    },
    /// A key without quotes.
    Name {
        start: u64,
    },
    Comment {
        start: u64,
        part: CommentPart,
    },
    /// The parse has failed, and the lexer gives no more tokens.
    Stopped,
}

/// How far a comment has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CommentPart {
    Slash,
    Line,
    Block,
    BlockAfterStar,
}

/// A lexer that can stop at the end of any chunk. [`with_cursor`](Self::with_cursor) reads tokens.
#[derive(Debug)]
pub struct Lexer {
    /// The next mark in the index.
    pub(super) at: usize,
    /// Where the window starts, in the chunk and in the input.
    pub(super) window_start: usize,
    pub(super) window_origin: u64,
    /// Where the window ends in the chunk.
    pub(super) scanned: usize,
    /// The most bytes that the next window may have.
    pub(super) next_window_len: usize,

    /// Where the chunk starts in the input, how long it is, and what follows it.
    pub(super) origin: u64,
    pub(super) len: usize,
    pub(super) chunk_end: ChunkEnd,
    /// The offset in the input that the document may not pass.
    pub(super) byte_limit: u64,
    /// How much of the chunk lies before `byte_limit`. Nothing beyond is read.
    pub(super) end: usize,
    /// How much of it the fast path for numbers may read: as much, or nothing under the options that
    /// change how numbers are read. That turns the path off without a test of its own.
    pub(super) numbers_end: usize,

    pub(super) unfinished: Unfinished,
    /// The text of a token that cannot be borrowed from the chunk.
    pub(super) scratch: String,
    /// The start of an escape that the end of a chunk cut.
    pub(super) cut_escape: String,
    /// Why the lexer has halted, and at what offset.
    pub(super) fault: Option<(TokenFault, u64)>,
    pub(super) settings: Settings,
    pub(super) separator: Option<Mark>,
    /// Whether a comment has been passed since the last `reset`.
    pub(super) has_seen_comment: bool,
    /// Whether the lexer keeps the text of each comment, and halts after it; and the span of such a one.
    pub(super) halts_at_comments: bool,
    pub(super) comment: Option<Span>,
    /// In JSON5, the quote that ends the current string.
    pub(super) quote: u8,
    pub(super) index: MarkIndex,
    pub(super) scanner: Scanner,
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
            fault: None,
            settings: Settings::STRICT,
            separator: None,
            has_seen_comment: false,
            halts_at_comments: false,
            comment: None,
            quote: b'"',
            index: MarkIndex::new(),
            scanner: Scanner::new(),
        }
    }

    /// The most bytes that are scanned at once.
    pub const MAX_WINDOW: usize = MAX_WINDOW;

    /// Makes a control character end a document wherever it stands, even inside a token, where it
    /// is reported as `Found::End`. Call it before any text is scanned.
    ///
    /// The scanner carries on past a line feed. After any other separator the index is not to be
    /// trusted, so the caller has to [`resume_at`](Self::resume_at) the next byte.
    pub fn split_at(&mut self, separator: Mark) {
        debug_assert!(separator.0 < b' ' && !matches!(separator.0, b'\t' | b'\r'));
        self.separator = Some(separator);
        if separator == Mark::LINE_FEED {
            self.scanner.line_feeds = LineFeeds::Marked;
        }
    }

    /// What separates the documents, if a byte does.
    pub fn separator(&self) -> Option<Mark> {
        self.separator
    }

    #[inline]
    pub(super) fn is_separator(&self, byte: u8) -> bool {
        self.separator == Some(Mark(byte))
    }

    /// Whether it reads JSON5.
    #[inline(always)]
    pub fn is_json5(&self) -> bool {
        self.settings.json5.is_some()
    }

    /// Whether the input has had a comment so far.
    pub fn has_seen_comment(&self) -> bool {
        self.has_seen_comment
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
            Unfinished::String { start, .. }
            | Unfinished::Word { start }
            | Unfinished::Name { start } => Some(start),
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
            Unfinished::Comment { part, .. } => part != CommentPart::Slash,
            Unfinished::Name { .. } => true,
            _ => false,
        }
    }

    /// The text of the last token, if it is not in the chunk as it stands.
    #[inline(always)]
    pub fn scratch(&self) -> &str {
        &self.scratch
    }

    /// The part of the chunk between the quotes of a string, or `None` if its text is in
    /// [`scratch`](Self::scratch) instead.
    #[inline(always)]
    pub fn contents(&self, string: TextToken) -> Option<Range<usize>> {
        let Range { start, end } = self.positions(string.span);
        (string.storage == Storage::Chunk).then_some(start.wrapping_add(1)..end.wrapping_sub(1))
    }

    /// The text of the number or literal that was read last.
    #[inline(always)]
    pub(super) fn spelling<'s>(&'s self, text: &'s str, word: TextToken) -> &'s str {
        match word.storage {
            Storage::Chunk => part(text, self.positions(word.span)),
            Storage::Scratch => &self.scratch,
        }
    }

    /// Where `span` is in the chunk.
    #[inline(always)]
    pub(super) fn positions(&self, span: Span) -> Range<usize> {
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

    /// The next mark.
    #[inline(always)]
    pub(super) fn mark(&self) -> Mark {
        self.index.mark::<0>(self.at)
    }

    /// Where the next mark is in the chunk.
    #[inline(always)]
    pub(crate) fn position(&self) -> usize {
        self.window_start + usize::from(self.index.offset::<0>(self.at))
    }
}
