//! Decides, by type, whether strings may borrow from the input.

use core::ops::Range;

use stackjson_builder::Str;
use stackjson_lexer::raw::{Lexeme, Lexer, Place};

/// The text of a chunk: `&'a str` if it outlives the parse, and `str` if it does not.
pub trait Lend<'a> {
    fn whole(&self) -> &str;

    fn part(&self, range: Range<usize>) -> Str<'a, '_>;

    /// The text of the string that was read last.
    #[inline(always)]
    fn string<'s>(&'s self, string: Lexeme, lexer: &'s Lexer) -> Str<'a, 's> {
        match string.place {
            Place::Chunk => self.part(lexer.contents(string)).known_plain(),
            Place::Scratch => Str::transient(lexer.scratch()),
        }
    }
}

// The ranges are always in bounds. With no panic to keep, the compiler drops the checks for a
// builder that does not look at the text.

impl<'a> Lend<'a> for &'a str {
    #[inline(always)]
    fn whole(&self) -> &str {
        self
    }

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> Str<'a, '_> {
        Str::borrowed(self.get(range).unwrap_or_default())
    }
}

impl<'a> Lend<'a> for str {
    #[inline(always)]
    fn whole(&self) -> &str {
        self
    }

    #[inline(always)]
    fn part(&self, range: Range<usize>) -> Str<'a, '_> {
        Str::transient(self.get(range).unwrap_or_default())
    }
}
