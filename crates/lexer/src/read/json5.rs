//! The slow path for the strings, keys and whitespace of JSON5.
//!
//! The scanner knows only JSON, so its marks in such a token may be wrong. These read the text itself,
//! and then find their place in the index again, or have the text after the token scanned afresh.

use alloc::string::String;

use stackjson_builder::Span;

use super::halt::Halt;
use super::lexer::{Lexer, Unfinished};
use super::token::{Storage, StringMode, TextToken, part};
use crate::decode::ends_word;
use crate::decode::escape::BadEscape;
use crate::decode::json5::{self, is_extra_space, is_name_character, unescape_name};
use crate::fault::{Expected, Found, TokenFault};
use crate::scan::Mark;

/// The functions that only JSON5 needs. The rest of the lexer reaches them through its settings, so they
/// are left out of a program that never turns JSON5 on.
#[derive(Debug)]
#[allow(clippy::type_complexity, reason = "each is the signature of one function")]
pub struct Json5 {
    pub(super) append_string: fn(&mut Lexer, &str, StringMode) -> Result<TextToken, Halt>,
    pub(super) eat_name: fn(&mut Lexer, &str) -> Result<TextToken, Halt>,
    pub(super) decode_key_again: fn(&str, &mut String),
    pub(super) decode_escape: fn(&[u8], bool) -> Result<(Option<char>, usize), BadEscape>,
    pub(super) respell_number: fn(&str) -> Result<String, (usize, Expected)>,
}

pub(super) const JSON5: Json5 = Json5 {
    append_string: Lexer::append_json5_string,
    eat_name: Lexer::eat_name,
    decode_key_again,
    decode_escape: json5::decode_escape,
    respell_number: json5::respell_number,
};

impl Lexer {
    /// The length of the character at the next mark, if it is whitespace that only JSON5 has.
    pub(super) fn extra_space_len(&self, text: &str) -> usize {
        if !matches!(self.mark(), Mark(0x0B | 0x0C | 0xC2..=0xEF)) {
            return 0;
        }
        let is_space =
            |c| is_extra_space(c) && (c != '\u{FEFF}' || self.settings.skip_byte_order_mark);
        let next = text.get(self.position()..).and_then(|rest| rest.chars().next());
        next.filter(|&c| is_space(c)).map_or(0, char::len_utf8)
    }

    /// Like `append_string`, for a string in either kind of quotes.
    fn append_json5_string(&mut self, text: &str, mode: StringMode) -> Result<TextToken, Halt> {
        let (start, mut from) = if let Unfinished::String { start, .. } = self.unfinished {
            (start, self.eat_cut_escape(text, mode)?)
        } else {
            self.quote = self.mark().0;
            (self.origin + self.position() as u64, self.position() + 1)
        };
        self.unfinished = Unfinished::String { start, mode };
        let last_allowed = (start + 1).saturating_add(self.settings.max_token_bytes as u64);
        let (readable, quote) = (&text.as_bytes()[..self.end], self.quote);
        let mut position = from;
        loop {
            let rest = readable.get(position..).unwrap_or_default();
            let is_special = |&byte: &u8| byte == quote || byte == b'\\' || byte < b' ';
            position += rest.iter().position(is_special).unwrap_or(rest.len());
            if self.origin + position as u64 > last_allowed {
                return Err(self.fail(TokenFault::TokenTooLong, start));
            }
            match readable.get(position) {
                None => {
                    if self.end == self.len {
                        self.keep(text, from, position, mode);
                    }
                    return Err(self.run_out(Expected::ClosingQuote));
                }
                Some(b'\\') => {
                    self.keep(text, from, position, mode);
                    match self.eat_any_escape(&readable[position..], mode) {
                        Ok(len) => (from, position) = (position + len, position + len),
                        Err(why) => {
                            let (rest, offset) =
                                (part(text, position..text.len()), self.origin + position as u64);
                            return Err(self.stop_at_escape(why, rest, offset));
                        }
                    }
                }
                Some(&byte) if byte == quote => {
                    self.keep(text, from, position, mode);
                    return Ok(self.end_json5_token(text, start, position + 1));
                }
                Some(&byte) => {
                    let is_line_break = matches!(byte, b'\n' | b'\r');
                    if self.is_separator(byte)
                        || (is_line_break && !self.settings.control_characters)
                    {
                        return Err(self.fail_at(text, position, Expected::StringCharacter));
                    }
                    position += 1;
                }
            }
        }
    }

    /// Reads, or goes on reading, a key that has no quotes.
    fn eat_name(&mut self, text: &str) -> Result<TextToken, Halt> {
        let (start, from) = if let Unfinished::Name { start } = self.unfinished {
            (start, 0)
        } else {
            self.scratch.clear();
            (self.origin + self.position() as u64, self.position())
        };
        let rest = part(text, from..text.len());
        let mut to = from + name_len(rest, self.scratch.is_empty());
        let goes_on = to > self.end || (to == self.len && !self.is_at_end_of_input());
        to = to.min(self.end);
        if self.origin + to as u64 - start > self.settings.max_token_bytes as u64 {
            return Err(self.fail(TokenFault::TokenTooLong, start));
        }
        if goes_on {
            if self.end == self.len {
                self.scratch.push_str(rest);
            }
            self.unfinished = Unfinished::Name { start };
            return Err(self.run_out(Expected::Token));
        }
        self.scratch.push_str(part(text, from..to));
        let found = Found::in_text(if self.scratch.is_empty() { rest } else { "\\" }, 0);
        if self.scratch.contains('\\') {
            self.scratch = unescape_name(&self.scratch).unwrap_or_default();
        }
        if self.scratch.is_empty() {
            return Err(
                self.fail(TokenFault::Unexpected { expected: Expected::Name, found }, start)
            );
        }
        Ok(self.end_json5_token(text, start, to))
    }

    /// Moves past a token that ends at position `end`, and whose text is in the scratch buffer.
    fn end_json5_token(&mut self, text: &str, start: u64, end: usize) -> TextToken {
        self.unfinished = Unfinished::Nothing;
        // The scanner has taken the token for words and punctuation, unless it has one of these bytes.
        let misleads = |byte: &u8| matches!(byte, b'"' | b'\\' | ..b' ');
        let is_index_right = start >= self.window_origin.max(self.origin)
            && end < self.scanned
            && ends_word(text.as_bytes()[end])
            && !text.as_bytes()[(start - self.origin) as usize..end].iter().any(misleads);
        if is_index_right {
            while !matches!(self.mark(), Mark::REFILL | Mark::END) && self.position() < end {
                self.at += 1;
            }
        } else {
            self.rescan_from(end);
        }
        TextToken { span: Span::new(start, self.origin + end as u64), storage: Storage::Scratch }
    }
}

/// How much of `text` belongs to a key without quotes. Its escapes are checked later.
fn name_len(text: &str, is_start: bool) -> usize {
    let ends = |&(at, c): &(usize, char)| c != '\\' && !is_name_character(c, is_start && at == 0);
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

/// Appends the text of the key that starts `text`, and is known to be valid.
fn decode_key_again(text: &str, out: &mut String) {
    let Some((quote @ ("\"" | "'"), mut rest)) = text.split_at_checked(1) else {
        return out.extend(unescape_name(&text[..name_len(text, true)]));
    };
    while let Some(stop) = rest.find(|c| c == '\\' || quote.starts_with(c)) {
        out.push_str(&rest[..stop]);
        rest = &rest[stop..];
        match json5::decode_escape(rest.as_bytes(), true) {
            Ok((character, len)) if rest.starts_with('\\') => {
                out.extend(character);
                rest = &rest[len..];
            }
            _ => return,
        }
    }
}
