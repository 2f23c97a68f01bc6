//! The faults that a token can have, and their wording.

use core::fmt;

use crate::text::Encoding;

/// What is wrong with a token, or with the bytes that tokens are read from.
#[allow(missing_docs, reason = "each variant has its message")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TokenFault {
    #[error("expected {}, found {found}", .expected.describe())]
    Unexpected { expected: Expected, found: Found },
    #[error("the escape \\u{0:04X} is half of a surrogate pair, without its other half")]
    LoneSurrogate(u16),
    #[error(
        "invalid UTF-8 (byte 0x{0:02X}): the file may be in a legacy code page, such as Windows-1252"
    )]
    BadByte(u8),
    #[error(
        "invalid UTF-8 (byte 0x{0:02X}): the input is cut inside a character, or may be in a legacy code page"
    )]
    CutCharacter(u8),
    #[error("the input is {0}, not UTF-8")]
    Foreign(Encoding),
    #[error("the input is compressed with {0}")]
    Compressed(Encoding),
    #[error("a string or number is too long")]
    TokenTooLong,
    #[error("a comment is too long")]
    CommentTooLong,
    #[error("the document is too long")]
    DocumentTooLong,
}

/// What would have continued a token.
#[allow(missing_docs, reason = "`describe` puts each variant into words")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Token,
    ClosingQuote,
    StringCharacter,
    Escape,
    HexDigit,
    Digit,
    EndOfNumber,
    /// The rest of this word, in backticks.
    Literal(&'static str),
    EndOfLiteral,
    CommentStart,
    CommentEnd,
    Name,
    NoOctal,
    ShorterHex,
}

impl Expected {
    /// The words that follow "expected" in a message.
    pub fn describe(self) -> &'static str {
        match self {
            Self::Token => "a JSON token",
            Self::ClosingQuote => "a closing `\"`",
            Self::StringCharacter => "a printable character or an escape",
            Self::Escape => "one of `\"\\/bfnrtu` after `\\`",
            Self::HexDigit => "a hexadecimal digit",
            Self::Digit => "a digit",
            Self::EndOfNumber => "the end of the number",
            Self::Literal(word) => word,
            Self::EndOfLiteral => "the end of the literal",
            Self::CommentStart => "`/` or `*` to start a comment",
            Self::CommentEnd => "`*/` to end the comment",
            Self::Name => "a key in quotes, or one that is an identifier",
            Self::NoOctal => "an escape that is not octal",
            Self::ShorterHex => "at most 256 hexadecimal digits",
        }
    }
}

/// What stood where something else was expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    /// This character.
    Character(char),
    /// The end of the input, or a byte that separates documents.
    End,
}

impl Found {
    /// The character that starts at `at`.
    pub(crate) fn in_text(text: &str, at: usize) -> Self {
        text.get(at..).and_then(|rest| rest.chars().next()).map_or(Self::End, Self::Character)
    }
}

/// Anything but a visible ASCII character gets its code point, as it may look like another or
/// like nothing; and only a letter or digit is shown, as others may steer a terminal.
impl fmt::Display for Found {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::End => f.write_str("the end of the input"),
            Self::Character(' ') => f.write_str("a space"),
            Self::Character('\t') => f.write_str("a tab"),
            Self::Character('\n' | '\r') => f.write_str("a line break"),
            Self::Character('\u{FEFF}') => f.write_str("a byte-order mark"),
            Self::Character(c) if c.is_ascii_graphic() => write!(f, "`{c}`"),
            Self::Character(c) if c.is_alphanumeric() => write!(f, "`{c}` (U+{:04X})", c as u32),
            Self::Character(c) => write!(f, "U+{:04X}", c as u32),
        }
    }
}
