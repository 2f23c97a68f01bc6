//! The lexer's state between tokens, windows and chunks.
//!
//! Text arrives in *chunks*, and the scanner indexes a chunk one *window* at a time. The lexer
//! keeps no reference to the text, so every call is given the current chunk again.

use alloc::string::String;

use crate::chunk::{Chunk, Edge};
use crate::comment::Comment;
use crate::error::Error;
use crate::index::{Index, Lead, MAX_WINDOW};
use crate::level::VectorLevel;
use crate::number::QUICK_BYTES;
use crate::problem::{Expected, Found, Problem};
use crate::scan::{Carry, scan};

const MIN_WINDOW: usize = 64;
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// The options that concern tokens.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub comments: bool,
    pub non_finite: bool,
    pub exact_numbers: bool,
    pub replace_lone_surrogates: bool,
    pub skip_byte_order_mark: bool,
    pub max_token_bytes: usize,
    /// `None` for the best.
    pub level: Option<VectorLevel>,
}

impl Settings {
    /// RFC 8259, with no limit.
    pub const STRICT: Self = Self {
        comments: false,
        non_finite: false,
        exact_numbers: false,
        replace_lone_surrogates: false,
        skip_byte_order_mark: true,
        max_token_bytes: usize::MAX,
        level: None,
    };
}

/// There is no token to give. Either [`Lexer::take_error`] says why, or the chunk has run out and
/// the same call will carry on once the next is loaded. It is empty so as to cost hot code nothing.
#[derive(Clone, Copy, Debug)]
pub struct Halt;

/// What the end of a chunk interrupted. The text so far is in the scratch buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unfinished {
    Nothing,
    String { start: u64 },
    Word { start: u64 },
    Comment(Comment),
}

/// A resumable lexer. Tokens are read through a [`Cursor`](crate::cursor::Cursor).
#[derive(Debug)]
pub struct Lexer {
    /// The next mark in the index.
    pub(crate) at: usize,
    /// Where the window starts, in the chunk and in the input.
    pub(crate) window: usize,
    pub(crate) window_origin: u64,
    /// Where the window ends in the chunk, and the scanner's state there.
    pub(crate) scanned: usize,
    carry: Carry,
    /// The most bytes that the next window may have.
    stride: usize,

    /// Where the chunk starts in the input, how long it is, and what follows it.
    pub(crate) origin: u64,
    len: usize,
    pub(crate) edge: Edge,
    /// The offset in the input that the document may not pass.
    deadline: u64,
    /// How much of the chunk lies before the deadline.
    pub(crate) end: usize,
    /// A cap on what the quick path for numbers may read: none, or zero under the options that
    /// concern numbers, which so need no test of their own there.
    pub(crate) quick_bytes: usize,

    pub(crate) unfinished: Unfinished,
    /// The text of a token that cannot be borrowed from the chunk.
    pub(crate) scratch: String,
    /// The start of an escape that the end of a chunk cut.
    pub(crate) cut_escape: String,
    pub(crate) error: Option<Error>,
    pub(crate) settings: Settings,
    pub(crate) index: Index,
}

impl Lexer {
    /// A lexer with no input. It is large, and a constant, so that even a debug build copies it once.
    pub const NEW: Self = Self {
        at: 0,
        window: 0,
        window_origin: 0,
        scanned: 0,
        carry: Carry::BETWEEN_TOKENS,
        stride: MAX_WINDOW,
        origin: 0,
        len: 0,
        edge: Edge::More,
        deadline: u64::MAX,
        end: 0,
        quick_bytes: usize::MAX,
        unfinished: Unfinished::Nothing,
        scratch: String::new(),
        cut_escape: String::new(),
        error: None,
        settings: Settings::STRICT,
        index: Index::new(),
    };

    /// Starts afresh with `chunk`, at `origin`. Nothing from `deadline` on will be read.
    #[inline(always)]
    pub fn reset(&mut self, settings: &Settings, chunk: Chunk<'_>, origin: u64, deadline: u64) {
        self.settings = *settings;
        let is_quick = !settings.exact_numbers && settings.max_token_bytes >= QUICK_BYTES;
        self.quick_bytes = if is_quick { usize::MAX } else { 0 };
        (self.origin, self.len, self.deadline) = (origin, 0, deadline);
        self.stride = MAX_WINDOW;
        self.unfinished = Unfinished::Nothing;
        self.cut_escape.clear();
        self.error = None;
        self.load(chunk);
    }

    /// Moves on to the next chunk, once a call has halted without an error.
    #[inline(always)]
    pub fn load(&mut self, chunk: Chunk<'_>) {
        self.origin += self.len as u64;
        (self.len, self.edge) = (chunk.text.len(), chunk.edge);
        self.clip();
        let has_mark = self.origin == 0 && chunk.text.starts_with(BYTE_ORDER_MARK);
        let skips = has_mark && self.settings.skip_byte_order_mark;
        self.seek(if skips { BYTE_ORDER_MARK.len() } else { 0 }, Carry::BETWEEN_TOKENS);

        // Show the grammar the token that it was reading, so that it asks for it again. The mark
        // points past the text, which makes every quick path fail.
        let lead = match self.unfinished {
            Unfinished::String { .. } => b'"',
            Unfinished::Word { .. } => self.scratch.bytes().next().unwrap_or_default(),
            Unfinished::Nothing | Unfinished::Comment(_) => return,
        };
        self.index.set_only(Lead(lead));
        self.window = self.len;
    }

    /// Moves the deadline. To bring it nearer, the lexer must stand at the start of a token.
    #[inline]
    pub fn set_deadline(&mut self, deadline: u64) {
        self.deadline = deadline;
        self.clip();
        if self.scanned > self.end && !matches!(self.lead(), Lead::REFILL | Lead::END) {
            self.rescan_from(self.position());
        }
    }

    /// Makes every later call halt.
    pub fn shut(&mut self) {
        self.unfinished = Unfinished::Nothing;
        (self.edge, self.deadline) = (Edge::More, u64::MAX);
        self.clip();
        self.seek(self.len, Carry::BETWEEN_TOKENS);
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

    /// Where the token starts that the end of the chunk interrupted.
    pub fn unfinished_token(&self) -> Option<u64> {
        match self.unfinished {
            Unfinished::String { start } | Unfinished::Word { start } => Some(start),
            Unfinished::Nothing | Unfinished::Comment(_) => None,
        }
    }

    /// Whether the chunk ended in the text of a string or a comment, where any character may follow.
    pub fn takes_any_character(&self) -> bool {
        match self.unfinished {
            Unfinished::String { .. } => self.cut_escape.is_empty(),
            Unfinished::Comment(comment) => comment != Comment::Slash,
            Unfinished::Nothing | Unfinished::Word { .. } => false,
        }
    }

    /// The text of the last token whose place is [`Scratch`](crate::cursor::Place::Scratch).
    #[inline(always)]
    pub fn scratch(&self) -> &str {
        &self.scratch
    }

    /// Frees what a huge token left allocated.
    #[inline]
    pub fn trim(&mut self, max_bytes: usize) {
        if self.scratch.capacity() > max_bytes {
            self.scratch = String::new();
        }
    }

    /// Whether the next mark is the start of a token, or [`Lead::END`].
    #[inline]
    pub fn is_settled(&self) -> bool {
        let lead = self.lead();
        lead != Lead::REFILL && !(lead == Lead(b'/') && self.settings.comments)
    }

    /// Scans on, past whitespace and comments, until the lexer [is settled](Self::is_settled).
    pub fn settle(&mut self, text: &str) -> Result<(), Halt> {
        while !self.is_settled() {
            if self.lead() != Lead::REFILL {
                self.rescan_from(self.position() + 1);
                self.unfinished = Unfinished::Comment(Comment::Slash);
            } else if let Unfinished::Comment(comment) = self.unfinished {
                self.eat_comment(text, comment)?;
            } else if !self.refill(text) {
                if !self.is_at_end_of_input() {
                    return Err(self.run_out(Expected::Token));
                }
                self.seek(self.len, Carry::BETWEEN_TOKENS);
                self.index.set_only(Lead::END);
            }
        }
        Ok(())
    }

    /// The offset in the input, and the first character, of the token at which the lexer stands.
    pub fn describe_next(&self, text: &str) -> (u64, Found) {
        (self.origin + self.position() as u64, Found::in_text(text, self.position()))
    }

    #[inline(always)]
    pub(crate) fn lead(&self) -> Lead {
        self.index.lead::<0>(self.at)
    }

    /// Where the next mark is in the chunk.
    #[inline(always)]
    pub(crate) fn position(&self) -> usize {
        self.window + usize::from(self.index.offset::<0>(self.at))
    }

    /// Indexes the next window, unless there is no more text before the deadline.
    pub fn refill(&mut self, text: &str) -> bool {
        let Some(rest @ [_, ..]) = text.as_bytes().get(self.scanned..self.end) else {
            return false;
        };
        // No string inside a window this short is too long, so plain strings need no test.
        let len = rest.len().min(self.stride).min(self.settings.max_token_bytes.max(1));
        self.stride = MAX_WINDOW.min(self.stride * 2);
        self.start_window();
        let level = self.settings.level.unwrap_or_else(VectorLevel::best);
        self.scanned += scan(level, &rest[..len], &mut self.carry, &mut self.index);
        if self.scanned == self.len && self.is_at_end_of_input() {
            self.index.end_input(self.scanned - self.window);
        }
        true
    }

    /// Drops the index, so that scanning resumes at `position`.
    #[inline]
    pub(crate) fn seek(&mut self, position: usize, carry: Carry) {
        (self.scanned, self.carry) = (position, carry);
        self.start_window();
        self.index.set_only(Lead::REFILL);
    }

    /// Like `seek`, for when the index was wrong, as a quote in a comment makes it. Windows start
    /// small again, so that the work thrown away stays in proportion to the text.
    pub(crate) fn rescan_from(&mut self, position: usize) {
        self.seek(position, Carry::BETWEEN_TOKENS);
        self.stride = MIN_WINDOW;
    }

    #[inline]
    fn start_window(&mut self) {
        (self.at, self.window) = (0, self.scanned);
        self.window_origin = self.origin + self.scanned as u64;
    }

    #[inline]
    fn clip(&mut self) {
        let allowed = self.deadline.saturating_sub(self.origin);
        self.end = usize::try_from(allowed).map_or(self.len, |allowed| allowed.min(self.len));
    }

    #[inline]
    pub(crate) fn is_at_end_of_input(&self) -> bool {
        self.end == self.len && self.edge == Edge::End
    }

    /// Halts because the readable text is used up, while `expected` is due.
    pub(crate) fn run_out(&mut self, expected: Expected) -> Halt {
        let problem = match self.edge {
            _ if self.end < self.len => Problem::PastDeadline,
            Edge::More => return Halt,
            Edge::End => Problem::Unexpected { expected, found: Found::End },
            Edge::BadByte(byte) => Problem::BadByte(byte),
            Edge::CutCharacter(byte) => Problem::CutCharacter(byte),
            Edge::Foreign(encoding) => Problem::Foreign(encoding),
        };
        self.fail(problem, self.origin + self.end as u64)
    }

    #[cold]
    pub(crate) fn fail(&mut self, problem: Problem, offset: u64) -> Halt {
        self.error = Some(Error { problem, offset });
        Halt
    }

    #[cold]
    pub(crate) fn fail_at(&mut self, text: &str, position: usize, expected: Expected) -> Halt {
        let found = Found::in_text(text, position);
        self.fail(Problem::Unexpected { expected, found }, self.origin + position as u64)
    }
}
