//! The fast path: reads the common form of each token straight from the index, and hands every
//! other form to the slow paths in `string` and `word`.

use core::ops::Range;

use stackjson_builder::{IS_SMALL_BUILD, NumberRef, Numeric, Span};

use super::halt::Halt;
use super::lexer::Lexer;
use super::token::{Literal, Storage, StringMode, TextToken};
use crate::decode::ends_word;
use crate::decode::number::{self, FAST_PATH_BYTES};
use crate::scan::{CAPACITY, Mark, TAIL};

/// A lexer at work on a chunk. [`Lexer::with_cursor`] makes one.
///
/// It holds a copy of the lexer's position so that the compiler can keep that in a register. For
/// the same reason, no function that is not inlined may take a cursor.
#[derive(Debug)]
pub struct TokenCursor<'c> {
    lexer: &'c mut Lexer,
    text: &'c str,
    /// The start of `text` that the fast path for numbers may read.
    numbers: &'c [u8],
    /// The number of the next mark in the index.
    at: usize,
}

impl Lexer {
    /// Calls `read` with a cursor at the lexer's position, and afterwards moves the lexer to where
    /// the cursor stopped. `text` must be that of the chunk last loaded.
    #[inline(always)]
    pub fn with_cursor<'c, T>(
        &'c mut self,
        text: &'c str,
        read: impl FnOnce(&mut TokenCursor<'c>) -> T,
    ) -> T {
        let numbers = &text.as_bytes()[..text.len().min(self.numbers_end)];
        let mut cursor = TokenCursor { at: self.at % CAPACITY, lexer: self, text, numbers };
        let result = read(&mut cursor);
        cursor.lexer.at = cursor.at;
        result
    }
}

impl<'c> TokenCursor<'c> {
    /// The lexer, for the text of tokens. Its position is not kept up to date.
    #[inline(always)]
    pub fn lexer(&self) -> &Lexer {
        self.lexer
    }

    /// The text of the chunk.
    #[inline(always)]
    pub fn text(&self) -> &'c str {
        self.text
    }

    /// Calls code that is not inlined and needs the lexer itself, and carries on from wherever that
    /// leaves the lexer.
    #[inline(always)]
    pub fn slow_path<T>(&mut self, call: impl FnOnce(&mut Lexer, &str) -> T) -> T {
        self.lexer.at = self.at;
        let result = call(self.lexer, self.text);
        self.at = self.lexer.at % CAPACITY;
        result
    }

    /// Changes nothing, but shows the compiler that the next several marks are inside the index, so
    /// that it drops their bounds checks. Call it once in each turn of a loop.
    #[inline(always)]
    pub fn hint_in_bounds(&mut self) {
        self.at %= CAPACITY;
    }

    /// Whether the next marks are a string without escapes, and a colon.
    #[inline(always)]
    pub fn is_at_plain_key(&self) -> bool {
        self.lexer.index.has_marks(self.at, *b"\"\":")
    }

    /// The next mark. One that the caller does not expect may be only the end of the window or a
    /// comment, which [`Lexer::skip_whitespace`] moves past.
    #[inline(always)]
    pub fn first(&self) -> Mark {
        self.lexer.index.mark::<0>(self.at)
    }

    /// The mark after the next. If the next is `REFILL` or `END`, this is stale and means nothing.
    #[inline(always)]
    pub fn second(&self) -> Mark {
        self.lexer.index.mark::<1>(self.at)
    }

    /// Where the next mark is in the input.
    #[inline(always)]
    pub fn offset(&self) -> u64 {
        self.offset_ahead::<0>()
    }

    /// Steps over a token of one byte.
    #[inline(always)]
    pub fn bump(&mut self) -> Span {
        self.bump_token(1)
    }

    /// Reads the string whose opening quote is the next mark, if it has no escape and ends in this
    /// window. Gives its span, and the part of the chunk between its quotes.
    #[inline(always)]
    pub fn eat_plain_string(&mut self) -> Option<(Span, Range<usize>)> {
        if self.second() != Mark(b'"') {
            return None;
        }
        let string = self.peek_plain_string();
        self.at += 2;
        Some(string)
    }

    /// Given that the next two marks are quotes, gives the span of the string that they enclose and
    /// the part of the chunk between them.
    #[inline(always)]
    pub fn peek_plain_string(&self) -> (Span, Range<usize>) {
        debug_assert_eq!([self.first(), self.second()], [Mark(b'"'); 2]);
        // As a `u16`, the length is known to the compiler to be small.
        let len = self.in_window::<1>().wrapping_sub(self.in_window::<0>()) as u16;
        let span = Span::new(self.offset(), self.offset() + u64::from(len) + 1);
        (span, self.position::<0>() + 1..self.position::<1>())
    }

    /// Steps over a plain key and its colon.
    #[inline(always)]
    pub fn bump_plain_key(&mut self) {
        debug_assert!(self.is_at_plain_key());
        self.at += 3;
    }

    /// Reads the number whose first byte is the next mark, if it is of a common form.
    ///
    /// It calls `take` rather than return the number. The compiler then makes a copy of `take` for
    /// each form of number, and no copy has to test which form it has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn eat_common_number<R>(
        &mut self,
        take: impl FnOnce(NumberRef<'c>, Span) -> R,
    ) -> Option<R> {
        if IS_SMALL_BUILD {
            return None;
        }
        let (position, text) = (self.position::<0>(), self.text);
        let lexer = &*self.lexer;
        let bytes = if let Some(bytes) = bytes_at(self.numbers, position, FAST_PATH_BYTES) {
            bytes.first_chunk()?
        } else {
            stackjson_builder::cold_path();
            let start = (TAIL + position).checked_sub(lexer.scanned)?;
            lexer.index.tail.get(start..).filter(|_| position < lexer.numbers_end)?.first_chunk()?
        };
        let (start, is_negative, at) = (self.offset(), self.first() == Mark(b'-'), &mut self.at);
        number::read_common(
            bytes,
            is_negative,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |number, len| {
                *at += 1;
                let span = Span::new(start, start + len as u64);
                take(number.spelled_in(text, position..position + len), span)
            },
        )
    }

    /// Like `eat_common_number`, for a caller that wants only the value. The next mark may be any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn eat_number_value(&mut self) -> Option<(Numeric<'static>, Span)> {
        // A sentinel has no place in the text. Any other byte that starts no number is refused there.
        if self.first().0 > b'9' {
            return None;
        }
        let at = self.at;
        let number = self.eat_common_number(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |number, span| Some((number.value_without_text()?, span)),
        )?;
        if number.is_none() {
            self.at = at;
        }
        number
    }

    /// Reads the literal whose first letter is the next mark, if it is well formed and in this chunk.
    #[inline(always)]
    pub fn eat_whole_literal(&mut self, literal: Literal) -> Option<Span> {
        if IS_SMALL_BUILD {
            return None;
        }
        let (start, spelling) = (self.position::<0>(), literal.spelling().as_bytes());
        let (next, word) =
            bytes_at(self.text.as_bytes(), start, spelling.len() + 1)?.split_last()?;
        if start + word.len() >= self.lexer.end {
            return None;
        }
        (word == spelling && ends_word(*next)).then(|| self.bump_token(word.len()))
    }

    /// Reads any string whose opening quote is the next mark.
    #[inline]
    pub fn eat_string(&mut self, mode: StringMode) -> Result<TextToken, Halt> {
        self.eat_plain_token()
            .map_or_else(|| self.slow_path(|lexer, text| lexer.eat_any_string(text, mode)), Ok)
    }

    /// Reads any key that starts at the next mark.
    #[inline]
    pub fn eat_key(&mut self) -> Result<TextToken, Halt> {
        self.eat_plain_token().map_or_else(|| self.slow_path(Lexer::eat_any_key), Ok)
    }

    #[inline]
    fn eat_plain_token(&mut self) -> Option<TextToken> {
        let (span, _) = (self.first() == Mark(b'"')).then(|| self.eat_plain_string())??;
        Some(TextToken { span, storage: Storage::Chunk })
    }

    /// Reads any number whose first byte is the next mark.
    #[inline]
    pub fn eat_number(&mut self) -> Result<TextToken, Halt> {
        let common = self.eat_common_number(|_, span| TextToken { span, storage: Storage::Chunk });
        common.map_or_else(|| self.slow_path(Lexer::eat_any_number), Ok)
    }

    /// Reads any word that starts as `literal` does.
    #[inline]
    pub fn eat_literal(&mut self, literal: Literal) -> Result<Span, Halt> {
        let whole = self.eat_whole_literal(literal);
        whole.map_or_else(|| self.slow_path(|lexer, text| lexer.eat_any_literal(text, literal)), Ok)
    }

    /// Steps over one mark, which starts a token of `len` bytes.
    #[inline(always)]
    fn bump_token(&mut self, len: usize) -> Span {
        debug_assert!(!matches!(self.first(), Mark::REFILL | Mark::END), "a sentinel is no token");
        let start = self.offset();
        self.at += 1;
        Span::new(start, start + len as u64)
    }

    /// Where a mark is, counted from the start of the window.
    #[inline(always)]
    fn in_window<const AHEAD: usize>(&self) -> usize {
        self.lexer.index.offset::<AHEAD>(self.at).into()
    }

    /// Where a mark is, counted from the start of the chunk.
    #[inline(always)]
    fn position<const AHEAD: usize>(&self) -> usize {
        self.lexer.window_start + self.in_window::<AHEAD>()
    }

    /// Where a mark is, counted from the start of the input.
    #[inline(always)]
    fn offset_ahead<const AHEAD: usize>(&self) -> u64 {
        self.lexer.window_origin + self.in_window::<AHEAD>() as u64
    }
}

/// The `len` bytes of `text` from `start` on.
#[inline(always)]
fn bytes_at(text: &[u8], start: usize, len: usize) -> Option<&[u8]> {
    // No position has its top bit set. Knowing that, the compiler needs no test for overflow.
    let start = start & isize::MAX.cast_unsigned();
    text.get(start..start + len)
}
