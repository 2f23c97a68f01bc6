//! The slow path for numbers and literals: those that are unusual, malformed or near the end of a
//! chunk.
//!
//! A *word* is a run of letters, digits, signs and points. It is read whole before it is checked,
//! so the result cannot depend on where a chunk ended.

use alloc::string::String;

use stackjson_builder::{NumberRef, Span};

use super::halt::Halt;
use super::lexer::{Lexer, Unfinished};
use super::token::{CutToken, Literal, Storage, TextToken};
use crate::decode::ends_word;
use crate::fault::{Expected, Found, TokenFault};
use crate::scan::Carry;

/// One byte more than the longest literal, so that a bad one is refused without reading on.
const LITERAL_BYTES: usize = "false".len() + 1;

const NON_FINITE: [&str; 3] = ["`NaN`", "`Infinity`", "`-Infinity`"];

fn continues_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.')
}

impl Lexer {
    /// Reads, or goes on reading, the number at which the lexer stands.
    pub(super) fn eat_any_number(&mut self, text: &str) -> Result<TextToken, Halt> {
        let limit = self.settings.max_token_bytes;
        let gathered = self.eat_word(text, limit.saturating_add(1));
        let token = gathered.map_err(|Halt| self.stop_in_word(Self::check_number_word))?;
        let word = self.spelling(text, token);
        if word.len() > limit {
            return Err(self.fail(TokenFault::TokenTooLong, token.span.start()));
        }
        match self.check_number_word(word) {
            Ok(None) => Ok(token),
            Ok(Some(respelled)) => {
                self.scratch = respelled;
                Ok(TextToken { storage: Storage::Scratch, ..token })
            }
            Err((at, expected)) => Err(self.fail_in_word(text, token, at, expected)),
        }
    }

    /// Reads, or goes on reading, the literal at which the lexer stands.
    #[cold]
    pub(super) fn eat_any_literal(&mut self, text: &str, literal: Literal) -> Result<Span, Halt> {
        let name = match literal {
            Literal::True => "`true`",
            Literal::False => "`false`",
            Literal::Null => "`null`",
        };
        let check = |_: &Self, word: &str| check_spelling(word, name);
        let token = self.eat_word(text, LITERAL_BYTES).map_err(|Halt| self.stop_in_word(check))?;
        match check_spelling(self.spelling(text, token), name) {
            Ok(()) => Ok(token.span),
            Err((at, expected)) => Err(self.fail_in_word(text, token, at, expected)),
        }
    }

    /// The string so far, or the longest number that starts the word so far, after an error at the
    /// end of the input. Call it only once.
    pub fn cut_token(&mut self) -> Option<CutToken<'_>> {
        match self.unfinished {
            Unfinished::String { start, .. } => Some(CutToken::String(
                &self.scratch,
                Span::new(start, self.origin + self.end as u64),
            )),
            Unfinished::Word { start } => {
                let len = self.scratch.trim_end_matches(|c: char| !c.is_ascii_digit()).len();
                if let Some(respelled) = self.check_number_word(&self.scratch[..len]).ok()? {
                    self.scratch = respelled;
                } else {
                    self.scratch.truncate(len);
                }
                Some(CutToken::Number(
                    self.valid_number(&self.scratch),
                    Span::new(start, start + len as u64),
                ))
            }
            _ => None,
        }
    }

    /// The number that was read last.
    #[inline]
    pub fn number<'s>(&'s self, text: &'s str, number: TextToken) -> NumberRef<'s> {
        self.valid_number(self.spelling(text, number))
    }

    pub(crate) fn valid_number<'s>(&self, spelling: &'s str) -> NumberRef<'s> {
        let is_finite = spelling.ends_with(|last: char| last.is_ascii_digit());
        let is_kept = self.settings.exact_numbers || !is_finite;
        let number =
            if is_kept { NumberRef::verbatim(spelling) } else { NumberRef::parse(spelling) };
        let Ok(number) = number else { unreachable!("the lexer has validated this number") };
        number
    }

    /// Checks a number, and gives JSON's spelling of one that only JSON5 has.
    fn check_number_word(&self, word: &str) -> Result<Option<String>, (usize, Expected)> {
        // JSON5 has a sign where JSON's usual extension has none.
        let is_extra_sign = self.is_json5() && (word.starts_with('+') || word.starts_with("-N"));
        let (sign, plain) = word.split_at(is_extra_sign.into());
        let non_finite = NON_FINITE.into_iter().filter(|_| self.settings.non_finite).find(|name| {
            let prefix_len = if word.starts_with('-') && sign.is_empty() { 2 } else { 1 };
            plain.get(..prefix_len) == name.get(1..=prefix_len)
                && name.starts_with("`-") == (prefix_len == 2)
        });
        match non_finite {
            Some(name) => {
                check_spelling(plain, name)
                    .map_err(|(at, expected)| (sign.len() + at, expected))?;
                Ok(is_extra_sign.then(|| plain.into()))
            }
            None => match (check_number(word), self.settings.json5) {
                (Err(_), Some(json5)) => (json5.respell_number)(word).map(Some),
                (checked, _) => checked.map(|()| None),
            },
        }
    }

    /// Halts in a word that the readable text cuts short. If an error has cut it, such as a bad byte
    /// or a limit, and the word so far has an error too, that one comes first and is reported.
    fn stop_in_word<T>(
        &mut self,
        check: impl FnOnce(&Self, &str) -> Result<T, (usize, Expected)>,
    ) -> Halt {
        if self.fault.is_some()
            && let Unfinished::Word { start } = self.unfinished
            && let Err((at, expected)) = check(self, &self.scratch)
            && let found @ Found::Character(_) = Found::in_text(&self.scratch, at)
        {
            return self.fail(TokenFault::Unexpected { expected, found }, start + at as u64);
        }
        Halt
    }

    /// Reads to the end of the word, or until it has `most` bytes.
    fn eat_word(&mut self, text: &str, most: usize) -> Result<TextToken, Halt> {
        let (start, from, storage) = if let Unfinished::Word { start } = self.unfinished {
            (start, 0, Storage::Scratch)
        } else {
            self.scratch.clear();
            (self.origin + self.position() as u64, self.position(), Storage::Chunk)
        };
        let room = most - self.scratch.len();
        debug_assert!(from <= self.end && self.end <= text.len());
        let readable = text.as_bytes().get(from..self.end).unwrap_or_default();
        let len = readable.iter().take(room).take_while(|&&byte| continues_word(byte)).count();
        let to = from + len;

        let next = text.as_bytes().get(to).copied();
        let goes_on = next.map_or(!self.is_at_end_of_input(), continues_word) && len < room;
        if goes_on || storage == Storage::Scratch {
            self.scratch.push_str(&text[from..to]);
        }
        if goes_on {
            self.unfinished = Unfinished::Word { start };
            return Err(self.run_out(Expected::Token));
        }

        self.unfinished = Unfinished::Nothing;
        if storage == Storage::Scratch {
            self.seek(to, Carry::BETWEEN_TOKENS);
        } else if next.is_none_or(ends_word) {
            self.at += 1;
        } else {
            // The scanner took the next byte, perhaps the `/` of a comment, for part of the word.
            self.rescan_from(to);
        }
        Ok(TextToken { span: Span::new(start, self.origin + to as u64), storage })
    }

    #[cold]
    fn fail_in_word(&mut self, text: &str, word: TextToken, at: usize, expected: Expected) -> Halt {
        let found = match Found::in_text(self.spelling(text, word), at) {
            Found::End => Found::in_text(text, self.positions(word.span).end),
            found @ Found::Character(_) => found,
        };
        if found == Found::End {
            if word.storage == Storage::Chunk {
                self.scratch.push_str(&text[self.positions(word.span)]);
            }
            self.unfinished = Unfinished::Word { start: word.span.start() };
        }
        self.fail(TokenFault::Unexpected { expected, found }, word.span.start() + at as u64)
    }
}

fn check_number(word: &str) -> Result<(), (usize, Expected)> {
    NumberRef::parse(word).map(drop).map_err(|error| {
        (error.offset(), if error.lacks_digit() { Expected::Digit } else { Expected::EndOfNumber })
    })
}

/// Compares a word with a name that is in backticks.
fn check_spelling(word: &str, name: &'static str) -> Result<(), (usize, Expected)> {
    let spelling = name.trim_matches('`');
    let same = word.bytes().zip(spelling.bytes()).take_while(|(a, b)| a == b).count();
    match (same == spelling.len(), same == word.len()) {
        (true, true) => Ok(()),
        (true, false) => Err((same, Expected::EndOfLiteral)),
        (false, _) => Err((same, Expected::Literal(name))),
    }
}
