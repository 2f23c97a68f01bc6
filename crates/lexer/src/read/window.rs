//! Moves the lexer through the input: on to the next chunk, and from one window to the next.

use stackjson_builder::IS_SMALL_BUILD;

use super::lexer::{Lexer, Unfinished};
use super::settings::Settings;
use crate::decode::number::FAST_PATH_BYTES;
use crate::scan::{Carry, LineFeeds, MAX_WINDOW, Mark};
use crate::text::{Chunk, ChunkEnd};

const MIN_WINDOW: usize = 64;
/// Up to this length, a whole document is scanned a block at a time, without any set-up.
const MAX_MESSAGE: usize = 1023;
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

impl Lexer {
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
        let is_message = !IS_SMALL_BUILD
            && chunk.end == ChunkEnd::End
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
            Unfinished::Name { .. } => b'$',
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

    /// Indexes the next window, unless there is no more text within the byte limit.
    pub(super) fn scan_next_window(&mut self, text: &str) -> bool {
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
    pub(super) fn seek(&mut self, position: usize, carry: Carry) {
        (self.scanned, self.scanner.carry) = (position, carry);
        self.start_window();
        self.index.set_only(Mark::REFILL);
    }

    /// Like `seek`, for when the index was wrong, as a quote in a comment makes it. Windows start
    /// small again, so that the work thrown away stays in proportion to the text.
    pub(super) fn rescan_from(&mut self, position: usize) {
        self.rescan_with(position, Carry::BETWEEN_TOKENS);
    }

    /// Like `rescan_from`, for a position that may be inside a string.
    pub(super) fn rescan_with(&mut self, position: usize, carry: Carry) {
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
        self.fault = None;
    }

    #[inline(always)]
    fn apply_byte_limit(&mut self, text: &str) {
        let allowed = self.byte_limit.saturating_sub(self.origin);
        self.set_end(self.len);
        if allowed < self.len as u64 {
            // The separator that ends a document does not count towards its length.
            let is_separator = self.is_separator(text.as_bytes()[allowed as usize]);
            self.set_end(allowed as usize + usize::from(is_separator));
        }
    }

    #[inline(always)]
    fn set_end(&mut self, end: usize) {
        let Settings { exact_numbers, max_token_bytes, .. } = self.settings;
        self.end = end;
        self.numbers_end = if exact_numbers || max_token_bytes < FAST_PATH_BYTES { 0 } else { end };
    }

    #[inline]
    pub(super) fn is_at_end_of_input(&self) -> bool {
        self.end == self.len && self.chunk_end == ChunkEnd::End
    }
}
