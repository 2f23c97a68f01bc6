//! The tokens that the lexer hands to the parser. They hold offsets, not references, so the
//! parser can keep one while it goes on using the lexer.

use core::ops::Range;

use stackjson_builder::{NumberRef, Span};

/// A string or a number that has been read: where it is in the input, and where its text is kept.
#[derive(Clone, Copy, Debug)]
pub struct TextToken {
    /// Where the token is in the input, with any quotes.
    pub span: Span,
    pub(super) storage: Storage,
}

/// Where a token's text is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Storage {
    /// In the current chunk, unchanged.
    Chunk,
    /// In the lexer's scratch buffer, because it has escapes or spans chunks.
    Scratch,
}

/// Whether the caller needs a string's text, or only to know that the string is valid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StringMode {
    /// Unescape the string.
    Decode,
    /// Validate the string, and copy none of it.
    CheckOnly,
}

/// One of JSON's three keywords.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Literal {
    /// `true`
    True,
    /// `false`
    False,
    /// `null`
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

/// The usable part of a token that the end of the input has cut off.
#[derive(Clone, Copy, Debug)]
pub enum CutToken<'s> {
    /// The whole characters of a string.
    String(&'s str, Span),
    /// The longest prefix of a number that is itself a number.
    Number(NumberRef<'s>, Span),
}

/// A range of `text` that the lexer has found to be whole characters. Indexing would add a path that
/// can panic, which keeps the compiler from dropping a token's text when nobody uses it.
#[inline(always)]
pub(super) fn part(text: &str, range: Range<usize>) -> &str {
    let part = text.get(range);
    debug_assert!(part.is_some(), "the range is whole characters of the chunk");
    part.unwrap_or_default()
}
