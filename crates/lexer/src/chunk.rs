//! UTF-8 validation. The lexer only ever sees whole characters, with a note of what follows them,
//! so a bad byte is reported after any error before it, however the input was cut.

use crate::encoding::{Encoding, Sniffed, sniff};
use crate::input::Input;

/// What follows the text of a chunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// Another chunk.
    More,
    /// The end of the input.
    End,
    /// This byte, which starts no UTF-8 character.
    BadByte(u8),
    /// This byte, which starts a character that the end of the input cuts short.
    CutCharacter(u8),
    /// A document in this encoding.
    Foreign(Encoding),
}

/// A run of valid text.
#[derive(Clone, Copy, Debug)]
pub struct Chunk<'t> {
    pub text: &'t str,
    pub edge: Edge,
}

impl<'t> Chunk<'t> {
    /// No text, with more to come.
    pub const EMPTY: Self = Self { text: "", edge: Edge::More };

    /// A whole document.
    #[inline]
    pub fn whole(input: &'t (impl Input + ?Sized)) -> Self {
        match (sniff(input.input_bytes(), Edge::End), input.input_text()) {
            (Sniffed::Foreign(encoding), _) => Self { text: "", edge: Edge::Foreign(encoding) },
            (_, Some(text)) => Self { text, edge: Edge::End },
            (_, None) => Self::of(input.input_bytes(), Edge::End),
        }
    }

    /// The longest valid prefix of `bytes`, which are followed by `edge`. If the result's edge is
    /// [`Edge::More`], the bytes left over start a character and should be offered again.
    pub fn of(bytes: &'t [u8], edge: Edge) -> Self {
        let (body, tail) = bytes.split_at(bytes.len() - unfinished_character(bytes));
        match (simdutf8::basic::from_utf8(body), tail.first()) {
            (Ok(text), Some(&byte)) if edge == Edge::End => {
                Self { text, edge: Edge::CutCharacter(byte) }
            }
            (Ok(text), _) => Self { text, edge },
            (Err(_), _) => Self::before_bad_byte(body),
        }
    }

    #[cold]
    fn before_bad_byte(bytes: &'t [u8]) -> Self {
        let first = bytes.utf8_chunks().next();
        let text = first.as_ref().map_or("", |chunk| chunk.valid());
        Self { text, edge: Edge::BadByte(bytes.get(text.len()).copied().unwrap_or_default()) }
    }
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
