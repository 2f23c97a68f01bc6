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
    pub(super) fn read(&mut self, lexer: &Lexer, text: &str) {
        // If it is in an earlier chunk, it has stopped at a token or comment that is not finished yet.
        let Some(from) = self.read_to.checked_sub(lexer.origin()) else { return };
        let unread = text.as_bytes().get(from as usize..).unwrap_or_default();
        let (mut rest, mut last) = (unread, self.last);
        while let [byte, after @ ..] = rest {
            match *byte {
                b' ' | b'\t' => {}
                b',' | b':' => last = Last::Text,
                b'\n' | b'\r' if lexer.separator() != Some(Mark(*byte)) => {
                    let is_second_half = (last, *byte) == (Last::CarriageReturn, b'\n');
                    self.has_blank_line |= last != Last::Text && !is_second_half;
                    last = if *byte == b'\n' { Last::LineFeed } else { Last::CarriageReturn };
                }
                _ => break,
            }
            rest = after;
        }
        self.read_to += (unread.len() - rest.len()) as u64;
        self.last = last;
    }

    /// Like `read`, for a gap that ends at the token at `next`, so that only its blank lines matter.
    /// Most gaps are too plain to have one, which takes far less time to tell than to read them.
    #[inline(always)]
    pub(super) fn read_before(&mut self, next: Span, lexer: &Lexer, text: &str) {
        let position = |offset: u64| offset.wrapping_sub(lexer.origin()) as usize;
        let gap = text.as_bytes().get(position(self.read_to)..position(next.start()));
        let is_plain = match gap {
            _ if self.last != Last::Text || self.read_to < lexer.origin() => false,
            Some([] | [_] | [b',' | b':', _]) => true,
            Some([b',', _, rest @ ..] | [_, rest @ ..]) => is_all_spaces(rest),
            None => false,
        };
        if !is_plain {
            self.read(lexer, text);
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

#[inline(always)]
fn is_all_spaces(bytes: &[u8]) -> bool {
    // The last word may overlap the others.
    match bytes.last_chunk::<8>() {
        Some(last) => bytes.as_chunks().0.iter().chain([last]).all(|word| word == b"        "),
        None => bytes.iter().all(|&byte| byte == b' '),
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
