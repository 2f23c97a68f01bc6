//! Passes over `// line` and `/* block */` comments, and keeps their text only if that is asked for.

use stackjson_builder::Span;

use super::halt::Halt;
use super::lexer::{CommentPart, Lexer, Unfinished};
use super::token::part;
use crate::decode::json5::starts_with_line_separator;
use crate::fault::{Expected, TokenFault};

impl Lexer {
    /// Sets whether the lexer halts after each comment, for [`take_comment`](Self::take_comment). It
    /// has to stay the same from the start of a comment to its end.
    pub fn halt_at_comments(&mut self, halts: bool) {
        self.halts_at_comments = halts;
    }

    /// The comment at which the last call has halted, if that is why it did.
    pub fn take_comment(&mut self) -> Option<(&str, Span)> {
        self.comment.take().map(|span| (self.scratch.as_str(), span))
    }

    /// Reads on from where scanning stopped to the end of the comment that begins at offset `start`.
    pub(super) fn eat_comment(
        &mut self,
        text: &str,
        start: u64,
        mut read: CommentPart,
    ) -> Result<(), Halt> {
        // The offset of the first byte that a comment which is kept may not have.
        let max_len =
            if self.halts_at_comments { self.settings.max_token_bytes as u64 } else { u64::MAX };
        let limit = start.saturating_add(max_len.max(1));
        let stop =
            limit.saturating_add(1).saturating_sub(self.origin).min(self.end as u64) as usize;
        let (from, mut end) = (self.scanned, None);
        for (position, byte) in (from..stop).map(|at| (at, text.as_bytes()[at])) {
            read = match (read, byte) {
                (CommentPart::Slash, b'/') => CommentPart::Line,
                (CommentPart::Slash, b'*') => CommentPart::Block,
                (CommentPart::Slash, _) => {
                    return Err(self.fail_at(text, position, Expected::CommentStart));
                }
                (CommentPart::Line, _) if self.ends_line(&text.as_bytes()[position..]) => {
                    end = Some(position);
                    break;
                }
                (CommentPart::BlockAfterStar, b'/') => {
                    end = Some(position + 1);
                    break;
                }
                (CommentPart::Line, _) => CommentPart::Line,
                _ if self.is_separator(byte) => {
                    return Err(self.fail_at(text, position, Expected::CommentEnd));
                }
                (_, b'*') => CommentPart::BlockAfterStar,
                (_, _) => CommentPart::Block,
            };
        }
        let to = end.unwrap_or(stop.max(from));
        if self.origin + to as u64 > limit {
            return Err(self.fail(TokenFault::CommentTooLong, limit));
        }
        // The limit on a document may cut a character, and is an error, so that text is not kept.
        if self.halts_at_comments && (end.is_some() || self.end == self.len) {
            self.scratch.push_str(part(text, from..to));
        }
        self.rescan_from(to);
        if end.is_some() || (read == CommentPart::Line && self.is_at_end_of_input()) {
            self.unfinished = Unfinished::Nothing;
            self.comment =
                self.halts_at_comments.then(|| Span::new(start, self.origin + to as u64));
            return if self.halts_at_comments { Err(Halt) } else { Ok(()) };
        }
        self.unfinished = Unfinished::Comment { start, part: read };
        Err(self.run_out(match read {
            CommentPart::Slash => Expected::CommentStart,
            _ => Expected::CommentEnd,
        }))
    }

    #[inline]
    fn ends_line(&self, rest: &[u8]) -> bool {
        matches!(rest[0], b'\n' | b'\r')
            || self.is_separator(rest[0])
            || (self.is_json5() && starts_with_line_separator(rest))
    }
}
