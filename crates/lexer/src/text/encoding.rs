//! Recognises UTF-16, UTF-32 and compressed data from the first four bytes of a document.

use core::fmt;

/// How the bytes of a document are to be read.
#[allow(missing_docs, reason = "these are the formats' own names")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-8, or no encoding that is known.
    Utf8,
    Utf16Le,
    Utf16Be,
    Utf32Le,
    Utf32Be,
    Gzip,
    Zstd,
    Xz,
}

impl Encoding {
    /// Tells the encoding from the first bytes of the input, or from all of it if it `has_ended`.
    /// Gives `None` if more bytes are needed, which never holds back a complete UTF-8 value.
    ///
    /// Without a byte-order mark, the zero bytes tell: JSON starts with two ASCII characters, unless
    /// it is one digit or the first is a quote.
    #[inline]
    pub fn detect(bytes: &[u8], has_ended: bool) -> Option<Self> {
        Some(match bytes {
            // These are the starts of the formats' magic numbers, and none is valid UTF-8.
            [0x1F, 0x8B, ..] => Self::Gzip,
            [0x28, 0xB5, ..] => Self::Zstd,
            [0xFD, b'7', ..] => Self::Xz,
            _ if starts_as_utf8(bytes) => Self::Utf8,
            _ if bytes.len() < 4 && !has_ended => return None,
            [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => Self::Utf32Le,
            [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => Self::Utf32Be,
            [0xFF, 0xFE, ..] | [1..=0x7F, 0, _, 0, ..] => Self::Utf16Le,
            [b'"', 0, _, _, ..] | [b'0'..=b'9', 0] => Self::Utf16Le,
            [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, _, ..] => Self::Utf16Be,
            [0, b'"', _, _, ..] | [0, b'0'..=b'9'] => Self::Utf16Be,
            _ => Self::Utf8,
        })
    }

    /// Whether the bytes are not text at all.
    pub fn is_compressed(self) -> bool {
        matches!(self, Self::Gzip | Self::Zstd | Self::Xz)
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16Le => "UTF-16LE",
            Self::Utf16Be => "UTF-16BE",
            Self::Utf32Le => "UTF-32LE",
            Self::Utf32Be => "UTF-32BE",
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
        })
    }
}

/// Whether the first two bytes rule out UTF-16 and UTF-32, as they do for nearly all input.
#[inline(always)]
pub(super) fn starts_as_utf8(bytes: &[u8]) -> bool {
    matches!(bytes, [1..=0xFD, 1..=0xFF, ..])
}
