//! The tokens that the lexer hands to the parser. They hold offsets, not references, so the
//! parser can keep one while it goes on using the lexer.

use stackjson_builder::{NumberRef, Span};

/// A string or a number that has been read: where it is in the input, and where its text is kept.
#[derive(Clone, Copy, Debug)]
pub struct TextToken {
    /// Where the token is in the input, with any quotes.
    pub span: Span,
    /// Where its text can be found.
    pub storage: Storage,
}

/// Where a token's text is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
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

/// A number that has been read and found valid.
#[derive(Clone, Copy, Debug)]
pub struct NumberToken {
    /// Where its text is.
    pub text: TextToken,
    pub(crate) conversion: Conversion,
}

/// How a [`NumberToken`] becomes a `NumberRef`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Conversion {
    /// The fast path has converted the digits already. Only the text has to be attached.
    Done(NumberRef<'static>),
    /// The text has to be parsed.
    Parse,
    /// The text has to be parsed, and trees are to keep it as it is spelled.
    Verbatim,
}

impl NumberToken {
    /// A number that the fast path has read from the current chunk.
    #[inline(always)]
    pub fn converted(number: NumberRef<'_>, span: Span) -> Self {
        let conversion = Conversion::Done(number.spelled_in("", 0..0));
        Self { text: TextToken { span, storage: Storage::Chunk }, conversion }
    }

    /// The number, given the token's own text.
    #[inline]
    pub(crate) fn with_text(self, text: &str) -> NumberRef<'_> {
        let number = match self.conversion {
            Conversion::Done(number) => return number.spelled_in(text, 0..text.len()),
            Conversion::Parse => NumberRef::parse(text),
            Conversion::Verbatim => NumberRef::verbatim(text),
        };
        number.expect("the lexer has validated this number")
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

/// Whether this byte ends a number or a literal. The scanner uses the same set of bytes, so after
/// one of them the index is known to be right.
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
    TABLE[byte as usize]
}
