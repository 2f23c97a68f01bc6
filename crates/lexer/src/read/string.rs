//! The slow path for strings: those that have escapes, or that cross the end of a window or a chunk.
//!
//! The scanner has marked every byte that matters, so this hops from mark to mark and copies the
//! runs between them. Nothing is read twice, however many chunks a string spans.

use alloc::string::String;
use core::mem;

use stackjson_builder::{IS_SMALL_BUILD, Span};

use super::halt::Halt;
use super::lexer::{Lexer, Unfinished};
use super::token::{Storage, StringMode, TextToken, part};
use crate::decode::escape::{self, BadEscape};
use crate::fault::{Expected, Found, TokenFault};
use crate::scan::{CAPACITY, Carry, Mark};
use crate::text::ChunkEnd;

/// Up to this length, looking at each byte of a chunk is quicker than setting up a scan.
const MAX_UNSCANNED: usize = 256;

impl Lexer {
    /// Reads, or goes on reading, the string at which the lexer stands.
    pub(super) fn eat_any_string(
        &mut self,
        text: &str,
        mode: StringMode,
    ) -> Result<TextToken, Halt> {
        if self.unfinished == Unfinished::Nothing {
            self.scratch.clear();
        }
        self.append_string(text, mode)
    }

    /// Reads, or goes on reading, the key at which the lexer stands.
    pub(super) fn eat_any_key(&mut self, text: &str) -> Result<TextToken, Halt> {
        match self.settings.json5 {
            Some(json5) if !matches!(self.mark(), Mark(b'"' | b'\'')) => {
                (json5.eat_name)(self, text)
            }
            _ => self.eat_any_string(text, StringMode::Decode),
        }
    }

    /// Reads the string that starts at the next mark. If its text would go to the scratch buffer,
    /// it is appended to `out` instead.
    pub fn eat_string_onto(&mut self, text: &str, out: &mut String) -> Result<TextToken, Halt> {
        let start = out.len();
        mem::swap(out, &mut self.scratch);
        let read = self.append_string(text, StringMode::Decode);
        mem::swap(out, &mut self.scratch);
        if read.is_err() {
            // An unfinished string has to be in the scratch buffer, where the next call looks for it.
            self.scratch = out.split_off(start);
        }
        read
    }

    /// Takes the whole of the chunk that has just been loaded, if it only adds plain text to an
    /// unfinished string. A language model's answer arrives as thousands of such chunks.
    #[inline]
    pub fn try_continue_string(&mut self, text: &str) -> bool {
        let Unfinished::String { start, mode } = self.unfinished else { return false };
        let is_plain = text.len() <= MAX_UNSCANNED
            && !self.is_json5()
            && self.end == text.len()
            && self.chunk_end() == ChunkEnd::More
            && self.cut_escape.is_empty()
            && self.end_offset() - start - 1 <= self.settings.max_token_bytes as u64
            // Without an early exit, the compiler tests many bytes at once.
            && !text.bytes().fold(false, |found, byte| found | matches!(byte, ..0x20 | b'"' | b'\\'));
        if is_plain {
            self.keep(text, 0, text.len(), mode);
        }
        is_plain
    }

    fn append_string(&mut self, text: &str, mode: StringMode) -> Result<TextToken, Halt> {
        if let Some(json5) = self.settings.json5 {
            return (json5.append_string)(self, text, mode);
        }
        // `from` is the start of the run that has yet to be copied.
        let (start, mut from, mut storage) =
            if let Unfinished::String { start, .. } = self.unfinished {
                let from = self.eat_cut_escape(text, mode)?;
                self.seek(from, Carry::IN_STRING);
                self.unfinished = Unfinished::Nothing;
                (start, from, Storage::Scratch)
            } else {
                let quote = self.position();
                self.at += 1;
                (self.origin + quote as u64, quote + 1, Storage::Chunk)
            };
        let last_allowed = (start + 1).saturating_add(self.settings.max_token_bytes as u64);
        let readable = &text.as_bytes()[..self.end];

        loop {
            if !IS_SMALL_BUILD
                && let Some(end) = self.eat_short_escapes(text, from, last_allowed, mode)
            {
                (from, storage) = (end, Storage::Scratch);
            }
            let mark = self.mark();
            let is_sentinel = matches!(mark, Mark::REFILL | Mark::END);
            let position = if is_sentinel { self.scanned } else { self.position() };
            if self.origin + position as u64 > last_allowed {
                return Err(self.fail(TokenFault::TokenTooLong, start));
            }
            if is_sentinel {
                if self.scan_next_window(text) {
                    continue;
                }
                // The limit on a document may cut a character, and is an error, so that text is not kept.
                if self.end == self.len {
                    self.keep(text, from, position, mode);
                }
                self.unfinished = Unfinished::String { start, mode };
                return Err(self.run_out(Expected::ClosingQuote));
            }
            self.at += 1;
            match mark {
                // The second half of a surrogate pair, which went with the first.
                _ if position < from => {}
                Mark(b'\\') => {
                    self.keep(text, from, position, mode);
                    storage = Storage::Scratch;
                    match self.decode_escape(&readable[position..]) {
                        Ok((character, len)) => {
                            self.keep_character(character, mode);
                            from =
                                self.eat_more_escapes(readable, position + len, last_allowed, mode);
                        }
                        Err(why) => {
                            self.unfinished = Unfinished::String { start, mode };
                            let offset = self.origin + position as u64;
                            let rest = part(text, position..text.len());
                            return Err(self.stop_at_escape(why, rest, offset));
                        }
                    }
                }
                Mark(b'"') => {
                    if storage == Storage::Scratch {
                        self.keep(text, from, position, mode);
                    }
                    let span = Span::new(start, self.origin + position as u64 + 1);
                    return Ok(TextToken { span, storage });
                }
                Mark(byte) if self.settings.control_characters && !self.is_separator(byte) => {
                    // A string that is left in the chunk is taken to need no escaping when written.
                    storage = Storage::Scratch;
                    // The scanner takes the other control characters for backslashes.
                    if !matches!(byte, b'\t' | b'\n' | b'\r') {
                        self.rescan_with(position + 1, Carry::IN_STRING);
                    }
                }
                _ => return Err(self.fail_at(text, position, Expected::StringCharacter)),
            }
        }
    }

    /// Takes the escapes of one letter that the next marks are, each with the run before it, and
    /// gives where the last ends. Prose has many, and this loop keeps its state in registers.
    #[inline(always)]
    fn eat_short_escapes(
        &mut self,
        text: &str,
        from: usize,
        last_allowed: u64,
        mode: StringMode,
    ) -> Option<usize> {
        let limit = last_allowed.saturating_sub(self.origin).min(self.end as u64) as usize;
        let readable = text.as_bytes().get(..limit)?;
        let (mut at, mut end) = (self.at % CAPACITY, from);
        while self.index.mark::<0>(at) == Mark(b'\\') {
            let position = self.window_start + usize::from(self.index.offset::<0>(at));
            let Some(character) =
                readable.get(position + 1).and_then(|&letter| escape::decode_short(letter))
            else {
                break;
            };
            if mode == StringMode::Decode {
                self.scratch.push_str(part(text, end..position));
                self.scratch.push(character);
            }
            (at, end) = ((at + 1) % CAPACITY, position + 2);
        }
        self.at = at;
        (end > from).then_some(end)
    }

    /// Takes the plain `\uXXXX` escapes that directly follow another, and gives where they end. Some
    /// writers escape all text outside ASCII, and this loop spares those runs the tests for each mark.
    #[inline(always)]
    fn eat_more_escapes(
        &mut self,
        readable: &[u8],
        from: usize,
        last_allowed: u64,
        mode: StringMode,
    ) -> usize {
        if IS_SMALL_BUILD || readable.get(from) != Some(&b'\\') {
            return from;
        }
        let end = last_allowed.saturating_sub(self.origin).min(self.scanned as u64) as usize;
        // The escape before may have ended past the window, and then the range is empty.
        let escapes = readable.get(from..end).unwrap_or_default().as_chunks().0;
        let count = match mode {
            StringMode::Decode => push_basic_escapes(&mut self.scratch, escapes),
            StringMode::CheckOnly => escapes.iter().map_while(escape::decode_basic).count(),
        };
        self.at += count;
        from + count * 6
    }

    /// Appends to `out` the text of a string that was read whole from this chunk, given the offset
    /// of its opening quote in the input.
    pub fn decode_again(&self, text: &str, quote: u64, out: &mut String) {
        let first = quote.wrapping_sub(self.origin).wrapping_add(1) as usize;
        if let Some(json5) = self.settings.json5 {
            return (json5.decode_key_again)(part(text, first - 1..text.len()), out);
        }
        let mut rest = part(text, first..text.len());
        while let Some(stop) = rest.bytes().position(|byte| byte == b'"' || byte == b'\\') {
            out.push_str(&rest[..stop]);
            rest = &rest[stop..];
            match escape::decode(rest.as_bytes(), true) {
                Ok((character, len)) if rest.starts_with('\\') => {
                    out.push(character);
                    rest = &rest[len..];
                }
                _ => return,
            }
        }
    }

    /// Completes any escape that the last chunk cut, and returns where the text after it starts.
    pub(super) fn eat_cut_escape(&mut self, text: &str, mode: StringMode) -> Result<usize, Halt> {
        let mut joined = mem::take(&mut self.cut_escape);
        let held = joined.len();
        if held > 0 {
            joined.extend(text.chars().take(escape::LONGEST));
        }
        let readable = &joined.as_bytes()[..joined.len().min(held.saturating_add(self.end))];
        // What was held may be a lone surrogate and then the start of another escape.
        let mut at = 0;
        while at < held {
            match self.eat_any_escape(&readable[at..], mode) {
                Ok(len) => at += len,
                Err(why) => {
                    let offset = self.origin - (held - at) as u64;
                    return Err(self.stop_at_escape(why, &joined[at..], offset));
                }
            }
            // `append_string` tests the limit at each backslash. Doing so here too gives the same error
            // wherever the chunks are cut.
            if let Unfinished::String { start, .. } = self.unfinished
                && at < held
                && self.origin - (held - at) as u64 - start - 1
                    > self.settings.max_token_bytes as u64
            {
                return Err(self.fail(TokenFault::TokenTooLong, start));
            }
        }
        joined.clear();
        self.cut_escape = joined;
        Ok(at - held)
    }

    /// Keeps the character of the escape that starts `bytes`, in JSON or JSON5, and gives its length.
    pub(super) fn eat_any_escape(
        &mut self,
        bytes: &[u8],
        mode: StringMode,
    ) -> Result<usize, BadEscape> {
        let (character, len) = match (self.settings.json5, self.cut_by_separator(bytes)) {
            (None, _) => self.decode_escape(bytes).map(|(it, len)| (Some(it), len))?,
            (Some(_), Some((expected, _))) => return Err(BadEscape::Cut(expected)),
            (Some(json5), None) => {
                (json5.decode_escape)(bytes, self.settings.replace_lone_surrogates)?
            }
        };
        character.into_iter().for_each(|character| self.keep_character(character, mode));
        Ok(len)
    }

    /// Decodes the escape that starts `bytes`. A separator cuts a surrogate pair short just as the end
    /// of the input does, so the first half is then not replaced.
    #[inline(always)]
    fn decode_escape(&self, bytes: &[u8]) -> Result<(char, usize), BadEscape> {
        let decoded = escape::decode(bytes, self.settings.replace_lone_surrogates);
        if let Ok((char::REPLACEMENT_CHARACTER, _)) = decoded
            && let Some((expected, _)) = self.cut_by_separator(bytes)
        {
            return Err(BadEscape::Cut(expected));
        }
        decoded
    }

    /// If a separator cuts short the escape that starts `bytes`: what was due, and how far in.
    #[cold]
    fn cut_by_separator(&self, bytes: &[u8]) -> Option<(Expected, usize)> {
        let len = bytes.iter().take(escape::LONGEST).position(|&byte| self.is_separator(byte))?;
        let error = match self.settings.json5 {
            Some(json5) => (json5.decode_escape)(&bytes[..len], false).err(),
            None => escape::decode(&bytes[..len], false).err(),
        };
        match error {
            Some(BadEscape::Cut(expected)) => Some((expected, len)),
            _ => None,
        }
    }

    /// Halts at the escape that starts `rest`, at `offset` in the input.
    #[cold]
    pub(super) fn stop_at_escape(&mut self, why: BadEscape, rest: &str, offset: u64) -> Halt {
        if let Some((expected, len)) = self.cut_by_separator(rest.as_bytes())
            && offset + (len as u64) < self.origin + self.end as u64
        {
            let fault = TokenFault::Unexpected { expected, found: Found::End };
            return self.fail(fault, offset + len as u64);
        }
        match why {
            BadEscape::Cut(expected) => {
                self.cut_escape.extend(rest.chars().take(escape::LONGEST));
                self.run_out(expected)
            }
            BadEscape::Invalid(at, expected) => {
                let found = Found::in_text(rest, at);
                self.fail(TokenFault::Unexpected { expected, found }, offset + at as u64)
            }
            BadEscape::LoneSurrogate(unit) => self.fail(TokenFault::LoneSurrogate(unit), offset),
        }
    }

    #[inline(always)]
    pub(super) fn keep(&mut self, text: &str, from: usize, to: usize, mode: StringMode) {
        if mode == StringMode::Decode && from < to {
            self.scratch.push_str(part(text, from..to));
        }
    }

    #[inline(always)]
    fn keep_character(&mut self, character: char, mode: StringMode) {
        if mode == StringMode::Decode {
            self.scratch.push(character);
        }
    }
}

/// Appends the characters of the plain escapes at the start, and gives how many there were. It
/// is out of line so that the loop has the registers to itself.
#[inline(never)]
fn push_basic_escapes(out: &mut String, escapes: &[[u8; 6]]) -> usize {
    let mut count = 0;
    for character in escapes.iter().map_while(escape::decode_basic) {
        out.push(character);
        count += 1;
    }
    count
}
