//! UTF-8 validation. The lexer only ever sees whole characters, with a note of what follows them,
//! so a bad byte is reported after any error before it, however the input was cut.

use stackjson_builder::IS_SMALL_BUILD;

use super::encoding::{Encoding, starts_as_utf8};
use super::input::Input;

/// What follows the text of a chunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChunkEnd {
    /// Another chunk.
    More,
    /// The end of the input.
    End,
    /// This byte, which starts no UTF-8 character.
    BadByte(u8),
    /// This byte, which starts a character that the end of the input cuts short.
    CutCharacter(u8),
    /// A document in this encoding, which is not UTF-8.
    Foreign(Encoding),
}

/// A run of valid text.
#[derive(Clone, Copy, Debug)]
pub struct Chunk<'t> {
    /// Whole characters.
    pub text: &'t str,
    /// What follows them.
    pub end: ChunkEnd,
}

impl<'t> Chunk<'t> {
    /// No text, with more to come.
    pub const EMPTY: Self = Self { text: "", end: ChunkEnd::More };

    /// A whole document.
    #[inline]
    pub fn whole(input: &'t (impl Input + ?Sized)) -> Self {
        let bytes = input.input_bytes();
        match input.input_text().or_else(|| as_text(bytes)) {
            Some(text) if starts_as_utf8(bytes) => Self { text, end: ChunkEnd::End },
            _ => Self::unusual(bytes),
        }
    }

    /// A whole document that is very short, or is not all UTF-8.
    #[cold]
    fn unusual(bytes: &'t [u8]) -> Self {
        match Encoding::detect(bytes, true) {
            Some(Encoding::Utf8) | None => Self::of(bytes, ChunkEnd::End),
            Some(encoding) => Self { text: "", end: ChunkEnd::Foreign(encoding) },
        }
    }

    /// The longest valid prefix of `bytes`, which are followed by `end`. If the result ends with
    /// [`ChunkEnd::More`], the bytes left over start a character and should be offered again.
    pub fn of(bytes: &'t [u8], end: ChunkEnd) -> Self {
        let (body, tail) = bytes.split_at(bytes.len() - unfinished_character(bytes));
        match (as_text_or_bad_byte(body), tail.first()) {
            (Ok(text), Some(&byte)) if end == ChunkEnd::End => {
                Self { text, end: ChunkEnd::CutCharacter(byte) }
            }
            (Ok(text), _) => Self { text, end },
            (Err(bad), _) => Self::before_bad_byte(body, bad),
        }
    }

    #[cold]
    fn before_bad_byte(bytes: &'t [u8], bad: usize) -> Self {
        let text = as_text(&bytes[..bad]).expect("this part has passed the check");
        Self { text, end: ChunkEnd::BadByte(bytes[bad]) }
    }
}

// The standard library's check is slower than `simdutf8`, but it is smaller, and optimised in every build.

#[inline(always)]
fn as_text(bytes: &[u8]) -> Option<&str> {
    if cfg!(unoptimised) || IS_SMALL_BUILD {
        str::from_utf8(bytes).ok()
    } else {
        simdutf8::basic::from_utf8(bytes).ok()
    }
}

/// A little slower than `as_text`, but it stops at the first bad byte and gives its position. So
/// many bad lines cost linear time.
#[inline(always)]
fn as_text_or_bad_byte(bytes: &[u8]) -> Result<&str, usize> {
    /// Up to this length, a bad byte costs little even if the faster check is tried first.
    const MAX_CHECKED_TWICE: usize = 1024;
    if cfg!(unoptimised) || IS_SMALL_BUILD {
        return str::from_utf8(bytes).map_err(|error| error.valid_up_to());
    }
    if bytes.len() <= MAX_CHECKED_TWICE
        && let Some(text) = as_text(bytes)
    {
        return Ok(text);
    }
    simdutf8::compat::from_utf8(bytes).map_err(|error| error.valid_up_to())
}

/// How many bytes at the end are the valid start of a longer character.
#[inline]
fn unfinished_character(bytes: &[u8]) -> usize {
    if bytes.last().is_none_or(u8::is_ascii) {
        return 0;
    }
    let is_unfinished = |len: &usize| {
        let tail = core::str::from_utf8(&bytes[bytes.len() - len..]);
        tail.is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
    };
    (1..=bytes.len().min(3)).find(is_unfinished).unwrap_or(0)
}
