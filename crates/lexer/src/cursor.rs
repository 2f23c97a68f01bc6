//! The hot path: reads the common form of each token straight from the index, and hands every
//! other form to the resumable routines in `string` and `word`.

use core::ops::Range;

use stackjson_builder::{NumberRef, Span};

use crate::index::{CAPACITY, Lead, Leads};
use crate::lexer::{Halt, Lexer};
use crate::number::{self, Digits, Numeral, QUICK_BYTES};
use crate::word::ends_word;

/// A lexer at work on a chunk.
///
/// It copies the lexer's position so that it can live in a register, which is also why no
/// out-of-line function may take a cursor. [`park`](Self::park) writes the position back.
#[derive(Debug)]
pub struct Cursor<'c> {
    lexer: &'c mut Lexer,
    text: &'c str,
    /// The text from the start of the window on. Marks index it by their `u16` offsets, to which a
    /// length can be added without a test for overflow.
    readable: &'c [u8],
    /// As much of that as the quick path for numbers may read.
    quick: &'c [u8],
    at: usize,
}

/// A string or a number that has been read. It borrows nothing.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    pub span: Span,
    pub place: Place,
}

/// Where a token's text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// In the chunk, as it stands.
    Chunk,
    /// In [`Lexer::scratch`], since it has escapes or spans chunks.
    Scratch,
}

/// Whether anybody will look at a string's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strings {
    Decode,
    CheckOnly,
}

/// `true`, `false` or `null`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literal {
    True,
    False,
    Null,
}

impl Literal {
    #[inline(always)]
    pub(crate) const fn spelling(self) -> &'static str {
        match self {
            Self::True => "true",
            Self::False => "false",
            Self::Null => "null",
        }
    }
}

impl Lexer {
    /// The part of the chunk that lies between the quotes of a string whose place is the chunk.
    #[inline(always)]
    pub fn contents(&self, string: Lexeme) -> Range<usize> {
        let Range { start, end } = self.extent(string.span);
        start.wrapping_add(1)..end.wrapping_sub(1)
    }

    #[inline(always)]
    pub(crate) fn extent(&self, span: Span) -> Range<usize> {
        let position = |offset: u64| offset.wrapping_sub(self.origin) as usize;
        position(span.start())..position(span.end())
    }
}

impl<'c> Cursor<'c> {
    /// Picks up where the lexer stands. `text` must be that of the chunk last loaded.
    #[inline(always)]
    pub fn new(lexer: &'c mut Lexer, text: &'c str) -> Self {
        let mut cursor = Self { at: 0, lexer, text, readable: &[], quick: &[] };
        cursor.follow();
        cursor
    }

    #[inline(always)]
    fn follow(&mut self) {
        let Lexer { at, window, end, quick_bytes, .. } = *self.lexer;
        self.readable = self.text.as_bytes().get(window..end).unwrap_or_default();
        self.quick = &self.readable[..self.readable.len().min(quick_bytes)];
        self.at = at % CAPACITY;
    }

    #[inline(always)]
    pub fn park(&mut self) {
        self.lexer.at = self.at;
    }

    #[inline(always)]
    pub fn lexer(&self) -> &Lexer {
        self.lexer
    }

    /// Runs out-of-line code on the lexer, and follows it to wherever that leaves it.
    #[inline(always)]
    pub fn detour<T>(&mut self, cold: impl FnOnce(&mut Lexer, &str) -> T) -> T {
        self.park();
        let result = cold(self.lexer, self.text);
        self.follow();
        result
    }

    /// Changes nothing, but shows the compiler that the next several marks are inside the index.
    /// Call it once in each turn of a loop.
    #[inline(always)]
    pub fn bound(&mut self) {
        self.at %= CAPACITY;
    }

    /// The next three marks.
    #[inline(always)]
    pub fn first_three(&self) -> Leads {
        self.lexer.index.three_leads(self.at)
    }

    /// The next mark. A caller that does not expect it should [settle](Lexer::settle) the lexer.
    #[inline(always)]
    pub fn first(&self) -> Lead {
        self.lexer.index.lead::<0>(self.at)
    }

    /// The mark after the next. It is stale if the next is a sentinel.
    #[inline(always)]
    pub fn second(&self) -> Lead {
        self.lexer.index.lead::<1>(self.at)
    }

    /// Where the next mark is in the input.
    #[inline(always)]
    pub fn offset(&self) -> u64 {
        self.offset_ahead::<0>()
    }

    /// Steps over punctuation.
    #[inline(always)]
    pub fn bump(&mut self) -> Span {
        self.take(1)
    }

    /// Reads the string whose opening quote is the next mark, if it is plain and in this window.
    /// Gives its span, and the part of the chunk between its quotes.
    #[inline(always)]
    pub fn eat_plain_string(&mut self) -> Option<(Span, Range<usize>)> {
        (self.second() == Lead(b'"')).then(|| self.bump_string())
    }

    /// Steps over two quotes, and gives what [`eat_plain_string`](Self::eat_plain_string) does.
    #[inline(always)]
    pub fn bump_string(&mut self) -> (Span, Range<usize>) {
        let span = Span::new(self.offset(), self.offset_ahead::<1>() + 1);
        let contents = self.position::<0>() + 1..self.position::<1>();
        self.at += 2;
        (span, contents)
    }

    /// Reads the number whose first byte is the next mark, if it is of a common form.
    ///
    /// It calls `take` rather than return the number, so that each form gets its own copy of what
    /// follows, and that copy need not ask which form it has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn eat_common_number<R>(
        &mut self,
        take: impl FnOnce(NumberRef<'c>, Span) -> R,
    ) -> Option<R> {
        let (position, text) = (self.position::<0>(), self.text);
        let from = self.in_window::<0>();
        let mut copy;
        let bytes = match self.quick.get(from..from + QUICK_BYTES).and_then(<[u8]>::first_chunk) {
            Some(bytes) => bytes,
            None => {
                copy = [0; QUICK_BYTES];
                self.lexer.copy_number(self.quick.get(from..)?, &mut copy);
                &copy
            }
        };
        number::read_quickly(
            bytes,
            self.first() == Lead(b'-'),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |number, len| take(number.spelled_in(text, position..position + len), self.take(len)),
        )
    }

    /// Reads the literal whose first letter is the next mark, if it is well formed and in this chunk.
    #[inline(always)]
    pub fn eat_whole_literal(&mut self, literal: Literal) -> Option<Span> {
        let (from, spelling) = (self.in_window::<0>(), literal.spelling().as_bytes());
        let (next, word) = self.readable.get(from..from + spelling.len() + 1)?.split_last()?;
        let is_whole = word == spelling && ends_word(*next);
        is_whole.then(|| self.take(spelling.len()))
    }

    /// Reads any string whose opening quote is the next mark.
    #[inline]
    pub fn eat_string(&mut self, strings: Strings) -> Result<Lexeme, Halt> {
        match self.eat_plain_string() {
            Some((span, _)) => Ok(Lexeme { span, place: Place::Chunk }),
            None => self.detour(|lexer, text| lexer.eat_any_string(text, strings)),
        }
    }

    /// Reads any number whose first byte is the next mark.
    pub fn eat_number(&mut self) -> Result<Numeral, Halt> {
        let common = self.eat_common_number(|number, span| Numeral {
            lexeme: Lexeme { span, place: Place::Chunk },
            digits: Digits::Read(number.spelled_in("", 0..0)),
        });
        common.map_or_else(|| self.detour(Lexer::eat_any_number), Ok)
    }

    /// Reads any word that starts as `literal` does.
    #[inline]
    pub fn eat_literal(&mut self, literal: Literal) -> Result<Span, Halt> {
        let whole = self.eat_whole_literal(literal);
        whole.map_or_else(|| self.detour(|lexer, text| lexer.eat_any_literal(text, literal)), Ok)
    }

    /// Steps over one mark, which starts a token of `len` bytes.
    #[inline(always)]
    fn take(&mut self, len: usize) -> Span {
        let start = self.offset();
        self.at += 1;
        Span::new(start, start + len as u64)
    }

    #[inline(always)]
    fn in_window<const AHEAD: usize>(&self) -> usize {
        self.lexer.index.offset::<AHEAD>(self.at).into()
    }

    #[inline(always)]
    fn position<const AHEAD: usize>(&self) -> usize {
        self.lexer.window + self.in_window::<AHEAD>()
    }

    #[inline(always)]
    fn offset_ahead<const AHEAD: usize>(&self) -> u64 {
        self.lexer.window_origin + self.in_window::<AHEAD>() as u64
    }
}
