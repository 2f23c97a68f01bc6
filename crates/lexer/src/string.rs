//! Strings that have escapes, or that cross the end of a window or a chunk.
//!
//! The scanner has marked every byte that matters, so this hops from mark to mark and copies the
//! runs between them. Nothing is read twice, however many chunks a string spans.

use alloc::string::String;
use core::mem;

use stackjson_builder::Span;

use crate::cursor::{Lexeme, Place, Strings};
use crate::escape::{self, Undecoded};
use crate::index::{CAPACITY, Lead};
use crate::lexer::{Halt, Lexer, Unfinished};
use crate::problem::{Expected, Found, Problem};
use crate::scan::Carry;

impl Lexer {
    /// Reads, or goes on reading, the string at which the lexer stands.
    pub(crate) fn eat_any_string(&mut self, text: &str, strings: Strings) -> Result<Lexeme, Halt> {
        if self.unfinished == Unfinished::Nothing {
            self.scratch.clear();
        }
        self.append_string(text, strings)
    }

    /// Reads the string that starts at the next mark. If its place is the scratch buffer, its text
    /// is appended to `out` instead.
    pub fn eat_string_onto(&mut self, text: &str, out: &mut String) -> Result<Lexeme, Halt> {
        let start = out.len();
        mem::swap(out, &mut self.scratch);
        let read = self.append_string(text, Strings::Decode);
        mem::swap(out, &mut self.scratch);
        if read.is_err() {
            // Whoever resumes or salvages the string looks for it there.
            self.scratch = out.split_off(start);
        }
        read
    }

    fn append_string(&mut self, text: &str, strings: Strings) -> Result<Lexeme, Halt> {
        // `from` is the start of the run that has yet to be copied.
        let (start, mut from, mut place) = if let Unfinished::String { start } = self.unfinished {
            let from = self.eat_cut_escape(text, strings)?;
            self.seek(from, Carry::IN_STRING);
            self.unfinished = Unfinished::Nothing;
            (start, from, Place::Scratch)
        } else {
            let quote = self.position();
            self.at += 1;
            (self.origin + quote as u64, quote + 1, Place::Chunk)
        };
        let last_allowed = (start + 1).saturating_add(self.settings.max_token_bytes as u64);
        let readable = text.as_bytes().get(..self.end).unwrap_or_default();
        let replace_lone = self.settings.replace_lone_surrogates;

        loop {
            if let Some(end) = self.eat_short_escapes(text, from, last_allowed, strings) {
                (from, place) = (end, Place::Scratch);
            }
            let lead = self.lead();
            let is_sentinel = matches!(lead, Lead::REFILL | Lead::END);
            let position = if is_sentinel { self.scanned } else { self.position() };
            if self.origin + position as u64 > last_allowed {
                return Err(self.fail(Problem::TokenTooLong, start));
            }
            if is_sentinel {
                if self.refill(text) {
                    continue;
                }
                self.keep(text, from, position, strings);
                self.unfinished = Unfinished::String { start };
                return Err(self.run_out(Expected::ClosingQuote));
            }
            self.at += 1;
            match lead {
                // The second half of a surrogate pair, which went with the first.
                _ if position < from => {}
                Lead(b'\\') => {
                    self.keep(text, from, position, strings);
                    place = Place::Scratch;
                    match escape::decode(&readable[position..], replace_lone) {
                        Ok((character, len)) => {
                            self.keep_character(character, strings);
                            from = self.eat_more_escapes(
                                readable,
                                position + len,
                                last_allowed,
                                strings,
                            );
                        }
                        Err(why) => {
                            self.unfinished = Unfinished::String { start };
                            let offset = self.origin + position as u64;
                            let rest = text.get(position..).unwrap_or_default();
                            return Err(self.stop_at_escape(why, rest, offset));
                        }
                    }
                }
                Lead(b'"') => {
                    if place == Place::Scratch {
                        self.keep(text, from, position, strings);
                    }
                    let span = Span::new(start, self.origin + position as u64 + 1);
                    return Ok(Lexeme { span, place });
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
        strings: Strings,
    ) -> Option<usize> {
        let limit = last_allowed.saturating_sub(self.origin).min(self.end as u64) as usize;
        let readable = text.as_bytes().get(..limit)?;
        let (mut at, mut end) = (self.at % CAPACITY, from);
        while self.index.lead::<0>(at) == Lead(b'\\') {
            let position = self.window + usize::from(self.index.offset::<0>(at));
            let Some(character) =
                readable.get(position + 1).and_then(|&letter| escape::decode_short(letter))
            else {
                break;
            };
            if strings == Strings::Decode {
                self.scratch.push_str(text.get(end..position).unwrap_or_default());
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
        strings: Strings,
    ) -> usize {
        if readable.get(from) != Some(&b'\\') {
            return from;
        }
        let end = last_allowed.saturating_sub(self.origin).min(self.scanned as u64) as usize;
        let escapes = readable.get(from..end).unwrap_or_default().as_chunks().0;
        let count = match strings {
            Strings::Decode => push_basic_escapes(&mut self.scratch, escapes),
            Strings::CheckOnly => escapes.iter().map_while(escape::decode_basic).count(),
        };
        self.at += count;
        from + count * 6
    }

    /// Appends to `out` the text of a string that was read whole from this chunk, given the offset
    /// of its opening quote in the input.
    pub fn decode_again(&self, text: &str, quote: u64, out: &mut String) {
        let first = quote.wrapping_sub(self.origin).wrapping_add(1) as usize;
        let mut rest = text.get(first..).unwrap_or_default();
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
    fn eat_cut_escape(&mut self, text: &str, strings: Strings) -> Result<usize, Halt> {
        let mut joined = mem::take(&mut self.cut_escape);
        let held = joined.len();
        if held > 0 {
            joined.extend(text.chars().take(escape::LONGEST));
        }
        let readable = &joined.as_bytes()[..joined.len().min(held.saturating_add(self.end))];
        // What was held may be a lone surrogate and then the start of another escape.
        let mut at = 0;
        while at < held {
            match escape::decode(&readable[at..], self.settings.replace_lone_surrogates) {
                Ok((character, len)) => {
                    self.keep_character(character, strings);
                    at += len;
                }
                Err(why) => {
                    let offset = self.origin - (held - at) as u64;
                    return Err(self.stop_at_escape(why, &joined[at..], offset));
                }
            }
            // The whole slice tests the limit at each backslash, so this has to as well.
            if let Unfinished::String { start } = self.unfinished
                && at < held
                && self.origin - (held - at) as u64 - start - 1
                    > self.settings.max_token_bytes as u64
            {
                return Err(self.fail(Problem::TokenTooLong, start));
            }
        }
        joined.clear();
        self.cut_escape = joined;
        Ok(at - held)
    }

    /// Halts at the escape that starts `rest`, at `offset` in the input.
    #[cold]
    fn stop_at_escape(&mut self, why: Undecoded, rest: &str, offset: u64) -> Halt {
        match why {
            Undecoded::Cut(expected) => {
                self.cut_escape.extend(rest.chars().take(escape::LONGEST));
                self.run_out(expected)
            }
            Undecoded::Invalid(at, expected) => {
                let found = Found::in_text(rest, at);
                self.fail(Problem::Unexpected { expected, found }, offset + at as u64)
            }
            Undecoded::LoneSurrogate(unit) => self.fail(Problem::LoneSurrogate(unit), offset),
        }
    }

    #[inline(always)]
    fn keep(&mut self, text: &str, from: usize, to: usize, strings: Strings) {
        if strings == Strings::Decode && from < to {
            self.scratch.push_str(text.get(from..to).unwrap_or_default());
        }
    }

    #[inline(always)]
    fn keep_character(&mut self, character: char, strings: Strings) {
        if strings == Strings::Decode {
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
