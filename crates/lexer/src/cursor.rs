//! The hot path: reads the common form of each token straight from the index, and hands every
//! other form to the resumable routines in `string` and `word`.

use core::ops::Range;

use stackjson_builder::Span;

use crate::index::Lead;
use crate::lexer::{Halt, Lexer};
use crate::number::{self, Numeral};
use crate::word::ends_word;

/// A lexer at work on a chunk.
///
/// It copies the lexer's position so that it can live in a register, which is also why no
/// out-of-line function may take a cursor. [`park`](Self::park) writes the position back.
#[derive(Debug)]
pub struct Cursor<'c> {
    lexer: &'c mut Lexer,
    text: &'c str,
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
        Self { at: lexer.at, lexer, text }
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
        self.at = self.lexer.at;
        result
    }

    /// The next mark. A caller that does not expect it should [settle](Lexer::settle) the lexer.
    #[inline(always)]
    pub fn first(&self) -> Lead {
        self.lexer.index.lead::<0>(self.at)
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

    /// Reads the string whose opening quote is the next mark.
    #[inline(always)]
    pub fn eat_string(&mut self, strings: Strings) -> Result<Lexeme, Halt> {
        if self.lexer.index.lead::<1>(self.at) != Lead(b'"') {
            return self.detour(|lexer, text| lexer.eat_any_string(text, strings));
        }
        let span = Span::new(self.offset(), self.offset_ahead::<1>() + 1);
        self.at += 2;
        Ok(Lexeme { span, place: Place::Chunk })
    }

    /// Reads the number whose first byte is the next mark.
    #[inline(always)]
    pub fn eat_number(&mut self) -> Result<Numeral, Halt> {
        let position = self.position();
        if position < self.lexer.quick_end
            && let Some(bytes) = self.text.as_bytes().get(position..).and_then(<[u8]>::first_chunk)
            && let Some((digits, len)) = number::read_quickly(bytes)
        {
            let lexeme = Lexeme { span: self.take(len), place: Place::Chunk };
            return Ok(Numeral { lexeme, digits });
        }
        self.detour(Lexer::eat_any_number)
    }

    /// Reads the literal whose first letter is the next mark.
    #[inline(always)]
    pub fn eat_literal(&mut self, literal: Literal) -> Result<Span, Halt> {
        let (position, spelling) = (self.position(), literal.spelling().as_bytes());
        let after = position + spelling.len();
        if after < self.lexer.end
            && let Some([word @ .., next]) = self.text.as_bytes().get(position..after + 1)
            && word == spelling
            && ends_word(*next)
        {
            return Ok(self.take(spelling.len()));
        }
        self.detour(|lexer, text| lexer.eat_any_literal(text, literal))
    }

    /// Steps over one mark, which starts a token of `len` bytes.
    #[inline(always)]
    fn take(&mut self, len: usize) -> Span {
        let start = self.offset();
        self.at += 1;
        Span::new(start, start + len as u64)
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.lexer.window + usize::from(self.lexer.index.offset::<0>(self.at))
    }

    #[inline(always)]
    fn offset_ahead<const AHEAD: usize>(&self) -> u64 {
        self.lexer.window_origin + u64::from(self.lexer.index.offset::<AHEAD>(self.at))
    }
}
