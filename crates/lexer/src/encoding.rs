//! Recognises UTF-16, UTF-32 and compressed data from the first four bytes of a document.

use core::fmt;

/// An encoding of Unicode other than UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-16, little-endian.
    Utf16Le,
    /// UTF-16, big-endian.
    Utf16Be,
    /// UTF-32, little-endian.
    Utf32Le,
    /// UTF-32, big-endian.
    Utf32Be,
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Utf16Le => "UTF-16LE",
            Self::Utf16Be => "UTF-16BE",
            Self::Utf32Le => "UTF-32LE",
            Self::Utf32Be => "UTF-32BE",
        })
    }
}

/// A format of compressed data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    /// RFC 1952.
    Gzip,
    /// RFC 8878.
    Zstd,
    /// The `.xz` file format.
    Xz,
}

impl fmt::Display for Compression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
        })
    }
}

/// What the first bytes of the input say about its encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detected {
    /// It is UTF-8, or no encoding that is known.
    Utf8,
    /// It is in this encoding.
    Foreign(Encoding),
    /// It is not text, but compressed in this format.
    Compressed(Compression),
    /// More bytes are needed. This never holds back a complete UTF-8 value.
    Undecided,
}

/// Tells the encoding from the first bytes of the input, or from all of it if it `has_ended`.
///
/// Without a byte-order mark, the zero bytes tell: JSON starts with two ASCII characters, unless
/// it is one digit or the first is a quote.
#[inline]
pub fn detect_encoding(bytes: &[u8], has_ended: bool) -> Detected {
    // These are the starts of the formats' magic numbers, and none is valid UTF-8.
    match bytes {
        [0x1F, 0x8B, ..] => return Detected::Compressed(Compression::Gzip),
        [0x28, 0xB5, ..] => return Detected::Compressed(Compression::Zstd),
        [0xFD, b'7', ..] => return Detected::Compressed(Compression::Xz),
        _ if starts_as_utf8(bytes) => return Detected::Utf8,
        _ => {}
    }
    if bytes.len() < 4 && !has_ended {
        return Detected::Undecided;
    }
    Detected::Foreign(match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => Encoding::Utf32Le,
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => Encoding::Utf32Be,
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, _, 0, ..] => Encoding::Utf16Le,
        [b'"', 0, _, _, ..] | [b'0'..=b'9', 0] => Encoding::Utf16Le,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, _, ..] => Encoding::Utf16Be,
        [0, b'"', _, _, ..] | [0, b'0'..=b'9'] => Encoding::Utf16Be,
        _ => return Detected::Utf8,
    })
}

/// Whether the first two bytes rule out UTF-16 and UTF-32, as they do for nearly all input.
#[inline(always)]
pub(crate) fn starts_as_utf8(bytes: &[u8]) -> bool {
    matches!(bytes, [1..=0xFD, 1..=0xFF, ..])
}
