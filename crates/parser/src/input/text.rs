//! Decides, by type, whether strings may borrow from the input.

use core::ops::Range;

use stackjson_builder::Str;
use stackjson_lexer::internal::{Lexer, TextToken};

/// The text of a chunk. It is implemented for `&'a str`, whose strings may borrow for `'a`, and for
/// `str`, whose strings have to be copied to be kept.
pub trait ChunkText<'a> {
    fn all(&self) -> &str;

    /// A range of the chunk, which the lexer has found to be whole tokens or the inside of a string.
    fn part(&self, range: Range<usize>) -> Str<'a, '_>;

    /// The inside of a string that has no escapes.
    #[inline(always)]
    fn between_quotes(&self, Range { start, end }: Range<usize>) -> Str<'a, '_> {
        // This always holds. It spares `part` its tests for the two ends of the chunk.
        if start.wrapping_sub(1) < end && end < self.all().len() {
            return self.part(start..end).known_plain();
        }
        misplaced_range()
    }

    /// The text of the string that was read last.
    #[inline(always)]
    fn string<'s>(&'s self, string: TextToken, lexer: &'s Lexer) -> Str<'a, 's> {
        match lexer.contents(string) {
            Some(contents) => self.between_quotes(contents),
            None => Str::transient(lexer.scratch()),
        }
    }
}

// The ranges are always in bounds. Indexing would have to check them even for a builder that ignores
// the text, since it can panic. With `get`, the compiler can drop the checks.

#[inline(always)]
fn misplaced_range<'a, 's>() -> Str<'a, 's> {
    debug_assert!(false, "the lexer gives ranges of whole characters in the chunk");
    stackjson_builder::cold_path();
    Str::borrowed("").known_plain()
}

impl<'a> ChunkText<'a> for &'a str {
    #[inline(always)]
    fn all(&self) -> &str {
        self
    }

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> Str<'a, '_> {
        self.get(range).map_or_else(misplaced_range, Str::borrowed)
    }
}

impl<'a> ChunkText<'a> for str {
    #[inline(always)]
    fn all(&self) -> &str {
        self
    }

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> Str<'a, '_> {
        self.get(range).map_or_else(misplaced_range, Str::transient)
    }
}
