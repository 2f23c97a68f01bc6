//! Decides, by type, whether strings may borrow from the input.

use core::ops::Range;

use stackjson_builder::Str;
use stackjson_lexer::internal::{Lexer, Storage, TextToken};

/// The text of a chunk. It is implemented for `&'a str`, whose strings may borrow for `'a`, and for
/// `str`, whose strings have to be copied to be kept.
pub trait ChunkText<'a> {
    fn all(&self) -> &str;

    /// A range of the chunk, which the lexer has found to be a token or the inside of a string.
    fn part(&self, range: Range<usize>) -> Str<'a, '_>;

    /// The text of the string that was read last.
    #[inline(always)]
    fn string<'s>(&'s self, string: TextToken, lexer: &'s Lexer) -> Str<'a, 's> {
        match string.storage {
            Storage::Chunk => self.part(lexer.contents(string)).known_plain(),
            Storage::Scratch => Str::transient(lexer.scratch()),
        }
    }
}

// The ranges are always in bounds. Indexing would have to check them even for a builder that ignores
// the text, since it can panic. With `get`, the compiler can drop the checks.

impl<'a> ChunkText<'a> for &'a str {
    #[inline(always)]
    fn all(&self) -> &str {
        self
    }

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> Str<'a, '_> {
        Str::borrowed(self.get(range).unwrap_or_default())
    }
}

impl<'a> ChunkText<'a> for str {
    #[inline(always)]
    fn all(&self) -> &str {
        self
    }

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> Str<'a, '_> {
        Str::transient(self.get(range).unwrap_or_default())
    }
}
