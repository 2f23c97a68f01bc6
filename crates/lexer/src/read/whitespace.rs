//! Moves on to the next token: scans further windows, and passes over `// line` and `/* block */`
//! comments without keeping their text.

use super::halt::Halt;
use super::lexer::{Comment, Lexer, Unfinished};
use crate::fault::Expected;
use crate::scan::{Carry, Mark};

impl Lexer {
    /// Whether the next mark is the start of a token, or the end of the input or of a line.
    #[inline]
    pub fn is_at_token(&self) -> bool {
        match self.mark() {
            Mark::REFILL | Mark(b'\t' | b'\r') => false,
            Mark(b'/') => !self.settings.comments,
            _ => true,
        }
    }

    /// Moves past whitespace and comments, until the lexer [is at a token](Self::is_at_token).
    #[inline]
    pub fn skip_whitespace(&mut self, text: &str) -> Result<(), Halt> {
        if self.is_at_token() { Ok(()) } else { self.scan_to_token(text) }
    }

    fn scan_to_token(&mut self, text: &str) -> Result<(), Halt> {
        while !self.is_at_token() {
            match (self.mark(), self.unfinished) {
                // These have marks only in JSON Lines, where the scanner cannot tell them from
                // line feeds.
                (Mark(b'\t' | b'\r'), _) => self.at += 1,
                (Mark(b'/'), _) => {
                    self.rescan_from(self.position() + 1);
                    self.unfinished = Unfinished::Comment(Comment::Slash);
                    self.has_seen_comment = true;
                }
                (_, Unfinished::Stopped) => return Err(Halt),
                (_, Unfinished::Comment(comment)) => self.eat_comment(text, comment)?,
                _ if self.scan_next_window(text) => {}
                _ if self.is_at_end_of_input() => {
                    self.seek(self.end, Carry::BETWEEN_TOKENS);
                    self.index.set_only(Mark::END);
                }
                _ => return Err(self.run_out(Expected::Token)),
            }
        }
        Ok(())
    }

    /// Reads on from where scanning stopped to the end of the comment.
    fn eat_comment(&mut self, text: &str, mut comment: Comment) -> Result<(), Halt> {
        let mut end = None;
        for (position, byte) in (self.scanned..self.end).map(|at| (at, text.as_bytes()[at])) {
            comment = match (comment, byte) {
                (Comment::Slash, b'/') => Comment::Line,
                (Comment::Slash, b'*') => Comment::Block,
                (Comment::Slash, _) => {
                    return Err(self.fail_at(text, position, Expected::CommentStart));
                }
                (Comment::Line, _) if matches!(byte, b'\n' | b'\r') || self.is_separator(byte) => {
                    end = Some(position);
                    break;
                }
                (Comment::BlockAfterStar, b'/') => {
                    end = Some(position + 1);
                    break;
                }
                (Comment::Line, _) => Comment::Line,
                _ if self.is_separator(byte) => {
                    return Err(self.fail_at(text, position, Expected::CommentEnd));
                }
                (_, b'*') => Comment::BlockAfterStar,
                (_, _) => Comment::Block,
            };
        }
        self.rescan_from(end.unwrap_or(self.end));
        if end.is_some() || (comment == Comment::Line && self.is_at_end_of_input()) {
            self.unfinished = Unfinished::Nothing;
            return Ok(());
        }
        self.unfinished = Unfinished::Comment(comment);
        Err(self.run_out(match comment {
            Comment::Slash => Expected::CommentStart,
            _ => Expected::CommentEnd,
        }))
    }
}
