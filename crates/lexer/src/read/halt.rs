//! How the lexer stops, at a fault or at the end of a chunk.

use super::lexer::Lexer;
use crate::fault::{Expected, Found, TokenFault};
use crate::text::ChunkEnd;

/// A call has returned early. It carries no reason, so returning it costs the fast paths nothing.
///
/// From the lexer, it means that [`Lexer::take_fault`] has a fault, or else that the chunk has run
/// out, and the same call will carry on once the next is loaded.
#[derive(Clone, Copy, Debug)]
pub struct Halt;

impl Lexer {
    /// Why the last call halted and at what offset, unless it was for want of input.
    #[inline]
    pub fn take_fault(&mut self) -> Option<(TokenFault, u64)> {
        self.fault.take()
    }

    /// The offset in the input, and the first character, of the token at which the lexer stands.
    pub fn describe_next(&self, text: &str) -> (u64, Found) {
        (self.origin + self.position() as u64, self.describe_at(text, self.position()))
    }

    /// The character at `position` in the chunk.
    pub fn describe_at(&self, text: &str, position: usize) -> Found {
        self.end_at_separator(Found::in_text(text, position))
    }

    /// Halts because the readable text is used up, while `expected` is due.
    pub(super) fn run_out(&mut self, expected: Expected) -> Halt {
        let fault = match self.chunk_end {
            _ if self.end < self.len => TokenFault::DocumentTooLong,
            ChunkEnd::More => return Halt,
            ChunkEnd::End => TokenFault::Unexpected { expected, found: Found::End },
            ChunkEnd::BadByte(byte) => TokenFault::BadByte(byte),
            ChunkEnd::CutCharacter(byte) => TokenFault::CutCharacter(byte),
            ChunkEnd::Foreign(format) if format.is_compressed() => TokenFault::Compressed(format),
            ChunkEnd::Foreign(encoding) => TokenFault::Foreign(encoding),
        };
        self.fail(fault, self.origin + self.end as u64)
    }

    /// Halts with an error at `offset`.
    #[cold]
    pub(super) fn fail(&mut self, mut fault: TokenFault, offset: u64) -> Halt {
        if let TokenFault::Unexpected { expected, found } = &mut fault {
            *found = self.end_at_separator(*found);
            if (*expected, *found) == (Expected::StringCharacter, Found::End) {
                *expected = Expected::ClosingQuote;
            }
        }
        self.fault = Some((fault, offset));
        Halt
    }

    /// Halts because the character at `position` is not what was `expected`.
    #[cold]
    pub(crate) fn fail_at(&mut self, text: &str, position: usize, expected: Expected) -> Halt {
        let found = Found::in_text(text, position);
        self.fail(TokenFault::Unexpected { expected, found }, self.origin + position as u64)
    }

    /// A separator is the end of its document's input.
    fn end_at_separator(&self, found: Found) -> Found {
        match found {
            Found::Character(c) if c.is_ascii() && self.is_separator(c as u8) => Found::End,
            _ => found,
        }
    }
}
