//! Tells a builder that reads comments of those, and of blank lines.
//!
//! The lexer finds the comments. It never looks at whitespace, so a `Gap` reads that again for its
//! line breaks.

use stackjson_builder::{Builder, Comment, Span};
use stackjson_lexer::internal::{Halt, Lexer, Mark};

use super::parser::Parser;

/// What has been seen since the last token or comment.
#[derive(Debug)]
pub(super) struct Gap {
    /// The offset up to which it has been read.
    read_to: u64,
    last: Last,
    has_blank_line: bool,
    /// Whether nothing has come before it, so that its blank lines are not told of.
    is_first: bool,
}

/// The last byte that is not a space or a tab.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Last {
    Text,
    CarriageReturn,
    LineFeed,
}

impl Gap {
    /// The gap before a value that has not been begun.
    pub(super) const fn before_value(offset: u64) -> Self {
        Self { read_to: offset, last: Last::LineFeed, has_blank_line: false, is_first: true }
    }

    /// The gap after a token or comment.
    #[inline(always)]
    pub(super) fn after(span: Span) -> Self {
        Self { read_to: span.end(), last: Last::Text, has_blank_line: false, is_first: false }
    }

    /// Reads on to the next token or comment, or to the end of the chunk.
    #[inline]
    pub(super) fn read(&mut self, lexer: &Lexer, text: &str) {
        // If it is in an earlier chunk, it has stopped at a token or comment that is not finished yet.
        let Some(from) = self.read_to.checked_sub(lexer.origin()) else { return };
        for &byte in text.as_bytes().get(from as usize..).unwrap_or_default() {
            match byte {
                b' ' | b'\t' => {}
                b',' | b':' => self.last = Last::Text,
                b'\n' | b'\r' if lexer.separator() != Some(Mark(byte)) => {
                    let is_second_half = (self.last, byte) == (Last::CarriageReturn, b'\n');
                    self.has_blank_line |= self.last != Last::Text && !is_second_half;
                    self.last = if byte == b'\n' { Last::LineFeed } else { Last::CarriageReturn };
                }
                _ => return,
            }
            self.read_to += 1;
        }
    }

    /// Ends the gap at the token or comment that the builder is about to be given.
    #[inline(always)]
    pub(super) fn end_at<'a>(&mut self, span: Span, builder: &mut impl Builder<'a>) {
        if self.has_blank_line && !self.is_first {
            builder.blank_line();
        }
        *self = Self::after(span);
    }
}

impl Parser {
    /// Moves on until something is due, and gives the builder each comment on the way.
    pub(super) fn pass_comments<'a>(
        &mut self,
        text: &str,
        builder: &mut impl Builder<'a>,
    ) -> Result<(), Halt> {
        loop {
            self.gap.read(&self.lexer, text);
            self.lexer.halt_at_comments(true);
            let found = self.find_due(text);
            self.lexer.halt_at_comments(false);
            let Some((spelling, span)) = self.lexer.take_comment() else { return found.map(drop) };
            let comment = Comment::new(spelling).expect("the lexer has read one comment");
            let comment = comment.starting_line(self.gap.last != Last::Text);
            self.gap.end_at(span, builder);
            builder.comment(comment, span);
        }
    }
}
