//! Numbers and literals that the quick paths leave: unusual, malformed or near the end of a chunk.
//!
//! The whole *word* is gathered first and judged afterwards, so the verdict cannot depend on where
//! a chunk ended.

use stackjson_builder::{NumberRef, Span};

use crate::cursor::{Lexeme, Literal, Place};
use crate::lexer::{Halt, Lexer, Unfinished};
use crate::number::{Digits, Numeral};
use crate::problem::{Expected, Found, Problem};
use crate::scan::Carry;

/// One byte more than the longest literal, so that a bad one is refused without reading on.
const LITERAL_BYTES: usize = "false".len() + 1;

const NON_FINITE: [&str; 3] = ["`NaN`", "`Infinity`", "`-Infinity`"];

/// Whether this byte ends a word. If so, the scanner has taken it to as well.
#[inline(always)]
pub(crate) fn ends_word(byte: u8) -> bool {
    const TABLE: &[bool; 256] = &{
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 128 {
            table[byte] = matches!(
                byte as u8,
                b' ' | b'\t' | b'\n' | b'\r' | b',' | b':' | b'[' | b']' | b'{' | b'}' | b'"'
            );
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

fn continues_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.')
}

/// What can be saved of a token that the end of the input cut.
#[derive(Clone, Copy, Debug)]
pub enum Salvage<'s> {
    String(&'s str, Span),
    Number(NumberRef<'s>, Span),
}

impl Lexer {
    /// Reads, or goes on reading, the number at which the lexer stands.
    pub(crate) fn eat_any_number(&mut self, text: &str) -> Result<Numeral, Halt> {
        let limit = self.settings.max_token_bytes;
        let gathered = self.gather(text, limit.saturating_add(1));
        let lexeme = gathered.map_err(|Halt| self.stop_in_word(Self::judge_number))?;
        let word = self.spelling(text, lexeme);
        if word.len() > limit {
            return Err(self.fail(Problem::TokenTooLong, lexeme.span.start()));
        }
        match self.judge_number(word) {
            Ok(digits) => Ok(Numeral { lexeme, digits }),
            Err((at, expected)) => Err(self.fail_in_word(text, lexeme, at, expected)),
        }
    }

    /// Reads, or goes on reading, the literal at which the lexer stands.
    #[cold]
    pub(crate) fn eat_any_literal(&mut self, text: &str, literal: Literal) -> Result<Span, Halt> {
        let name = match literal {
            Literal::True => "`true`",
            Literal::False => "`false`",
            Literal::Null => "`null`",
        };
        let judge = |_: &Self, word: &str| check_spelling(word, name);
        let lexeme = self.gather(text, LITERAL_BYTES).map_err(|Halt| self.stop_in_word(judge))?;
        match check_spelling(self.spelling(text, lexeme), name) {
            Ok(()) => Ok(lexeme.span),
            Err((at, expected)) => Err(self.fail_in_word(text, lexeme, at, expected)),
        }
    }

    /// The string so far, or the longest number that starts the word so far, after an error at the
    /// end of the input.
    pub fn salvage(&self) -> Option<Salvage<'_>> {
        match self.unfinished {
            Unfinished::String { start } => Some(Salvage::String(
                &self.scratch,
                Span::new(start, self.origin + self.end as u64),
            )),
            Unfinished::Word { start } => {
                let text = self.scratch.trim_end_matches(|c: char| !c.is_ascii_digit());
                let read = if self.settings.exact_numbers {
                    NumberRef::verbatim
                } else {
                    NumberRef::parse
                };
                Some(Salvage::Number(read(text).ok()?, Span::new(start, start + text.len() as u64)))
            }
            Unfinished::Nothing | Unfinished::Comment(_) => None,
        }
    }

    #[inline(always)]
    pub(crate) fn spelling<'s>(&'s self, text: &'s str, word: Lexeme) -> &'s str {
        match word.place {
            Place::Chunk => text.get(self.extent(word.span)).unwrap_or_default(),
            Place::Scratch => &self.scratch,
        }
    }

    fn judge_number(&self, word: &str) -> Result<Digits, (usize, Expected)> {
        let non_finite = NON_FINITE.into_iter().filter(|_| self.settings.non_finite).find(|name| {
            let telling = if word.starts_with('-') { 2 } else { 1 };
            word.get(..telling) == name.get(1..=telling)
        });
        match non_finite {
            Some(name) => check_spelling(word, name).map(|()| Digits::Verbatim),
            None if self.settings.exact_numbers => check_number(word).map(|()| Digits::Verbatim),
            None => check_number(word).map(|()| Digits::Unread),
        }
    }

    /// Halts in a word that the readable text cuts short. If that is for good, as at a bad byte or
    /// a limit, a fault in the word so far comes earlier in the input, and is the one to report.
    fn stop_in_word<T>(
        &mut self,
        judge: impl FnOnce(&Self, &str) -> Result<T, (usize, Expected)>,
    ) -> Halt {
        if self.error.is_some()
            && let Unfinished::Word { start } = self.unfinished
            && let Err((at, expected)) = judge(self, &self.scratch)
            && let found @ Found::Character(_) = Found::in_text(&self.scratch, at)
        {
            return self.fail(Problem::Unexpected { expected, found }, start + at as u64);
        }
        Halt
    }

    /// Reads to the end of the word, or until it has `most` bytes.
    fn gather(&mut self, text: &str, most: usize) -> Result<Lexeme, Halt> {
        let (start, from, place) = if let Unfinished::Word { start } = self.unfinished {
            (start, 0, Place::Scratch)
        } else {
            self.scratch.clear();
            (self.origin + self.position() as u64, self.position(), Place::Chunk)
        };
        let room = most - self.scratch.len();
        let readable = text.as_bytes().get(from..self.end).unwrap_or_default();
        let len = readable.iter().take(room).take_while(|&&byte| continues_word(byte)).count();
        let to = from + len;

        let next = text.as_bytes().get(to).copied();
        let goes_on = next.map_or(!self.is_at_end_of_input(), continues_word) && len < room;
        if goes_on || place == Place::Scratch {
            self.scratch.push_str(&text[from..to]);
        }
        if goes_on {
            self.unfinished = Unfinished::Word { start };
            return Err(self.run_out(Expected::Token));
        }

        self.unfinished = Unfinished::Nothing;
        if place == Place::Scratch {
            self.seek(to, Carry::BETWEEN_TOKENS);
        } else if next.is_none_or(ends_word) {
            self.at += 1;
        } else {
            // The scanner took the next byte, perhaps the `/` of a comment, for part of the word.
            self.rescan_from(to);
        }
        Ok(Lexeme { span: Span::new(start, self.origin + to as u64), place })
    }

    #[cold]
    fn fail_in_word(&mut self, text: &str, word: Lexeme, at: usize, expected: Expected) -> Halt {
        let found = match Found::in_text(self.spelling(text, word), at) {
            Found::End => Found::in_text(text, self.extent(word.span).end),
            found @ Found::Character(_) => found,
        };
        if found == Found::End {
            if word.place == Place::Chunk {
                self.scratch.push_str(&text[self.extent(word.span)]);
            }
            self.unfinished = Unfinished::Word { start: word.span.start() };
        }
        self.fail(Problem::Unexpected { expected, found }, word.span.start() + at as u64)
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
